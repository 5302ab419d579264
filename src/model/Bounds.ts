/** The box that GPX stores around a document's points. */
import { dual } from "effect/Function"
import type * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import { optionOf } from "#runtime/renamed"
import * as Schema from "#runtime/Schema"
import { Latitude, latitude, type LatLon, Longitude, longitude } from "./Coordinate.js"
import type { InvalidCoordinate } from "./GpxError.js"
import { type Box, edgesOf } from "./internal/box.js"
import { orThrow } from "./internal/checks.js"
import { OBJECT, checkingArguments } from "./internal/dual.js"
import { EAST_EDGE } from "./internal/ranges.js"

const fields = {
  /** The southern edge, in degrees. */
  minlat: Latitude,
  /** The western edge, in degrees. */
  minlon: Longitude,
  /** The northern edge, in degrees. */
  maxlat: Latitude,
  /** The eastern edge, in degrees. */
  maxlon: Longitude
}

/** The least and greatest coordinates. Files do hold a minimum above its maximum, which validation reports. */
export interface Bounds extends Schema.Fields<typeof fields> {}

/** The JSON encoding of bounds, which is also a box in plain numbers. */
export interface Encoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of bounds. */
export const Bounds: Schema.Schema<Bounds, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Bounds",
  description: "The least and greatest coordinates"
})

/** Checks the four edges. A `maxlon` of 180 becomes the largest longitude below it. */
export const make: (box: Encoded) => Either.Either<Bounds, InvalidCoordinate> = checkingArguments(
  [OBJECT],
  Either.left,
  (box: Encoded) =>
    Either.all({
      minlat: latitude(box.minlat),
      minlon: longitude(box.minlon),
      maxlat: latitude(box.maxlat),
      maxlon: longitude(box.maxlon === 180 ? EAST_EDGE : box.maxlon)
    })
)

/** Like {@link make}, but throws. */
export const unsafeMake = (box: Encoded): Bounds => orThrow(make(box))

/** The bounds of points, or none if there are none. For a box across the antimeridian, see `extent` in `Stats`. */
export const fromPoints = (
  points: Iterable<{ readonly lat: Latitude; readonly lon: Longitude }>
): Option.Option<Bounds> => {
  let box: { -readonly [K in keyof Bounds]: Bounds[K] } | undefined
  for (const { lat, lon } of points) {
    box ??= { minlat: lat, minlon: lon, maxlat: lat, maxlon: lon }
    if (lat < box.minlat) box.minlat = lat
    if (lat > box.maxlat) box.maxlat = lat
    if (lon < box.minlon) box.minlon = lon
    if (lon > box.maxlon) box.maxlon = lon
  }
  return optionOf(box)
}

/**
 * Whether a point is inside some bounds or on their edge. It also takes the `extent` of some statistics. A box with
 * `minlon` above `maxlon` crosses the antimeridian.
 *
 * @example
 * ```ts
 * import { Bounds } from "effect-gpx"
 *
 * const alps = Bounds.unsafeMake({ minlat: 44, minlon: 5, maxlat: 48, maxlon: 16 })
 * console.log(Bounds.contains(alps, { lat: 47.3, lon: 11.4 })) // => true
 * ```
 */
export const contains: {
  (point: LatLon): (self: Box) => boolean
  (self: Box, point: LatLon): boolean
} = dual(2, (self: Box, { lat, lon }: LatLon) => {
  const { maxlat, maxlon, minlat, minlon } = edgesOf(self)
  return (
    lat >= minlat &&
    lat <= maxlat &&
    (minlon <= maxlon ? lon >= minlon && lon <= maxlon : lon >= minlon || lon <= maxlon)
  )
})
