import * as Effect from "effect/Effect"
import { foldStream } from "#runtime/streams"
import * as Parser from "../../codec/Parser.js"
import type { Command } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { summaryLines } from "../display/summary.js"
import { Survey } from "../display/survey.js"
import { note, print, printJson } from "../display/terminal.js"
import { eachFile } from "../files/eachFile.js"
import { bytesOf } from "../files/input.js"
import { findingLine } from "../files/job.js"

const verbose = { ...Flags.toggle("verbose", "also list each waypoint, route and track"), short: "v" }

export const info: Command = {
  name: "info",
  summary: "Show distance, climb, times, speeds and sensors",
  files: ["FILE..."],
  flags: [Flags.json, verbose, Flags.units, ...Flags.reading],
  example: "ride.gpx --units imperial",
  run: (args) =>
    eachFile(args, (file) =>
      Effect.gen(function* () {
        const { get } = args
        const events = Parser.events(bytesOf(file), Flags.readOptions(args))
        const found = yield* foldStream(events, () => new Survey(get(verbose) === true && !get(Flags.json)))
        const { creator, name, stats, version, warnings } = found
        if (get(Flags.json)) yield* printJson({ file, version, creator, name, ...stats, warnings })
        else {
          yield* print([
            ...summaryLines(file, found, get(Flags.units) ?? "metric"),
            ...(args.files.length > 1 ? [""] : [])
          ])
          for (const issue of warnings) yield* note(findingLine(file, issue), "yellow")
        }
        return true
      })
    )
}
