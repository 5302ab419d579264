/** The believed points of a path in columns, so that places on it can be found quickly. */
import { utc } from "#runtime/renamed"
import { bearing, destination } from "../../geo/Geodesy.js"
import { legLength } from "../../geo/internal/legLength.js"
import type { LatLon } from "../../model/Coordinate.js"
import { timeOf } from "../../model/internal/arguments.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { firstIndex } from "../../runtime/search.js"
import { toMillimetres } from "../../text/numbers.js"
import { isOnRoad, withoutRoad } from "../../vendors/roads.js"
import { Column } from "../column.js"
import { type Analysis, analysis } from "../walk/analysis.js"
import { believedPoint, type WalkStep } from "../walk/step.js"

/** A place on a path. */
export interface Location {
  /** The point there. Between two points of the file, its position, elevation and time are interpolated. */
  readonly point: Waypoint
  /** The metres from the start, as `Stats` measures them. */
  readonly along: number
  /** The segment or route that it is on. It counts from 0 through all tracks. */
  readonly segment: number
}

/** One end of a leg. Its metres of elevation and its milliseconds are `NaN` if they are not known. */
export interface LegEnd extends LatLon {
  readonly ele: number
  readonly time: number
}

export const between = (from: number, to: number, share: number): number => from + (to - from) * share

const pointAt = (position: Waypoint, ele: number, time: number): Waypoint => ({
  ...position,
  ...(Number.isFinite(ele) && { ele: toMillimetres(ele) }),
  ...(Number.isFinite(time) && { time: utc(Math.round(time)) })
})

/** The point at a share of a leg. It has an elevation and a time where both ends do. */
export const pointBetween = (from: LegEnd, to: LegEnd, share: number): Waypoint =>
  pointAt(
    destination(from, { bearing: bearing(from, to), distance: share * legLength(from, to) }),
    between(from.ele, to.ele, share),
    between(from.time, to.time, share)
  )

/** Points in a row whose times are known, and the latest time that it or a run with an earlier start reaches. */
interface TimedRun {
  readonly first: number
  last: number
  reach: number
}

export class WayIndex {
  /** The points, without the times and elevations that are strays. */
  readonly points: Array<Waypoint> = []
  readonly along: Column = new Column()
  readonly segment: Column = new Column()
  /** Unsmoothed. On a Garmin route's road it rises evenly from one route point to the next. */
  readonly ele: Column = new Column()
  /** When the path was at each point, by the seconds of its legs. */
  readonly moment: Column = new Column()
  private readonly runs: Array<TimedRun> = []
  /** The index of the last point that is not on a road. */
  private lastOwn = 0

  add(step: WalkStep): void {
    const { points, runs } = this
    const index = points.push(believedPoint(step)) - 1
    this.along.push(step.along)
    this.segment.push(step.segment)
    this.ele.push(step.sample.ele)
    this.moment.push(step.moment)
    const run = step.leg?.seconds === undefined ? undefined : runs.at(-1)
    if (run !== undefined) run.last = index
    else if (!Number.isNaN(step.moment)) runs.push({ first: index, last: index, reach: NaN })
    if (step.isRoad) return
    const [ele, along, from] = [this.ele.values, this.along.values, this.lastOwn]
    for (let i = from + 1; i < index && this.hasLeg(index); i++) {
      const share = ((along[i] ?? 0) - (along[from] ?? 0)) / (step.along - (along[from] ?? 0))
      ele[i] = between(ele[from] ?? NaN, step.sample.ele, share)
    }
    this.lastOwn = index
  }

  result(): WayIndex {
    let reach = -Infinity
    this.runs.sort((a, b) => this.momentAt(a.first) - this.momentAt(b.first))
    for (const run of this.runs) run.reach = reach = Math.max(reach, this.momentAt(run.last))
    return this
  }

  /** Whether a leg ends at a point, which it does unless the point starts a segment. */
  hasLeg(index: number): boolean {
    return index > 0 && this.segment.values[index - 1] === this.segment.values[index]
  }

  /** The metres from the start to a share of the leg that ends at a point. */
  alongAt(index: number, share = 1): number {
    const to = this.along.values[index] ?? NaN
    return share >= 1 || index === 0 ? to : between(this.along.values[index - 1] ?? NaN, to, share)
  }

  /** The place at a share of the leg that ends at a point. */
  onLeg(index: number, share: number): Location | undefined {
    if (share <= 0 && index > 0) return this.onLeg(index - 1, 1)
    const [from, to] = [this.points[index - 1], this.points[index]]
    if (to === undefined) return undefined
    const place = { along: this.alongAt(index, share), segment: this.segment.values[index] ?? 0 }
    const endAt = ({ lat, lon }: LatLon, i: number): LegEnd => ({
      lat,
      lon,
      ele: this.ele.values[i] ?? NaN,
      time: this.momentAt(i)
    })
    const end = endAt(to, index)
    if (from !== undefined && share < 1) return { point: pointBetween(endAt(from, index - 1), end, share), ...place }
    return { point: isOnRoad(to) ? pointAt(withoutRoad(to), end.ele, end.time) : to, ...place }
  }

  atDistance(metres: number): Location | undefined {
    const index = firstIndex(this.points.length, (i) => this.alongAt(i) >= metres)
    const [from, to] = [this.alongAt(index, 0), this.alongAt(index)]
    return metres < 0 ? undefined : this.onLeg(index, to > from ? (metres - from) / (to - from) : 1)
  }

  atTime(time: number): Location | undefined {
    const run = this.runs[firstIndex(this.runs.length, (i) => (this.runs[i]?.reach ?? NaN) >= time)]
    if (run === undefined || time < this.momentAt(run.first)) return undefined
    const index = run.first + firstIndex(run.last - run.first, (i) => this.momentAt(run.first + i) >= time)
    const [from, to] = [this.momentAt(index - 1), this.momentAt(index)]
    const found = this.onLeg(index, to === time ? 1 : (time - from) / (to - from))
    return found && timeOf(found.point) !== time ? { ...found, point: { ...found.point, time: utc(time) } } : found
  }

  private momentAt(index: number): number {
    return this.moment.values[index] ?? NaN
  }
}

export const wayIndex: Analysis<WayIndex> = analysis(() => new WayIndex())
