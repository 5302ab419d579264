/** Reads and writes an extension of your own through your own Schema. */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import { encodedShapes } from "#runtime/schemaShape"
import type { SchemaShape } from "../runtime/schemaTypes.js"
import { parseLooseNumber, printDecimal } from "../text/numbers.js"
import { isBlank } from "../text/strings.js"
import * as Extension from "./Extension.js"
import { InvalidValue } from "./GpxError.js"
import { invalidValue } from "./internal/checks.js"
import { isRecord } from "./internal/updates.js"

/** An element's name, and the schema of what it holds. */
export interface ExtensionSchema<A, I> {
  readonly name: Extension.Name
  readonly schema: Schema.Schema<A, I>
}

/**
 * Ties a schema to an element. On the schema's encoded side, a string, number or boolean is an element's text, and a
 * struct's fields are its children in the same namespace, with an array for a child that repeats. The field `@id` is
 * the attribute `id`, and `#text` is the text of an element that has attributes too.
 */
export const make = <A, I>(name: Extension.Name, schema: Schema.Schema<A, I>): ExtensionSchema<A, I> => ({
  name,
  schema
})

/** Text as the kind of value that the schema wants. If it wants none that fits, the schema says so. */
const scalarOf = (text: string, shapes: ReadonlyArray<SchemaShape>): unknown => {
  const kinds = shapes.map((it) => (it.kind === "literal" ? typeof it.value : it.kind))
  if (kinds.includes("string")) return text
  if (kinds.includes("boolean") && /^\s*(true|false|0|1)\s*$/.test(text)) return /true|1/.test(text)
  const number = parseLooseNumber(text)
  return kinds.includes("number") && Number.isFinite(number) ? number : text
}

const plainOf = (element: Extension.Extension, shapes: ReadonlyArray<SchemaShape>): unknown => {
  const fields = shapes.flatMap((shape) => (shape.kind === "struct" ? shape.fields : []))
  const text = Extension.textContent(element)
  if (fields.length === 0) return scalarOf(text, shapes)
  const entries = fields.flatMap(({ isOptional, name: key, shapes }): Array<readonly [string, unknown]> => {
    if (key === "#text") return isOptional && isBlank(text) ? [] : [[key, scalarOf(text, shapes())]]
    if (key.startsWith("@"))
      return Option.toArray(Extension.attribute(element, key.slice(1))).map((it) => [key, scalarOf(it, shapes())])
    const found = Extension.children(element).filter(Extension.is({ namespace: element.namespace, name: key }))
    const list = shapes().find((shape) => shape.kind === "array")
    if (list === undefined) return found.slice(0, 1).map((child) => [key, plainOf(child, shapes())])
    const items = found.map((child, i) => plainOf(child, list.item(i)))
    return isOptional && items.length === 0 ? [] : [[key, items]]
  })
  return Object.fromEntries(entries)
}

type Encoding<A> = Either.Either<A, InvalidValue>

const textOf = (value: unknown): Encoding<string> => {
  if (typeof value === "number" && Number.isFinite(value)) return Either.right(printDecimal(value))
  return typeof value === "string" || typeof value === "boolean"
    ? Either.right(String(value))
    : Either.left(
        new InvalidValue({ message: `Expected a string, a finite number or a boolean, not ${String(value)}` })
      )
}

const elementOf = (name: Extension.Name, value: unknown): Encoding<Extension.Extension> =>
  Either.gen(function* () {
    if (!isRecord(value)) return yield* Extension.text(name, yield* textOf(value))
    const attributes: Array<readonly [string, string]> = []
    const nodes: Array<Extension.Extension | string> = []
    for (const [key, field] of Object.entries(value)) {
      if (field === undefined) continue
      if (key.startsWith("@")) attributes.push([key.slice(1), yield* textOf(field)])
      else if (key === "#text") nodes.push(yield* textOf(field))
      else for (const item of [field].flat()) nodes.push(yield* elementOf({ ...name, name: key }, item))
    }
    return yield* Extension.mixed(name, nodes, Object.fromEntries(attributes))
  })

/** Decodes a part's first extension of this name. It is none if there is none, and fails if that one does not fit. */
export const get: {
  <A, I>(definition: ExtensionSchema<A, I>): (part: Extension.Holder) => Either.Either<Option.Option<A>, InvalidValue>
  <A, I>(part: Extension.Holder, definition: ExtensionSchema<A, I>): Either.Either<Option.Option<A>, InvalidValue>
} = dual(2, <A, I>(part: Extension.Holder, { name, schema }: ExtensionSchema<A, I>) =>
  Option.match(Extension.find(part, name), {
    onNone: () => Either.right(Option.none()),
    onSome: (element) =>
      Schema.decode(schema)(plainOf(element, encodedShapes(schema))).pipe(
        Either.mapLeft(invalidValue),
        Either.map(Option.some)
      )
  })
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
} = dual(3, <P extends Extension.Holder, A, I>(part: P, { name, schema }: ExtensionSchema<A, I>, value: A) =>
  Schema.encode(schema)(value).pipe(
    Either.mapLeft(invalidValue),
    Either.flatMap((encoded) => elementOf(name, encoded)),
    Either.map((element) => {
      const { extensions = [] } = part
      const index = extensions.findIndex(Extension.is(name))
      return index === -1 ? Extension.add(part, element) : Extension.replaceAll(part, extensions.with(index, element))
    })
  )
)
