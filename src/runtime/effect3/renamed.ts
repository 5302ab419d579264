/** What Effect 4 has under another name. */
import * as DateTime from "effect/DateTime"

export { catchAll, forkDaemon } from "effect/Effect"
export { isInterrupted } from "effect/Exit"
export { fromNullable as optionOf } from "effect/Option"

/** The instant so many milliseconds after 1970. */
export const utc = (millis: number): DateTime.Utc => DateTime.unsafeFromDate(new Date(millis))

/** The milliseconds since 1970 of a time, if there is one. */
export function millisOf(time: DateTime.DateTime): number
export function millisOf(time: DateTime.DateTime | undefined): number | undefined
export function millisOf(time: DateTime.DateTime | undefined): number | undefined {
  return time?.epochMillis
}
