import { type Command, outputDir } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { eachOutput } from "../files/batch.js"

export const plot: Command = {
  name: "plot",
  summary: "Draw the outline and the elevation profile as SVG",
  files: ["IN", "OUT"],
  flags: [Flags.width, Flags.title, Flags.units, Flags.raw, outputDir, Flags.noBackup, ...Flags.reading],
  example: "ride.gpx ride.svg",
  run: (args) => eachOutput(args, "svg", (job) => job.copy())
}
