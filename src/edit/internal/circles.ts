/** Tells quickly whether a position is in any of many circles. */
import { RADIANS } from "../../geo/internal/ellipsoid.js"
import { legLength } from "../../geo/internal/legLength.js"
import type { LatLon } from "../../model/Coordinate.js"

/** A place, and the metres around it. */
export interface Circle extends LatLon {
  readonly radius: number
}

/** No degree of latitude has fewer metres, so on a sphere with such degrees no distance is too long. */
export const SHORTEST_DEGREE = 110_574

const keyOf = (x: number, y: number, z: number): number =>
  (Math.imul(x, 73_856_093) ^ Math.imul(y, 19_349_663) ^ Math.imul(z, 83_492_791)) >> 1

/** Space is cut into cubes as wide as the widest circle, so a position can be in the circles of only eight cubes. */
export class Circles {
  private readonly cubes = new Map<number, ReadonlyArray<Circle>>()
  /** The bands of latitude, each as high as a cube, that some circle reaches. */
  private readonly bands = new Set<number>()
  /** The width of a cube, in degrees of latitude. */
  private readonly width: number

  constructor(largestRadius: number) {
    this.width = Math.min(360, (2 * largestRadius + 1) / SHORTEST_DEGREE)
  }

  add(circle: Circle): void {
    const { lat, lon, radius } = circle
    const [x, y, z] = this.placeOf(circle)
    const key = keyOf(Math.floor(x), Math.floor(y), Math.floor(z))
    const others = this.cubes.get(key) ?? []
    if (others.some((it) => it.lat === lat && it.lon === lon && it.radius >= radius)) return
    this.cubes.set(key, others.concat(circle))
    for (const side of [-0.5, 0.5]) this.bands.add(Math.floor(lat / this.width + side))
  }

  /** Whether a position with this latitude may be in some circle. */
  reaches(lat: number): boolean {
    return this.bands.has(Math.floor(lat / this.width))
  }

  has(position: LatLon): boolean {
    if (!this.reaches(position.lat)) return false
    const [x, y, z] = this.placeOf(position)
    for (let corner = 0; corner < 8; corner++) {
      const key = keyOf(
        Math.round(x) - (corner & 1),
        Math.round(y) - ((corner >> 1) & 1),
        Math.round(z) - (corner >> 2)
      )
      if (this.cubes.get(key)?.some((it) => legLength(it, position) <= it.radius)) return true
    }
    return false
  }

  /** A position in space, in widths of a cube. */
  private placeOf({ lat, lon }: LatLon): readonly [number, number, number] {
    const size = 1 / (this.width * RADIANS)
    const flat = size * Math.cos(lat * RADIANS)
    return [flat * Math.cos(lon * RADIANS), flat * Math.sin(lon * RADIANS), size * Math.sin(lat * RADIANS)]
  }
}
