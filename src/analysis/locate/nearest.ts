/** Finds the legs of a path that are near a position, by ruling out ever smaller stretches of it. */
import { Leg, packXyz } from "../../geo/internal/legs.js"
import type { LatLon } from "../../model/Coordinate.js"
import type { WayIndex } from "./wayIndex.js"

/** How many legs are measured one by one. */
const LEAF = 16

/** The line passes a place anew once it has gone on for so many metres out of reach. */
const AWAY = 150

/** The legs between two indexes, all of which lie within `radius` metres of the point at `centre`. */
interface Ball {
  readonly first: number
  readonly last: number
  readonly centre: number
  readonly radius: number
  readonly halves: ReadonlyArray<Ball>
}

/** The place on the leg to the point at `index` that is nearest to a position, and the square of the metres to it. */
export interface Approach {
  readonly index: number
  readonly share: number
  readonly squared: number
}

export class NearestFinder {
  /** How many legs it has measured so far. */
  measured = 0
  private readonly xyz: Float64Array
  private readonly root: Ball

  constructor(readonly way: WayIndex) {
    this.xyz = packXyz(way.points)
    this.root = this.ballOf(0, way.points.length - 1)
  }

  /** Of several places that are as near, it gives the first. */
  nearest(position: LatLon): Approach {
    const target = packXyz([position])
    let best: Approach = { squared: Infinity, index: 0, share: 1 }
    const search = (ball: Ball): void => {
      if (this.leastGap(target, ball) > Math.sqrt(best.squared) + 1e-6) return
      for (const half of ball.halves.toSorted((a, b) => this.leastGap(target, a) - this.leastGap(target, b)))
        search(half)
      this.eachLeg(ball, target, (it) => {
        if (it.squared < best.squared || (it.squared === best.squared && it.index < best.index)) best = it
      })
    }
    search(this.root)
    return best
  }

  /** The nearest place of each time that the path comes within so many metres, in order. */
  passes(position: LatLon, radius: number, away: number = AWAY): Array<Approach> {
    const { way } = this
    const target = packXyz([position])
    const passes: Array<Approach> = []
    let until = -Infinity
    const take = (it: Approach): void => {
      if (it.squared > radius ** 2) return
      const [along, last] = [way.alongAt(it.index, it.share), passes.at(-1)]
      // A long leg is within reach for a way before and after its nearest place.
      const reach = Math.sqrt(radius ** 2 - it.squared)
      if (last === undefined || Math.max(way.alongAt(it.index, 0), along - reach) - until > away) passes.push(it)
      else if (it.squared < last.squared - 1e-9) passes[passes.length - 1] = it
      until = Math.min(way.alongAt(it.index), along + reach)
    }
    const search = (ball: Ball): void => {
      if (this.leastGap(target, ball) > radius + 1e-6) return
      ball.halves.forEach(search)
      this.eachLeg(ball, target, take)
    }
    search(this.root)
    return passes
  }

  /** Measures the legs of a ball that has no halves. The first point of a segment counts as a leg of no length. */
  private eachLeg({ first, halves, last }: Ball, target: Float64Array, take: (approach: Approach) => void): void {
    for (let index = first === 0 ? 0 : first + 1; index <= last && halves.length === 0; index++) {
      this.measured++
      const hasLeg = this.way.hasLeg(index)
      const leg = new Leg(this.xyz, hasLeg ? index - 1 : index, index)
      take({ index, share: hasLeg ? leg.shareOf(target, 0) : 1, squared: leg.squaredGap(target, 0) })
    }
  }

  private ballOf(first: number, last: number): Ball {
    const centre = (first + last) >> 1
    const halves = last - first > LEAF ? [this.ballOf(first, centre), this.ballOf(centre, last)] : []
    let radius = 0
    for (let index = first; index <= last; index++) radius = Math.max(radius, this.gapTo(this.xyz, index, centre))
    return { first, last, centre, radius, halves }
  }

  private leastGap(target: Float64Array, { centre, radius }: Ball): number {
    return this.gapTo(target, 0, centre) - radius
  }

  private gapTo(points: Float64Array, index: number, own: number): number {
    const { xyz } = this
    const x = (points[3 * index] ?? 0) - (xyz[3 * own] ?? 0)
    const y = (points[3 * index + 1] ?? 0) - (xyz[3 * own + 1] ?? 0)
    const z = (points[3 * index + 2] ?? 0) - (xyz[3 * own + 2] ?? 0)
    return Math.sqrt(x * x + y * y + z * z)
  }
}
