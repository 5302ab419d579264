/** Edits that work a point's values out from its neighbours'. None reaches across a gap between segments. */
import { utc } from "#runtime/renamed"
import { samplesOf } from "../../analysis/filter/filter.js"
import { legsOf, type Sample } from "../../analysis/filter/sample.js"
import { legLength } from "../../geo/internal/legLength.js"
import type { LatLon } from "../../model/Coordinate.js"
import type { Gpx } from "../../model/Gpx.js"
import { checkNumber, zeroOrMore } from "../../model/internal/arguments.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { DOCUMENT, type WithOptions, withOptions } from "../../model/internal/dual.js"
import { toMillimetres } from "../../text/numbers.js"
import { settle } from "./settle.js"
import { mapAllLines } from "./traverse.js"

/** Changes the points whose positions are believed, line by line. Strays stay as they are, and tell nothing. */
const mapBelieved = (gpx: Gpx, f: (samples: ReadonlyArray<Sample>) => ReadonlyArray<Waypoint>): Gpx => {
  const change = (samples: ReadonlyArray<Sample>): Array<Waypoint> => {
    const changed = f(samples.filter(({ isStray }) => !isStray)).values()
    return samples.map(({ isStray, point }) => (isStray ? point : (changed.next().value ?? point)))
  }
  return settle(
    gpx,
    mapAllLines(gpx, (lines, kind) => samplesOf(lines, kind).map(change))
  )
}

/** Fills in the values that are `NaN`, by distance between the known ones on both sides, where those can be bridged. */
export const interpolated = <A extends LatLon>(
  points: ReadonlyArray<A>,
  get: (point: A) => number,
  canBridge: (from: A, to: A) => boolean = () => true
): Array<number> => {
  const values = points.map(get)
  let known: { readonly index: number; readonly value: number; readonly point: A } | undefined
  points.forEach((point, index) => {
    const [from, value] = [known, get(point)]
    if (Number.isNaN(value)) return
    known = { index, value, point }
    if (from === undefined || index === from.index + 1 || !canBridge(from.point, point)) return
    let total = 0
    const run = legsOf(points.slice(from.index, index + 1), (a, b) => (total += legLength(a, b)))
    run.slice(0, -1).forEach((along, i) => {
      values[from.index + 1 + i] =
        from.value + (value - from.value) * (total > 0 ? along / total : (i + 1) / run.length)
    })
  })
  return values
}

/** Gives a time to each point between two true ones, as if at a steady speed. Points outside them stay untimed. */
export const fillTimes = (gpx: Gpx): Gpx =>
  mapBelieved(gpx, (samples) => {
    const times = interpolated(
      samples,
      ({ clock, time }) => (clock === undefined ? NaN : time),
      (from, to) => from.clock === to.clock
    )
    // Positions are rounded, so between whole seconds the last digit of a time would be only noise.
    const unit = samples.some(({ time }) => time % 1000) ? 1 : 10
    return samples.map(({ point }, i) => {
      const time = times[i] ?? NaN
      return point.time !== undefined || Number.isNaN(time)
        ? point
        : { ...point, time: utc(Math.round(time / unit) * unit) }
    })
  })

/** Gives an elevation to each point between two believed ones, as if on a steady slope. */
export const fillElevations = (gpx: Gpx): Gpx =>
  mapBelieved(gpx, (samples) => {
    const elevations = interpolated(samples, ({ ele }) => ele)
    return samples.map(({ point }, i) => {
      const ele = elevations[i] ?? NaN
      return point.ele !== undefined || Number.isNaN(ele) ? point : { ...point, ele: toMillimetres(ele) }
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
    return mapBelieved(gpx, (samples) => {
      let total = 0
      const sums = [0, ...samples.flatMap(({ ele }) => (Number.isNaN(ele) ? [] : (total += ele)))]
      let index = -1
      return samples.map(({ ele, point }) => {
        if (Number.isNaN(ele)) return point
        const reach = Math.min(half, ++index, sums.length - 2 - index)
        const mean = ((sums[index + reach + 1] ?? 0) - (sums[index - reach] ?? 0)) / (2 * reach + 1)
        return reach > 0 ? { ...point, ele: toMillimetres(mean) } : point
      })
    })
  }
)
