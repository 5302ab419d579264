/** A place in the source. Both count from 1, and a column is a UTF-16 code unit. */
export interface Position {
  readonly line: number
  readonly column: number
}

/** The departures from XML that can be read past. */
export type Problem =
  | "encoding-mismatch"
  | "invalid-bytes"
  | "invalid-character"
  | "unescaped-markup"
  | "unknown-entity"
  | "duplicate-attribute"
  | "malformed-markup"
  | "outside-root"
  | "undeclared-prefix"
  | "invalid-name"

/** The bounds on what is held in memory while reading XML. */
export interface XmlLimits {
  readonly depth: number
  readonly attributes: number
  readonly textLength: number
  readonly entityExpansion: number
}

/** Where faults in the input go. The owner decides what is an error, and stops the reading by throwing. */
export interface Problems {
  repaired(problem: Problem, message: string, at?: Position): void
  /** The structure is broken, so nothing after this point can be trusted. */
  broken(message: string): never
  /** The input cannot be turned into text. */
  unreadable(message: string): never
  exceeded(limit: keyof XmlLimits): never
  /** A comment was passed over, which is no fault. */
  comment(text: string): void
}
