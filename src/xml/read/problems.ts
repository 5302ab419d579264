import type { Repair, SourcePosition, TextCode, TextProblems } from "../../text/problems.js"

/** The faults in XML that can be read past. */
export type XmlCode =
  | TextCode
  | "invalid-character"
  | "unescaped-markup"
  | "unknown-entity"
  | "duplicate-attribute"
  | "malformed-markup"
  | "undeclared-prefix"
  | "invalid-name"

/** The bounds on what is held in memory while reading XML. */
export interface XmlLimits {
  readonly depth: number
  readonly attributes: number
  readonly textLength: number
  readonly entityExpansion: number
}

/** The kinds of valid markup, besides comments, that reading passes over. */
export type Dropped = "processing instruction" | "DOCTYPE" | "xsi attribute"

/** Where faults in the input go. The owner decides what is an error, and stops the reading by throwing. */
export interface Problems extends TextProblems {
  repaired(repair: Repair<XmlCode>, at?: SourcePosition): void
  /** Some work or memory that is no element has cost as much as so many. */
  charge(elements: number): void
  exceeded(limit: keyof XmlLimits): never
  /** A comment was passed over, which is no fault. */
  comment(text: string): void
  /** Other markup was passed over, which is no fault either. */
  dropped(what: Dropped): void
}
