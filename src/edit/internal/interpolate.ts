/** Edits that work a point's values out from its neighbours'. None reaches across a gap between segments. */
import { utc } from "#runtime/renamed"
import { legLength } from "../../geo/internal/legLength.js"
import type { Gpx } from "../../model/Gpx.js"
import { checkNumber, timeOf, zeroOrMore } from "../../model/internal/arguments.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { DOCUMENT, type WithOptions, withOptions } from "../../runtime/dual.js"
import { toMillimetres } from "../../text/numbers.js"
import { isUnsetTime } from "../../text/times.js"
import { mapLines } from "./traverse.js"

/** Fills each run of points that `get` has no value for, by distance between the points on both sides of it. */
const fill = (
  points: ReadonlyArray<Waypoint>,
  get: (point: Waypoint) => number | undefined,
  set: (point: Waypoint, value: number) => Waypoint,
  canBridge: (from: number, to: number) => boolean = () => true
): ReadonlyArray<Waypoint> => {
  const filled = [...points]
  let known: { readonly index: number; readonly value: number; readonly point: Waypoint } | undefined
  points.forEach((point, index) => {
    const value = get(point)
    if (value === undefined) return
    const from = known
    known = { index, value, point }
    if (from === undefined || index === from.index + 1 || !canBridge(from.value, value)) return
    let total = 0
    const run = points.slice(from.index + 1, index + 1).map((next, i) => {
      total += legLength(points[from.index + i] ?? from.point, next)
      return [next, total] as const
    })
    run.slice(0, -1).forEach(([next, along], i) => {
      const share = total > 0 ? along / total : (i + 1) / run.length
      filled[from.index + 1 + i] = set(next, from.value + (value - from.value) * share)
    })
  })
  return filled
}

/** Gives a time to each point between two timed ones, as if at a steady speed. Points outside them stay untimed. */
export const fillTimes = (gpx: Gpx): Gpx =>
  mapLines(gpx, (points) =>
    fill(
      points,
      timeOf,
      (point, millis) => ({ ...point, time: utc(Math.round(millis)) }),
      (from, to) => isUnsetTime(from) === isUnsetTime(to)
    )
  )

export const fillElevationsOf = (points: ReadonlyArray<Waypoint>): ReadonlyArray<Waypoint> =>
  fill(
    points,
    (point) => point.ele,
    (point, ele) => ({ ...point, ele: toMillimetres(ele) })
  )

/** Gives an elevation to each point between two that have one, as if on a steady slope. */
export const fillElevations = (gpx: Gpx): Gpx => mapLines(gpx, fillElevationsOf)

/** How strongly to smooth. */
export interface SmoothOptions {
  /** How many points each mean is over. An even number acts as the next odd one. The default is 5. */
  readonly window?: number | undefined
}

/**
 * Gives the sums of windows of up to `size` values that have that size or touch an end. It only adds, within blocks of
 * that size. Running totals would subtract, and one huge value would then wipe out all the later ones.
 */
const windowSums = (values: ReadonlyArray<number>, size: number): ((from: number, to: number) => number) => {
  const [rising, falling] = [Float64Array.from(values), Float64Array.from(values)]
  for (let i = 1; i < values.length; i++) if (i % size !== 0) rising[i] = (rising[i] ?? 0) + (rising[i - 1] ?? 0)
  for (let i = values.length - 1; i > 0; i--)
    if (i % size !== 0) falling[i - 1] = (falling[i - 1] ?? 0) + (falling[i] ?? 0)
  return (from, to) => {
    if (from % size === 0) return rising[to] ?? 0
    return (falling[from] ?? 0) + (Math.floor(from / size) === Math.floor(to / size) ? 0 : (rising[to] ?? 0))
  }
}

/** Replaces each elevation by the mean of those around it. The window narrows towards the ends, which stay. */
export const smoothElevation: WithOptions<Gpx, SmoothOptions, Gpx> = withOptions(
  DOCUMENT,
  (gpx: Gpx, { window = 5 }: SmoothOptions = {}) => {
    const half = Math.floor(checkNumber("window", window, zeroOrMore) / 2)
    return mapLines(gpx, (points) => {
      const elevations = points.map(({ ele }) => ele).filter((ele) => ele !== undefined)
      const sumOf = windowSums(elevations, 2 * half + 1)
      let index = -1
      return points.map((point) => {
        if (point.ele === undefined) return point
        const reach = Math.min(half, ++index, elevations.length - 1 - index)
        const mean = toMillimetres(sumOf(index - reach, index + reach) / (2 * reach + 1))
        return reach > 0 && Number.isFinite(mean) ? { ...point, ele: mean } : point
      })
    })
  }
)
