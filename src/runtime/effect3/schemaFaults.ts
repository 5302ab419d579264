/** Turns a tree of parse issues into a list of faults. It goes by the tree's nodes, and never by Effect's wording. */
import * as ParseResult from "effect/ParseResult"
import type { SchemaFault } from "../schemaTypes.js"

/** The annotation in which each of our own checks says what it expects. */
export const EXPECTED: unique symbol = Symbol.for("effect-gpx/expected")

/** An optional field is a union, whose second complaint is only that the value is not `undefined` either. */
const isNotUndefined = (issue: ParseResult.ParseIssue): boolean =>
  issue._tag === "Type" && issue.ast._tag === "UndefinedKeyword"

export const faultsOf = (issue: ParseResult.ParseIssue, path: ReadonlyArray<PropertyKey> = []): Array<SchemaFault> => {
  if (issue._tag === "Pointer") return faultsOf(issue.issue, path.concat(issue.path))
  if (issue._tag === "Composite") {
    return [issue.issues].flat().flatMap((inner) => (isNotUndefined(inner) ? [] : faultsOf(inner, path)))
  }
  if (issue._tag === "Missing" || issue.actual === undefined) return [{ path, kind: "missing" }]
  const expected = issue._tag === "Unexpected" ? undefined : issue.ast.annotations[EXPECTED]
  if (typeof expected === "string") return [{ path, kind: "unmet", expected, actual: issue.actual }]
  return ParseResult.ArrayFormatter.formatIssueSync(issue).map((found) => ({
    path: [...path, ...found.path],
    kind: "other",
    message: found.message
  }))
}
