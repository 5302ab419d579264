/** The foreign XML that GPX lets documents, metadata, points, routes, tracks and segments carry. */
import { dual } from "effect/Function"
import type * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import { optionOf } from "#runtime/renamed"
import * as Schema from "#runtime/Schema"
import { LOCAL_NAME } from "../xml/syntax.js"
import type { Attribute, Name } from "../xml/tree.js"
import type { InvalidValue } from "./GpxError.js"
import { invalidValue, orThrow } from "./internal/checks.js"
import { LIST, OBJECT, checkingArguments } from "./internal/dual.js"
import { UNQUALIFIED } from "./internal/namespaces.js"
import { without } from "./internal/updates.js"

export type { Attribute, Name }

/** An element with its namespace, its attributes and its content. */
export interface Extension extends Name {
  readonly attributes?: ReadonlyArray<Attribute> | undefined
  /** A string for text alone (`""` if empty), else the child elements, with strings between them if mixed. */
  readonly content: string | ReadonlyArray<Extension | string>
}

/** Any part of a document that can have extensions. */
export interface Holder {
  readonly extensions?: ReadonlyArray<Extension> | undefined
}

/** The namespace that the reader gives to extensions which have none of their own, such as a bare `<power>`. */
export const unqualified: string = UNQUALIFIED

const xmlName = (pattern: RegExp): Schema.Schema<string> =>
  Schema.matching(pattern, "an XML name with no colon", "An XML name with no colon")

// A function, so that bundlers can drop it along with the schema.
const nameFields = (): Record<keyof Name, Schema.Schema<string>> => ({
  namespace: Schema.labelled(Schema.String, { description: "The namespace URI, or the empty string for none" }),
  prefix: xmlName(new RegExp(`^$|${LOCAL_NAME.source}`)),
  name: xmlName(LOCAL_NAME)
})

/** Left to the schema, generated trees would be huge, and most would have names that clash. */
const generate = (choose: (below: number) => number, depth: number): Extension => {
  const pick = (...texts: ReadonlyArray<string>): string => texts[choose(texts.length)] ?? ""
  const children = depth === 0 ? 0 : choose(3)
  return {
    namespace: pick("urn:example:one", "urn:example:two"),
    prefix: pick("", "p", "q"),
    name: pick("a", "b", "c"),
    content:
      children === 0
        ? pick("", "text", " 42 ", `<&"'>`)
        : Array.from({ length: children }, () => generate(choose, depth - 1))
  }
}

/** The schema of an extension, which is its own JSON encoding. */
export const Extension: Schema.Schema<Extension> = Schema.labelled(
  Schema.generatedBy<Extension, Extension>(
    Schema.Struct({
      ...nameFields(),
      attributes: Schema.optional(Schema.Array(Schema.Struct({ ...nameFields(), value: Schema.String }))),
      content: Schema.Union(
        Schema.String,
        Schema.Array(
          Schema.Union(
            Schema.String,
            Schema.suspend(() => Extension)
          )
        )
      )
    }),
    (choose) => generate(choose, 2)
  ),
  { identifier: "Extension", description: "A foreign XML element" }
)

/** Attributes for a constructor. A record gives attributes in no namespace, which is the usual kind. */
export type Attributes = Readonly<Record<string, string>> | ReadonlyArray<Attribute>

/** Makes the names of one namespace: `const acme = Extension.namespace("urn:acme", "acme")`, then `acme("gear")`. */
export const namespace =
  (uri: string, prefix: string): ((name: string) => Name) =>
  (name) => ({ namespace: uri, prefix, name })

const isList = (attributes: Attributes): attributes is ReadonlyArray<Attribute> => Array.isArray(attributes)

/** Text and elements in any order. Neighbouring texts are joined, and the writer adds no layout among them. */
export const mixed: (
  name: Name,
  nodes: Iterable<Extension | string>,
  attributes?: Attributes
) => Either.Either<Extension, InvalidValue> = checkingArguments(
  [OBJECT, LIST],
  Either.left,
  ({ name, namespace, prefix }: Name, nodes: Iterable<Extension | string>, attributes: Attributes = []) => {
    const joined: Array<Extension | string> = []
    for (const node of nodes) {
      const last = joined.at(-1)
      if (typeof node === "string" && typeof last === "string") joined[joined.length - 1] = last + node
      else if (node !== "") joined.push(node)
    }
    const [first = ""] = joined
    const list = isList(attributes)
      ? attributes
      : Object.entries(attributes).map(([name, value]) => ({ namespace: "", prefix: "", name, value }))
    const content = joined.length <= 1 && typeof first === "string" ? first : joined
    const extension = { namespace, prefix, name, ...(list.length === 0 ? {} : { attributes: list }), content }
    return Either.mapLeft(Schema.validate(Extension)(extension), invalidValue)
  }
)

