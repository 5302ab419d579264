import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stats from "../../analysis/Stats.js"
import * as Edit from "../../edit/Edit.js"
import { descriptorOf } from "../../io/internal/replace.js"
import type { Gpx } from "../../model/Gpx.js"
import { attempt } from "../../model/internal/arguments.js"
import { type Arguments, atMostOne, type Command, requires, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { printersFor } from "../display/printers.js"
import { print, safe, warn } from "../display/terminal.js"
import { Job } from "../files/job.js"

const by = Flags.choice("by", ["track", "day"], "a file for each track (the default) or day")
const gap = Flags.duration("gap", "positive", "a new file after each longer pause")
const gapDistance = Flags.length("gap-distance", "a new file after each longer leg")
const distance = Flags.length("distance", "a new file after each such distance")

const connect = Flags.toggle("connect", "with --distance: cut exactly, so that the stages meet")

const partsOf = (gpx: Gpx, { get }: Arguments): Array<Gpx> => {
  const [seconds, leg, metres] = [get(gap), get(gapDistance), get(distance)]
  if (seconds !== undefined) return Edit.splitByGap(gpx, seconds)
  if (leg !== undefined) return Edit.splitByGap(gpx, { distance: leg })
  if (metres !== undefined) return Edit.splitByDistance(gpx, { distance: metres, connect: get(connect) })
  return get(by) === "day" ? Edit.splitByDay(gpx, { timeZone: get(Flags.timeZone) }) : Edit.splitByTrack(gpx)
}

const lengthOf = (gpx: Gpx): number => Stats.ofGpx(gpx).distance ?? 0

const warningFor = (gpx: Gpx, parts: ReadonlyArray<Gpx>, { get }: Arguments): string | undefined => {
  const advice = get(distance) !== undefined && !get(connect)
  if (parts.length === 1) {
    const flag = [gap, gapDistance, distance].find((it) => get(it) !== undefined) ?? by
    const hint =
      flag === gap && Stats.ofGpx(gpx).startTime === undefined ? " For a line with no times, use --gap-distance." : ""
    return `--${flag.name} found no place to cut, so there is one part.${hint}`
  }
  if (get(gapDistance) !== undefined) return undefined
  const whole = lengthOf(gpx)
  const lost = whole - parts.reduce((sum, part) => sum + lengthOf(part), 0)
  if (lost <= whole / 100) return undefined
  return `${printersFor().distance(lost)} fell between the parts.${advice ? " To make them meet, add --connect." : ""}`
}

export const split: Command = {
  name: "split",
  summary: "Cut a file into several, named like OUT with -1, -2, … added",
  files: ["IN", "OUT"],
  flags: [by, gap, gapDistance, distance, connect, ...Flags.rewriting],
  helpFor: new Map([[Flags.timeZone, "whose midnight ends a day, and of imported times (default: UTC)"]]),
  example: "trip.gpx day.gpx --by day --time-zone Europe/Vienna",
  run: (args) =>
    Effect.gen(function* () {
      yield* atMostOne(args, [by, gap, gapDistance, distance])
      if (Flags.hasIdleZone(args) && args.get(by) !== "day")
        return yield* new UsageError({ message: "--time-zone needs --by day." })
      yield* requires(args, connect, distance)
      const [input = "-", output = "-"] = args.files
      const job = yield* Job.for(args, input, output)
      const gpx = yield* job.read()
      const parts = yield* attempt(() => partsOf(gpx, args))
      const isStream = output === "-" || descriptorOf(output) !== undefined
      const nameOf = (number: number, digits = String(parts.length).length): string =>
        output.replace(/(\.\w+)?(\.gz)?$/i, `-${String(number).padStart(digits, "0")}$&`)
      for (const [i, part] of parts.entries()) {
        const file = isStream ? output : nameOf(i + 1)
        yield* job.write(part, { file, number: i + 1 })
        if (!isStream) yield* print([safe(file)])
      }
      const fs = yield* FileSystem
      const nexts = isStream ? [] : [1, 2, 3].map((digits) => nameOf(parts.length + 1, digits))
      const [stale] = yield* Effect.filter(nexts, (it) => Effect.orElseSucceed(fs.exists(it), () => false))
      if (stale !== undefined) yield* warn(`${stale} is older, and is no part of this split.`)
      const warning = warningFor(gpx, parts, args)
      if (warning !== undefined) yield* warn(warning)
    })
}
