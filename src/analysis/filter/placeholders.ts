/** Finds the numbers that devices write for an elevation that they do not know. Sea level is real, too. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { type Judge, LOOK_AHEAD } from "./lookAhead.js"
import { FACTOR } from "./outliers.js"
import { elevations, rejectElevation } from "./quantities.js"
import { legsOf, median, type Sample } from "./sample.js"

/** Zero, -1, runs of nines, the limits of 16 bits, and what FIT's least and greatest values come to. */
const PLACEHOLDERS = new Set([0, -1, -500, -777, -999, -1000, 9999, -9999, 12_607, 32_767, -32_767, -32_768])

/** No balloon has been higher, and no sea is deeper. */
const isImpossible = (ele: number): boolean => ele > 60_000 || ele < -12_000

/** A placeholder is real if the way gets there by its usual steps, give or take these metres and this slope. */
const NOISE = 5
const SLOPE = 0.2

const NEIGHBOURS = 5

const isPlaceholder = ({ ele }: Sample): boolean => PLACEHOLDERS.has(ele) || isImpossible(ele)

export class Placeholders implements Judge {
  readonly needs = "ele"
  /** The latest elevations that are believed, with the newest last. */
  private readonly believed: Array<Sample> = []
  /** The sample before this one, with its elevation as it came. */
  private last: Sample | undefined

  /** A receiver can take minutes to find its first elevation. */
  wantsMore(queue: ReadonlyArray<Sample>): boolean {
    return this.last === undefined && queue.length > 0 && queue.slice(0, -NEIGHBOURS).every(isPlaceholder)
  }

  judge(sample: Sample, queue: ReadonlyArray<Sample>, index: number): void {
    const { believed, last } = this
    this.last = sample
    const repeatsLast = last !== undefined && last.point.ele === sample.ele
    const isStray = isPlaceholder(sample) && (repeatsLast ? last.hasStrayElevation : this.isStray(sample, queue, index))
    if (isStray) rejectElevation(sample)
    else if (believed.push(sample) > LOOK_AHEAD) believed.splice(0, LOOK_AHEAD - NEIGHBOURS)
  }

  private isStray(sample: Sample, queue: ReadonlyArray<Sample>, index: number): boolean {
    if (isImpossible(sample.ele)) return true
    let end = index
    while (queue[end + 1]?.ele === sample.ele) end++
    const before = this.believed.slice(-NEIGHBOURS).reverse()
    const after = queue
      .slice(end + 1, end + LOOK_AHEAD)
      .filter((it) => !isPlaceholder(it))
      .slice(0, NEIGHBOURS)
    if (before.length + after.length === 0) return Math.abs(sample.ele) > 1
    // One neighbour alone tells nothing of the usual steps, and may well be a cliff above the sea.
    if (before.length + after.length === 1 && Math.abs(sample.ele) <= 1) return false
    const isReached = (edge: Sample, side: ReadonlyArray<Sample>): boolean => {
      const [nearest] = side
      if (nearest === undefined) return false
      const step = median(legsOf(side, elevations.gap)) || 0
      return Math.abs(nearest.ele - edge.ele) <= NOISE + FACTOR * step + SLOPE * roughDistance(nearest, edge)
    }
    return !isReached(sample, before) && !isReached(queue[end] ?? sample, after)
  }
}
