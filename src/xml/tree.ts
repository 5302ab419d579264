import { XML_NAMESPACE } from "./syntax.js"

/** A name with its namespace resolved. `namespace` and `name` tell what it is, and `prefix` only how it is spelled. */
export interface Name {
  /** The namespace URI, or `""` for none. */
  readonly namespace: string
  /** The prefix to write, or `""` for none. */
  readonly prefix: string
  /** The local name. */
  readonly name: string
}

/** An attribute. One without a prefix is in no namespace. */
export interface Attribute extends Name {
  readonly value: string
}

/** An element and all that is in it. */
export interface Element extends Name {
  readonly attributes?: ReadonlyArray<Attribute> | undefined
  /** A string for text alone (`""` if empty), else the child elements, with strings between them if mixed. */
  readonly content: string | ReadonlyArray<Element | string>
}

/** A prefix and the namespace URI it stands for. */
export interface Declaration {
  readonly prefix: string
  readonly uri: string
}

/** The name as it stands in a tag. */
export const qualified = ({ name, prefix }: Name): string => (prefix === "" ? name : `${prefix}:${name}`)

/** Whether `xml:space` asks for an element's white space to stay as it is. */
export const preservesSpace = (attributes: ReadonlyArray<Attribute> | undefined): boolean =>
  attributes?.some((it) => it.namespace === XML_NAMESPACE && it.name === "space" && it.value === "preserve") ?? false

/** The attributes of a start tag, with prefixes unresolved. */
export type RawAttributes = Readonly<Record<string, string>>

/** Stands for every empty set of attributes, so that most tags need no loop over theirs. */
export const NO_ATTRIBUTES: RawAttributes = {}

/** Trees are written and searched by recursion, which this depth keeps well within the stack. */
export const MAX_DEPTH = 1000
