/** Legs in Earth-centred coordinates, which hold at the poles and across the antimeridian. */
import type { LatLon } from "../../model/Coordinate.js"
import { toXyz } from "../Projection.js"

/** Points on the surface, packed as x, y and z. */
export const packXyz = (points: ReadonlyArray<LatLon>): Float64Array => {
  const xyz = new Float64Array(points.length * 3)
  points.forEach(({ lat, lon }, i) => {
    const { x, y, z } = toXyz({ lat, lon })
    xyz[i * 3] = x
    xyz[i * 3 + 1] = y
    xyz[i * 3 + 2] = z
  })
  return xyz
}

/** The shortest path between two packed points, to measure other points against. */
export class Leg {
  private readonly x: number
  private readonly y: number
  private readonly z: number
  private readonly dx: number
  private readonly dy: number
  private readonly dz: number

  constructor(xyz: Float64Array, from: number, to: number) {
    this.x = xyz[from * 3] ?? 0
    this.y = xyz[from * 3 + 1] ?? 0
    this.z = xyz[from * 3 + 2] ?? 0
    this.dx = (xyz[to * 3] ?? 0) - this.x
    this.dy = (xyz[to * 3 + 1] ?? 0) - this.y
    this.dz = (xyz[to * 3 + 2] ?? 0) - this.z
  }

  /** How far along the leg a packed point lies: 0 up to its start, and 1 from its end on. */
  shareOf(xyz: Float64Array, index: number): number {
    const { dx, dy, dz } = this
    const along =
      ((xyz[index * 3] ?? 0) - this.x) * dx +
      ((xyz[index * 3 + 1] ?? 0) - this.y) * dy +
      ((xyz[index * 3 + 2] ?? 0) - this.z) * dz
    return along > 0 ? Math.min(1, along / (dx * dx + dy * dy + dz * dz)) : 0
  }

  /** The square of the metres from a packed point to the leg. */
  squaredGap(xyz: Float64Array, index: number): number {
    const { dx, dy, dz } = this
    const share = this.shareOf(xyz, index)
    const x = (xyz[index * 3] ?? 0) - this.x
    const y = (xyz[index * 3 + 1] ?? 0) - this.y
    const z = (xyz[index * 3 + 2] ?? 0) - this.z
    // The normal of the plane through both ends and the Earth's centre. A long chord runs underground; the path does
    // not.
    const nx = this.y * dz - this.z * dy
    const ny = this.z * dx - this.x * dz
    const nz = this.x * dy - this.y * dx
    const normal = nx * nx + ny * ny + nz * nz
    if (share > 0 && share < 1 && normal > 0) return (x * nx + y * ny + z * nz) ** 2 / normal
    return (x - share * dx) ** 2 + (y - share * dy) ** 2 + (z - share * dz) ** 2
  }
}
