/** Edits that work a point's values out from its neighbours'. None reaches across a gap between segments. */
import { millisOf, utc } from "#runtime/renamed"
import { distance } from "../../geo/Geodesy.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { type WithOptions, withOptions } from "../../runtime/dual.js"
import { isUnsetTime } from "../../text/times.js"
import { mapLines } from "./traverse.js"

/** More digits than this would be noise in the file. */
const toMillimetres = (metres: number): number => Math.round(metres * 1000) / 1000 + 0

/** Fills each run of points that `get` has no value for, by distance between the points on both sides of it. */
const fill = (
  gpx: Gpx,
  get: (point: Waypoint) => number | undefined,
  set: (point: Waypoint, value: number) => Waypoint,
  canBridge: (from: number, to: number) => boolean = () => true
): Gpx =>
  mapLines(gpx, (points) => {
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
        total += distance(points[from.index + i] ?? from.point, next)
        return [next, total] as const
      })
      run.slice(0, -1).forEach(([next, along], i) => {
        const share = total > 0 ? along / total : (i + 1) / run.length
        filled[from.index + 1 + i] = set(next, from.value + (value - from.value) * share)
      })
    })
    return filled
  })

/** Gives a time to each point between two timed ones, as if at a steady speed. Points outside them stay untimed. */
export const fillTimes = (gpx: Gpx): Gpx =>
  fill(
    gpx,
    (point) => millisOf(point.time),
    (point, millis) => ({ ...point, time: utc(Math.round(millis)) }),
    (from, to) => isUnsetTime(from) === isUnsetTime(to)
  )

/** Gives an elevation to each point between two that have one, as if on a steady slope. */
export const fillElevations = (gpx: Gpx): Gpx =>
  fill(
    gpx,
    (point) => point.ele,
    (point, ele) => ({ ...point, ele: toMillimetres(ele) })
  )

/** How strongly to smooth. */
export interface SmoothOptions {
  /** How many points each mean is over. An even number acts as the next odd one. The default is 5. */
  readonly window?: number | undefined
}

/** Replaces each elevation by the mean of those around it. The window narrows towards the ends, which stay. */
export const smoothElevation: WithOptions<Gpx, SmoothOptions, Gpx> = withOptions(
  "tracks",
  (gpx: Gpx, { window = 5 }: SmoothOptions = {}) =>
    mapLines(gpx, (points) => {
      const sums = [0]
      for (const { ele } of points) if (ele !== undefined) sums.push((sums.at(-1) ?? 0) + ele)
      let index = -1
      return points.map((point) => {
        if (point.ele === undefined) return point
        const reach = Math.min(Math.floor(window / 2), ++index, sums.length - 2 - index)
        if (!(reach > 0)) return point
        const sum = (sums[index + reach + 1] ?? 0) - (sums[index - reach] ?? 0)
        return { ...point, ele: toMillimetres(sum / (2 * reach + 1)) }
      })
    })
)
