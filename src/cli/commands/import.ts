import { FORMATS, PART_KINDS } from "../../formats/import/options.js"
import { type Command, outputDir } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { eachOutput } from "../files/batch.js"

const format = Flags.choice("format", FORMATS, "by default, told from the content")
const kind = Flags.choice("as", PART_KINDS, "what the rows of a table become")

export const importCommand: Command = {
  name: "import",
  summary: "Write FIT, TCX, KML, KMZ, GeoJSON or CSV as GPX",
  files: ["IN", "OUT"],
  flags: [format, kind, outputDir, ...Flags.rewriting],
  example: "ride.fit ride.gpx",
  run: (args) => eachOutput(args, "gpx", (job) => job.copy({ format: args.get(format), as: args.get(kind) }))
}
