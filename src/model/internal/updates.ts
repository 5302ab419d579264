/** Helpers for copying a part with one field changed. */
import { dual } from "effect/Function"

/** An update that also works in `pipe`. */
export interface Update<A, V> {
  (value: V): (self: A) => A
  (self: A, value: V): A
}

/** A copy with a field that the original may lack. V8 gives a spread that adds a field up to three times the memory. */
export const withField = <A extends object, K extends keyof A>(self: A, key: K, value: A[K]): A => {
  const copy: A = Object.assign({}, self)
  copy[key] = value
  return copy
}

/** The update that sets a field. */
export const setter = <A extends object, K extends keyof A>(key: K): Update<A, NonNullable<A[K]>> =>
  dual(2, (self: A, value: A[K]): A => withField(self, key, value))

/** A copy without an optional field. */
export const without = <A extends object>(self: A, key: keyof A): A => {
  if (!(key in self)) return self
  const copy = { ...self }
  delete copy[key]
  return copy
}

/** A copy without any of these optional fields, which the part need not have. */
export const withoutFields = <A extends object>(self: A, keys: ReadonlyArray<string>): A => {
  if (!keys.some((key) => key in self)) return self
  const copy = { ...self }
  for (const key of keys) Reflect.deleteProperty(copy, key)
  return copy
}

/** A copy without the fields that are `undefined`. */
export const defined = <A extends object>(fields: A): A => {
  const copy = { ...fields }
  for (const key in copy) if (copy[key] === undefined) delete copy[key]
  return copy
}

/** Whether a value is an object with named fields, and not an array. */
export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === "object" && value !== null && !Array.isArray(value)
