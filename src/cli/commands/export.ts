import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Stream from "effect/Stream"
import { printRows } from "../../formats/csv/export.js"
import { exportGpx } from "../../formats/geojson/export.js"
import { lazily } from "../../formats/import/lazy.js"
import { type Arguments, type Command, type Flag, outputDir, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { failureIn } from "../display/messages.js"
import { eachOutput } from "../files/batch.js"
import { bytesOf } from "../files/input.js"

type Format = "geojson" | "csv"

const formatFlag: Flag<Format> = Flags.choice("format", ["geojson", "csv"], "by default, told from the file extension")

const formatOf = (file: string, { get }: Arguments): Either.Either<Format, UsageError> =>
  Either.fromNullable(
    get(formatFlag) ??
      (/\.(geo)?json(\.gz)?$/i.test(file) ? "geojson" : /\.csv(\.gz)?$/i.test(file) ? "csv" : undefined),
    () =>
      new UsageError({ message: `The name "${file}" does not tell the format. Add --format geojson or --format csv.` })
  )

const bom = Flags.toggle("bom", "start a CSV with the byte-order mark that Excel needs")

export const exportCommand: Command = {
  name: "export",
  summary: "Write a file as GeoJSON or CSV",
  files: ["IN", "OUT"],
  flags: [formatFlag, bom, outputDir, Flags.noBackup, ...Flags.reading],
  example: "ride.gpx ride.geojson",
  run: (args) =>
    Effect.flatMap(formatOf(args.get(outputDir) ?? args.files[1] ?? "-", args), (format) =>
      eachOutput(args, format, (job, input, output) =>
        Effect.gen(function* () {
          job.losesSomething = true
          if (format === "geojson") {
            const text = JSON.stringify(exportGpx(yield* job.read(input)))
            return yield* job.save(output, format, Stream.encodeText(Stream.make(text, "\n")))
          }
          const events = lazily.events(bytesOf(input), { ...job.readOptions, onWarning: job.warn(input) })
          yield* job.save(output, format, printRows(Stream.mapError(events, failureIn(input)), args.get(bom) === true))
        })
      )
    )
}
