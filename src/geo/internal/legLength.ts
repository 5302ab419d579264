import GeographicLib from "geographiclib-geodesic"
import type { LatLon } from "../../model/Coordinate.js"
import { type Ellipsoid, type Options, RADIANS, WGS84 } from "./ellipsoid.js"

const { Geodesic } = GeographicLib
type Solver = typeof Geodesic.WGS84
const solvers = new WeakMap<Ellipsoid, Solver>()

export const solverFor = (options: Options | undefined): Solver => {
  const shape = options?.ellipsoid
  if (shape === undefined) return Geodesic.WGS84
  const solver = solvers.get(shape) ?? new Geodesic.Geodesic(shape.a, shape.f)
  solvers.set(shape, solver)
  return solver
}

/** The degrees up to which a leg is short: about 100 m. */
const SHORT = 0.001

/** The length in metres of the shortest path between two points. Loops call it without the cost of `dual`. */
export const legLength = (from: LatLon, to: LatLon, options?: Options): number => {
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
