/** The start, the end, and the time and speed of the legs between the points that have times. */
import { utc } from "#runtime/renamed"
import { isUnsetTime } from "../../text/times.js"
import { Motion } from "./motion.js"
import { maxTimeJumpOf, type StatsOptions } from "./options.js"
import type { Stats } from "./summary.js"
import { TopSpeed } from "./topSpeed.js"
import type { Step } from "./walk.js"

/** The milliseconds between two steps, or `NaN` if they are not in one line, or not forward on one clock. */
export const millisBetween = (from: Step, to: Step, options: StatsOptions): number => {
  const millis = to.sample.time - from.sample.time
  return from.sample.line === to.sample.line && millis >= 0 && millis <= maxTimeJumpOf(options) ? millis : NaN
}

/** The times of a line that are near enough to be from one clock. */
interface ClockSpan {
  start: number
  end: number
  count: number
}

const MAX_CLOCKS = 8

class Timing {
  private start = Infinity
  private end = -Infinity
  private clocks: Array<ClockSpan> = []
  private last: Step | undefined
  /** The milliseconds of all the legs of this line, and the most that any line has. */
  private inLine = 0
  private longestLine = 0
  private readonly motion: Motion
  private readonly top: TopSpeed

  constructor(private readonly options: StatsOptions) {
    this.motion = new Motion(options)
    this.top = new TopSpeed(options)
  }

  add(step: Step): void {
    const { last } = this
    const millis = last === undefined ? NaN : millisBetween(last, step, this.options)
    if (last?.sample.line !== step.sample.line) this.endLine()
    this.count(step.sample.time)
    // The distance to a repeated time goes into the next leg.
    if (millis === 0) return
    if (millis > 0) this.inLine += millis
    else this.motion.end()
    if (!(millis > 0) || step.jumped !== last?.jumped) this.top.end()
    this.motion.add(step)
    this.top.add(step)
    this.last = step
  }

  result(): Partial<Stats> | undefined {
    if (this.last === undefined) return undefined
    this.endLine()
    this.motion.end()
    this.top.end()
    const { averageSpeed, moving, stopped } = this.motion
    return {
      startTime: utc(this.start),
      endTime: utc(this.end),
      // A clock that was set back repeats some times, and the line still took as long as its legs did.
      elapsedSeconds: Math.max(this.end - this.start, this.longestLine) / 1000,
      ...(moving + stopped > 0 && {
        movingSeconds: moving / 1000,
        stoppedSeconds: stopped / 1000,
        averageSpeed,
        maxSpeed: Math.max(this.top.speed, averageSpeed)
      })
    }
  }

  private count(time: number): void {
    const jump = maxTimeJumpOf(this.options)
    for (const clock of this.clocks) {
      if (time < clock.start - jump || time > clock.end + jump) continue
      clock.start = Math.min(clock.start, time)
      clock.end = Math.max(clock.end, time)
      clock.count++
      return
    }
    if (this.clocks.length === MAX_CLOCKS) this.clocks.sort((a, b) => b.count - a.count).pop()
    this.clocks.push({ start: time, end: time, count: 1 })
  }

  /** A line starts and ends by the clock that has most of its points. */
  private endLine(): void {
    const [clock] = this.clocks.splice(0).sort((a, b) => b.count - a.count)
    this.start = Math.min(this.start, clock?.start ?? Infinity)
    this.end = Math.max(this.end, clock?.end ?? -Infinity)
    this.longestLine = Math.max(this.longestLine, this.inLine)
    this.inLine = 0
  }
}

/** Keeps the times of clocks that were never set apart from the others. They count only if there are no others. */
export class ByClock<A> {
  private set: A | undefined
  private unset: A | undefined

  constructor(private readonly make: () => A) {}

  at(time: number): A {
    return isUnsetTime(time) ? (this.unset ??= this.make()) : (this.set ??= this.make())
  }

  get believed(): A | undefined {
    return this.set ?? this.unset
  }
}

export const timings = (options: StatsOptions): ByClock<Timing> => new ByClock(() => new Timing(options))
