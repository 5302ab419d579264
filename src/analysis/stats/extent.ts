import type { LatLon } from "../../model/Coordinate.js"
import type { Extent } from "../../model/internal/box.js"

/** Finds an extent in constant memory: it is all but the widest gap between the longitudes in use. */
export class ExtentFold {
  private south = Infinity
  private north = -Infinity
  /** The least and greatest longitude within each whole degree. */
  private readonly degrees = new Map<number, { min: number; max: number }>()

  add({ lat, lon }: LatLon): void {
    this.south = Math.min(this.south, lat)
    this.north = Math.max(this.north, lat)
    const span = this.degrees.get(Math.floor(lon))
    if (span === undefined) this.degrees.set(Math.floor(lon), { min: lon, max: lon })
    else if (lon < span.min) span.min = lon
    else if (lon > span.max) span.max = lon
  }

  result(): Extent | undefined {
    const spans = [...this.degrees.values()].sort((a, b) => a.min - b.min)
    let before = spans.at(-1)
    if (before === undefined) return undefined
    let widest = { gap: -1, west: 0, east: 0 }
    for (const span of spans) {
      const gap = span.min - before.max + (span === spans[0] ? 360 : 0)
      if (gap > widest.gap) widest = { gap, west: span.min, east: before.max }
      before = span
    }
    return { west: widest.west, south: this.south, east: widest.east, north: this.north }
  }
}
