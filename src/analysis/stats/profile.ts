/** Figures along the way: for each point, and for each kilometre or mile. */
import { millisOf } from "#runtime/renamed"
import { distance } from "../../geo/Geodesy.js"
import { metres } from "../../geo/Units.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Track } from "../../model/Track.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { DEFAULT_TIME_JUMP, type StatsOptions } from "./options.js"

/** A segment or a route. */
export interface Line {
  readonly points: ReadonlyArray<Waypoint>
}

/** Anything with points in order. For a document that means its tracks, or its routes if the tracks have no points. */
export type Way = Gpx | Track | Line

export const linesOf = (way: Way): ReadonlyArray<Line> => {
  if ("points" in way) return [way]
  if ("segments" in way) return way.segments
  const segments = way.tracks.flatMap((track) => track.segments)
  return segments.some(({ points }) => points.length > 0) ? segments : way.routes
}

/** A point, with the figures of the leg that ends at it. The first point of a segment has no leg. */
export interface ProfilePoint {
  readonly point: Waypoint
  /** Counts from 0 through all tracks. */
  readonly segment: number
  /** Metres from the start, without the gaps between segments. */
  readonly distance: number
  readonly elevation: number | undefined
  /** The leg's time, if it runs forward. */
  readonly seconds: number | undefined
  /** Metres a second, unfiltered. */
  readonly speed: number | undefined
  /** Rise over run: 0.1 is a climb of 10%. */
  readonly grade: number | undefined
}

const secondsBetween = (from: Waypoint, to: Waypoint, options: StatsOptions): number | undefined => {
  const seconds = ((millisOf(to.time) ?? NaN) - (millisOf(from.time) ?? NaN)) / 1000
  return seconds >= 0 && seconds <= (options.maxTimeJump ?? DEFAULT_TIME_JUMP) ? seconds : undefined
}

export function* profileOf(way: Way, options: StatsOptions = {}): Generator<ProfilePoint> {
  let along = 0
  for (const [segment, { points }] of linesOf(way).entries()) {
    let last: Waypoint | undefined
    for (const point of points) {
      const length = last === undefined ? 0 : distance(last, point, options)
      const seconds = last && secondsBetween(last, point, options)
      const rise = (point.ele ?? NaN) - (last?.ele ?? NaN)
      along += length
      yield {
        point,
        segment,
        distance: along,
        elevation: point.ele,
        seconds,
        speed: seconds === undefined || seconds === 0 ? undefined : length / seconds,
        grade: length > 0 && Number.isFinite(rise) ? rise / length : undefined
      }
      last = point
    }
  }
}

/** One stretch of equal length. The last may be shorter. */
export interface Split {
  /** Its length in metres. */
  readonly distance: number
  /** Its time, stops included and gaps between segments not. */
  readonly seconds: number | undefined
  /** Metres a second over its timed part. */
  readonly speed: number | undefined
  /** The net metres up, or down if negative. */
  readonly elevationChange: number | undefined
}

/** How long a split is. */
export interface SplitOptions extends StatsOptions {
  /** `"km"` (the default), `"mi"`, `"nmi"`, or metres from 1 up. */
  readonly every?: "km" | "mi" | "nmi" | number | undefined
}

/** Spreads a quantity that is known at some points evenly over the way between them. */
class Spread {
  readonly totals: Array<number | undefined> = []
  readonly covered: Array<number | undefined> = []

  constructor(private readonly size: number) {}

  add(from: number, to: number, amount: number): void {
    const first = Math.floor(from / this.size)
    for (let i = first; i === first || i * this.size < to; i++) {
      const overlap = Math.min(to, (i + 1) * this.size) - Math.max(from, i * this.size)
      this.totals[i] = (this.totals[i] ?? 0) + (to === from ? amount : (amount * overlap) / (to - from))
      this.covered[i] = (this.covered[i] ?? 0) + overlap
    }
  }
}

export const splitsOf = (way: Way, options: SplitOptions = {}): Array<Split> => {
  const { every = "km" } = options
  const size = typeof every === "string" ? metres[every] : every >= 1 ? Math.min(every, Number.MAX_VALUE) : 1
  const [times, rises] = [new Spread(size), new Spread(size)]
  let timed: ProfilePoint | undefined
  let high: ProfilePoint | undefined
  let total = 0
  for (const next of profileOf(way, options)) {
    total = next.distance
    if (next.point.time !== undefined) {
      const seconds = timed?.segment === next.segment ? secondsBetween(timed.point, next.point, options) : undefined
      if (timed !== undefined && seconds !== undefined) times.add(timed.distance, total, seconds)
      timed = next
    }
    if (next.elevation === undefined) continue
    if (high?.segment === next.segment) rises.add(high.distance, total, next.elevation - (high.elevation ?? 0))
    high = next
  }
  return Array.from({ length: Math.ceil(total / size) }, (_, i) => {
    const seconds = times.totals[i]
    return {
      distance: Math.min(size, total - i * size),
      seconds,
      speed: seconds === undefined || seconds === 0 ? undefined : (times.covered[i] ?? 0) / seconds,
      elevationChange: rises.totals[i]
    }
  })
}
