/** Plain values as elements, and elements as the plain values that a schema wants. */
import * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import { optionOf } from "#runtime/renamed"
import type { SchemaShape } from "../../runtime/schemaTypes.js"
import { parseLooseNumber, printDecimal } from "../../text/numbers.js"
import { isBlank } from "../../text/strings.js"
import * as Extension from "../Extension.js"
import { InvalidValue } from "../GpxError.js"
import { isRecord, without } from "./updates.js"

type Shapes = ReadonlyArray<SchemaShape>
type Struct = Extract<SchemaShape, { kind: "struct" }>

/** A value, and the count of the ways in which the XML does not fit the shape that it was read as. */
type Read = readonly [value: unknown, misfits: number]

const bestOf = (reads: ReadonlyArray<Read>, otherwise: Read): Read =>
  reads.reduce((best, it) => (it[1] < best[1] ? it : best), otherwise)

const scalarAs = (text: string, kind: string): unknown => {
  if (kind === "string") return text
  if (kind === "boolean") return /^\s*(true|false|0|1)\s*$/.test(text) ? /true|1/.test(text) : undefined
  return kind === "number" && Number.isFinite(parseLooseNumber(text)) ? parseLooseNumber(text) : undefined
}

/** Where text fits several kinds, the first of these counts. A boolean is never written as a digit. */
const PREFERENCE = ["literal", "string", "number", "boolean"]

/** Text as the kind of value that the schema wants. If it wants none that fits, the schema says so. */
const scalarOf = (text: string, shapes: Shapes): Read => {
  for (const shape of PREFERENCE.flatMap((kind) => shapes.filter((it) => it.kind === kind))) {
    const value = scalarAs(text, shape.kind === "literal" ? typeof shape.value : shape.kind)
    if (value !== undefined && (shape.kind !== "literal" || value === shape.value)) return [value, 0]
  }
  return [text, 1]
}

const ownText = ({ content }: Extension.Extension): string =>
  typeof content === "string" ? content : content.filter((node) => typeof node === "string").join("")

const childrenAs = (found: ReadonlyArray<Extension.Extension>, shapes: Shapes): Read | undefined => {
  const lists = shapes.flatMap((shape): Array<Read> => {
    const items = shape.kind === "array" ? found.map((child, i) => read(child, shape.item(i))) : undefined
    return items === undefined
      ? []
      : [[items.map(([value]) => value), items.reduce((sum, [, misfits]) => sum + misfits, 0)]]
  })
  const [first] = found
  if (first === undefined || shapes.every(({ kind }) => kind === "array")) return lists[0] && bestOf(lists, lists[0])
  const [value, misfits] = read(first, shapes)
  return bestOf(lists, [value, misfits + found.length - 1])
}

const structOf = (element: Extension.Extension, { fields, rest }: Struct): Read => {
  const byName = new Map<string, Array<Extension.Extension>>()
  for (const child of Extension.children(element).filter(({ namespace }) => namespace === element.namespace)) {
    if (byName.get(child.name)?.push(child) === undefined) byName.set(child.name, [child])
  }
  const text = ownText(element)
  const attributes = (element.attributes ?? [])
    .filter(({ namespace }) => namespace === "")
    .map(({ name }) => `@${name}`)
  const present = [...attributes, ...(isBlank(text) ? [] : ["#text"]), ...byName.keys()]
  const others = present.filter((key) => !fields.some(({ name }) => name === key))
  const wanted = [
    ...fields,
    ...(rest === undefined ? [] : others.map((name) => ({ name, isOptional: true, shapes: rest })))
  ]
  let misfits = rest === undefined ? others.length : 0
  const entries = wanted.flatMap(({ isOptional, name, shapes }) => {
    if (isOptional && !present.includes(name)) return []
    const source = name === "#text" ? text : Option.getOrUndefined(Extension.attribute(element, name.slice(1)))
    const found = !/^[#@]/.test(name)
      ? childrenAs(byName.get(name) ?? [], shapes())
      : source === undefined
        ? undefined
        : scalarOf(source, shapes())
    misfits += found?.[1] ?? 1
    return found === undefined ? [] : [[name, found[0]] as const]
  })
  return [Object.fromEntries(entries), misfits]
}

/** Of the members of a union, the one that fits best counts. */
const read = (element: Extension.Extension, shapes: Shapes): Read => {
  const structs = shapes.flatMap((shape) => (shape.kind === "struct" ? [structOf(element, shape)] : []))
  const [value, misfits] = scalarOf(Extension.textContent(element), shapes)
  const hasParts = typeof element.content !== "string" || element.attributes !== undefined
  return bestOf(structs, [value, misfits > 0 && structs.length > 0 ? Infinity : misfits + Number(hasParts)])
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
    // A `Date` or a `Map` has no fields to write, so it is refused like any other value that is not text.
    if (!isRecord(value) || Object.prototype.toString.call(value) !== "[object Object]")
      return yield* Extension.text(name, yield* textOf(value))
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

/**
 * XML cannot tell 5 from "5", or an empty list from none. Where that matters, this attribute holds the value as JSON.
 */
const EXACT = { namespace: "urn:effect-gpx:exact", prefix: "exact", name: "json" }

const parseJson = Option.liftThrowable((text: string): unknown => JSON.parse(text))

const withSortedKeys = (value: unknown): string =>
  JSON.stringify(value, (_, it: unknown) =>
    isRecord(it) ? Object.fromEntries(Object.entries(it).sort(([a], [b]) => (a < b ? -1 : 1))) : it
  )

/** The value in an element. */
export const plainOf = (element: Extension.Extension, shapes: Shapes): unknown => {
  const exact = Option.flatMap(optionOf(element.attributes?.find(Extension.is(EXACT))), ({ value }) => parseJson(value))
  if (Option.isNone(exact)) return read(element, shapes)[0]
  // Another program may have changed the element and left the attribute as it was.
  const expected = Either.getOrUndefined(elementOf(element, exact.value))
  const bare = { ...element, attributes: element.attributes?.filter((it) => !Extension.is(it, EXACT)) }
  const plain = read(bare.attributes?.length === 0 ? without(bare, "attributes") : bare, shapes)[0]
  return expected !== undefined && withSortedKeys(read(expected, shapes)[0]) === withSortedKeys(plain)
    ? exact.value
    : plain
}

/** An element from which {@link plainOf} gives this value again. */
export const exactElementOf = (name: Extension.Name, value: unknown, shapes: Shapes): Encoding<Extension.Extension> =>
  Either.map(elementOf(name, value), (element) =>
    withSortedKeys(read(element, shapes)[0]) === withSortedKeys(value)
      ? element
      : { ...element, attributes: [...(element.attributes ?? []), { ...EXACT, value: JSON.stringify(value) }] }
  )
