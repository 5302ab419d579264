/** Sensors from a second recording: the step of `edit`, and the hint of `merge`. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { isDeepStrictEqual } from "node:util"
import { millisOf, utc } from "#runtime/renamed"
import * as Stats from "../../analysis/Stats.js"
import * as Edit from "../../edit/Edit.js"
import { LazyImport } from "../../formats/import/lazy.js"
import { readingsOf, type TimedReadings } from "../../formats/import/sensors.js"
import type { Services } from "../../io/GpxFile.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Arguments, Failure, Flag } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { failureIn } from "../display/messages.js"
import { clock, printersFor } from "../display/printers.js"
import { warn } from "../display/terminal.js"
import { labelOf } from "../files/input.js"
import type { Job } from "../files/job.js"

export const sensorsFrom: Flag<string> = Flags.text("sensors-from", "FILE", "")
export const sensorsShift: Flag<number> = Flags.duration("sensors-shift", "signed", "")

/** In milliseconds since 1970. Both are `NaN` for a document with no times. */
type Period = readonly [start: number, end: number]

const periodOf = ({ endTime, startTime }: Stats.Stats): Period => [millisOf(startTime) ?? NaN, millisOf(endTime) ?? NaN]

const overlapOf = (a: Period, b: Period): number => Math.min(a[1], b[1]) - Math.max(a[0], b[0])

/** Two devices that were both started and stopped so far apart, in the same direction, may have different clocks. */
const SUSPECT_OFFSET = 15 * 60_000

/** What the user should hear of the result. It completes a sentence that starts with the flag. */
const remarkOn = (
  before: Gpx,
  after: Gpx,
  readings: ReadonlyArray<TimedReadings>,
  shift: number
): string | undefined => {
  const stats = Stats.ofGpx(before)
  const times = readings.map(({ time }) => millisOf(time) + 1000 * shift).sort((a, b) => a - b)
  const [track, theirs] = [periodOf(stats), [times[0] ?? NaN, times.at(-1) ?? NaN] as const]
  if (times.length === 0) return "found no readings that have a time."
  if (stats.trackPoints === 0 || Number.isNaN(track[0])) return "found no track with times."
  const [early, late] = [theirs[0] - track[0], theirs[1] - track[1]]
  const advice = `If a clock was wrong, move the readings, as with --sensors-shift ${Math.round(shift - early / 1000)}s.`
  const span = (period: Period): string => period.map((it) => printersFor().time(utc(it))).join(" to ")
  if (overlapOf(track, theirs) < 0)
    return `found no overlap: the readings run from ${span(theirs)}, and the track from ${span(track)}. ${advice}`
  if (Math.min(early, late) > SUSPECT_OFFSET || Math.max(early, late) < -SUSPECT_OFFSET)
    return `has readings that start ${clock(Math.abs(early) / 1000)} ${early > 0 ? "after" : "before"} the track. ${advice}`
  return isDeepStrictEqual(before.tracks, after.tracks) ? "found no reading that a point lacks." : undefined
}

export const addSensors = (gpx: Gpx, args: Arguments, job: Job): Effect.Effect<Gpx, Failure, Services> =>
  Effect.gen(function* () {
    const [file = "", shift = 0] = [args.get(sensorsFrom), args.get(sensorsShift)]
    const found = readingsOf(LazyImport, job.open(file), { ...Flags.readOptions(args), onWarning: job.warn(file) })
    const readings = [...(yield* Effect.mapError(Stream.runCollect(found), failureIn(file)))]
    const after = Edit.addReadings(gpx, readings, { shift })
    const remark = remarkOn(gpx, after, readings, shift)
    if (remark !== undefined) yield* warn(`${labelOf(job.input)}: --sensors-from ${remark}`)
    return after
  })

const SENSOR_FIGURES = ["averageHeartRate", "averageCadence", "averagePower"] as const

/** Warns if two files share most of their time, and one has a sensor that the other lacks. */
export const hintAtSensors = (
  files: ReadonlyArray<string>,
  figures: ReadonlyArray<Stats.Stats>
): Effect.Effect<void> => {
  const all = figures.map((stats, i) => ({ name: labelOf(files[i] ?? "-"), stats, period: periodOf(stats) }))
  for (const a of all) {
    const b = all.find(
      ({ period, stats }) =>
        2 * overlapOf(a.period, period) > Math.min(a.period[1] - a.period[0], period[1] - period[0]) &&
        SENSOR_FIGURES.some((key) => a.stats[key] === undefined && stats[key] !== undefined)
    )
    if (b === undefined) continue
    return warn(
      `${a.name} and ${b.name} were recorded at the same time, so the outing counts twice. ` +
        `For one track with the sensors of both, use "edit ${a.name} OUT --sensors-from ${b.name}".`
    )
  }
  return Effect.void
}
