/** The start, the end, and the time and speed of the legs between the points that have true times. */
import { utc } from "#runtime/renamed"
import type { LineKind } from "../filter/filter.js"
import { millisBetween } from "../filter/sample.js"
import { Spans } from "./spans.js"
import { Motion } from "./motion.js"
import { maxTimeJumpOf, type StatsOptions } from "./options.js"
import type { Stats } from "./summary.js"
import { TopSpeed } from "./topSpeed.js"
import type { Step } from "./walk.js"

/** Whether a step tells when the path was where. */
export const isTimed = ({ sample }: Step): boolean => sample.clock !== undefined && !sample.isStale

export class Timing {
  private last: Step | undefined
  /** The milliseconds of all the legs of this line, the most that any line has, and those that lines share. */
  private inLine = 0
  private longestLine = 0
  private overlap = 0
  private readonly spans: Spans
  private readonly motion: Motion
  private readonly top: TopSpeed

  constructor(
    private readonly kind: LineKind,
    options: StatsOptions
  ) {
    this.spans = new Spans((_, millis) => (this.overlap += millis), maxTimeJumpOf(options))
    this.motion = new Motion(options)
    this.top = new TopSpeed(options)
  }

  add(step: Step): void {
    const { last } = this
    // Made-up times still date a track. Those of a route are only the dates on which its points were made.
    if (this.kind === "track" || !step.sample.hasMadeUpTime) this.spans.add(step.sample)
    if (!isTimed(step)) return
    const millis = last === undefined ? NaN : millisBetween(last.sample, step.sample)
    // The distance to a repeated time goes into the next leg.
    if (millis === 0) return
    if (last?.sample.line !== step.sample.line) this.inLine = 0
    if (millis > 0) this.longestLine = Math.max(this.longestLine, (this.inLine += millis))
    else this.motion.end()
    if (!(millis > 0) || step.jumped !== last?.jumped) this.top.end()
    this.motion.add(step)
    this.top.add(step)
    this.last = step
  }

  result(): Partial<Stats> {
    this.spans.endLine()
    this.motion.end()
    this.top.end()
    const { whole } = this.spans
    const { averageSpeed, moving, stopped } = this.motion
    if (whole === undefined) return {}
    return {
      startTime: utc(whole.start),
      endTime: utc(whole.end),
      // A clock that was set back repeats some times, and the line still took as long as its legs did.
      elapsedSeconds: Math.max(whole.end - whole.start, this.longestLine) / 1000,
      overlapSeconds: this.overlap / 1000 || undefined,
      ...(moving + stopped > 0 && {
        movingSeconds: moving / 1000,
        stoppedSeconds: stopped / 1000,
        averageSpeed,
        maxSpeed: Math.max(this.top.speed, averageSpeed)
      })
    }
  }
}
