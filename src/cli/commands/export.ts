import { type Command, mistake, outputDir } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { eachOutput } from "../files/batch.js"
import { formatNamedBy } from "../files/outputs.js"

export const exportCommand: Command = {
  name: "export",
  summary: "Write a file as GeoJSON, CSV, KML or a FIT course",
  files: ["IN", "OUT"],
  flags: [Flags.outputFormat, outputDir, ...Flags.rewriting],
  example: "plan.gpx course.fit --sport hiking --speed 4km/h",
  run: (args) => {
    const name = args.get(outputDir) ?? args.files[1] ?? "-"
    const format = args.get(Flags.outputFormat) ?? formatNamedBy(name)
    return format === undefined
      ? mistake(
          `The name "${name}" does not end in a format that can be written. Add --format ${Flags.outputFormat.value}.`
        )
      : eachOutput(args, format, (job) => job.copy())
  }
}
