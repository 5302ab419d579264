/** The parts of Schema that the model is built from. */
import type * as Brand from "effect/Brand"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import * as S from "effect/Schema"
import type { LiteralValue } from "effect/SchemaAST"
import * as Getter from "effect/SchemaGetter"
import * as Issues from "effect/SchemaIssue"
import * as Parser from "effect/SchemaParser"
import {
  ISO_TIME,
  type Labels,
  type NumberRange,
  type SchemaFault,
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
  type Codec as Schema,
  Finite as Number,
  Int,
  mutable,
  NullOr,
  String,
  Struct,
  suspend,
  TaggedError,
  TaggedStruct,
  Unknown
} from "effect/Schema"

/** The type of a struct with these fields. */
export type Fields<F extends S.Struct.Fields> = StructOf<{ [K in keyof F]: F[K]["Type"] }>

/** The type of its encoding. */
export type EncodedFields<F extends S.Struct.Fields> = StructOf<{ [K in keyof F]: F[K]["Encoded"] }>

export const Defect: S.Codec<unknown, unknown> = S.Defect()

export type Literal<Words extends ReadonlyArray<LiteralValue>> = S.Literals<Words>

export const Literal = <const Words extends ReadonlyArray<LiteralValue>>(...words: Words): Literal<Words> =>
  S.Literals(words)

export const Union = <Members extends ReadonlyArray<S.Top>>(...members: Members): S.Union<Members> => S.Union(members)

export const Record = <V extends S.Top>({ key, value }: { key: S.String; value: V }): S.$Record<S.String, V> =>
  S.Record(key, value)

export type optional<Inner extends S.Top> = S.decodeTo<S.optional<S.toType<Inner>>, S.optional<Inner>>

/**
 * A field that is `undefined` is left out when it is encoded. The JSON codec would write `null`, which Effect 3
 * refuses.
 */
export const optional = <A, I>(schema: S.Codec<A, I>): optional<S.Codec<A, I>> =>
  S.optional(schema).pipe(
    S.decodeTo(S.optional(S.toType(schema)), {
      decode: Getter.passthrough(),
      encode: Getter.transformOptional(Option.filter((value) => value !== undefined))
    })
  )

/** Gives a schema its name and description. */
export const labelled = <A, I>(schema: S.Codec<A, I>, labels: Labels): S.Codec<A, I> => schema.annotate({ ...labels })

/** The schema of one of some words, which lists them in `literals`. */
export const oneOf = <const Words extends readonly [string, ...Array<string>]>(
  words: Words,
  labels: Labels
): Literal<[...Words]> => S.Literals<[...Words]>([...words]).annotate({ ...labels })

/** An optional field with a description. */
export const described = <A, I>(schema: S.Codec<A, I>, description: string): optional<S.Codec<A, I>> =>
  optional(schema.annotateKey({ description })).annotateKey({ description })

const expecting = (expected: string): Readonly<globalThis.Record<string, string>> => ({
  [EXPECTED]: expected,
  expected
})

/** The numbers of a range, with bounds that Arbitrary and JSON Schema can read. */
export const numberIn = ({ expected, isInteger, isOpen, max, min }: NumberRange): S.Codec<number> => {
  const notes = expecting(expected)
  const bounds =
    max === Number.MAX_VALUE ? [] : [S.isBetween({ minimum: min, maximum: max, exclusiveMaximum: isOpen }, notes)]
  return S.Number.annotate({ ...notes, description: expected }).check(
    isInteger ? S.isInt(notes) : S.isFinite(notes),
    ...bounds
  )
}

/** Like {@link numberIn}, with a brand. */
export const brandedIn = <B extends string>(name: B, range: NumberRange): S.Codec<number & Brand.Brand<B>, number> =>
  // `S.brand` takes only a literal name, and a brand is nothing but a type.
  numberIn(range).annotate({ identifier: name }) as unknown as S.Codec<number & Brand.Brand<B>, number>

/** The strings that match a pattern. */
export const matching = (pattern: RegExp, expected: string, description: string): S.Codec<string> =>
  S.String.annotate({ ...expecting(expected), description }).check(S.isPattern(pattern, expecting(expected)))

/** Times, encoded as text. */
export const timeAs = ({ max, min, parse }: TimeFormat): S.Codec<DateTime.Utc, string> => {
  const isWritable = S.makeFilter(
    ({ epochMilliseconds }: DateTime.Utc) => epochMilliseconds >= min && epochMilliseconds <= max,
    {
      ...expecting(WRITABLE_TIME),
      arbitraryConstraint: { minimum: utc(min), maximum: utc(max), order: DateTime.Order }
    }
  )
  return S.String.annotate({ ...expecting(ISO_TIME), description: TIME_DESCRIPTION }).pipe(
    S.decodeTo(S.DateTimeUtc.annotate(expecting(WRITABLE_TIME)).check(isWritable), {
      decode: Getter.transformEffect((text: string, options) => {
        const millis = parse(text)
        return Number.isNaN(millis)
          ? Effect.fail(new Issues.InvalidValue(expecting(ISO_TIME), text, options))
          : Effect.succeed(utc(millis))
      }),
      encode: Getter.transform(DateTime.formatIso)
    })
  )
}

/**
 * Makes a schema's Arbitrary build each value from random choices. `choose(n)` gives a whole number below `n`. Only a
 * declaration can have an Arbitrary of its own, so this is one that leaves all else to the schema.
 */
export const generatedBy = <A, I>(
  schema: S.Codec<A, I>,
  build: (choose: (below: number) => number) => A
): S.Codec<A, I> =>
  S.declareConstructor<A, I>()(
    [schema],
    ([inner]) =>
      (input, _, options) =>
        Parser.decodeUnknownEffect(inner)(input, options),
    {
      toCodec: ([inner]) => S.link<I>()(inner, { decode: Getter.passthrough(), encode: Getter.passthrough() }),
      toCodecArbitrary: () =>
        S.link<A>()(S.Array(S.Int.check(S.isBetween({ minimum: 0, maximum: 719 }))), {
          decode: Getter.transform((choices) => {
            let next = 0
            return build((below) => (choices[next++] ?? 0) % below)
          }),
          encode: Getter.transform(() => [])
        })
    }
  )

type Checker<A> = (value: unknown) => Result.Result<A, ReadonlyArray<SchemaFault>>

const reporting =
  <A>(parse: (value: unknown) => Result.Result<A, Issues.Issue>): Checker<A> =>
  (value) =>
    Result.mapError(parse(value), (issue) => faultsOf(issue))

/** Decodes a value, or gives its first fault. */
export const decode = <A, I>(schema: S.Codec<A, I>): Checker<A> =>
  reporting(Parser.decodeUnknownResult(schema, { reportInput: true }))

/** Encodes a value, or gives its first fault. */
export const encode = <A, I>(schema: S.Codec<A, I>): Checker<I> =>
  reporting(Parser.encodeUnknownResult(schema, { reportInput: true }))

/** Checks a value that is already decoded, and gives all its faults. */
export const validate = <A, I>(schema: S.Codec<A, I>): Checker<A> =>
  reporting(Parser.decodeUnknownResult(S.toType(schema), { reportInput: true, errors: "all" }))
