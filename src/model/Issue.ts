/** Findings about a document: the reader's and writer's warnings, and the results of validation. */
import * as Schema from "#runtime/Schema"

const LOSSES = [
  "invalid-bytes",
  "invalid-character",
  "duplicate-attribute",
  "outside-root",
  "multiple-documents",
  "broken-structure",
  "invalid-point",
  "invalid-value",
  "skipped-content",
  "not-representable"
] as const

const OTHERS = [
  "encoding-mismatch",
  "unescaped-markup",
  "unknown-entity",
  "malformed-markup",
  "undeclared-prefix",
  "invalid-name",
  "wrong-namespace",
  "invalid-version",
  "missing-attribute",
  "repaired-value",
  "empty-value",
  "out-of-order",
  "misplaced-element",
  "repeated-element",
  "unknown-element",
  "unknown-attribute",
  "other-version",
  "unqualified-extension",
  "stray-text",
  "unreadable",
  "missing-part",
  "inverted-bounds",
  "time-order",
  "implausible-time",
  "implausible-speed",
  "implausible-elevation",
  "implausible-dop",
  "implausible-satellites",
  "zero-position",
  "outside-bounds",
  "empty-part"
] as const

/** What kind of finding an issue is. Codes are stable, and later releases may add more. */
export type Code = (typeof LOSSES)[number] | (typeof OTHERS)[number]

/** Every code. */
export const codes: ReadonlyArray<Code> = [...LOSSES, ...OTHERS]

/** One finding, or the count of many like it. */
export interface Issue {
  readonly level: "error" | "warning"
  readonly code: Code
  readonly message: string
  /** An element path such as `gpx/trk/name`, or a place such as `track 1, segment 2, point 40`. */
  readonly location: string
  /** Counts from 1, as `column` does. Both are there only where there is a source. */
  readonly line?: number | undefined
  readonly column?: number | undefined
  /** How many findings this stands for, where repeats were counted and not listed. */
  readonly count?: number | undefined
  /** The option that is the way out, such as `limits.depth`, if there is one. */
  readonly option?: string | undefined
  /** Where there is an `option`, this is the message without its advice. */
  readonly problem?: string | undefined
}

/** The schema of an issue, which is its own JSON encoding. */
export const Issue: Schema.Schema<Issue> = Schema.labelled(
  Schema.Struct({
    level: Schema.Literal("error", "warning"),
    code: Schema.Literal(...codes),
    message: Schema.String,
    location: Schema.String,
    line: Schema.optional(Schema.Int),
    column: Schema.optional(Schema.Int),
    count: Schema.optional(Schema.Int),
    option: Schema.optional(Schema.String),
    problem: Schema.optional(Schema.String)
  }),
  { identifier: "Issue", description: "A finding about a GPX document" }
)

/** Whether something in the input was skipped or guessed at, so that the output cannot replace it. */
export const isLoss = (self: Issue): boolean => LOSSES.some((code) => code === self.code)

/** One line, such as `12:7: warning: … (gpx/wpt/ele) [invalid-value]`. Control characters are spelled out. */
export const format = (self: Issue): string => {
  const position = self.line === undefined ? "" : `${self.line}:${self.column ?? 1}: `
  const location = self.location === "" ? "" : ` (${self.location})`
  return `${position}${self.level}: ${self.message}${location} [${self.code}]`.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`
  )
}
