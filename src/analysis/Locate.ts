/**
 * Finds places on the tracks of a document, or on its routes if no track has points. Strays are passed over. The first
 * call on a document indexes it, and later calls are quick.
 */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import { optionOf } from "#runtime/renamed"
import { legLength } from "../geo/internal/legLength.js"
import type { LatLon } from "../model/Coordinate.js"
import type { Gpx } from "../model/Gpx.js"
import { checkNumber, checkPosition, checkTime, type TimeInput } from "../model/internal/arguments.js"
import { NearestFinder } from "./locate/nearest.js"
import { type Location, WayIndex } from "./locate/wayIndex.js"

export type { Location }

/** The place on a path that is nearest to a position. */
export interface Nearest extends Location {
  /** The metres from that position to the place. */
  readonly offset: number
}

/** Documents never change, so what is worked out from one holds as long as it lives. */
const remembering = <A>(make: (gpx: Gpx) => A): ((gpx: Gpx) => A) => {
  const known = new WeakMap<Gpx, A>()
  return (gpx) => {
    const value = known.get(gpx) ?? make(gpx)
    known.set(gpx, value)
    return value
  }
}

const indexOf = remembering((gpx) => new WayIndex(gpx))
const finderOf = remembering((gpx) => new NearestFinder(indexOf(gpx)))

/**
 * The place so many metres from the start. It is none before the start and past the end.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Locate } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const { point } = Option.getOrThrow(Locate.atDistance(await readFile("ride.gpx"), 10_000))
 * console.log(point.lat.toFixed(2)) // => 47.30
 * ```
 */
export const atDistance: {
  (metres: number): (gpx: Gpx) => Option.Option<Location>
  (gpx: Gpx, metres: number): Option.Option<Location>
} = dual(2, (gpx: Gpx, metres: number) => optionOf(indexOf(gpx).atDistance(checkNumber("metres", metres))))

/** The place at a time, as for tagging a photo. It is none outside the recording, and between its segments. */
export const atTime: {
  (time: TimeInput): (gpx: Gpx) => Option.Option<Location>
  (gpx: Gpx, time: TimeInput): Option.Option<Location>
} = dual(2, (gpx: Gpx, time: TimeInput) => optionOf(indexOf(gpx).atTime(checkTime("time", time))))

/** The place that is nearest to a position, on a leg or at a point. Of several that are as near, it is the first. */
export const nearest: {
  (position: LatLon): (gpx: Gpx) => Option.Option<Nearest>
  (gpx: Gpx, position: LatLon): Option.Option<Nearest>
} = dual(2, (gpx: Gpx, position: LatLon) =>
  Option.map(optionOf(finderOf(gpx).find(checkPosition(position))), (found) => ({
    ...found,
    offset: legLength(position, found.point)
  }))
)
