/** Distances and directions on an ellipsoid, exact everywhere: at the poles and between antipodes too. */
import { dual } from "effect/Function"
import * as Predicate from "effect/Predicate"
import type * as Sink from "effect/Sink"
import GeographicLib from "geographiclib-geodesic"
import * as Either from "#runtime/Either"
import { foldSink } from "#runtime/streams"
import { type Latitude, type LatLon, type Longitude, unsafeLatitude, unsafeLongitude } from "../model/Coordinate.js"
import { InvalidValue } from "../model/GpxError.js"
import { orThrow } from "../model/internal/checks.js"
import { wrapDegrees, wrapLongitude } from "../model/internal/ranges.js"
import { type Fold, runFold } from "../runtime/fold.js"

/** The shape of the Earth: its radius at the equator in metres, and its flattening. */
export interface Ellipsoid {
  readonly a: number
  readonly f: number
}

/** The ellipsoid of GPS and GPX, and the default everywhere. */
export const WGS84: Ellipsoid = { a: 6378137, f: 1 / 298.257223563 }

/** The ellipsoid of the IERS Conventions of 1989. */
export const IERS1989: Ellipsoid = { a: 6378136, f: 1 / 298.257 }

/** The ellipsoid of the IERS Conventions of 2003. */
export const IERS2003: Ellipsoid = { a: 6378136.6, f: 1 / 298.25642 }

/** Checks an ellipsoid. `f` is 0 for a sphere; past 0.02 either way the method is no longer exact. */
export const ellipsoid = ({ a, f }: Ellipsoid): Either.Either<Ellipsoid, InvalidValue> =>
  a > 0 && Number.isFinite(a) && Math.abs(f) <= 0.02
    ? Either.right({ a, f })
    : Either.left(
        new InvalidValue({ message: `Expected a radius above 0 and a flattening within 0.02, not ${a}, ${f}` })
      )

/** Like {@link ellipsoid}, but throws. */
export const unsafeEllipsoid = (shape: Ellipsoid): Ellipsoid => orThrow(ellipsoid(shape))

/** A position that may have an elevation, in metres. */
export interface Located extends LatLon {
  readonly ele?: number | undefined
}

/** The model of the Earth to measure on. */
export interface Options {
  readonly ellipsoid?: Ellipsoid | undefined
}

const { Geodesic } = GeographicLib
type Solver = typeof Geodesic.WGS84
const solvers = new WeakMap<Ellipsoid, Solver>()

const solverFor = (options: Options | undefined): Solver => {
  const shape = options?.ellipsoid
  if (shape === undefined) return Geodesic.WGS84
  const solver = solvers.get(shape) ?? new Geodesic.Geodesic(shape.a, shape.f)
  solvers.set(shape, solver)
  return solver
}

/** A measure between two points. In `pipe`, the subject is where it starts. */
export interface Measure {
  (to: Located, options?: Options): (from: Located) => number
  (from: Located, to: Located, options?: Options): number
}

const measure = (body: (from: Located, to: Located, options?: Options) => number): Measure =>
  dual((args) => Predicate.hasProperty(args[1], "lat"), body)

const RADIANS = Math.PI / 180

/** The degrees up to which a leg is short: about 100 m. */
const SHORT = 0.001

const flat = (from: LatLon, to: LatLon, options?: Options): number => {
  const north = to.lat - from.lat
  const east = to.lon - from.lon
  if (!(Math.abs(north) < SHORT && Math.abs(east) < SHORT && Math.abs(from.lat) < 89)) {
    return solverFor(options).Inverse(from.lat, from.lon, to.lat, to.lon, Geodesic.DISTANCE).s12 ?? NaN
  }
  // Nearly every leg of a recording is short. The curvature at its middle then gives the same length to within a
  // tenth of a micrometre, in a twentieth of the time.
  const { a, f } = options?.ellipsoid ?? WGS84
  const e2 = f * (2 - f)
  const cos = Math.cos((from.lat + north / 2) * RADIANS)
  const w2 = 1 - e2 * (1 - cos * cos)
  return a * RADIANS * Math.sqrt((((north * (1 - e2)) / w2) ** 2 + (east * cos) ** 2) / w2)
}

const sloped = (from: Located, to: Located, options?: Options): number =>
  Math.hypot(flat(from, to, options), from.ele === undefined || to.ele === undefined ? 0 : to.ele - from.ele)

/** The length of the shortest way, in metres. Elevation plays no part. */
export const distance: Measure = measure(flat)

/** Like {@link distance}, with the climb counted in where both points have an elevation. */
export const distance3d: Measure = measure(sloped)

/** The direction in which the shortest way sets out, in [0, 360) clockwise from north. */
export const bearing: Measure = measure((from, to, options) =>
  wrapDegrees(solverFor(options).Inverse(from.lat, from.lon, to.lat, to.lon, Geodesic.AZIMUTH).azi1 ?? NaN)
)

/** A way to travel: degrees clockwise from north, and metres. */
export interface Travel extends Options {
  readonly bearing: number
  readonly distance: number
}

/** A position whose numbers are in range. */
export interface Position {
  readonly lat: Latitude
  readonly lon: Longitude
}

/** Where a way from this point ends. It throws `InvalidCoordinate` if a number is not finite or not a latitude. */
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
}

const length = (leg: typeof sloped, isClosed: boolean): Length =>
  dual(
    (args) => Predicate.isIterable(args[0]),
    (points: Iterable<Located>, options?: Options) => runFold(lengthFold(leg, isClosed, options), points)
  )

/** The length from the first point through the others to the last. */
export const pathLength: Length = length(flat, false)

/** Like {@link pathLength}, with the climb counted in. */
export const pathLength3d: Length = length(sloped, false)

/** Like {@link pathLength}, and back to the first point. */
export const tourLength: Length = length(flat, true)

/** {@link pathLength} of a stream, in constant memory. */
export const pathLengthSink = (options?: Options): Sink.Sink<number, Located> =>
  foldSink(() => lengthFold(flat, false, options))

/** {@link pathLength3d} of a stream, in constant memory. */
export const pathLength3dSink = (options?: Options): Sink.Sink<number, Located> =>
  foldSink(() => lengthFold(sloped, false, options))

/** {@link tourLength} of a stream, in constant memory. */
export const tourLengthSink = (options?: Options): Sink.Sink<number, Located> =>
  foldSink(() => lengthFold(flat, true, options))
