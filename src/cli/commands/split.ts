import * as Effect from "effect/Effect"
import * as Edit from "../../edit/Edit.js"
import type { Gpx } from "../../model/Gpx.js"
import { type Arguments, atMostOne, type Command, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { print, safe } from "../display/terminal.js"
import { Job } from "../files/job.js"

const by = Flags.choice("by", ["track", "day"], "a file for each track (the default) or day")
const gap = Flags.duration("gap", "positive", "a new file after each longer pause")
const distance = Flags.length("distance", "a new file after each such distance")

const timeZone = Flags.timeZone("whose midnight ends a day (default: UTC)")

const partsOf = (gpx: Gpx, { get }: Arguments): Array<Gpx> => {
  const [seconds, metres] = [get(gap), get(distance)]
  if (seconds !== undefined) return Edit.splitByGap(gpx, seconds)
  if (metres !== undefined) return Edit.splitByDistance(gpx, metres)
  return get(by) === "day" ? Edit.splitByDay(gpx, { timeZone: get(timeZone) }) : Edit.splitByTrack(gpx)
}

export const split: Command = {
  name: "split",
  summary: "Cut a file into several, named like OUT with -1, -2, … added",
  files: ["IN", "OUT"],
  flags: [by, gap, distance, timeZone, ...Flags.rewriting],
  example: "trip.gpx day.gpx --by day --time-zone Europe/Vienna",
  run: (args) =>
    Effect.gen(function* () {
      yield* atMostOne(args, [by, gap, distance])
      if (args.get(timeZone) && args.get(by) !== "day")
        return yield* new UsageError({ message: "--time-zone needs --by day." })
      const [input = "-", output = "-"] = args.files
      const job = new Job(args, [input])
      const parts = partsOf(yield* job.read(input), args)
      // One part may be written over the input, and is less than it.
      job.losesSomething ||= parts.length > 1
      for (const [i, part] of parts.entries()) {
        const number = String(i + 1).padStart(String(parts.length).length, "0")
        const file = output === "-" ? output : output.replace(/(\.\w+)?(\.gz)?$/i, `-${number}$&`)
        yield* job.write(file, part)
        if (file !== "-") yield* print([safe(file)])
      }
    })
}
