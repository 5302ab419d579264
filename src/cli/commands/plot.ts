import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Plot from "../../formats/Plot.js"
import { type Command, outputDir } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { eachOutput } from "../files/batch.js"
import { fallbackName } from "../files/outputs.js"

const width = Flags.integer("width", 280, 2000, "in pixels (default: 800)")
const title = Flags.text("title", "TEXT", "heading (default: the name in the file, or of the file)")

export const plot: Command = {
  name: "plot",
  summary: "Draw the outline and the elevation profile as SVG",
  files: ["IN", "OUT"],
  flags: [width, title, Flags.units, Flags.raw, outputDir, Flags.noBackup, ...Flags.reading],
  example: "ride.gpx ride.svg",
  run: (args) =>
    eachOutput(args, "svg", (job, input, output) =>
      Effect.gen(function* () {
        const { get } = args
        job.losesSomething = true
        const gpx = yield* job.read(input)
        const svg = Plot.svg(gpx, {
          width: get(width),
          title: get(title) ?? fallbackName(gpx, input),
          units: get(Flags.units),
          raw: get(Flags.raw)
        })
        yield* job.save(output, "svg", Stream.encodeText(Stream.make(svg)))
      })
    )
}
