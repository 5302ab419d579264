/** When some lines start and end, and where they overlap in time. */
import { isUnsetTime } from "../../text/times.js"
import { DEFAULT_MAX_JUMP } from "../filter/filter.js"
import type { Sample } from "../filter/sample.js"

/** Times in a row that are near enough to be from one calendar. */
interface Span<S> {
  readonly first: S
  start: number
  end: number
  count: number
}

/** With how many of the lines before it a line is compared. */
const REMEMBERED = 256

const isSet = (span: { readonly start: number }): boolean => !isUnsetTime(span.start)

export class Spans<S extends Sample = Sample> {
  /** The earliest and the latest time of all the lines that have ended. */
  whole: { readonly start: number; readonly end: number } | undefined
  private readonly earlier: Array<Span<S>> = []
  private best: Span<S> | undefined
  private current: Span<S> | undefined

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
    const isNear = (span?: Span<S>): span is Span<S> =>
      span !== undefined && time >= span.start - maxJump && time <= span.end + maxJump
    const span = isNear(best)
      ? best
      : isNear(this.current)
        ? this.current
        : { first: sample, start: time, end: time, count: 0 }
    span.start = Math.min(span.start, time)
    span.end = Math.max(span.end, time)
    span.count++
    this.current = span
    // A line starts and ends by the clock that has most of its points, of those that were set.
    if (best === undefined || (isSet(span) === isSet(best) ? span.count > best.count : isSet(span))) this.best = span
  }

  endLine(): void {
    const { best: span, earlier, whole } = this
    this.best = this.current = undefined
    if (span === undefined) return
    if (whole === undefined || (isSet(span) && !isSet(whole))) this.whole = span
    else if (isSet(span) === isSet(whole)) {
      this.whole = { start: Math.min(whole.start, span.start), end: Math.max(whole.end, span.end) }
    }
    if (span.first.hasMadeUpTime) return
    const shared = earlier.reduce(
      (most, it) => Math.max(most, Math.min(it.end, span.end) - Math.max(it.start, span.start)),
      0
    )
    if (shared > 0) this.onOverlap(span.first, shared)
    if (earlier.push(span) > REMEMBERED) earlier.shift()
  }
}
