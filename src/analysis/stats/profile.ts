/** Figures along the way, for each point. */
import type { Gpx } from "../../model/Gpx.js"
import type { Track } from "../../model/Track.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { roadAfter } from "../../vendors/roads.js"
import type { LineKind } from "../filter/filter.js"
import type { StatsOptions } from "./options.js"
import { millisBetween } from "./timing.js"
import { type Step, Walk } from "./walk.js"

/** A segment or a route. */
export interface Line {
  readonly points: ReadonlyArray<Waypoint>
}

/** Anything with points in order. For a document that means its tracks, or its routes if the tracks have no points. */
export type Way = Gpx | Track | Line

/** The lines of a way. A bare list of points is taken for a segment, unless it has the road of a route. */
export const linesOf = (way: Way): readonly [LineKind, ReadonlyArray<Line>] => {
  if ("points" in way) return [way.points.some((point) => roadAfter(point).length > 0) ? "route" : "track", [way]]
  if ("segments" in way) return ["track", way.segments]
  const segments = way.tracks.flatMap((track) => track.segments)
  return segments.some(({ points }) => points.length > 0) ? ["track", segments] : ["route", way.routes]
}

/** Shows each step of a way to `visit`, and says whether its times are those of a journey. */
export const walkAlong = (way: Way, options: StatsOptions, visit: (step: Step) => void): boolean => {
  const [kind, lines] = linesOf(way)
  const walk = new Walk(kind, options, visit)
  for (const { points } of lines) {
    for (const point of points) walk.add(point)
    walk.startLine()
  }
  walk.end()
  return walk.hasTrueTimes
}

/** A point, with the figures of the leg that ends at it. The first point of a segment has no leg. */
export interface ProfilePoint {
  readonly point: Waypoint
  /** Counts from 0 through all tracks. */
  readonly segment: number
  /** Metres from the start, without the gaps between segments. */
  readonly distance: number
  /** Metres, unless it has none or a stray one. */
  readonly elevation: number | undefined
  /** The leg's time, if it runs forward. */
  readonly seconds: number | undefined
  /** Metres a second over the leg. A jump has none. */
  readonly speed: number | undefined
  /** Rise over run: 0.1 is a climb of 10%. */
  readonly grade: number | undefined
  /** It is there if the position is a stray. Such a point has no leg, and the distance of the point before it. */
  readonly isStray?: true
}

const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined)

const NO_LEG = { seconds: undefined, speed: undefined, grade: undefined }

export const profileOf = (way: Way, options: StatsOptions = {}): Array<ProfilePoint> => {
  const profile: Array<ProfilePoint> = []
  let last: Step | undefined
  const hasTrueTimes = walkAlong(way, options, (step) => {
    if (step.isRoad) return
    const { along: distance, sample } = step
    const { line: segment, point } = sample
    if (sample.isStray) {
      profile.push({ point, segment, distance, elevation: undefined, ...NO_LEG, isStray: true })
      return
    }
    const from = last?.sample.line === segment ? last : step
    const seconds = from === step ? NaN : millisBetween(from, step, options) / 1000
    const length = distance - from.along
    profile.push({
      point,
      segment,
      distance,
      elevation: finite(sample.ele),
      seconds: finite(seconds),
      speed: sample.isJump ? undefined : finite(length / seconds),
      grade: finite((sample.ele - from.sample.ele) / length)
    })
    last = step
  })
  return hasTrueTimes ? profile : profile.map((it) => ({ ...it, seconds: undefined, speed: undefined }))
}
