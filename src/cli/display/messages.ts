/** Errors and warnings as the command line words them. */
import * as Effect from "effect/Effect"
import { type Adviser, errorMessage, withAdvice } from "../../issues/fault.js"
import type { GpxError } from "../../model/GpxError.js"
import * as Issue from "../../model/Issue.js"
import { type Arguments, Failure } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { labelOf } from "../files/input.js"
import { note } from "./terminal.js"

/** A finding as `file:line:column: level: …`. */
export const findingLine = (file: string, issue: Issue.Issue): string =>
  `${labelOf(file)}:${issue.line === undefined ? " " : ""}${Issue.format(forUser(issue))}`

const adviseUser: Adviser = (option) => {
  const [name, limit] = option.split(".")
  if (name === "mode") return "With --mode recover, it keeps the points before the break."
  return limit === undefined
    ? `The flag is --${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}.`
    : `To raise the limit, add --limits ${limit}=N.`
}

/** An error's message, with advice that names a flag in place of the library's option. */
export const describe = (error: GpxError): string => {
  if (!("option" in error) || error.option === undefined || error.problem === undefined) return error.message
  const { column, line, option, path, problem } = error
  return errorMessage({ problem, option, line, column, path }, adviseUser)
}

/** The same for an issue. */
export const forUser = ({ option, problem, ...issue }: Issue.Issue): Issue.Issue =>
  problem === undefined ? issue : { ...issue, message: withAdvice({ problem, option }, adviseUser) }

/** An error as a failure that names the file. */
export const failureIn =
  (file: string) =>
  (error: GpxError): Failure =>
    new Failure({ message: error._tag === "IoError" ? error.message : `${labelOf(file)}: ${describe(error)}` })

/** Prints the warnings about one file: what was lost first, and the harmless ones in one line. */
export const printWarnings = (
  file: string,
  issues: ReadonlyArray<Issue.Issue>,
  { get }: Arguments
): Effect.Effect<void> => {
  const print = (lines: ReadonlyArray<string>, color?: "yellow"): Effect.Effect<void> =>
    Effect.forEach(lines, (line) => note(line, color), { discard: true })
  if (get(Flags.verbose)) {
    const lossesFirst = issues.toSorted((a, b) => Number(Issue.isLoss(b)) - Number(Issue.isLoss(a)))
    return print(
      lossesFirst.map((issue) => findingLine(file, issue)),
      "yellow"
    )
  }
  const { harmless, losses, notes } = Issue.summarize(issues.map(forUser))
  return Effect.andThen(
    print(
      [...losses, ...notes].map((line) => `${labelOf(file)}: warning: ${line}`),
      "yellow"
    ),
    print(harmless === undefined || get(Flags.quiet) ? [] : [`${labelOf(file)}: ${harmless} (--verbose lists each).`])
  )
}
