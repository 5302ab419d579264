/** Edits that work a point's values out from its neighbours'. None reaches across a gap between segments. */
import { utc } from "#runtime/renamed"
import { legsOf } from "../../analysis/filter/sample.js"
import { mapLines } from "../../analysis/walk/lines.js"
import type { WalkStep } from "../../analysis/walk/step.js"
import { legLength } from "../../geo/internal/legLength.js"
import type { LatLon } from "../../model/Coordinate.js"
import type { Gpx } from "../../model/Gpx.js"
import { checkNumber, zeroOrMore } from "../../model/internal/arguments.js"
import { withField } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { DOCUMENT, type WithOptions, withOptions } from "../../model/internal/dual.js"
import { toMillimetres } from "../../text/numbers.js"
import { settle } from "./settle.js"
import { mapAllLines } from "./traverse.js"

/** The points of a line whose positions are believed, and the believed values of each, or `NaN`. */
type Believed = Readonly<Record<"elevations" | "times" | "clocks", Array<number>> & { points: Array<Waypoint> }>

/** Changes the points whose positions are believed, line by line. Strays stay as they are, and tell nothing. */
const mapBelieved = (gpx: Gpx, f: (line: Believed) => ReadonlyArray<Waypoint>): Gpx => {
  const change = (steps: Iterable<WalkStep>, points: ReadonlyArray<Waypoint>): Array<Waypoint> => {
    const line: Believed = { points: [], elevations: [], times: [], clocks: [] }
    const isStray = Array.from(steps, ({ sample: { clock = NaN, ele, isStray, point, time } }) => {
      if (isStray) return true
      line.points.push(point)
      line.elevations.push(ele)
      line.times.push(Number.isNaN(clock) ? NaN : time)
      line.clocks.push(clock)
      return false
    })
    const changed = f(line).values()
    return points.map((point, i) => (isStray[i] ? point : (changed.next().value ?? point)))
  }
  return settle(
    gpx,
    mapAllLines(gpx, (lines, kind) => mapLines(lines, kind, change))
  )
}

/** Fills in the `NaN`s of a list in place, by distance between the known ones on both sides, where those can be bridged. */
export const interpolated = (
  points: ReadonlyArray<LatLon>,
  values: Array<number>,
  canBridge: (from: number, to: number) => boolean = () => true
): Array<number> => {
  let known = -1
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return
    const [from, first = NaN] = [known, values[known]]
    known = index
    if (from === -1 || index === from + 1 || !canBridge(from, index)) return
    let total = 0
    const run = legsOf(points.slice(from, index + 1), (a, b) => (total += legLength(a, b)))
    run.slice(0, -1).forEach((along, i) => {
      values[from + 1 + i] = first + (value - first) * (total > 0 ? along / total : (i + 1) / run.length)
    })
  })
  return values
}

/** Gives a time to each point between two true ones, as if at a steady speed. Points outside them stay untimed. */
export const fillTimes = (gpx: Gpx): Gpx =>
  mapBelieved(gpx, ({ clocks, points, times }) => {
    // Positions are rounded, so between whole seconds the last digit of a time would be only noise.
    const unit = times.some((time) => time % 1000) ? 1 : 10
    interpolated(points, times, (from, to) => clocks[from] === clocks[to])
    return points.map((point, i) => {
      const time = times[i] ?? NaN
      return point.time !== undefined || Number.isNaN(time)
        ? point
        : withField(point, "time", utc(Math.round(time / unit) * unit))
    })
  })

/** Gives an elevation to each point between two believed ones, as if on a steady slope. */
export const fillElevations = (gpx: Gpx): Gpx =>
  mapBelieved(gpx, ({ elevations, points }) => {
    interpolated(points, elevations)
    return points.map((point, i) => {
      const ele = elevations[i] ?? NaN
      return point.ele !== undefined || Number.isNaN(ele) ? point : withField(point, "ele", toMillimetres(ele))
    })
  })

/** How strongly to smooth. */
export interface SmoothOptions {
  /** How many points each mean is over. An even number acts as the next odd one. The default is 5. */
  readonly window?: number | undefined
}

/**
 * Replaces each elevation by the mean of those around it. The window narrows towards the ends, which stay, and so do
 * stray elevations.
 */
export const smoothElevation: WithOptions<Gpx, SmoothOptions, Gpx> = withOptions(
  DOCUMENT,
  { window: true },
  (gpx: Gpx, { window = 5 }: SmoothOptions = {}) => {
    const half = Math.floor(checkNumber("window", window, zeroOrMore) / 2)
    return mapBelieved(gpx, ({ elevations, points }) => {
      let total = 0
      const sums = [0, ...elevations.flatMap((ele) => (Number.isNaN(ele) ? [] : (total += ele)))]
      let index = -1
      return points.map((point, i) => {
        if (Number.isNaN(elevations[i])) return point
        const reach = Math.min(half, ++index, sums.length - 2 - index)
        const mean = ((sums[index + reach + 1] ?? 0) - (sums[index - reach] ?? 0)) / (2 * reach + 1)
        return reach > 0 ? { ...point, ele: toMillimetres(mean) } : point
      })
    })
  }
)
