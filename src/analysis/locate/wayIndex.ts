/** The believed points of a document's way in one list, so that places on it can be found quickly. */
import { utc } from "#runtime/renamed"
import { bearing, destination } from "../../geo/Geodesy.js"
import { legLength } from "../../geo/internal/legLength.js"
import type { Gpx } from "../../model/Gpx.js"
import { defined } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { toMillimetres } from "../../text/numbers.js"
import { withoutRoad } from "../../vendors/roads.js"
import { millisBetween, runsOf, type Sample } from "../filter/sample.js"
import { type Step, stepsAlong } from "../stats/walk.js"

/** A place on a path. */
export interface Location {
  /** The point there. Between two points of the file, its position, elevation and time are interpolated. */
  readonly point: Waypoint
  /** The metres from the start, as `Stats` measures them. */
  readonly along: number
  /** The segment or route that it is on. It counts from 0 through all tracks. */
  readonly segment: number
}

/** The point at a share of the leg between two others. It has an elevation and a time where both of them do. */
export const pointBetween = (from: Sample, to: Sample, share: number): Waypoint => {
  const position = destination(from, { bearing: bearing(from, to), distance: share * legLength(from, to) })
  const between = (a: number, b: number): number => a + (b - a) * share
  const [ele, time] = [between(from.ele, to.ele), between(from.time, to.time)]
  return {
    ...position,
    ...(Number.isFinite(ele) && { ele: toMillimetres(ele) }),
    ...(Number.isFinite(time) && { time: utc(Math.round(time)) })
  }
}

/** The first index at which a test holds, in a list where it holds from some index on. */
const firstWhere = <A>(list: ReadonlyArray<A>, holds: (item: A) => boolean): number => {
  let [low, high] = [0, list.length]
  while (low < high) {
    const middle = (low + high) >> 1
    const item = list[middle]
    if (item === undefined || holds(item)) high = middle
    else low = middle + 1
  }
  return low
}

export class WayIndex {
  readonly steps: ReadonlyArray<Step>
  /**
   * The steps that have true times, in runs on one clock and in one segment. The runs are in the order of their starts,
   * each with the latest time that it or an earlier one reaches.
   */
  private readonly runs: ReadonlyArray<{ readonly steps: ReadonlyArray<Step>; readonly reach: number }>

  constructor(gpx: Gpx) {
    this.steps = stepsAlong(gpx).flatMap((steps) => steps.filter(({ sample }) => !sample.isStray))
    const timed = this.steps.filter(({ sample }) => sample.clock !== undefined)
    let reach = -Infinity
    this.runs = runsOf(timed, (a, b) => millisBetween(a.sample, b.sample) >= 0)
      .sort(([a], [b]) => a.sample.time - b.sample.time)
      .map((steps) => ({ steps, reach: (reach = Math.max(reach, steps.at(-1)?.sample.time ?? reach)) }))
  }

  /** The place at a share of the leg that ends at `steps[index]`. */
  onLeg(index: number, share: number): Location | undefined {
    const [from, to] = [this.steps[index - 1], this.steps[index]]
    if (to === undefined) return undefined
    if (from === undefined || share >= 1 || share <= 0) return locationOf(from === undefined || share >= 1 ? to : from)
    const along = from.along + share * to.leg
    return { point: pointBetween(from.sample, to.sample, share), along, segment: to.sample.line }
  }

  atDistance(along: number): Location | undefined {
    const index = firstWhere(this.steps, (step) => step.along >= along)
    const step = this.steps[index]
    return step === undefined || along < 0 ? undefined : this.onLeg(index, 1 - ((step.along - along) / step.leg || 0))
  }

  atTime(time: number): Location | undefined {
    const run = this.runs[firstWhere(this.runs, ({ reach }) => reach >= time)]?.steps ?? []
    const index = firstWhere(run, (step) => step.sample.time >= time)
    const [from, to] = [run[index - 1], run[index]]
    if (to?.sample.time === time) return locationOf(to)
    if (from === undefined || to === undefined) return undefined
    const share = (time - from.sample.time) / (to.sample.time - from.sample.time)
    const along = from.along + share * (to.along - from.along)
    // Points with no time may lie between the two, and the path goes through those.
    const found = along > from.along ? this.atDistance(along) : undefined
    const { ele, lat, lon } = found?.point ?? pointBetween(from.sample, to.sample, share)
    return { point: defined({ lat, lon, ele, time: utc(time) }), along, segment: to.sample.line }
  }
}

const locationOf = ({ along, isRoad, sample: { line, point } }: Step): Location => ({
  point: isRoad ? withoutRoad(point) : point,
  along,
  segment: line
})
