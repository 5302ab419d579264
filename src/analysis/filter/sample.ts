import type { LatLon } from "../../model/Coordinate.js"
import { timeOf } from "../../model/internal/arguments.js"
import type { Waypoint } from "../../model/Waypoint.js"

/** A point on its way through the filter, with what is believed of it. */
export class Sample<Tag = unknown> {
  readonly lat: number
  readonly lon: number
  /** Milliseconds since 1970, or `NaN` if the point has no time or a stray one. */
  time: number
  /** Metres, or `NaN` if the point has no elevation or a stray one. */
  ele: number
  /** Whether its position is a stray. Nothing else of such a point is used either. */
  isStray = false
  hasStrayElevation = false
  /** Whether the position jumped to here and stayed, so that the leg to it has a length but no speed. */
  isJump = false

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
    this.ele = point.ele !== undefined && Number.isFinite(point.ele) ? point.ele : NaN
  }
}

/** One step of the filter. It passes every sample on, in order. */
export interface Stage<S = Sample> {
  add(sample: S): void
  end(): void
}

export const isSamePlace = (a: LatLon, b: LatLon): boolean => a.lat === b.lat && a.lon === b.lon

/** The middle one of some numbers, the lower of two, or `NaN` of none. It sorts the array. */
export const median = (values: Array<number>): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1] ?? NaN

/** A measure of each leg between some points. */
export const legsOf = <A>(points: ReadonlyArray<A>, measure: (from: A, to: A) => number): Array<number> =>
  points.slice(1).map((to, i) => measure(points[i] ?? to, to))
