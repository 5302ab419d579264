/**
 * The one search that finds strays among times, positions and elevations: the cheapest path through a line, where a
 * value that is left out has a price, and so has a leg that is hard to believe. It follows Custers and others,
 * "Maximum physically consistent trajectories" (2021).
 */

/** The most values in a row that can be left out. */
const LOOK_BACK = 100

/** The price of a value that must stay. */
export const SETTLED = 1e6

/** What a path costs. Values are known by their indexes. */
export interface Prices {
  /** The price of leaving each value out. */
  readonly values: ReadonlyArray<number>
  readonly leg: (from: number, to: number) => number
  /** Whether the line may start at `inner`, or end there, without its neighbour `outer` and all beyond that. */
  readonly mayEnd: (inner: number, outer: number) => boolean
}

/**
 * Tells for each value whether the cheapest path has it. Nothing beyond an end of a line speaks against the values
 * there, so leaving those out costs the square of their price.
 */
export const cheapestPath = ({ leg, mayEnd, values }: Prices): Array<boolean> => {
  const { length } = values
  const total = values.reduce((sum, price) => sum + price, 0)
  // For each value: the cost of the best path to it less the prices up to it, the least of those so far, and its way.
  const [savings, least, previous] = [new Float64Array(length), new Float64Array(length), new Int32Array(length)]
  let [before, last, cheapest] = [0, -1, Infinity]
  values.forEach((price, to) => {
    let best = to === 0 || mayEnd(to, to - 1) ? before ** 2 : Infinity
    previous[to] = -1
    for (let from = to - 1; from >= 0 && from >= to - LOOK_BACK - 1 && (least[from] ?? 0) + before < best; from--) {
      const upTo = (savings[from] ?? 0) + before
      const cost = upTo < best ? upTo + leg(from, to) : Infinity
      if (cost < best) [best, previous[to]] = [cost, from]
    }
    before += price
    least[to] = Math.min(least[to - 1] ?? Infinity, (savings[to] = best - before))
    const whole = to === length - 1 ? best : mayEnd(to, to + 1) ? best + (total - before) ** 2 : Infinity
    if (whole <= cheapest) [cheapest, last] = [whole, to]
  })
  const isKept = values.map(() => false)
  for (let index = last; index >= 0; index = previous[index] ?? -1) isKept[index] = true
  return isKept
}
