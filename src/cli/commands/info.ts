import * as Effect from "effect/Effect"
import { foldStream } from "#runtime/streams"
import type { Stats } from "../../analysis/stats/summary.js"
import { lazily } from "../../formats/import/lazy.js"
import type { Issue } from "../../model/Issue.js"
import { type Arguments, atMostOne, type Command, type CommandError, type Flag } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { forUser, printWarnings } from "../display/messages.js"
import { printersFor } from "../display/printers.js"
import { summaryLines, tableLines } from "../display/summary.js"
import { type Findings, Survey, type SurveyOptions } from "../display/survey.js"
import { print, printJson } from "../display/terminal.js"
import { eachFile, withFolders } from "../files/batch.js"
import { bytesOf } from "../files/input.js"

const asTable = Flags.toggle("table", "print one line for each file, and the totals")
const splits = Flags.choice("splits", ["km", "mi", "nmi"], "also list the time, pace and climb of each")
const movingThreshold = Flags.speed("moving-threshold", "the speed above which it is moving (default: 1km/h)")

const climbThreshold: Flag<number> = {
  ...Flags.length("climb-threshold", "the rise that a climb must pass (default: 3m)"),
  expected: "a length such as 0, 5m or 15ft",
  read: Flags.readLength
}

/** What GPX has no field for matters only where GPX is written. */
const bearsOnFigures = ({ code, line, location }: Issue): boolean =>
  line !== undefined || location !== "" || (code !== "not-representable" && code !== "kept-as-extension")

const optionsOf = ({ get }: Arguments): SurveyOptions => ({
  raw: get(Flags.raw),
  climbThreshold: get(climbThreshold),
  movingThreshold: get(movingThreshold),
  every: get(splits),
  listsParts: get(Flags.verbose) === true && !get(Flags.json) && !get(asTable)
})

export const info: Command = {
  name: "info",
  summary: "Show distance, climb, times, speeds and sensors, of files or folders",
  files: ["FILE..."],
  flags: [...[Flags.json, asTable, splits, Flags.units, Flags.raw, climbThreshold, movingThreshold], ...Flags.reading],
  helpFor: new Map<Flag<unknown>, string>([
    [Flags.verbose, "also list each waypoint, route, track and warning"],
    [Flags.timeZone, "the zone to show times in, and of imported times (default: UTC)"]
  ]),
  example: "ride.gpx --splits km --time-zone Europe/Vienna",
  run: (args) =>
    Effect.gen(function* () {
      const { get } = args
      yield* atMostOne(args, [Flags.json, asTable])
      yield* atMostOne(args, [splits, asTable])
      const files = yield* withFolders(args.files)
      const system =
        get(Flags.units) ?? (get(splits) === "mi" ? "imperial" : get(splits) === "nmi" ? "nautical" : "metric")
      const printers = printersFor(system, get(Flags.timeZone))
      const rows: Array<readonly [string, Stats]> = []
      const show = (file: string, found: Findings): Effect.Effect<void, CommandError> => {
        const { creator, name, splits, stats, version, warnings } = found
        if (get(Flags.json))
          return printJson({ file, version, creator, name, ...stats, splits, warnings: warnings.map(forUser) })
        if (get(asTable)) rows.push([file, stats])
        const lines = get(asTable) ? [] : [...summaryLines(file, found, printers), ...(files.length > 1 ? [""] : [])]
        return Effect.andThen(
          print(lines),
          printWarnings(file, warnings.filter(get(Flags.verbose) ? () => true : bearsOnFigures), args)
        )
      }
      const outcome = yield* Effect.either(
        eachFile({ ...args, files }, (file) =>
          foldStream(lazily.events(bytesOf(file), Flags.readOptions(args)), () => new Survey(optionsOf(args))).pipe(
            Effect.flatMap((found) => show(file, found)),
            Effect.as(true)
          )
        )
      )
      if (rows.length > 0) yield* print(tableLines(rows, printers))
      yield* outcome
    })
}
