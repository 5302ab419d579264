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
  "time-overlap",
  "implausible-time",
  "implausible-speed",
  "implausible-elevation",
  "implausible-dop",
  "implausible-satellites",
  "zero-position",
  "stray-position",
  "stray-elevation",
  "outside-bounds",
  "empty-part",
  "kept-as-extension",
  "assumed",
  "missing-terrain",
  "doubtful-terrain",
  "wrong-checksum"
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

/** Whether it only says that an import has data for which GPX has no field. That matters only where GPX is written. */
export const isAboutGpx = ({ code, line, location }: Issue): boolean =>
  line === undefined && location === "" && (code === "not-representable" || code === "kept-as-extension")

/**
 * One line, such as `12:7: warning: … (gpx/wpt/ele) [invalid-value]`. Control characters are spelled out.
 *
 * @example
 * ```ts
 * import { Issue } from "effect-gpx"
 *
 * const issue: Issue.Issue = { level: "warning", code: "empty-value", message: "<ele> is empty", location: "", line: 7 }
 * console.log(Issue.format(issue)) // => 7:1: warning: <ele> is empty [empty-value]
 * ```
 */
export const format = (self: Issue): string => {
  const position = self.line === undefined ? "" : `${self.line}:${self.column ?? 1}: `
  const location = self.location === "" ? "" : ` (${self.location})`
  return `${position}${self.level}: ${self.message}${location} [${self.code}]`.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`
  )
}

/** What each kind of loss is, for people. `N` stands for how many there were. */
const LOST: Readonly<
  Record<Exclude<(typeof LOSSES)[number], "not-representable">, readonly [one: string, many: string]>
> = {
  "invalid-bytes": ["A character may be wrong", "N characters may be wrong"],
  "invalid-character": ["A character was left out", "N characters were left out"],
  "duplicate-attribute": ["An attribute was left out", "N attributes were left out"],
  "outside-root": ["Text outside the document was left out", "Text outside the document was left out N times"],
  "multiple-documents": ["Two documents were joined", "Documents were joined N times"],
  "broken-structure": ["The file is damaged, and its end is lost", "The file is damaged, and its end is lost"],
  "invalid-point": ["A point was skipped", "N points were skipped"],
  "invalid-value": ["A value was skipped", "N values were skipped"],
  "skipped-content": ["Something was left out", "N things were left out"]
}

/** Warnings as people want them. */
export interface Summary {
  /** A sentence for each kind of loss, with the first place where it happened. */
  readonly losses: ReadonlyArray<string>
  /** A sentence for each warning that lost nothing, and that may still ask for a decision. */
  readonly notes: ReadonlyArray<string>
  /** One sentence for all the faults that were mended with nothing lost, if there were any. */
  readonly harmless: string | undefined
}

const NOTES: ReadonlyArray<Code> = [
  "kept-as-extension",
  "assumed",
  "missing-terrain",
  "doubtful-terrain",
  "wrong-checksum"
]

const totalOf = (issues: ReadonlyArray<Issue>): number => issues.reduce((sum, { count = 1 }) => sum + count, 0)

const placed = ({ line, location, message }: Issue): string =>
  `${message}${line === undefined ? (location === "" ? "" : ` (${location})`) : ` (line ${line})`}`

/** Puts what was lost first and in plain words, and all that is harmless in one sentence. */
export const summarize = (issues: ReadonlyArray<Issue>): Summary => {
  const losses = LOSSES.flatMap((code) => {
    const all = issues.filter((issue) => issue.code === code)
    const [first] = all
    if (first === undefined) return []
    // Each of these tells of another kind of data, and there are few kinds.
    if (code === "not-representable")
      return [...new Set(all.flatMap((it) => (it.count === undefined ? it.message : [])))]
    const [one, many] = LOST[code]
    const count = totalOf(all)
    return `${count === 1 ? `${one}:` : `${many.replace("N", String(count))}. The first:`} ${placed(first)}`
  })
  const others = issues.filter((issue) => !isLoss(issue))
  const mended = totalOf(others.filter(({ code }) => !NOTES.includes(code)))
  return {
    losses,
    notes: others.filter(({ code }) => NOTES.includes(code)).map(placed),
    harmless:
      mended === 0
        ? undefined
        : `${mended} harmless ${mended === 1 ? "fault was" : "faults were"} mended, with nothing lost`
  }
}
