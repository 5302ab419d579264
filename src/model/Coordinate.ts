/** Numbers whose range GPX fixes, branded so that an unchecked one cannot be used by mistake. */
import type * as Brand from "effect/Brand"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import { type InvalidCoordinate, InvalidValue } from "./GpxError.js"
import { coordinate, orThrow } from "./internal/checks.js"
import { angles, latitudes, longitudes, stations } from "./internal/ranges.js"

/** Degrees north of the equator, in [-90, 90]. */
export type Latitude = number & Brand.Brand<"Latitude">

/** Degrees east of Greenwich, in [-180, 180). */
export type Longitude = number & Brand.Brand<"Longitude">

/** Degrees clockwise from true north, in [0, 360). */
export type Degrees = number & Brand.Brand<"Degrees">

/** The number of a differential GPS station, from 0 to 1023. */
export type DgpsStation = number & Brand.Brand<"DgpsStation">

/** Anything with a position, in plain degrees. */
export interface LatLon {
  readonly lat: number
  readonly lon: number
}

/** Decodes a number in [-90, 90]. */
export const Latitude: Schema.Schema<Latitude, number> = Schema.brandedIn("Latitude", latitudes)

/** Decodes a number in [-180, 180). */
export const Longitude: Schema.Schema<Longitude, number> = Schema.brandedIn("Longitude", longitudes)

/** Decodes a number in [0, 360). */
export const Degrees: Schema.Schema<Degrees, number> = Schema.brandedIn("Degrees", angles)

/** Decodes a whole number from 0 to 1023. */
export const DgpsStation: Schema.Schema<DgpsStation, number> = Schema.brandedIn("DgpsStation", stations)

/**
 * Checks a latitude.
 *
 * @example
 * ```ts
 * import { Either } from "effect"
 * import { Coordinate } from "effect-gpx"
 *
 * console.log(Either.isRight(Coordinate.latitude(47.3)), Either.isRight(Coordinate.latitude(91))) // => true false
 * ```
 */
export const latitude = (value: number): Either.Either<Latitude, InvalidCoordinate> => coordinate(latitudes, value)

/** Checks a longitude. GPX 1.1 leaves 180 out, so that meridian is -180. */
export const longitude = (value: number): Either.Either<Longitude, InvalidCoordinate> => coordinate(longitudes, value)

/** Checks a course or a magnetic variation. */
export const degrees = (value: number): Either.Either<Degrees, InvalidCoordinate> => coordinate(angles, value)

/** Checks the number of a DGPS station. */
export const dgpsStation = (value: number): Either.Either<DgpsStation, InvalidValue> =>
  Either.mapLeft(coordinate(stations, value), ({ message }) => new InvalidValue({ message }))

/** Like {@link latitude}, but throws. */
export const unsafeLatitude = (value: number): Latitude => orThrow(latitude(value))

/** Like {@link longitude}, but throws. */
export const unsafeLongitude = (value: number): Longitude => orThrow(longitude(value))

/** Like {@link degrees}, but throws. */
export const unsafeDegrees = (value: number): Degrees => orThrow(degrees(value))

/** Like {@link dgpsStation}, but throws. */
export const unsafeDgpsStation = (value: number): DgpsStation => orThrow(dgpsStation(value))
