import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Stream from "effect/Stream"
import { printRows } from "../../formats/csv/export.js"
import * as Fit from "../../formats/Fit.js"
import { exportGpx } from "../../formats/geojson/export.js"
import { lazily } from "../../formats/import/lazy.js"
import * as Kml from "../../formats/Kml.js"
import { type Arguments, type Command, outputDir, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { failureIn } from "../display/messages.js"
import { eachOutput } from "../files/batch.js"
import { bytesOf } from "../files/input.js"
import { fallbackName, formatNamedBy } from "../files/outputs.js"

const FORMATS = ["geojson", "csv", "kml", "fit"] as const

const formatFlag = Flags.choice("format", FORMATS, "by default, told from the file extension")
const bom = Flags.toggle("bom", "start a CSV with the byte-order mark that Excel needs")
const altitude = Flags.choice("altitude", ["ground", "absolute"], "absolute draws KML in the air")
const sport = Flags.text("sport", "NAME", "the sport of a FIT course, such as cycling or hiking")
const speed = Flags.speed("speed", "the speed of a FIT course (default: its own times, or 18km/h)")

const formatOf = (file: string, { get }: Arguments): Either.Either<(typeof FORMATS)[number], UsageError> =>
  Either.fromNullable(
    get(formatFlag) ?? formatFlag.read(formatNamedBy(file) ?? ""),
    () => new UsageError({ message: `The name "${file}" does not tell the format. Add --format ${formatFlag.value}.` })
  )

export const exportCommand: Command = {
  name: "export",
  summary: "Write a file as GeoJSON, CSV, KML or a FIT course",
  files: ["IN", "OUT"],
  flags: [formatFlag, bom, altitude, sport, speed, outputDir, Flags.noBackup, ...Flags.reading],
  example: "plan.gpx course.fit --sport hiking --speed 4km/h",
  run: (args) =>
    Effect.flatMap(formatOf(args.get(outputDir) ?? args.files[1] ?? "-", args), (format) =>
      eachOutput(args, format, (job, input, output) =>
        Effect.gen(function* () {
          const { get } = args
          const onWarning = job.warn(input)
          job.losesSomething = true
          if (format === "csv") {
            const events = lazily.events(bytesOf(input), { ...job.readOptions, onWarning })
            return yield* job.save(
              output,
              format,
              printRows(Stream.mapError(events, failureIn(input)), { bom: get(bom), onWarning })
            )
          }
          const gpx = yield* job.read(input)
          const name = fallbackName(gpx, input)
          const bytes =
            format === "geojson"
              ? Stream.encodeText(Stream.make(JSON.stringify(exportGpx(gpx, { onWarning })), "\n"))
              : format === "kml"
                ? Kml.write(gpx, { altitude: get(altitude), onWarning })
                : Fit.writeCourse(gpx, { name, sport: get(sport), speed: get(speed), onWarning })
          yield* job.save(output, format, Stream.mapError(bytes, failureIn(input)))
        })
      )
    )
}
