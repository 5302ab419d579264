import { type Command, outputDir } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { eachOutput } from "../files/batch.js"

export const format: Command = {
  name: "format",
  summary: "Write a file again as tidy, valid GPX",
  files: ["IN", "OUT"],
  flags: [outputDir, ...Flags.rewriting],
  example: "old.gpx new.gpx --gpx-version 1.1 --precision 6",
  run: (args) => eachOutput(args, "gpx", (job) => job.copy())
}
