import { Leg, packXyz } from "../../geo/internal/legs.js"
import type { LatLon } from "../../model/Coordinate.js"
import type { Location, WayIndex } from "./wayIndex.js"

/** How many legs are ruled out together. */
const BLOCK = 64

/** Finds the place on a way that is nearest to a position. */
export class NearestFinder {
  private readonly xyz: Float64Array
  /** For each block of legs: the index of its first point, and the metres from that within which all its legs lie. */
  private readonly blocks: Array<{ readonly first: number; readonly radius: number }> = []

  constructor(private readonly way: WayIndex) {
    const { steps } = way
    this.xyz = packXyz(steps.map((step) => step.sample))
    for (let first = 0; first < steps.length; first += BLOCK) {
      const gaps = steps.slice(first, first + BLOCK + 1).map((_, i) => this.gapTo(this.xyz, first + i, first))
      this.blocks.push({ first, radius: Math.max(...gaps) })
    }
  }

  find(position: LatLon): Location | undefined {
    const { steps } = this.way
    const target = packXyz([position])
    const gaps = this.blocks.map(({ first }) => this.gapTo(target, 0, first))
    const limit = gaps.reduce((a, b) => Math.min(a, b), Infinity)
    let best = { squared: Infinity, index: 0, share: 1 }
    for (const [block, { first, radius }] of this.blocks.entries()) {
      if ((gaps[block] ?? 0) - radius > limit) continue
      for (let index = first; index <= first + BLOCK && index < steps.length; index++) {
        // The first point of a segment has no leg to it, and is measured as one of no length.
        const hasLeg = steps[index - 1]?.sample.line === steps[index]?.sample.line
        const leg = new Leg(this.xyz, hasLeg ? index - 1 : index, index)
        const squared = leg.squaredGap(target, 0)
        if (squared < best.squared) best = { squared, index, share: hasLeg ? leg.shareOf(target, 0) : 1 }
      }
    }
    return this.way.onLeg(best.index, best.share)
  }

  private gapTo(points: Float64Array, index: number, own: number): number {
    return Math.sqrt(new Leg(this.xyz, own, own).squaredGap(points, index))
  }
}
