/** Puts the points of each line at even steps of distance or of time. */
import { dual } from "effect/Function"
import { between, type LegEnd, pointBetween } from "../../analysis/locate/wayIndex.js"
import { mapLines } from "../../analysis/walk/lines.js"
import { believedPoint, type WalkStep } from "../../analysis/walk/step.js"
import type { Extension } from "../../model/Extension.js"
import { type Gpx, pointCount } from "../../model/Gpx.js"
import { aboveZero, checkNumber, checkSeconds, type DurationInput, refuse } from "../../model/internal/arguments.js"
import { addReading, rangeOf, SENSORS } from "../../model/internal/readings.js"
import type { Update } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { toMillimetres } from "../../text/numbers.js"
import { withoutRoad } from "../../vendors/roads.js"
import { turnAt } from "../../vendors/turns.js"
import { pathOf } from "./pieces.js"
import { settle } from "./settle.js"
import { labelledIn } from "./simplify.js"
import { mapAllLines } from "./traverse.js"

/** More new points than this, and than the document has, come from a mistaken unit and would fill the memory. */
const MAX_POINTS = 1_000_000

/** A point that is this near a mark, in metres or milliseconds, is on it. */
const NEAR = 1e-3

/** A pause is no break if the path goes on through it at the pace before it, give or take this factor. */
const SAME_PACE = 3

const isBreak = ({ leg: before }: WalkStep, { leg }: WalkStep): boolean =>
  leg === undefined ||
  leg.isJump ||
  (leg.isPause && !(leg.isMoving && Math.abs(Math.log(leg.speed / (before?.speed ?? NaN))) <= Math.log(SAME_PACE)))

const endOf = ({ moment, sample: { ele, lat, lon, time } }: WalkStep): LegEnd => ({
  lat,
  lon,
  ele,
  time: Number.isNaN(moment) ? time : moment
})

/** The point at a share of a leg, with each reading that both its ends have. */
const sampleOf = (from: WalkStep, to: WalkStep, share: number): Waypoint => {
  let extensions: ReadonlyArray<Extension> = []
  for (const sensor of SENSORS) {
    const [a = NaN, b = NaN] = [from.measured[sensor], to.measured[sensor]]
    const value = sensor === "course" ? (a + share * (((b - a + 540) % 360) - 180) + 360) % 360 : between(a, b, share)
    const fitting = [toMillimetres(value), Math.round(value)].find(rangeOf(sensor).has)
    if (fitting !== undefined) extensions = addReading(extensions, sensor, fitting)
  }
  const point = pointBetween(endOf(from), endOf(to), share)
  return extensions.length === 0 ? point : { ...point, extensions }
}

/** How far a line has come, and whether that is known of the leg to a step. */
interface Scale {
  readonly at: (step: WalkStep) => number
  readonly measures: (step: WalkStep) => boolean
}

const resampled = (gpx: Gpx, size: number, { at, measures }: Scale, tooMany: () => never): Gpx => {
  let room = Math.max(MAX_POINTS, pointCount(gpx))
  const count = (steps: Iterable<WalkStep>): void => {
    let last: WalkStep | undefined
    for (const step of steps) {
      if (step.isStray) continue
      if (last !== undefined && measures(step) && !isBreak(last, step) && (room -= (at(step) - at(last)) / size) < 0)
        tooMany()
      last = step
    }
  }
  const resample = (steps: Iterable<WalkStep>, points: ReadonlyArray<Waypoint>): ReadonlyArray<Waypoint> => {
    const [labelled, result] = [labelledIn(points), new Array<Waypoint>()]
    let [index, origin, mark, isMeasured] = [-1, NaN, 0, false]
    let [last, kept]: Array<WalkStep | undefined> = []
    const keep = (step: WalkStep): void => {
      if (step !== kept) result.push(withoutRoad(believedPoint((kept = step))))
    }
    for (const step of steps) {
      index++
      if (step.isStray) continue
      if (last === undefined || !measures(step)) origin = at(step)
      if (last === undefined || !measures(step) || isBreak(last, step)) {
        for (const end of [last ?? step, step]) keep(end)
        mark = Math.floor((at(step) - origin + NEAR) / size) + 1
      } else {
        isMeasured = true
        for (; origin + mark * size <= at(step) + NEAR; mark++) {
          const share = (origin + mark * size - at(last)) / (at(step) - at(last))
          // A point on the mark stays as it is, unless its time is missing or repeated.
          const hasOwnTime = Number.isNaN(step.moment) || step.time === step.moment
          if (hasOwnTime && origin + mark * size >= at(step) - NEAR) keep(step)
          else result.push(sampleOf(last, step, Math.min(1, share)))
        }
        if (labelled.has(index) || turnAt(step.point) !== undefined) keep(step)
      }
      last = step
    }
    if (last !== undefined) keep(last)
    return isMeasured ? result : points
  }
  const paths = { route: pathOf(gpx, "route").lines, track: pathOf(gpx, "track").lines }
  for (const kind of ["route", "track"] as const) mapLines(paths[kind], kind, count)
  return settle(
    gpx,
    mapAllLines(gpx, (_, kind) => mapLines(paths[kind], kind, resample))
  )
}

const EXPECTED = `large enough to give at most ${MAX_POINTS} points`

/**
 * Gives each route and segment a point every so many metres, with its position, elevation, time and readings
 * interpolated. The ends of each line stay, and so do those of a break and the points that have a label or a turn.
 * Strays go. It returns an object for each point, and refuses a step that would make over a million.
 *
 * @example
 * ```ts
 * import { Edit, Gpx } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * console.log(Gpx.trackPointCount(Edit.resample(await readFile("ride.gpx"), 1000))) // => 29
 * ```
 */
export const resample: Update<Gpx, number> = dual(2, (gpx: Gpx, metres: number) =>
  resampled(gpx, checkNumber("metres", metres, aboveZero), { at: ({ along }) => along, measures: () => true }, () =>
    refuse("The step", EXPECTED, metres)
  )
)

/** Like {@link resample}, with a point every so many seconds. What has no true times stays as it is. */
export const resampleTime: Update<Gpx, DurationInput> = dual(2, (gpx: Gpx, seconds: DurationInput) =>
  resampled(
    gpx,
    1000 * checkSeconds("seconds", seconds, aboveZero),
    { at: ({ moment }) => moment, measures: ({ leg }) => leg?.seconds !== undefined },
    () => refuse("The step", EXPECTED, seconds)
  )
)
