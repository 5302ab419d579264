/** The speeds of a whole path: its mean while moving, and the highest that can be believed. */
import { legLength } from "../../geo/internal/legLength.js"
import { Column } from "../column.js"
import type { StatsOptions } from "../walk/options.js"
import type { WalkStep } from "../walk/step.js"
import { Mean, Pace } from "./tally.js"

/** The milliseconds that a speed must last. */
const LASTS = 12_000

/** The most that a leg counts for, as a multiple of the speed that three in four legs of its window reach. */
const SURGE = 1.1

/** The most that the path of a window counts for, as a multiple of the straight line across it. That allows for a bend. */
const BEND = 1.5

/** The share by which the device's speeds may add up to another distance, and how many times a lasting speed their peak may be. */
const AGREEMENT = 0.2
const PEAK = 2

export class Speeds {
  readonly moving = new Pace()
  private readonly measured = new Mean()
  private along = 0
  private lastReading: number | undefined
  private best = 0
  /** The best of the runs that are too short for a window, which counts only if all are. */
  private bestOfShort = 0
  private hasLongRun = false
  /** The steps of a run of legs that have speeds. The window that ends at the latest starts at `steps[first]`. */
  private readonly steps: Array<WalkStep> = []
  private first = 0
  /** The speeds of a window's legs. A jittery track has them sorted at every step, so they share one buffer. */
  private readonly sorted = new Column(16)

  constructor(private readonly options: StatsOptions) {}

  /**
   * The highest speed that the device measured, if the positions bear its readings out, and else their own. A
   * receiver knows its speed better than its fixes show, but apps also write other units, and edits leave old values.
   */
  get top(): number {
    this.endRun()
    const { max, total } = this.measured
    const average = this.moving.speed ?? 0
    const lasting = Math.max(average, this.hasLongRun ? this.best : this.bestOfShort)
    const isBorneOut = Math.abs(total / this.along - 1) <= AGREEMENT && max <= PEAK * lasting
    return isBorneOut && !this.options.raw ? Math.max(max, average) : lasting
  }

  add(step: WalkStep): void {
    const { leg, moment } = step
    const { steps } = this
    const { speed } = step.measured
    this.measured.addPoint(speed)
    this.measured.addLeg(this.lastReading, speed, leg?.sensorSeconds ?? 0)
    this.lastReading = speed
    this.along = step.along
    if (leg?.isMoving) this.moving.add(leg)
    if (leg === undefined || Number.isNaN(leg.speed)) this.endRun()
    steps.push(step)
    const lasts = this.options.raw === true ? 1 : LASTS
    while (moment - (steps[this.first + 1]?.moment ?? Infinity) >= lasts) this.first++
    if (!(moment - (steps[this.first] ?? step).moment >= lasts)) return
    this.hasLongRun = true
    this.best = this.bestWithWindow(this.best)
    if (this.first < 256) return
    steps.splice(0, this.first)
    this.first = 0
  }

  private endRun(): void {
    if (!this.hasLongRun) this.bestOfShort = this.bestWithWindow(this.bestOfShort)
    this.steps.length = this.first = 0
  }

  /** The higher of a speed and that of the window. A bad fix makes two fast legs, but neither many nor a long way. */
  private bestWithWindow(best: number): number {
    const { first, steps } = this
    const start = steps[first]
    const end = steps[steps.length - 1]
    if (start === undefined || end === undefined) return best
    const seconds = (end.moment - start.moment) / 1000
    if (!(end.along - start.along > best * seconds)) return best
    const chord = steps.length - first === 2 ? Infinity : legLength(start.sample, end.sample, this.options)
    const reach = (BEND * chord) / seconds
    if (reach <= best) return best
    const { sorted } = this
    sorted.length = 0
    for (let i = first + 1; i < steps.length; i++) sorted.push(steps[i]?.leg?.speed)
    const most = SURGE * (sorted.view().sort()[(sorted.length - 1) >> 2] ?? 0)
    let metres = 0
    for (let i = first + 1; i < steps.length; i++) {
      const leg = steps[i]?.leg
      if (leg !== undefined) metres += Math.min(leg.distance, most * (leg.seconds ?? 0))
    }
    return Math.max(best, Math.min(reach, metres / seconds))
  }
}
