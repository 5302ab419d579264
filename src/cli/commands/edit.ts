import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Stats from "../../analysis/Stats.js"
import type { Services } from "../../io/GpxFile.js"
import { type Gpx, pointCount } from "../../model/Gpx.js"
import {
  type Arguments,
  atMostOne,
  type Command,
  type CommandError,
  type Flag,
  mistake,
  outputDir,
  requires,
  type UsageError
} from "../arguments/command.js"
import { day, isDate, slice, trimLength } from "../arguments/editFlags.js"
import * as Flags from "../arguments/flags.js"
import { printersFor } from "../display/printers.js"
import { note, warn } from "../display/terminal.js"
import { eachOutput } from "../files/batch.js"
import { labelOf } from "../files/input.js"
import { isEmptied, type Job } from "../files/job.js"
import { formatNamedBy } from "../files/outputs.js"
import * as Steps from "./editSteps.js"
import { sensorsFrom, sensorsShift } from "./sensors.js"

const entries = Steps.ROWS.flatMap(([, entries]) => entries)
const steps = entries.filter((entry) => "flag" in entry)
const flagOf = (entry: Steps.EditStep | Flag<unknown>): Flag<unknown> => ("flag" in entry ? entry.flag : entry)

const checkFlags = (args: Arguments): Either.Either<void, UsageError> =>
  Either.gen(function* () {
    const { get } = args
    yield* atMostOne(args, [Steps.toTracks.flag, Steps.toRoutes.flag])
    yield* atMostOne(args, [slice, trimLength])
    yield* requires(args, Steps.only, Steps.shift)
    yield* requires(args, sensorsShift, sensorsFrom)
    yield* requires(args, Steps.start, Steps.speed)
    if (formatNamedBy(args.files[1] ?? "") !== "fit") yield* requires(args, Steps.speed, Steps.start)
    yield* requires(args, Steps.mirrorTimes, Steps.reverse.flag)
    for (const flag of [Steps.replaceElevations, Steps.terrainCache]) yield* requires(args, flag, Steps.terrainSource)
    if (steps.every(({ flag }) => get(flag) === undefined)) yield* mistake("Name an edit.")
    const [from, to] = [get(Steps.from), get(Steps.to)]
    if (Flags.hasIdleZone(args) && (get(day) ?? from ?? to ?? get(Steps.start) ?? get(sensorsFrom)) === undefined) {
      yield* mistake("--time-zone needs --on, --from, --to, --start or --sensors-from.")
    }
    if (from === undefined || to === undefined) return
    const length = Steps.instantOf(to, args).getTime() - Steps.instantOf(from, args).getTime()
    if (length < 0 || (length === 0 && isDate(to)))
      yield* mistake("The range from --from to --to is empty. To keep one day, use --on.")
  })

/** Applies the edits, and warns of each that did nothing or left nothing. */
const applyAll = (source: Gpx, input: string, args: Arguments, job: Job): Effect.Effect<Gpx, CommandError, Services> =>
  Effect.reduce(
    steps.filter(({ flag }) => args.get(flag) !== undefined),
    source,
    (before, { apply, flag, remark }) =>
      Effect.gen(function* () {
        const after = yield* apply(before, args, job)
        // Once an edit has left nothing, the later ones have nothing new to say.
        const said = pointCount(before) === 0 && pointCount(source) > 0 ? undefined : remark(before, after, args)
        const emptied = isEmptied(before, after)
          ? `left no points${pointCount(after) > 0 ? " but waypoints" : ""}. `
          : ""
        if (emptied !== "" || said !== undefined)
          yield* warn(`${labelOf(input)}: --${flag.name} ${emptied}${said ?? ""}`.trim())
        return after
      })
  )

const changeLine = (input: string, documents: readonly [Gpx, Gpx]): string => {
  const change = (print: (gpx: Gpx) => string | undefined): string => [...new Set(documents.map(print))].join(" → ")
  const length = (gpx: Gpx): string | undefined => {
    const { distance, routeDistance } = Stats.ofGpx(gpx)
    return printersFor().distance(distance ?? routeDistance ?? 0)
  }
  return `${labelOf(input)}: ${change((gpx) => String(pointCount(gpx)))} points, ${change(length)}`
}

/** With `--start`, the speed is spent on the new times, and is none of the output's business. */
const forOutput = (args: Arguments): Arguments => ({
  ...args,
  get: (flag) => (Object.is(flag, Steps.speed) && args.get(Steps.start) !== undefined ? undefined : args.get(flag))
})

export const edit: Command = {
  name: "edit",
  summary: "Crop, simplify, shift and more, in the order listed",
  files: ["IN", "OUT"],
  flags: [...new Set([...entries.map(flagOf), outputDir, ...Flags.rewriting])],
  helpRows: Steps.ROWS.map(([group, entries, help]) => [group, entries.map(flagOf), help]),
  example: "ride.gpx public.gpx --hide 47.27,11.39,500m --simplify 5m",
  run: (args) =>
    Effect.andThen(checkFlags(args), () =>
      eachOutput(forOutput(args), "gpx", (job) =>
        Effect.gen(function* () {
          const { input } = job
          const source = yield* job.read()
          const edited = yield* applyAll(source, input, args, job)
          const hides = Steps.HIDING.some(({ flag }) => args.get(flag) !== undefined)
          yield* job.write(edited, { name: args.get(Steps.name), hides })
          if (process.stderr.isTTY && !args.get(Flags.quiet)) yield* note(changeLine(input, [source, edited]))
        })
      )
    )
}
