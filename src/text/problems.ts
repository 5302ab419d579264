/** A place in a text. Both count from 1, and a column is a UTF-16 code unit. */
export interface SourcePosition {
  readonly line: number
  readonly column: number
}

/** A fault in the input that reading goes on past. */
export interface Repair<Code extends string> {
  readonly code: Code
  /** What is wrong. */
  readonly problem: string
  /** What was done about it, such as `kept the first`. Strict mode does nothing about it, and leaves this out. */
  readonly outcome?: string | undefined
  /** The option that is the way out, such as `limits.depth`. */
  readonly option?: string | undefined
}

/** The faults in bytes that can be read past. */
export type TextCode = "encoding-mismatch" | "invalid-bytes" | "outside-root"

/** Where faults in the bytes go. The owner decides what is an error, and stops the reading by throwing. */
export interface TextProblems {
  repaired(repair: Repair<TextCode>): void
  /** The structure is broken, so nothing after this point can be trusted. */
  broken(problem: string): never
  /** The input cannot be turned into text. */
  unreadable(problem: string): never
}
