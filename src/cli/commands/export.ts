import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Parser from "../../codec/Parser.js"
import * as Csv from "../../formats/Csv.js"
import * as GeoJson from "../../formats/GeoJson.js"
import { type Command, outputDir } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { formatFlag, formatOf } from "../arguments/otherFormats.js"
import { failureIn } from "../display/messages.js"
import { eachOutput } from "../files/eachOutput.js"
import { bytesOf } from "../files/input.js"

export const exportCommand: Command = {
  name: "export",
  summary: "Write GPX as GeoJSON or CSV",
  files: ["IN", "OUT"],
  flags: [formatFlag, outputDir, ...Flags.reading],
  example: "ride.gpx ride.geojson",
  run: (args) =>
    Effect.flatMap(formatOf(args.get(outputDir) ?? args.files[1] ?? "-", args), (format) =>
      eachOutput(args, format, (job, input, output) =>
        Effect.gen(function* () {
          job.losesSomething = true
          if (format === "geojson") {
            const text = JSON.stringify(GeoJson.fromGpx(yield* job.read(input)))
            return yield* job.save(output, format, Stream.encodeText(Stream.make(text, "\n")))
          }
          const events = Parser.events(bytesOf(input), { ...job.readOptions, onWarning: job.warn(input) })
          yield* job.save(output, format, Csv.encode(Stream.mapError(events, failureIn(input))))
        })
      )
    )
}
