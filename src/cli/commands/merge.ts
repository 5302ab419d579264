import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Edit from "../../edit/Edit.js"
import type { Command } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { Job } from "../files/job.js"

const output = { ...Flags.text("output", "OUT", "file to write (default: standard output)"), short: "o" }
const join = Flags.choice("join", ["tracks", "segments"], "also make one track, or one track of one segment")

export const merge: Command = {
  name: "merge",
  summary: "Join files into one",
  files: ["FILE..."],
  flags: [output, join, ...Flags.rewriting],
  example: "day1.gpx day2.gpx -o trip.gpx --join tracks",
  run: (args) =>
    Effect.gen(function* () {
      const job = new Job(args, args.files)
      const documents = yield* Effect.forEach(args.files, (file) => job.read(file))
      if (!Arr.isNonEmptyArray(documents)) return
      const merged = Edit.merge(documents)
      const joined = args.get(join) === undefined ? merged : Edit.mergeTracks(merged)
      yield* job.write(args.get(output) ?? "-", args.get(join) === "segments" ? Edit.mergeSegments(joined) : joined)
    })
}
