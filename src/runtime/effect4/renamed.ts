/** What Effect 3 has under another name. */
import * as Context from "effect/Context"
import * as DateTime from "effect/DateTime"
import type * as Layer from "effect/Layer"

export { catch as catchAll, forkDetach as forkDaemon } from "effect/Effect"
export { hasInterrupts as isInterrupted } from "effect/Exit"
export { fromNullishOr as optionOf } from "effect/Option"
export { make as makeSemaphore } from "effect/Semaphore"

const scratch = new Date(0)

/** The instant so many milliseconds after 1970. A new `Date` each time would take twice as long. */
export const utc = (millis: number): DateTime.Utc => {
  scratch.setTime(millis)
  return DateTime.fromDateUnsafe(scratch)
}

/** The milliseconds since 1970 of a time, if there is one. */
export function millisOf(time: DateTime.DateTime): number
export function millisOf(time: DateTime.DateTime | undefined): number | undefined
export function millisOf(time: DateTime.DateTime | undefined): number | undefined {
  return time?.epochMilliseconds
}

/** A service that has a default. Effect 4 needs no `Id` for it, since no program has to provide it. */
export type Reference<_Id, Service> = Context.Reference<Service>
export type ReferenceLayer<_Id> = Layer.Layer<never>

export const reference = <Id, Service>(key: string, defaultValue: () => Service): Reference<Id, Service> =>
  Context.Reference(key, { defaultValue })

/** A service that a program must provide. */
export type ServiceKey<Id, Service> = Context.Service<Id, Service>
export const serviceKey = <Id, Service>(key: string): ServiceKey<Id, Service> => Context.Service<Id, Service>(key)
