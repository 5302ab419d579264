/** When some lines start and end, and where they overlap in time. */
import { isUnsetTime } from "../../text/times.js"
import { DEFAULT_MAX_JUMP } from "../filter/filter.js"
import type { Sample } from "../filter/sample.js"

/** Times in a row that are near enough to be from one calendar. */
interface Period<S> {
  readonly first: S
  start: number
  end: number
  count: number
}

/** With how many of the lines before it a line is compared. */
const REMEMBERED = 256

const isSet = (period: { readonly start: number }): boolean => !isUnsetTime(period.start)

export class Periods<S extends Sample = Sample> {
  /** The earliest and the latest time of all the lines that have ended. */
  whole: { readonly start: number; readonly end: number } | undefined
  private readonly earlier: Array<Period<S>> = []
  private best: Period<S> | undefined
  private current: Period<S> | undefined

  constructor(
    /** Is given the first sample of a line, and the milliseconds that it shares with an earlier line. */
    private readonly onOverlap: (first: S, millis: number) => void = () => {},
    private readonly maxJump: number = DEFAULT_MAX_JUMP
  ) {}

  add(sample: S): void {
    const { time } = sample
    if (sample.isStray || Number.isNaN(time)) return
    if (this.current?.first.line !== sample.line) this.endLine()
    const { best, maxJump } = this
    const isNear = (period?: Period<S>): period is Period<S> =>
      period !== undefined && time >= period.start - maxJump && time <= period.end + maxJump
    const period = isNear(best)
      ? best
      : isNear(this.current)
        ? this.current
        : { first: sample, start: time, end: time, count: 0 }
    period.start = Math.min(period.start, time)
    period.end = Math.max(period.end, time)
    period.count++
    this.current = period
    // A line starts and ends by the clock that has most of its points, of those that were set.
    if (best === undefined || (isSet(period) === isSet(best) ? period.count > best.count : isSet(period)))
      this.best = period
  }

  endLine(): void {
    const { best: period, earlier, whole } = this
    this.best = this.current = undefined
    if (period === undefined) return
    if (whole === undefined || (isSet(period) && !isSet(whole))) this.whole = period
    else if (isSet(period) === isSet(whole)) {
      this.whole = { start: Math.min(whole.start, period.start), end: Math.max(whole.end, period.end) }
    }
    if (period.first.hasMadeUpTime) return
    const shared = earlier.reduce(
      (most, it) => Math.max(most, Math.min(it.end, period.end) - Math.max(it.start, period.start)),
      0
    )
    if (shared > 0) this.onOverlap(period.first, shared)
    if (earlier.push(period) > REMEMBERED) earlier.shift()
  }
}
