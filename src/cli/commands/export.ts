import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Parser from "../../codec/Parser.js"
import * as Csv from "../../formats/Csv.js"
import * as GeoJson from "../../formats/GeoJson.js"
import type { Command } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { formatFlag, formatOf } from "../arguments/otherFormats.js"
import { failureIn } from "../display/messages.js"
import { bytesOf } from "../files/input.js"
import { Job } from "../files/job.js"

export const exportCommand: Command = {
  name: "export",
  summary: "Write GPX as GeoJSON or CSV",
  files: ["IN", "OUT"],
  flags: [formatFlag, ...Flags.reading],
  example: "ride.gpx ride.geojson",
  run: (args) =>
    Effect.gen(function* () {
      const [input = "-", output = "-"] = args.files
      const format = yield* formatOf(output, args)
      const job = new Job(args, [input])
      job.losesSomething = true
      if (format === "geojson") {
        const text = JSON.stringify(GeoJson.fromGpx(yield* job.read(input)))
        return yield* job.save(output, Stream.encodeText(Stream.make(text, "\n")))
      }
      const events = Parser.events(bytesOf(input), { ...job.readOptions, onWarning: job.warn(input) })
      yield* job.save(output, Csv.encode(Stream.mapError(events, failureIn(input))))
    })
}
