import type { LatLon } from "../../model/Coordinate.js"
import { timeOf } from "../../model/internal/arguments.js"
import type { Waypoint } from "../../model/Waypoint.js"

/** A point on its way through the filter, with what is believed of it. */
export class Sample<Tag = unknown> {
  readonly lat: number
  readonly lon: number
  /** Milliseconds since 1970, or `NaN` if the point has no time or a stray one. */
  time: number
  /** Whether a planner made the time up, so that it dates the point and measures nothing. */
  hasMadeUpTime = false
  /** Numbers the runs of true times that go forward. The time between two samples is known only on one clock. */
  clock: number | undefined = undefined
  /** Metres, or `NaN` if the point has no elevation or a stray one. */
  ele: number
  hasStrayElevation = false
  /** The elevation with the noise taken out, and the metres of that noise. */
  smoothedEle: number
  noise = 0
  /** Whether its position is a stray. Nothing else of such a point is used either. */
  isStray = false
  /** Whether the receiver only repeats an old position here while it moves on. */
  isStale = false
  /** A `jump` to here has a length but no speed. Across a `gap`, the receiver was off for a long way. */
  arrival: "usual" | "jump" | "gap" = "usual"
  /** Whether the filter has given it back, so that nothing of it may change. */
  isSettled = false

  constructor(
    readonly point: Waypoint,
    /** Counts the segments, or the routes. No leg joins two lines. */
    readonly line: number,
    /** Whatever the caller wants back with the point. */
    readonly tag: Tag
  ) {
    this.lat = point.lat
    this.lon = point.lon
    this.time = timeOf(point) ?? NaN
    this.smoothedEle = this.ele = point.ele !== undefined && Number.isFinite(point.ele) ? point.ele : NaN
  }
}

export const isSamePlace = (a: LatLon, b: LatLon): boolean => a.lat === b.lat && a.lon === b.lon

/** The middle one of some numbers, the lower of two, or `NaN` of none. It sorts the array. */
export const median = (values: Array<number>): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1] ?? NaN

/** A measure of each leg between some points. */
export const legsOf = <A, B>(points: ReadonlyArray<A>, measure: (from: A, to: A, index: number) => B): Array<B> =>
  points.slice(1).map((to, i) => measure(points[i] ?? to, to, i))

/** Whether a test holds for some leg between some points. */
export const someLeg = <A>(points: ReadonlyArray<A>, test: (from: A, to: A) => boolean): boolean =>
  points.some((to, i) => i > 0 && test(points[i - 1] ?? to, to))

/** The runs of neighbours that are alike. */
export const runsOf = <A>(items: ReadonlyArray<A>, areAlike: (a: A, b: A) => boolean): Array<[A, ...Array<A>]> => {
  const runs: Array<[A, ...Array<A>]> = []
  let run: [A, ...Array<A>] | undefined
  for (const item of items) {
    if (run !== undefined && areAlike(run[0], item)) run.push(item)
    else runs.push((run = [item]))
  }
  return runs
}
