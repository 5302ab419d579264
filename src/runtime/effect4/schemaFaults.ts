/** Turns a tree of schema issues into a list of faults. It goes by the tree's nodes, and never by Effect's wording. */
import type * as AST from "effect/SchemaAST"
import * as Issues from "effect/SchemaIssue"
import type { SchemaFault } from "../schemaTypes.js"

/** The annotation in which each of our own checks says what it expects. */
export const EXPECTED = "effect-gpx/expected"

/** A union with no member of the right type has no inner issue, and an optional field is a union. */
const expectedBy = (ast: AST.AST): unknown =>
  ast.annotations?.[EXPECTED] ??
  (ast._tag === "Union" && ast.types[0] !== undefined ? expectedBy(ast.types[0]) : undefined)

const expectedIn = (issue: Issues.Issue): unknown => {
  if (issue._tag === "Filter") return issue.filter.annotations?.[EXPECTED]
  if (issue._tag === "InvalidValue") return issue.annotations?.[EXPECTED]
  return "ast" in issue ? expectedBy(issue.ast) : undefined
}

export const faultsOf = (issue: Issues.Issue, path: ReadonlyArray<PropertyKey> = []): Array<SchemaFault> => {
  if (issue._tag === "Pointer") return faultsOf(issue.issue, path.concat(issue.path))
  if (issue._tag === "Encoding") return faultsOf(issue.issue, path)
  if ("issues" in issue && issue.issues.length > 0) return issue.issues.flatMap((inner) => faultsOf(inner, path))
  if (issue._tag === "MissingKey" || (Issues.hasInput(issue) && issue.input === undefined))
    return [{ path, kind: "missing" }]
  const expected = expectedIn(issue)
  if (typeof expected === "string") return [{ path, kind: "unmet", expected, actual: issue.input }]
  return [{ path, kind: "other", message: Issues.makeFormatterDefault()(issue) }]
}
