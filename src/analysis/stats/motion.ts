/** Tells the legs that are moving from those that are only a receiver's drift while it stands. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { DEFAULT_MOVING_THRESHOLD, type StatsOptions } from "./options.js"
import type { Step } from "./walk.js"

/** The milliseconds before and after a leg in which the path must get somewhere. */
const WINDOW = 30_000

/** A climb is moving at this share of the speed that is on the flat. That is 200 m an hour by default. */
const CLIMB_SHARE = 0.2

/** Jitter makes a long way that gets nowhere, so the straight line must also be this share of the path. */
const STRAIGHTNESS = 0.08

/** How many times as far a path must get if it comes back within the window. */
const LAP_FACTOR = 2

/** It takes the steps of a run of rising times. Times are in milliseconds. */
export class Motion {
  moving = 0
  stopped = 0
  /** The moving legs that have a speed, which a jump has not. */
  private readonly paced = { metres: 0, millis: 0 }
  private readonly threshold: number
  private readonly steps: Array<Step> = []
  /** The next leg to judge ends at `steps[next]`, and the window before it starts at `steps[first]`. */
  private next = 1
  private first = 0

  constructor(private readonly options: StatsOptions) {
    this.threshold = (options.movingThreshold ?? DEFAULT_MOVING_THRESHOLD) / 1000
  }

  get averageSpeed(): number {
    return this.paced.millis === 0 ? 0 : (this.paced.metres * 1000) / this.paced.millis
  }

  add(step: Step): void {
    const { steps } = this
    steps.push(step)
    while (
      step.sample.time - (steps[this.next - 1]?.sample.time ?? Infinity) >= WINDOW &&
      this.next < steps.length - 1
    ) {
      this.judgeNext(step)
    }
    if (this.first < 256) return
    steps.splice(0, this.first)
    this.next -= this.first
    this.first = 0
  }

  /** Ends the run. */
  end(): void {
    const last = this.steps.at(-1)
    while (last !== undefined && this.next < this.steps.length) this.judgeNext(last)
    this.steps.length = this.first = 0
    this.next = 1
  }

  private judgeNext(later: Step): void {
    const { steps } = this
    const from = steps[this.next - 1] ?? later
    const to = steps[this.next++] ?? later
    while (from.sample.time - (steps[this.first + 1]?.sample.time ?? Infinity) >= WINDOW) this.first++
    const millis = to.sample.time - from.sample.time
    const metres = to.along - from.along
    if (!this.isMoving(steps[this.first] ?? from, from, to, later)) {
      this.stopped += millis
      return
    }
    this.moving += millis
    if (to.jumped !== from.jumped) return
    this.paced.metres += metres
    this.paced.millis += millis
  }

  private isMoving(earlier: Step, from: Step, to: Step, later: Step): boolean {
    const millis = to.sample.time - from.sample.time
    const isQuick = to.along - from.along > this.threshold * millis
    // A leg that is as long as a window shows by itself whether the path gets somewhere.
    if (this.options.raw === true || (isQuick && millis >= WINDOW)) return isQuick
    if (isQuick && (this.getsAway(this.first, this.next - 1) || this.getsAway(this.next - 2, this.steps.length - 1)))
      return true
    if (to.along === from.along && to.sample.ele === from.sample.ele) return false
    const climb = this.climbOf(millis >= WINDOW ? from : earlier, millis >= WINDOW ? to : later)
    const agrees = (start: Step, end: Step): boolean => start === end || this.climbOf(start, end) === climb
    return climb !== 0 && agrees(earlier, from) && agrees(to, later)
  }

  /** Whether the path gets far enough in the window between two indexes: by its end, or on a lap by its middle. */
  private getsAway(first: number, last: number): boolean {
    const [start, end] = [this.steps[first], this.steps[last]]
    if (start === undefined || end === undefined) return false
    const millis = end.sample.time - start.sample.time
    // Near the ends of a run one window is short, and drift would pass in it, so there the other one decides.
    const span = Math.min(WINDOW, (this.steps.at(-1) ?? end).sample.time - (this.steps[0] ?? start).sample.time)
    if (millis < span / 2) return false
    const least = Math.max(this.threshold * millis, STRAIGHTNESS * (end.along - start.along))
    if (roughDistance(start.sample, end.sample) > least) return true
    const reachAt = (share: number): number =>
      roughDistance(start.sample, (this.steps[Math.round(first + share * (last - first))] ?? start).sample)
    return Math.max(reachAt(1 / 4), reachAt(1 / 2)) > LAP_FACTOR * least
  }

  /** 1 if the path rises fast enough between two steps, -1 if it falls, and else 0. */
  private climbOf(from: Step, to: Step): number {
    const rise = to.sample.height - from.sample.height
    return Math.abs(rise) > CLIMB_SHARE * this.threshold * (to.sample.time - from.sample.time) ? Math.sign(rise) : 0
  }
}
