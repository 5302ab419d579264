import type { LatLon } from "../../model/Coordinate.js"
import { RADIANS } from "./ellipsoid.js"

const EARTH_RADIUS = 6_371_000

/**
 * The metres between two points, within 1%. That is enough to judge a fix by, and it keeps GeographicLib out of
 * bundles that only read and write.
 */
export const roughDistance = (from: LatLon, to: LatLon): number => {
  const north = (to.lat - from.lat) * RADIANS
  const east = (to.lon - from.lon) * RADIANS
  const cos = Math.cos(from.lat * RADIANS)
  // Over a few kilometres the Earth is as good as flat.
  if (Math.abs(north) + Math.abs(east) < 0.001) return EARTH_RADIUS * Math.sqrt(north * north + (east * cos) ** 2)
  const haversine = Math.sin(north / 2) ** 2 + cos * Math.cos(to.lat * RADIANS) * Math.sin(east / 2) ** 2
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine)))
}
