/** Times on a clock in some zone. */
import * as DateTime from "effect/DateTime"
import { millisOf, utc } from "#runtime/renamed"
import { isWritableTime, parseLooseTime } from "./times.js"

const QUARTER_HOUR = 900_000
const HOUR = 3_600_000

/** Whether a time that starts with its date has a zone of its own. */
export const namesZone = (text: string): boolean => /[T\s_].*(Z|UTC|GMT|[+-]\d)/i.test(text.trim())

/** Turns the times on a clock in one zone into instants. All are milliseconds, and the clock's are read as if UTC. */
export class LocalClock {
  private quarter = NaN
  private offset = 0

  constructor(private readonly zone: DateTime.TimeZone | undefined) {}

  /** A time that the clock showed twice is taken for the first, and one that it skipped for the hour after. */
  instantAt(clock: number): number {
    if (this.zone === undefined || !isWritableTime(clock)) return clock
    // Looking up a zone is slow, and every zone changes its offset on a quarter hour.
    const quarter = Math.floor(clock / QUARTER_HOUR)
    if (quarter !== this.quarter) {
      this.quarter = quarter
      this.offset = millisOf(DateTime.setZone(utc(clock), this.zone, { adjustForTimeZone: true })) - clock
    }
    return clock + this.offset
  }

  /**
   * Like `parseLooseTime`, but text that names no zone is on this clock. A time that the clock showed twice is taken
   * for the second if the first is before `previous`.
   */
  parse(text: string, previous = -Infinity): number {
    const millis = parseLooseTime(text)
    if (namesZone(text)) return millis
    const first = this.instantAt(millis)
    if (!(first < previous && previous - first <= 2 * HOUR)) return first
    const second = this.instantAt(millis + HOUR) - HOUR
    return second > first ? second : first
  }
}

/** Whether two instants are on different days in a zone. */
export const areOnDifferentDays = (a: number, b: number, zone: DateTime.TimeZone): boolean => {
  const dateOf = (millis: number): string => DateTime.formatIsoDate(DateTime.setZone(utc(millis), zone))
  return Math.floor(a / QUARTER_HOUR) !== Math.floor(b / QUARTER_HOUR) && dateOf(a) !== dateOf(b)
}
