/** Figures along the path, for each point. */
import type { Waypoint } from "../../model/Waypoint.js"
import { millisBetween } from "../filter/sample.js"
import { gradesAlong, levelsOf } from "./grades.js"
import type { StatsOptions } from "./options.js"
import { type Step, stepsAlong, type Way } from "./walk.js"

/** A point, with the figures of the leg that ends at it. The first point of a segment has no leg. */
export interface ProfilePoint {
  readonly point: Waypoint
  /** Counts from 0 through all tracks. */
  readonly segment: number
  /** Metres from the start, without the gaps between segments. */
  readonly distance: number
  /** Metres as recorded, unless it has none or a stray one. */
  readonly elevation: number | undefined
  /** The leg's time, if it runs forward. */
  readonly seconds: number | undefined
  /** Metres a second over the leg. A jump has none. */
  readonly speed: number | undefined
  /** Rise over run, across about 100 m or the leg if that is longer: 0.1 is a climb of 10%. */
  readonly grade: number | undefined
  /** It is there if the position is a stray. Such a point has no leg, and the distance of the point before it. */
  readonly isStray?: true
}

const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined)

const NO_LEG = { seconds: undefined, speed: undefined, grade: undefined }

export const profileOfLine = (steps: ReadonlyArray<Step>, { raw }: StatsOptions): Array<ProfilePoint> => {
  const gradeOf = gradesAlong(levelsOf(steps))
  // Stale positions share the speed of the path from the last fresh one to the next.
  const fresh = steps.filter(({ sample }) => !sample.isStray && !sample.isStale)
  let next = 0
  let last: Step | undefined
  return steps.map((step) => {
    const { along: distance, sample } = step
    const { line: segment, point } = sample
    if (sample.isStray) return { point, segment, distance, elevation: undefined, ...NO_LEG, isStray: true }
    const [from, start = step, end = step] = [last, fresh[next - 1], fresh[sample.isStale ? next : next++]]
    last = step
    if (from === undefined) return { point, segment, distance, elevation: finite(sample.ele), ...NO_LEG }
    const speed = (1000 * (end.along - start.along)) / millisBetween(start.sample, end.sample)
    return {
      point,
      segment,
      distance,
      elevation: finite(sample.ele),
      seconds: finite(millisBetween(from.sample, sample) / 1000),
      speed: end.sample.arrival === "jump" ? undefined : finite(speed),
      grade: finite(raw ? (sample.ele - from.sample.ele) / (distance - from.along) : gradeOf(from.along, distance))
    }
  })
}

export const profileOf = (way: Way, options: StatsOptions = {}): Array<ProfilePoint> =>
  stepsAlong(way, options).flatMap((steps) =>
    profileOfLine(
      steps.filter(({ isRoad }) => !isRoad),
      options
    )
  )
