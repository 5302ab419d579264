/** Makes functions with optional options work in `pipe`, where counting arguments cannot tell the forms apart. */
import { dual } from "effect/Function"
import * as Predicate from "effect/Predicate"

/** A function of a subject and optional options, which also works in `pipe`, with options or with none. */
export interface WithOptions<Subject, Options, Result> {
  (self: Subject, options?: Options): Result
  (options?: Options): (self: Subject) => Result
  // TypeScript infers from the last overload when the function is passed as a value.
  (self: Subject): Result
}

/** The fields that tell a document from options, even if plain JavaScript has left some out. */
export const DOCUMENT = ["tracks", "routes", "waypoints", "metadata", "creator"] as const

export const hasAnyOf = (value: unknown, fields: ReadonlyArray<PropertyKey>): boolean =>
  fields.some((field) => Predicate.hasProperty(value, field))

/** Knows the subject by the fields that it has and the options do not. */
export const withOptions = <Subject, Options, Result>(
  fields: ReadonlyArray<keyof Subject>,
  body: (self: Subject, options?: Options) => Result
): WithOptions<Subject, Options, Result> => dual((args) => args.length > 1 || hasAnyOf(args[0], fields), body)
