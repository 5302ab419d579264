import type { Step } from "../../analysis/Analysis.js"

const WIDTH = 48
const BARS = "▁▂▃▄▅▆▇█"

/** Elevation over distance in one line, in constant memory: its buckets double in length whenever they run out. */
export class Sparkline {
  private buckets: Array<{ sum: number; count: number } | undefined> = []
  private metresEach = 0.01

  add({ along, elevation }: Step): void {
    if (elevation === undefined) return
    for (; along >= this.metresEach * WIDTH * 8; this.metresEach *= 2) this.regroup((i) => i >> 1)
    const bucket = (this.buckets[Math.floor(along / this.metresEach)] ??= { sum: 0, count: 0 })
    bucket.sum += elevation
    bucket.count++
  }

  /** It is empty if there is no way to draw it along. */
  result(): string {
    const { length } = this.buckets
    if (length < 2) return ""
    this.regroup((i) => Math.floor((i * Math.min(WIDTH, length)) / length))
    const known = this.buckets.flatMap((bucket, i) => (bucket ? { i, mean: bucket.sum / bucket.count } : []))
    const [low, high] = [Math.min(...known.map(({ mean }) => mean)), Math.max(...known.map(({ mean }) => mean))]
    return Array.from(this.buckets, (_, x) => {
      const [from, to] = [known.findLast(({ i }) => i <= x), known.find(({ i }) => i >= x)]
      if (from === undefined || to === undefined) return " "
      const mean = from.mean + ((to.mean - from.mean) * (x - from.i)) / Math.max(1, to.i - from.i)
      return BARS.charAt(Math.round((7 * (mean - low)) / Math.max(high - low, 1)))
    }).join("")
  }

  private regroup(placeOf: (index: number) => number): void {
    const old = this.buckets
    this.buckets = []
    old.forEach((bucket, i) => {
      const joined = (this.buckets[placeOf(i)] ??= { sum: 0, count: 0 })
      joined.sum += bucket?.sum ?? 0
      joined.count += bucket?.count ?? 0
    })
  }
}
