/** Positions as plane or space coordinates in metres, and back. */
import type { LatLon } from "../model/Coordinate.js"
import { checkNumber, checkPosition } from "../model/internal/arguments.js"
import { wrapLongitude } from "../model/internal/ranges.js"
import { type Located, type Options, WGS84 } from "./Geodesy.js"
import { RADIANS } from "./internal/ellipsoid.js"

/** Metres east and north. */
export interface Xy {
  readonly x: number
  readonly y: number
}

/** Metres from the Earth's centre: x towards 0°N 0°E, y towards 0°N 90°E, z towards the North Pole. */
export interface Xyz extends Xy {
  readonly z: number
}

/** The latitude at which the Web Mercator map is square. */
export const WEB_MERCATOR_LIMIT = 85.0511287798066

/**
 * Web Mercator (EPSG:3857). A latitude past {@link WEB_MERCATOR_LIMIT} is put on the map's edge.
 *
 * @example
 * ```ts
 * import { Projection } from "effect-gpx"
 *
 * console.log(Math.round(Projection.toWebMercator({ lat: 0, lon: 1 }).x)) // => 111319
 * ```
 */
export const toWebMercator = ({ lat, lon }: LatLon): Xy => {
  const limited = Math.max(-WEB_MERCATOR_LIMIT, Math.min(WEB_MERCATOR_LIMIT, checkNumber("lat", lat)))
  return { x: WGS84.a * checkNumber("lon", lon) * RADIANS, y: WGS84.a * Math.asinh(Math.tan(limited * RADIANS)) }
}

/** The position of a Web Mercator point, with its longitude in [-180, 180). */
export const fromWebMercator = ({ x, y }: Xy): LatLon => ({
  lat: Math.atan(Math.sinh(checkNumber("y", y) / WGS84.a)) / RADIANS,
  lon: wrapLongitude(checkNumber("x", x) / WGS84.a / RADIANS)
})

/** Earth-centred coordinates. `ele` is taken as the height above the ellipsoid, and as 0 if it is missing. */
export const toXyz = (point: Located, options?: Options): Xyz => {
  const { ele = 0, lat, lon } = checkPosition(point)
  const { a, f } = options?.ellipsoid ?? WGS84
  const e2 = f * (2 - f)
  const sin = Math.sin(lat * RADIANS)
  const normal = a / Math.sqrt(1 - e2 * sin * sin)
  const radius = (normal + ele) * Math.cos(lat * RADIANS)
  return {
    x: radius * Math.cos(lon * RADIANS),
    y: radius * Math.sin(lon * RADIANS),
    z: (normal * (1 - e2) + ele) * sin
  }
}

/** The position and the height above the ellipsoid of an Earth-centred point. */
export const fromXyz = ({ x, y, z }: Xyz, options?: Options): LatLon & { readonly ele: number } => {
  const { a, f } = options?.ellipsoid ?? WGS84
  const e2 = f * (2 - f)
  const radius = Math.hypot(checkNumber("x", x), checkNumber("y", y))
  const root = (lat: number): number => Math.sqrt(1 - e2 * Math.sin(lat) ** 2)
  let lat = Math.atan2(checkNumber("z", z), radius * (1 - e2))
  // Each round gains more than two digits, so eight reach all that a double holds.
  for (let round = 0; round < 8; round++) lat = Math.atan2(z + (e2 * a * Math.sin(lat)) / root(lat), radius)
  const ele = radius * Math.cos(lat) + z * Math.sin(lat) - a * root(lat)
  return { lat: lat / RADIANS, lon: wrapLongitude(Math.atan2(y, x) / RADIANS), ele }
}