/** An element that holds only text. It fails for a name that XML does not allow. */
export const text = (name: Name, text: string, attributes?: Attributes): Either.Either<Extension, InvalidValue> =>
  mixed(name, [text], attributes)

/** An element that holds only elements. It fails for a name that XML does not allow. */
export const elements = (
  name: Name,
  children: Iterable<Extension>,
  attributes?: Attributes
): Either.Either<Extension, InvalidValue> => mixed(name, children, attributes)

/** Like {@link mixed}, but throws. */
export const unsafeMixed = (name: Name, nodes: Iterable<Extension | string>, attributes?: Attributes): Extension =>
  orThrow(mixed(name, nodes, attributes))

/** Like `text`, but throws. */
export const unsafeText = (name: Name, text: string, attributes?: Attributes): Extension =>
  unsafeMixed(name, [text], attributes)

/** Like {@link elements}, but throws. */
export const unsafeElements = (name: Name, children: Iterable<Extension>, attributes?: Attributes): Extension =>
  unsafeMixed(name, children, attributes)

/** The elements directly inside. */
export const children = (self: Extension): ReadonlyArray<Extension> =>
  typeof self.content === "string" ? [] : self.content.filter((node) => typeof node !== "string")

/** All the text inside, at any depth. */
export const textContent = (self: Extension): string =>
  typeof self.content === "string"
    ? self.content
    : self.content.map((node) => (typeof node === "string" ? node : textContent(node))).join("")

/** Whether an element has this namespace and local name, whatever its prefix. */
export const is: {
  (name: Omit<Name, "prefix">): (self: Name) => boolean
  (self: Name, name: Omit<Name, "prefix">): boolean
} = dual(2, (self: Name, name: Omit<Name, "prefix">) => self.name === name.name && self.namespace === name.namespace)

/** The value of an attribute that is in no namespace. */
export const attribute: {
  (name: string): (self: Extension) => Option.Option<string>
  (self: Extension, name: string): Option.Option<string>
} = dual(2, (self: Extension, name: string) =>
  optionOf(self.attributes?.find((it) => it.namespace === "" && it.name === name)?.value)
)

/**
 * The first of a part's own extensions that has this name.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Extension, Waypoint } from "effect-gpx"
 *
 * const acme = Extension.namespace("https://example.org/acme", "acme")
 * const hut = Extension.add(Waypoint.unsafeMake([47.3, 11.4]), Extension.unsafeText(acme("beds"), "24"))
 * console.log(Option.getOrThrow(Extension.find(hut, acme("beds"))).content) // => 24
 * ```
 */
export const find: {
  (name: Omit<Name, "prefix">): (self: Holder) => Option.Option<Extension>
  (self: Holder, name: Omit<Name, "prefix">): Option.Option<Extension>
} = dual(2, (self: Holder, name: Omit<Name, "prefix">) => optionOf(self.extensions?.find(is(name))))

/** Appends an extension to a document or any of its parts. */
export const add: {
  (extension: Extension): <A extends Holder>(self: A) => A
  <A extends Holder>(self: A, extension: Extension): A
} = dual(2, <A extends Holder>(self: A, extension: Extension) =>
  replaceAll(self, [...(self.extensions ?? []), extension])
)

/** Replaces all the extensions of a part. With none, the field is left out. */
export const replaceAll: {
  (extensions: ReadonlyArray<Extension>): <A extends Holder>(self: A) => A
  <A extends Holder>(self: A, extensions: ReadonlyArray<Extension>): A
} = dual(2, <A extends Holder>(self: A, extensions: ReadonlyArray<Extension>): A =>
  extensions.length > 0 ? { ...self, extensions } : without(self, "extensions")
)
