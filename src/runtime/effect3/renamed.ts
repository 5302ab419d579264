/** What Effect 4 has under another name. */
import * as Context from "effect/Context"
import * as DateTime from "effect/DateTime"
import type * as Layer from "effect/Layer"

export { catchAll, forkDaemon, makeSemaphore } from "effect/Effect"
export { isInterrupted } from "effect/Exit"
export { fromNullable as optionOf } from "effect/Option"

const scratch = new Date(0)

/** The instant so many milliseconds after 1970. A new `Date` each time would take twice as long. */
export const utc = (millis: number): DateTime.Utc => {
  scratch.setTime(millis)
  return DateTime.unsafeFromDate(scratch)
}

/** The milliseconds since 1970 of a time, if there is one. */
export function millisOf(time: DateTime.DateTime): number
export function millisOf(time: DateTime.DateTime | undefined): number | undefined
export function millisOf(time: DateTime.DateTime | undefined): number | undefined {
  return time?.epochMillis
}

/** A service that has a default. `Id` is what a layer of it provides. */
export type Reference<Id, Service> = Context.Reference<Id, Service>
export type ReferenceLayer<Id> = Layer.Layer<Id>

export const reference = <Id, Service>(key: string, defaultValue: () => Service): Reference<Id, Service> =>
  Context.Reference<Id>()(key, { defaultValue })

/** A service that a program must provide. */
export type ServiceKey<Id, Service> = Context.Tag<Id, Service>
export const serviceKey = <Id, Service>(key: string): ServiceKey<Id, Service> => Context.GenericTag<Id, Service>(key)
