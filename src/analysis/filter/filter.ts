/**
 * The one place that decides which times, positions and elevations to believe. It judges a stretch of points at a time,
 * so its memory is constant, and it gives every point back in order.
 */
import type { Waypoint } from "../../model/Waypoint.js"
import { isUnsetTime } from "../../text/times.js"
import { isJourney, judgeOrder } from "./clocks.js"
import { judgeElevations } from "./elevations.js"
import { smoothHeights } from "./heights.js"
import { judgePositions } from "./positions.js"
import { runsOf, Sample } from "./sample.js"
import { judgeZeros } from "./zeros.js"

/** Whether to use the filter. */
export interface FilterOptions {
  /** With `true`, no position or elevation is passed over as a stray, and nothing is smoothed. */
  readonly raw?: boolean | undefined
}

/** What the filter is told by those who know more than one point at a time. */
export interface FilterSettings extends FilterOptions {
  /** The milliseconds between two times past which they are from different clocks. */
  readonly maxJump?: number | undefined
  /** Whether every point is at 0,0, as on a trainer, so that this makes none a stray. */
  readonly isIndoors?: boolean | undefined
}

export const DEFAULT_MAX_JUMP: number = 365 * 86_400_000

/** The points of a route were placed by hand, so its positions are not judged by its times. */
export type LineKind = "track" | "route"

/** How many samples are judged together, and how many of those at each side are context only. */
const STRETCH = 4096
const MARGIN = 256

const isBelieved = (sample: Sample): boolean => !sample.isStray
const hasTime = (sample: Sample): boolean => !Number.isNaN(sample.time)

export class Filter<Tag> {
  private line = 0
  /** The latest samples that were given back and believed, and those that wait. */
  private past: ReadonlyArray<Sample> = []
  private held: Array<Sample<Tag>> = []
  private hasSetClock = false
  private clock = 0
  private lastTime = NaN
  private readonly maxJump: number

  constructor(
    private readonly kind: LineKind,
    private readonly settings: FilterSettings,
    private readonly accept: (sample: Sample<Tag>) => void
  ) {
    this.maxJump = settings.maxJump ?? DEFAULT_MAX_JUMP
  }

  /** Starts a new segment or route. */
  startLine(): void {
    this.line++
  }

  add(point: Waypoint, tag: Tag): void {
    if (this.held.push(new Sample(point, this.line, tag)) === STRETCH + MARGIN) this.release(STRETCH)
  }

  /** Gives back the points that it still holds. */
  end(): void {
    this.release(this.held.length)
  }

  private release(count: number): void {
    const { held } = this
    this.judge([...this.past, ...held])
    const released = held.slice(0, count)
    // The rest were judged without what follows them, so they start afresh.
    this.held = held.slice(count).map(({ line, point, tag }) => new Sample(point, line, tag))
    this.past = [...this.past, ...released.filter((it) => !it.isStray && !it.hasStrayElevation)].slice(-MARGIN)
    for (const sample of released) {
      sample.isSettled = true
      if (!sample.isStray && hasTime(sample) && !sample.hasMadeUpTime) {
        if (!(sample.time >= this.lastTime && sample.time - this.lastTime <= this.maxJump)) this.clock++
        sample.clock = this.clock
        this.lastTime = sample.time
      }
      this.accept(sample)
    }
  }

  private judge(stretch: ReadonlyArray<Sample>): void {
    const { isIndoors, raw } = this.settings
    if (!raw && !isIndoors) judgeZeros(stretch)
    const samples = stretch.filter(isBelieved)
    // A clock that was never set counts only if there is no other.
    this.hasSetClock ||= samples.some((it) => hasTime(it) && !isUnsetTime(it.time))
    if (this.hasSetClock) for (const it of samples) if (!it.isSettled && isUnsetTime(it.time)) it.time = NaN
    if (raw) return
    for (const line of runsOf(samples, (a, b) => a.line === b.line)) {
      if (this.kind === "track") {
        judgeOrder(line.filter(hasTime), this.maxJump)
        judgePositions(line)
      } else if (!isJourney(line)) for (const it of line) if (!it.isSettled) it.hasMadeUpTime = true
      const believed = line.filter(isBelieved)
      judgeElevations(believed)
      smoothHeights(believed)
    }
  }
}
