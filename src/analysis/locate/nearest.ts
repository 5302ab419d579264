import { Leg, packXyz } from "../../geo/internal/legs.js"
import type { LatLon } from "../../model/Coordinate.js"
import type { Location, WayIndex } from "./wayIndex.js"

/** How many legs are measured one by one. */
const LEAF = 16

/** The legs between two indexes, all of which lie within `radius` metres of the point at `centre`. */
interface Ball {
  readonly first: number
  readonly last: number
  readonly centre: number
  readonly radius: number
  readonly halves: ReadonlyArray<Ball>
}

/** Finds the place on a path that is nearest to a position, by ruling out ever smaller stretches of it. */
export class NearestFinder {
  private readonly xyz: Float64Array
  private readonly root: Ball

  constructor(private readonly way: WayIndex) {
    this.xyz = packXyz(way.steps.map((step) => step.sample))
    this.root = this.ballOf(0, way.steps.length - 1)
  }

  find(position: LatLon): Location | undefined {
    const { steps } = this.way
    const target = packXyz([position])
    let best = { squared: Infinity, index: 0, share: 1 }
    const leastGapTo = ({ centre, radius }: Ball): number => this.gapTo(target, 0, centre) - radius
    const search = (ball: Ball): void => {
      if (leastGapTo(ball) > Math.sqrt(best.squared) + 1e-6) return
      if (ball.halves.length > 0) return ball.halves.toSorted((a, b) => leastGapTo(a) - leastGapTo(b)).forEach(search)
      for (let index = ball.first === 0 ? 0 : ball.first + 1; index <= ball.last; index++) {
        // The first point of a segment has no leg to it, and is measured as one of no length.
        const hasLeg = steps[index - 1]?.sample.line === steps[index]?.sample.line
        const leg = new Leg(this.xyz, hasLeg ? index - 1 : index, index)
        const squared = leg.squaredGap(target, 0)
        if (squared < best.squared || (squared === best.squared && index < best.index)) {
          best = { squared, index, share: hasLeg ? leg.shareOf(target, 0) : 1 }
        }
      }
    }
    search(this.root)
    return this.way.onLeg(best.index, best.share)
  }

  private ballOf(first: number, last: number): Ball {
    const centre = (first + last) >> 1
    const halves = last - first > LEAF ? [this.ballOf(first, centre), this.ballOf(centre, last)] : []
    let radius = 0
    for (let index = first; index <= last; index++) radius = Math.max(radius, this.gapTo(this.xyz, index, centre))
    return { first, last, centre, radius, halves }
  }

  private gapTo(points: Float64Array, index: number, own: number): number {
    return Math.sqrt(new Leg(this.xyz, own, own).squaredGap(points, index))
  }
}
