/** Distances and directions on an ellipsoid, exact everywhere: at the poles and between antipodes too. */
import { dual } from "effect/Function"
import type * as Sink from "effect/Sink"
import GeographicLib from "geographiclib-geodesic"
import * as Either from "#runtime/Either"
import { foldSink } from "#runtime/streams"
import { type Latitude, type LatLon, type Longitude, unsafeLatitude, unsafeLongitude } from "../model/Coordinate.js"
import { InvalidValue } from "../model/GpxError.js"
import { areOptions, LIST, OBJECT, checkingArguments, withOptions } from "../model/internal/dual.js"
import { checkPosition } from "../model/internal/arguments.js"
import { orThrow } from "../model/internal/checks.js"
import { wrapDegrees, wrapLongitude } from "../model/internal/ranges.js"
import { type Fold, runFold } from "../runtime/fold.js"
import { type Ellipsoid, type Options, WGS84 } from "./internal/ellipsoid.js"
import { legLength, solverFor } from "./internal/legLength.js"

export { type Ellipsoid, type Options, WGS84 }

/** The ellipsoid of the IERS Conventions of 1989. */
export const IERS1989: Ellipsoid = { a: 6378136, f: 1 / 298.257 }

/** The ellipsoid of the IERS Conventions of 2003. */
export const IERS2003: Ellipsoid = { a: 6378136.6, f: 1 / 298.25642 }

/** Checks an ellipsoid. `f` is 0 for a sphere; past 0.02 either way the method is no longer exact. */
export const ellipsoid: (shape: Ellipsoid) => Either.Either<Ellipsoid, InvalidValue> = checkingArguments(
  [OBJECT],
  Either.left,
  ({ a, f }: Ellipsoid) =>
    a > 0 && Number.isFinite(a) && Math.abs(f) <= 0.02
      ? Either.right({ a, f })
      : Either.left(
          new InvalidValue({ message: `Expected a radius above 0 and a flattening within 0.02, not ${a}, ${f}` })
        )
)

/** Like {@link ellipsoid}, but throws. */
export const unsafeEllipsoid = (shape: Ellipsoid): Ellipsoid => orThrow(ellipsoid(shape))

/** A position that may have an elevation, in metres. */
export interface Located extends LatLon {
  readonly ele?: number | undefined
}

/** A measure between two points. In `pipe`, the subject is where it starts. */
export interface Measure {
  (to: Located, options?: Options): (from: Located) => number
  (from: Located, to: Located, options?: Options): number
}

const measure = (body: (from: Located, to: Located, options?: Options) => number): Measure =>
  dual(
    (args) => args.length > 2 || !areOptions(args[1], { ellipsoid: true }),
    (from: Located, to: Located, options?: Options) => body(checkPosition(from), checkPosition(to), options)
  )

const sloped = (from: Located, to: Located, options?: Options): number =>
  Math.hypot(legLength(from, to, options), from.ele === undefined || to.ele === undefined ? 0 : to.ele - from.ele)

/**
 * The length of the shortest path, in metres. Elevation plays no part.
 *
 * @example
 * ```ts
 * import { Geodesy } from "effect-gpx"
 *
 * console.log(Math.round(Geodesy.distance({ lat: 0, lon: 0 }, { lat: 0, lon: 1 }))) // => 111319
 * ```
 */
export const distance: Measure = measure(legLength)

/** Like {@link distance}, with the climb counted in where both points have an elevation. */
export const distance3d: Measure = measure(sloped)

/** The direction in which the shortest path sets out, in [0, 360) clockwise from north. */
export const bearing: Measure = measure((from, to, options) =>
  wrapDegrees(
    solverFor(options).Inverse(from.lat, from.lon, to.lat, to.lon, GeographicLib.Geodesic.AZIMUTH).azi1 ?? NaN
  )
)

/** A path to travel: degrees clockwise from north, and metres. */
export interface Travel extends Options {
  readonly bearing: number
  readonly distance: number
}

/** A position whose numbers are in range. */
export interface Position {
  readonly lat: Latitude
  readonly lon: Longitude
}

/** Where a path from this point ends. It throws `InvalidCoordinate` if a number is not finite or not a latitude. */
export const destination: {
  (travel: Travel): (from: LatLon) => Position
  (from: LatLon, travel: Travel): Position
} = dual(2, (from: LatLon, travel: Travel): Position => {
  const { lat2 = NaN, lon2 = NaN } = solverFor(travel).Direct(from.lat, from.lon, travel.bearing, travel.distance)
  return { lat: unsafeLatitude(lat2), lon: unsafeLongitude(wrapLongitude(lon2)) }
})

const lengthFold = (leg: typeof sloped, isClosed: boolean, options?: Options): Fold<Located, number> => {
  let first: Located | undefined
  let last: Located | undefined
  let sum = 0
  return {
    add: (point) => {
      checkPosition(point)
      if (last !== undefined) sum += leg(last, point, options)
      first ??= point
      last = point
    },
    result: () => (isClosed && first !== undefined && last !== undefined ? sum + leg(last, first, options) : sum)
  }
}

/** A length along points, in metres. It is 0 for fewer than two. */
export interface Length {
  (points: Iterable<Located>, options?: Options): number
  (options?: Options): (points: Iterable<Located>) => number
  (points: Iterable<Located>): number
}

const length = (leg: typeof sloped, isClosed: boolean): Length =>
  withOptions(LIST, { ellipsoid: true }, (points: Iterable<Located>, options?: Options) =>
    runFold(lengthFold(leg, isClosed, options), points)
  )

/** The length from the first point through the others to the last. */
export const pathLength: Length = length(legLength, false)

/** Like {@link pathLength}, with the climb counted in. */
export const pathLength3d: Length = length(sloped, false)

/** Like {@link pathLength}, and back to the first point. */
export const tourLength: Length = length(legLength, true)

/** {@link pathLength} of a stream, in constant memory. */
export const pathLengthSink = (options?: Options): Sink.Sink<number, Located> =>
  foldSink(() => lengthFold(legLength, false, options))

/** {@link pathLength3d} of a stream, in constant memory. */
export const pathLength3dSink = (options?: Options): Sink.Sink<number, Located> =>
  foldSink(() => lengthFold(sloped, false, options))

/** {@link tourLength} of a stream, in constant memory. */
export const tourLengthSink = (options?: Options): Sink.Sink<number, Located> =>
  foldSink(() => lengthFold(legLength, true, options))
