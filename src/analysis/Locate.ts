/**
 * Finds places on the tracks of a document, or on its routes if no track has points. It also takes a track, a segment
 * or a route. Strays are passed over. The first call on a path indexes it, and later calls are quick.
 */
import { dual } from "effect/Function"
import type * as Option from "effect/Option"
import { optionOf } from "#runtime/renamed"
import { legLength } from "../geo/internal/legLength.js"
import type { LatLon } from "../model/Coordinate.js"
import { checkNumber, checkPosition, checkTime, type TimeInput, zeroOrMore } from "../model/internal/arguments.js"
import * as Analysis from "./Analysis.js"
import { type Approach, NearestFinder } from "./locate/nearest.js"
import { type Location, type WayIndex, wayIndex } from "./locate/wayIndex.js"
import { type Way, WAY } from "./walk/lines.js"

export type { Location }

/** The place on a path that is nearest to a position. */
export interface Nearest extends Location {
  /** The metres from that position to the place. */
  readonly offset: number
}

/** Documents never change, so what is worked out from one holds as long as it lives. */
const remembering = <A>(make: (way: Way) => A): ((way: Way) => A) => {
  const known = new WeakMap<Way, A>()
  return (way) => {
    const value = known.get(way) ?? make(way)
    known.set(way, value)
    return value
  }
}

const indexOf = remembering((way) => Analysis.run(way, wayIndex))
const finderOf = remembering((way) => new NearestFinder(indexOf(way)))

const placeOf = (index: WayIndex, position: LatLon, approach: Approach): Nearest | undefined => {
  const found = index.onLeg(approach.index, approach.share)
  return found && { ...found, offset: legLength(position, found.point) }
}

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
  (metres: number): (way: Way) => Option.Option<Location>
  (way: Way, metres: number): Option.Option<Location>
} = dual(2, (way: Way, metres: number) => optionOf(indexOf(way).atDistance(checkNumber("metres", metres))))

/** The place at a time, as for tagging a photo. It is none outside the recording, and between its segments. */
export const atTime: {
  (time: TimeInput): (way: Way) => Option.Option<Location>
  (way: Way, time: TimeInput): Option.Option<Location>
} = dual(2, (way: Way, time: TimeInput) => optionOf(indexOf(way).atTime(checkTime("time", time))))

/** The place that is nearest to a position, on a leg or at a point. Of several that are as near, it is the first. */
export const nearest: {
  (position: LatLon): (way: Way) => Option.Option<Nearest>
  (way: Way, position: LatLon): Option.Option<Nearest>
} = dual(2, (way: Way, position: LatLon) =>
  optionOf(placeOf(indexOf(way), position, finderOf(way).nearest(checkPosition(position))))
)

/**
 * The nearest place of each time that the path comes within so many metres of a position, in order. The path passes
 * anew once it has gone on for 150 m outside that circle, so a stop there is one pass.
 *
 * @example
 * ```ts
 * import { Locate } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const passes = Locate.passes(await readFile("ride.gpx"), { lat: 47.2888, lon: 11.3462 }, 100)
 * console.log(passes.map(({ along }) => Math.round(along / 1000))) // => [ 0, 25 ]
 * ```
 */
export const passes: {
  (position: LatLon, radius: number): (way: Way) => Array<Nearest>
  (way: Way, position: LatLon, radius: number): Array<Nearest>
} = dual(
  (args) => args.length > 2 || WAY.is(args[0]),
  (way: Way, position: LatLon, radius: number) =>
    finderOf(way)
      .passes(checkPosition(position), checkNumber("radius", radius, zeroOrMore))
      .flatMap((approach) => placeOf(indexOf(way), position, approach) ?? [])
)
