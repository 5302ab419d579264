/** Inside a synchronous loop a typed error is thrown. These turn it back into a value at the loop's edge. */
import * as Errors from "../model/GpxError.js"
import type { Machine, Batches } from "../runtime/machine.js"

const instanceOfAny =
  <E>(classes: ReadonlyArray<new (...args: never) => E>) =>
  (error: unknown): error is E =>
    classes.some((it) => error instanceof it)

export const isReadError: (error: unknown) => error is Errors.ReadError = instanceOfAny<Errors.ReadError>([
  Errors.InvalidXml,
  Errors.NotGpx,
  Errors.InvalidCoordinate,
  Errors.InvalidValue,
  Errors.MissingAttribute,
  Errors.UnexpectedElement,
  Errors.LimitExceeded,
  Errors.ValidationError
])

export const isWriteError: (error: unknown) => error is Errors.WriteError = instanceOfAny<Errors.WriteError>([
  Errors.InvalidCoordinate,
  Errors.InvalidValue,
  Errors.ValidationError,
  Errors.EventOrderError
])

/** The steps of some work, which end with the error that it throws if that is an expected one. */
export function* catching<O, E>(work: Batches<O, never>, isExpected: (error: unknown) => error is E): Batches<O, E> {
  try {
    return yield* work
  } catch (error) {
    if (isExpected(error)) return error
    throw error
  }
}

/** Makes a machine, or one that fails at once if an option is bad. */
export const checkingOptions = <I, O, E>(make: () => Machine<I, O, E>): Machine<I, O, E | Errors.InvalidValue> => {
  try {
    return make()
  } catch (error) {
    if (!(error instanceof Errors.InvalidValue)) throw error
    const fail = function* (): Batches<O, Errors.InvalidValue> {
      yield []
      return error
    }
    return { write: fail, end: fail }
  }
}
