/** Tells the legs that are moving from those that are only a receiver's drift while it stands. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { DEFAULT_MOVING_THRESHOLD, type StatsOptions } from "./options.js"
import type { WalkStep } from "./step.js"

/** The milliseconds before and after a leg in which the path must get somewhere. */
const WINDOW = 30_000

/** A climb is moving at this share of the speed that is on the flat. That is 200 m an hour by default. */
const CLIMB_SHARE = 0.2

/** Jitter makes a long way that gets nowhere, so the straight line must also be this share of the path. */
const STRAIGHTNESS = 0.08

/** How many times as far a path must get if it comes back within the window. */
const LAP_FACTOR = 2

/** It takes the fixes of a run of rising times, and judges the leg to each once it has seen what follows. */
export class Motion {
  /** Metres a millisecond. */
  private readonly threshold: number
  private readonly steps: Array<WalkStep> = []
  /** The next leg to judge ends at `steps[next]`, and the window before it starts at `steps[first]`. */
  private next = 1
  private first = 0

  constructor(
    private readonly options: StatsOptions,
    private readonly onVerdict: (to: WalkStep, isMoving: boolean) => void
  ) {
    this.threshold = (options.movingThreshold ?? DEFAULT_MOVING_THRESHOLD) / 1000
  }

  add(step: WalkStep): void {
    const { steps } = this
    steps.push(step)
    while (step.moment - (steps[this.next - 1]?.moment ?? Infinity) >= WINDOW && this.next < steps.length - 1) {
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

  private judgeNext(later: WalkStep): void {
    const { steps } = this
    const from = steps[this.next - 1] ?? later
    const to = steps[this.next++] ?? later
    while (from.moment - (steps[this.first + 1]?.moment ?? Infinity) >= WINDOW) this.first++
    this.onVerdict(to, this.isMoving(steps[this.first] ?? from, from, to, later))
  }

  private isMoving(earlier: WalkStep, from: WalkStep, to: WalkStep, later: WalkStep): boolean {
    const millis = to.moment - from.moment
    const isQuick = to.along - from.along > this.threshold * millis
    // A leg that is as long as a window shows by itself whether the path gets somewhere.
    if (this.options.raw === true || (isQuick && millis >= WINDOW)) return isQuick
    if (isQuick && (this.getsAway(this.first, this.next - 1) || this.getsAway(this.next - 2, this.steps.length - 1)))
      return true
    if (to.along === from.along && to.sample.ele === from.sample.ele) return false
    const climb = this.climbOf(millis >= WINDOW ? from : earlier, millis >= WINDOW ? to : later)
    const agrees = (start: WalkStep, end: WalkStep): boolean => start === end || this.climbOf(start, end) === climb
    return climb !== 0 && agrees(earlier, from) && agrees(to, later)
  }

  /** Whether the path gets far enough in the window between two indexes: by its end, or on a lap by its middle. */
  private getsAway(first: number, last: number): boolean {
    const start = this.steps[first]
    const end = this.steps[last]
    if (start === undefined || end === undefined) return false
    const millis = end.moment - start.moment
    // Near the ends of a run one window is short, and drift would pass in it, so there the other one decides.
    const span = Math.min(WINDOW, (this.steps.at(-1) ?? end).moment - (this.steps[0] ?? start).moment)
    if (millis < span / 2) return false
    const least = Math.max(this.threshold * millis, STRAIGHTNESS * (end.along - start.along))
    if (roughDistance(start.sample, end.sample) > least) return true
    const reachAt = (share: number): number =>
      roughDistance(start.sample, (this.steps[Math.round(first + share * (last - first))] ?? start).sample)
    return Math.max(reachAt(1 / 4), reachAt(1 / 2)) > LAP_FACTOR * least
  }

  /** 1 if the path rises fast enough between two steps, -1 if it falls, and else 0. */
  private climbOf(from: WalkStep, to: WalkStep): number {
    const rise = to.sample.smoothedEle - from.sample.smoothedEle
    return Math.abs(rise) > CLIMB_SHARE * this.threshold * (to.moment - from.moment) ? Math.sign(rise) : 0
  }
}
