/** The highest speed that lasts. One bad fix makes two fast legs, but neither a fast straight line nor many legs. */
import { legLength } from "../../geo/internal/legLength.js"
import { legsOf } from "../filter/sample.js"
import type { StatsOptions } from "./options.js"
import type { Step } from "./walk.js"

/** The milliseconds that a speed must last. */
const LASTS = 12_000

const speedOf = (from: Step, to: Step): number => ((to.along - from.along) * 1000) / (to.sample.time - from.sample.time)

/** It takes the steps of a run of rising times with no jump in it. */
export class TopSpeed {
  private best = 0
  /** The best of the runs that are too short, which counts only if all are. */
  private bestOfShort = 0
  private hasLongRun = false
  private readonly steps: Array<Step> = []
  /** The window that ends at the latest step starts at `steps[first]`. */
  private first = 0

  constructor(private readonly options: StatsOptions) {}

  get speed(): number {
    return this.hasLongRun ? this.best : this.bestOfShort
  }

  add(step: Step): void {
    const { steps } = this
    const lasts = this.options.raw === true ? 1 : LASTS
    steps.push(step)
    while (step.sample.time - (steps[this.first + 1]?.sample.time ?? Infinity) >= lasts) this.first++
    const start = steps[this.first] ?? step
    if (step.sample.time - start.sample.time < lasts) return
    this.hasLongRun = true
    if (speedOf(start, step) > this.best) this.best = this.bestWithWindow(this.best)
    if (this.first < 256) return
    steps.splice(0, this.first)
    this.first = 0
  }

  /** Ends the run. */
  end(): void {
    if (!this.hasLongRun) this.bestOfShort = this.bestWithWindow(this.bestOfShort)
    this.steps.length = this.first = 0
  }

  /** The higher of a speed and the one that both the straight line across the window and three in four of its legs reach. */
  private bestWithWindow(best: number): number {
    const { first, steps } = this
    const [start, end] = [steps[first], steps.at(-1)]
    if (start === undefined || end === undefined || start === end) return best
    const chord = steps.length - first === 2 ? Infinity : legLength(start.sample, end.sample, this.options)
    const straight = (chord * 1000) / (end.sample.time - start.sample.time)
    if (straight <= best) return best
    const speeds = legsOf(steps.slice(first), speedOf).sort((a, b) => a - b)
    return Math.max(best, Math.min(straight, speeds[(speeds.length - 1) >> 2] ?? 0))
  }
}
