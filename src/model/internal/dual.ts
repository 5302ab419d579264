/**
 * Makes functions with optional options work in `pipe`, where counting arguments cannot tell the forms apart, and makes
 * a bad argument fail in the way that the function's result does.
 */
import { dual } from "effect/Function"
import * as Predicate from "effect/Predicate"
import { isStream } from "#runtime/streams"
import { InvalidValue } from "../GpxError.js"
import { checkOptionalOptions, refuse } from "./arguments.js"
import { isRecord } from "./updates.js"

/** A function of a subject and optional options, which also works in `pipe`, with options or with none. */
export interface WithOptions<Subject, Options, Result> {
  (self: Subject, options?: Options): Result
  (options?: Options): (self: Subject) => Result
  // TypeScript infers from the last overload when the function is passed as a value.
  (self: Subject): Result
}

/** What a function works on. `expected` completes "must be …". */
export interface Subject {
  readonly expected: string
  readonly is: (value: unknown) => boolean
}

/** A subject that is known by any of some fields, since plain JavaScript may have left the others out. */
export const having = (expected: string, ...fields: ReadonlyArray<string>): Subject => ({
  expected,
  is: (value) => fields.some((field) => Predicate.hasProperty(value, field))
})

export const DOCUMENT: Subject = {
  expected: "a GPX document",
  // GeoJSON may have any of these fields too, but it always has a type.
  is: (value) =>
    isRecord(value) &&
    ("tracks" in value ||
      (!("type" in value) && ["routes", "waypoints", "metadata", "creator"].some((it) => it in value)))
}

export const STREAM: Subject = { expected: "a Stream", is: isStream }
export const TEXT: Subject = { expected: "a string", is: Predicate.isString }

export const OBJECT: Subject = { expected: "an object", is: (value) => typeof value === "object" && value !== null }
export const LIST: Subject = { expected: "a list", is: Predicate.isIterable }

export const checkSubject = <A>(name: string, value: A, { expected, is }: Subject): A =>
  is(value) ? value : refuse(name, expected, value)

/** Lists the options of a type, so that the compiler notices one that is missing. */
export type OptionNames<Options> = { readonly [Name in keyof Options]-?: true }

const isPlain = (value: object): boolean => Reflect.getPrototypeOf(Reflect.getPrototypeOf(value) ?? value) === null

/** Whether a value is absent, empty, or has one of some options. */
export const areOptions = (value: unknown, names: object): boolean =>
  value === undefined ||
  (isRecord(value) &&
    (Object.keys(names).some((name) => name in value) || (Object.keys(value).length === 0 && isPlain(value))))

/** Makes a result that fails, as `Effect.fail` and `Either.left` do. */
export type Fail = (error: InvalidValue) => unknown

/** Makes a function give the `InvalidValue` that it would throw as a result that fails. */
export const catchInvalid = <F extends (...args: never) => unknown>(
  fail: Fail,
  body: F,
  check?: (args: ReadonlyArray<unknown>) => void
): F =>
  // It takes the same arguments, and gives the same kind of result. A few released types have no place for the error,
  // and to add one would break the programs that name those types.
  ((...args: never) => {
    try {
      check?.(args)
      return body(...args)
    } catch (error) {
      if (error instanceof InvalidValue) return fail(error)
      throw error
    }
  }) as F

/** Makes a function fail, by `fail`, unless its first arguments are these kinds of thing. */
export const checkingArguments = <F extends (...args: never) => unknown>(
  kinds: ReadonlyArray<Subject>,
  fail: Fail,
  body: F
): F => catchInvalid(fail, body, (args) => kinds.forEach((kind, i) => checkSubject(`Argument ${i + 1}`, args[i], kind)))

type Body = (self: never, options: never) => unknown

/** A dual that never guesses: what is neither the subject nor options is refused, by `fail` if there is one. */
export const withOptions = <Signature extends Body, Direct extends Body>(
  subject: Subject,
  names: OptionNames<NonNullable<Parameters<Direct>[1]>>,
  body: Direct,
  fail?: Fail
): Signature => {
  const checked: Body = (self, options) => {
    if (options !== undefined) checkOptionalOptions(options)
    return body(checkSubject("The first argument", self, subject), options)
  }
  const isDirect = (args: IArguments): boolean => args.length > 1 || subject.is(args[0]) || !areOptions(args[0], names)
  return dual<Signature, Body>(isDirect, fail === undefined ? checked : catchInvalid(fail, checked))
}
