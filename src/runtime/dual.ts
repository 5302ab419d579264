/** Makes functions with optional options work in `pipe`, where counting arguments cannot tell the forms apart. */
import { dual } from "effect/Function"
import * as Predicate from "effect/Predicate"

/** A function of a subject and optional options, which also works in `pipe`. */
export interface WithOptions<Subject, Options, Result> {
  (self: Subject, options?: Options): Result
  (options?: Options): (self: Subject) => Result
}

/** Knows the subject by a field that it has and the options do not. */
export const withOptions = <Subject, Options, Result>(
  field: keyof Subject,
  body: (self: Subject, options?: Options) => Result
): WithOptions<Subject, Options, Result> => dual((args) => Predicate.hasProperty(args[0], field), body)
