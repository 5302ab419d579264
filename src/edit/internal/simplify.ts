/** Douglas–Peucker in Earth-centred coordinates, so that it holds at the poles and across the antimeridian. */
import { dual } from "effect/Function"
import { toXyz } from "../../geo/Projection.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Update } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { mapLines } from "./traverse.js"

/**
 * Some shapes, such as a zigzag, make the method split off one point at a time, which is quadratic. Past this
 * depth a span is halved instead. That may keep a few more points, and keeps the time at n log n.
 */
const MAX_DEPTH = 48

/** The point between `from` and `to` that is farthest from the way between them, and the square of its distance. */
const farthest = (xyz: Float64Array, from: number, to: number): readonly [index: number, squared: number] => {
  const at = (point: number, axis: number): number => xyz[point * 3 + axis] ?? 0
  const [ax, ay, az] = [at(from, 0), at(from, 1), at(from, 2)]
  const [dx, dy, dz] = [at(to, 0) - ax, at(to, 1) - ay, at(to, 2) - az]
  const length = dx * dx + dy * dy + dz * dz
  // The normal of the plane through both ends and the Earth's centre. A long chord runs underground; the way does not.
  const [nx, ny, nz] = [ay * dz - az * dy, az * dx - ax * dz, ax * dy - ay * dx]
  const normal = nx * nx + ny * ny + nz * nz
  let index = from
  let most = -1
  for (let i = from + 1; i < to; i++) {
    const x = at(i, 0) - ax
    const y = at(i, 1) - ay
    const z = at(i, 2) - az
    const along = x * dx + y * dy + z * dz
    let squared = x * x + y * y + z * z
    if (along >= length) squared += length - 2 * along
    else if (along > 0 && normal > 0) squared = (x * nx + y * ny + z * nz) ** 2 / normal
    if (squared > most) {
      most = squared
      index = i
    }
  }
  return [index, most]
}

const simplifyLine = (points: ReadonlyArray<Waypoint>, tolerance: number): ReadonlyArray<Waypoint> => {
  if (points.length < 3 || !(tolerance >= 0)) return points
  const xyz = new Float64Array(points.length * 3)
  points.forEach(({ lat, lon }, i) => {
    const { x, y, z } = toXyz({ lat, lon })
    xyz[i * 3] = x
    xyz[i * 3 + 1] = y
    xyz[i * 3 + 2] = z
  })
  const kept = new Uint8Array(points.length)
  const spans: Array<readonly [from: number, to: number, depth: number]> = [[0, points.length - 1, 0]]
  for (let span = spans.pop(); span !== undefined; span = spans.pop()) {
    const [from, to, depth] = span
    kept[from] = kept[to] = 1
    const [index, squared] = farthest(xyz, from, to)
    if (squared <= tolerance * tolerance) continue
    const middle = depth < MAX_DEPTH && index > from ? index : (from + to) >> 1
    spans.push([from, middle, depth + 1], [middle, to, depth + 1])
  }
  return points.filter((_, i) => kept[i] === 1)
}

/**
 * Drops points from routes and tracks so that none was more than so many metres from the line that is left.
 * Elevation plays no part. The ends of each segment stay, and the points that stay are unchanged.
 */
export const simplify: Update<Gpx, number> = dual(2, (gpx: Gpx, tolerance: number) =>
  mapLines(gpx, (points) => simplifyLine(points, tolerance))
)
