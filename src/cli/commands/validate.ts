import * as Effect from "effect/Effect"
import type { Report } from "../../analysis/validation/report.js"
import * as Parser from "../../codec/Parser.js"
import type { Command } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { findingLine, forUser } from "../display/messages.js"
import { counted } from "../display/printers.js"
import { paint, print, printJson, safe } from "../display/terminal.js"
import { eachFile } from "../files/batch.js"
import { find } from "../files/folders.js"
import { bytesOf, labelOf } from "../files/input.js"

const maxRepeats = Flags.integer("max-repeats", 1, 1e9, "findings of one kind to list before counting (default: 100)")
const mode = { ...Flags.mode, help: "strict stops at the first breach (default: recover)" }

/** Only GPX can be validated, so the other recordings in a folder are passed over. */
const GPX_FILES = /\.gpx(\.gz)?$/i

const linesOf = (file: string, { issues, isValid }: Report): Array<string> => {
  const count = (level: string): string => {
    const total = issues.reduce((sum, issue) => sum + (issue.level === level ? (issue.count ?? 1) : 0), 0)
    return counted(total, level)
  }
  const verdict = isValid ? paint(process.stdout, "green", "valid") : paint(process.stdout, "red", "invalid")
  return [
    ...issues.map((issue) =>
      paint(process.stdout, issue.level === "error" ? "red" : "yellow", safe(findingLine(file, issue)))
    ),
    `${safe(labelOf(file))}: ${verdict}${issues.length === 0 ? "" : `, ${count("error")}, ${count("warning")}`}`
  ]
}

export const validate: Command = {
  name: "validate",
  summary: "List what breaks the specification or looks wrong",
  files: ["FILE..."],
  flags: [Flags.json, maxRepeats, Flags.raw, mode, Flags.limits, Flags.encoding],
  example: "rides/*.gpx",
  run: (args) =>
    Effect.flatMap(find(args, { wanted: GPX_FILES }), (found) =>
      eachFile(args, found, ({ file, inZip }) =>
        Effect.gen(function* () {
          const { get } = args
          const options = {
            mode: get(mode),
            limits: get(Flags.limits),
            encoding: get(Flags.encoding),
            maxRepeats: get(maxRepeats),
            raw: get(Flags.raw)
          }
          const { issues, isValid } = yield* Parser.validate(inZip ?? bytesOf(file), options)
          const report = { issues: issues.map(forUser), isValid }
          yield* get(Flags.json) ? printJson({ file, ...report }) : print(linesOf(file, report))
          return isValid
        })
      )
    )
}
