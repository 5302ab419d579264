import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Analysis from "../../analysis/Analysis.js"
import { LazyImport } from "../../formats/import/lazy.js"
import { isAboutGpx } from "../../model/Issue.js"
import { type Arguments, atMostOne, type Command, type CommandError, type Flag } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { withoutPlaces } from "../display/indoors.js"
import { forUser, printWarnings } from "../display/messages.js"
import { printersFor } from "../display/printers.js"
import { summaryLines } from "../display/summary.js"
import { type Findings, survey, type SurveyOptions } from "../display/survey.js"
import { recordLines, type Row, rowOf, tableLines } from "../display/table.js"
import { print, printJson } from "../display/terminal.js"
import { eachFile } from "../files/batch.js"
import { find } from "../files/folders.js"
import { bytesOf, type Input } from "../files/input.js"

const asTable = Flags.toggle("table", "print one line for each file, in order of date, and the totals")
const by = Flags.choice("by", ["month", "year"], "print the totals of each month or year")
const laps = Flags.toggle("laps", "also list the laps that the device stored")
const climbs = Flags.toggle("climbs", "also list the climbs")
const best = Flags.toggle("best", "also list the best times and power")
const unit = Flags.choice("splits", ["km", "mi", "nmi"], "")
const splits: Flag<SurveyOptions["every"]> = {
  ...Flags.length("splits", "also list the time, pace and climb of each"),
  value: "km|mi|nmi|LENGTH",
  expected: "km, mi, nmi or a length such as 400m",
  read: (text) => unit.read(text) ?? Flags.aboveZero(Flags.readLength(text))
}
const movingThreshold = Flags.speed("moving-threshold", "the speed above which it is moving (default: 1km/h)")

const climbThreshold: Flag<number> = {
  ...Flags.length("climb-threshold", "the rise that a climb must pass (default: 3m, more with noise)"),
  expected: "a length such as 0, 5m or 15ft",
  read: Flags.readLength
}

const optionsOf = ({ get }: Arguments): SurveyOptions => ({
  raw: get(Flags.raw),
  climbThreshold: get(climbThreshold),
  movingThreshold: get(movingThreshold),
  every: get(splits),
  laps: get(laps),
  climbs: get(climbs),
  best: get(best),
  listsParts: get(Flags.verbose) === true && !get(Flags.json) && !get(asTable) && !get(by)
})

export const info: Command = {
  name: "info",
  summary: "Show distance, climb, times, speeds and sensors, of files, folders or zips",
  files: ["FILE..."],
  flags: [
    ...[Flags.json, asTable, by, splits, laps, climbs, best, Flags.units, Flags.raw, climbThreshold, movingThreshold],
    ...Flags.reading
  ],
  helpFor: new Map<Flag<unknown>, string>([
    [Flags.verbose, "also list each waypoint, route, track and warning"],
    [Flags.timeZone, "the zone to show times in, and of imported times (default: UTC)"]
  ]),
  example: "ride.gpx --splits km --time-zone Europe/Vienna",
  run: (args) =>
    Effect.gen(function* () {
      const { get } = args
      const isTable = get(asTable) ?? get(by) !== undefined
      for (const flag of [Flags.json, splits, laps, climbs]) yield* atMostOne(args, [flag, get(by) ? by : asTable])
      const inputs = yield* find(args)
      const system =
        get(Flags.units) ?? (get(splits) === "mi" ? "imperial" : get(splits) === "nmi" ? "nautical" : "metric")
      const printers = printersFor(system, get(Flags.timeZone))
      const rows: Array<Row> = []
      const show = (file: string, found: Findings): Effect.Effect<void, CommandError> => {
        const { bestPower, bestTimes, climbs, format, labels, laps, recorded, splits, stats } = found
        const { creator, name, type, version } = labels
        if (get(Flags.json)) {
          const lists = { splits, laps, climbs, bestTimes, bestPower, warnings: labels.warnings.map(forUser) }
          return printJson({
            file,
            format,
            version,
            creator,
            name,
            type,
            sport: found.sport,
            ...stats,
            recorded,
            ...lists
          })
        }
        if (isTable) rows.push(rowOf(file, found))
        const lines = isTable ? [] : [...summaryLines(file, found, printers), ...(inputs.files.length > 1 ? [""] : [])]
        const warnings = get(Flags.verbose) ? labels.warnings : labels.warnings.filter((it) => !isAboutGpx(it))
        return Effect.andThen(print(lines), printWarnings(file, warnings, args))
      }
      const measure = ({ file, inZip }: Input) =>
        Effect.suspend(() => {
          let format = "gpx"
          const onFormat = (found: string): string => (format = found)
          const events = LazyImport.events(inZip ?? bytesOf(file), {
            ...Flags.readOptions(args),
            allowIndoor: "samples",
            onFormat
          })
          const options = optionsOf(args)
          return Effect.flatMap(Stream.run(events, Analysis.sink(survey(options), options)), (found) =>
            show(file, withoutPlaces({ ...found, format, splitUnit: options.every }))
          )
        })
      const outcome = yield* Effect.either(eachFile(args, inputs, (input) => Effect.as(measure(input), true)))
      if (rows.length > 0) yield* print([...tableLines(rows, printers, get(by)), ...recordLines(rows, printers)])
      yield* outcome
    })
}
