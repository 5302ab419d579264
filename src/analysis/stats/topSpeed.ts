/** The highest speed that lasts. One bad fix makes two fast legs, but neither a fast straight line nor many legs. */
import { legLength } from "../../geo/internal/legLength.js"
import { legsOf, median } from "../filter/sample.js"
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
    if (speedOf(start, step) > this.best) this.best = Math.max(this.best, this.speedOfWindow())
    if (this.first < 256) return
    steps.splice(0, this.first)
    this.first = 0
  }

  /** Ends the run. */
  end(): void {
    if (!this.hasLongRun) this.bestOfShort = Math.max(this.bestOfShort, this.speedOfWindow() || 0)
    this.steps.length = this.first = 0
  }

  /** The speed that both the straight line across the window and most of its legs reach. */
  private speedOfWindow(): number {
    const window = this.steps.slice(this.first)
    const [start, end] = [window[0], window.at(-1)]
    if (start === undefined || end === undefined) return NaN
    const usual = median(legsOf(window, speedOf))
    if (window.length === 2) return usual
    const chord = legLength(start.sample, end.sample, this.options)
    return Math.min(usual, (chord * 1000) / (end.sample.time - start.sample.time))
  }
}
