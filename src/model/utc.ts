import * as DateTime from "effect/DateTime"
import { isWritableTime } from "../text/times.js"

interface Instant {
  epochMillis: number
}

function Utc(this: Instant, epochMillis: number): void {
  this.epochMillis = epochMillis
}
Utc.prototype = Reflect.getPrototypeOf(DateTime.unsafeFromDate(new Date(0)))

const isUtc = (time: unknown): time is DateTime.Utc => time instanceof Utc

/**
 * `DateTime.unsafeMake` for whole milliseconds. That one builds a `Date` and defines a hidden cache field, which
 * takes an eighth of the time of reading a point. Effect fills the field when it needs it.
 */
export const utc = (epochMillis: number): DateTime.Utc => {
  const time: unknown = Reflect.construct(Utc, [epochMillis])
  return isUtc(time) && isWritableTime(epochMillis) ? time : DateTime.unsafeFromDate(new Date(epochMillis))
}
