/** The parts of Schema that the model is built from. */
import type * as Brand from "effect/Brand"
import * as DateTime from "effect/DateTime"
import * as Either from "effect/Either"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import {
  ISO_TIME,
  type Labels,
  type NumberRange,
  type SchemaFault,
  shown,
  type StructOf,
  TIME_DESCRIPTION,
  type TimeFormat,
  WRITABLE_TIME
} from "../schemaTypes.js"
import { utc } from "./renamed.js"
import { EXPECTED, faultsOf } from "./schemaFaults.js"

export {
  Array,
  Boolean,
  Defect,
  Int,
  Literal,
  mutable,
  NullOr,
  Number,
  optional,
  Record,
  type Schema,
  String,
  Struct,
  suspend,
  TaggedError,
  TaggedStruct,
  Union,
  Unknown
} from "effect/Schema"

/** The type of a struct with these fields. */
export type Fields<F> = StructOf<{ [K in keyof F]: Schema.Schema.Type<F[K]> }>

/** The type of its encoding. */
export type EncodedFields<F> = StructOf<{ [K in keyof F]: Schema.Schema.Encoded<F[K]> }>

/** Gives a schema its name and description. */
export const labelled = <A, I>(schema: Schema.Schema<A, I>, labels: Labels): Schema.Schema<A, I> =>
  schema.annotations({ ...labels })

/** The schema of one of some words, which lists them in `literals`. */
export const oneOf = <const Words extends readonly [string, ...Array<string>]>(
  words: Words,
  labels: Labels
): Schema.Literal<[...Words]> => Schema.Literal(...words).annotations({ ...labels })

/** An optional field with a description. */
export const described = <A, I>(
  schema: Schema.Schema<A, I>,
  description: string
): Schema.optional<Schema.Schema<A, I>> => Schema.optional(schema).annotations({ description })

const expecting = (expected: string) => ({
  [EXPECTED]: expected,
  message: ({ actual }: ParseResult.ParseIssue) => ({
    message: `must be ${expected}, not ${shown(actual)}`,
    override: true
  })
})

/** The numbers of a range, with bounds that Arbitrary and JSON Schema can read. */
export const numberIn = ({ expected, has, isInteger, isOpen, max, min }: NumberRange): Schema.Schema<number> =>
  Schema.Number.pipe(
    Schema.filter(has, {
      ...expecting(expected),
      description: expected,
      jsonSchema: {
        type: isInteger ? "integer" : "number",
        ...(max === Number.MAX_VALUE ? {} : { minimum: min, [isOpen ? "exclusiveMaximum" : "maximum"]: max })
      },
      arbitrary: () => (fc) =>
        (isInteger ? fc.integer({ min, max }) : fc.double({ min, max, maxExcluded: isOpen, noNaN: true })).map(
          (value) => value + 0
        )
    })
  )

/** Like {@link numberIn}, with a brand. */
export const brandedIn = <B extends string>(
  name: B,
  range: NumberRange
): Schema.Schema<number & Brand.Brand<B>, number> => numberIn(range).pipe(Schema.brand(name, { identifier: name }))

/** The strings that match a pattern. */
export const matching = (pattern: RegExp, expected: string, description: string): Schema.Schema<string> =>
  Schema.String.pipe(Schema.pattern(pattern, { ...expecting(expected), description }))

/** Times, encoded as text. */
export const timeAs = ({ max, min, parse }: TimeFormat): Schema.Schema<DateTime.Utc, string> =>
  Schema.transformOrFail(
    Schema.String.annotations({ description: TIME_DESCRIPTION }),
    Schema.DateTimeUtcFromSelf.annotations({ [EXPECTED]: WRITABLE_TIME }).pipe(
      Schema.filter(({ epochMillis }) => epochMillis >= min && epochMillis <= max, {
        ...expecting(WRITABLE_TIME),
        arbitrary: () => (fc) => fc.integer({ min, max }).map(utc)
      })
    ),
    {
      decode: (text, _, ast) => {
        const millis = parse(text)
        return Number.isNaN(millis)
          ? ParseResult.fail(new ParseResult.Type(ast, text, `must be ${ISO_TIME}, not ${shown(text)}`))
          : ParseResult.succeed(utc(millis))
      },
      encode: (time) => ParseResult.succeed(DateTime.formatIso(time))
    }
  ).annotations({ [EXPECTED]: ISO_TIME })

/** Makes a schema's Arbitrary build each value from random choices. `choose(n)` gives a whole number below `n`. */
export const generatedBy = <A, I>(
  schema: Schema.Schema<A, I>,
  build: (choose: (below: number) => number) => A
): Schema.Schema<A, I> =>
  schema.annotations({
    arbitrary: () => (fc) =>
      fc.array(fc.nat(), { maxLength: 64, size: "max" }).map((choices) => {
        let next = 0
        return build((below) => (choices[next++] ?? 0) % below)
      })
  })

type Checker<A> = (value: unknown) => Either.Either<A, ReadonlyArray<SchemaFault>>

const reporting =
  <A>(parse: (value: unknown) => Either.Either<A, ParseResult.ParseIssue>): Checker<A> =>
  (value) =>
    Either.mapLeft(parse(value), faultsOf)

/** Decodes a value, or gives its first fault. */
export const decode = <A, I>(schema: Schema.Schema<A, I>): Checker<A> =>
  reporting(ParseResult.decodeUnknownEither(schema))

/** Encodes a value, or gives its first fault. */
export const encode = <A, I>(schema: Schema.Schema<A, I>): Checker<I> =>
  reporting(ParseResult.encodeUnknownEither(schema))

/** Checks a value that is already decoded, and gives all its faults. */
export const validate = <A, I>(schema: Schema.Schema<A, I>): Checker<A> =>
  reporting(ParseResult.validateEither(schema, { errors: "all" }))
