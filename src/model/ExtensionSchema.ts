/** Reads and writes an extension of your own through your own Schema. */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import { encodedShapes } from "#runtime/schemaShape"
import * as Extension from "./Extension.js"
import type { InvalidValue } from "./GpxError.js"
import { invalidValue } from "./internal/checks.js"
import { having, OBJECT, checkingArguments } from "./internal/dual.js"
import { exactElementOf, plainOf } from "./internal/plainElements.js"

const DEFINITION = having("the result of ExtensionSchema.make", "schema")

/** An element's name, and the schema of what it holds. */
export interface ExtensionSchema<A, I> {
  readonly name: Extension.Name
  readonly schema: Schema.Schema<A, I>
}

/**
 * Ties a schema to an element. On the schema's encoded side, a string, number or boolean is an element's text, and a
 * struct's fields are its children in the same namespace, with an array for a child that repeats. The field `@id` is
 * the attribute `id`, and `#text` is the text of an element that has attributes too. Unions, enums and
 * records work as well. Where the XML alone would read back as another value, an attribute holds the exact one.
 *
 * @example
 * ```ts
 * import { Either, Option, Schema } from "effect"
 * import { Extension, ExtensionSchema, Waypoint } from "effect-gpx"
 *
 * const Beds = ExtensionSchema.make(Extension.namespace("https://example.org/acme", "acme")("beds"), Schema.Int)
 * const hut = Either.getOrThrow(ExtensionSchema.set(Waypoint.unsafeMake([47.3, 11.4]), Beds, 24))
 * console.log(Option.getOrThrow(Either.getOrThrow(ExtensionSchema.get(hut, Beds))) + 1) // => 25
 * ```
 */
export const make = <A, I>(name: Extension.Name, schema: Schema.Schema<A, I>): ExtensionSchema<A, I> => ({
  name,
  schema
})

/** Decodes a part's first extension of this name. It is none if there is none, and fails if that one does not fit. */
export const get: {
  <A, I>(definition: ExtensionSchema<A, I>): (part: Extension.Holder) => Either.Either<Option.Option<A>, InvalidValue>
  <A, I>(part: Extension.Holder, definition: ExtensionSchema<A, I>): Either.Either<Option.Option<A>, InvalidValue>
} = dual(
  2,
  checkingArguments(
    [OBJECT, DEFINITION],
    Either.left,
    <A, I>(part: Extension.Holder, { name, schema }: ExtensionSchema<A, I>) =>
      Option.match(Extension.find(part, name), {
        onNone: () => Either.right(Option.none()),
        onSome: (element) =>
          Schema.decode(schema)(plainOf(element, encodedShapes(schema))).pipe(
            Either.mapLeft(invalidValue),
            Either.map(Option.some)
          )
      })
  )
)

/** Encodes a value as an extension of a part, in place of the first of that name or else after the others. */
export const set: {
  <A, I>(
    definition: ExtensionSchema<A, I>,
    value: A
  ): <P extends Extension.Holder>(part: P) => Either.Either<P, InvalidValue>
  <P extends Extension.Holder, A, I>(
    part: P,
    definition: ExtensionSchema<A, I>,
    value: A
  ): Either.Either<P, InvalidValue>
} = dual(
  3,
  checkingArguments(
    [OBJECT, DEFINITION],
    Either.left,
    <P extends Extension.Holder, A, I>(part: P, { name, schema }: ExtensionSchema<A, I>, value: A) =>
      Schema.encode(schema)(value).pipe(
        Either.mapLeft(invalidValue),
        Either.flatMap((encoded) => exactElementOf(name, encoded, encodedShapes(schema))),
        Either.map((element) => {
          const { extensions = [] } = part
          const index = extensions.findIndex(Extension.is(name))
          return index === -1
            ? Extension.add(part, element)
            : Extension.replaceAll(part, extensions.with(index, element))
        })
      )
  )
)
