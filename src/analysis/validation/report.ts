import * as Schema from "#runtime/Schema"
import { Issue } from "../../model/Issue.js"

/** The findings of a validation. `isValid` says that none of them is an error. */
export interface Report {
  readonly issues: ReadonlyArray<Issue>
  readonly isValid: boolean
}

/** The schema of a report, which is its own JSON encoding. */
export const Report: Schema.Schema<Report> = Schema.labelled(
  Schema.Struct({
    issues: Schema.Array(Issue),
    isValid: Schema.Boolean
  }),
  { identifier: "ValidationReport", description: "The findings of a validation" }
)

export const reportOf = (issues: ReadonlyArray<Issue>): Report => ({
  issues,
  isValid: issues.every((issue) => issue.level !== "error")
})
