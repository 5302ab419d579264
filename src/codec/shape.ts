/** The terms in which `fields.ts` describes GPX's elements, once, for the reader and the writer. */
import type { Extension } from "../model/Extension.js"
import type { Version } from "../model/root.js"
import type { Value } from "./values.js"

/** What the reader does for a shape. */
export interface Reading {
  readonly version: Version
  /** The value of an element's text, or `undefined` after a warning. */
  value<A>(value: Value<A>, text: string, tag: string): A | undefined
  /** The value of a required attribute, or `undefined` after a warning. */
  attribute<A>(value: Value<A>, text: string | undefined, name: string): A | undefined
}

/** What the writer does for a shape. */
export interface Writing {
  readonly version: Version
  /** An element's text, escaped. It fails the write for a value that GPX cannot hold. */
  value<A>(type: Value<A>, value: A, tag: string): string
  /** A whole attribute, with the space before it. */
  attribute<A>(type: Value<A>, value: A, name: string): string
}

interface Common<A> {
  readonly tag: string
  /** The one version that has this element, if only one does. */
  readonly only?: Version | undefined
  /** What is lost of a value when the version written lacks this element. */
  readonly lost?: ((value: A) => string | undefined) | undefined
}

/** A child that holds text. */
export interface TextField<A> extends Common<A> {
  readonly kind: "text"
  read(draft: A, text: string, reading: Reading): void
  print(value: A, writing: Writing): string | undefined
}

/** A child with a shape of its own. The callbacks are generic because each field knows its own child's type. */
export interface RecordField<A> extends Common<A> {
  readonly kind: "record"
  readonly repeats: boolean
  open<R>(draft: A, start: <B>(shape: Shape<B>, done: (child: B) => void) => R): R
  print(value: A, print: <B>(shape: Shape<B>, child: B) => string): string
}

/** Where foreign elements go: in `<extensions>` in GPX 1.1, and unwrapped in 1.0. */
export interface ExtensionsField<A> extends Common<A> {
  readonly kind: "extensions"
  readonly tag: "extensions"
  get(value: A): ReadonlyArray<Extension> | undefined
  set(draft: A, extensions: ReadonlyArray<Extension>): void
}

export type Field<A> = TextField<A> | RecordField<A> | ExtensionsField<A>

/** An element with attributes or children. */
export interface Shape<A> {
  readonly attributeNames: ReadonlyArray<string>
  /** The children, in schema order. */
  readonly fields: ReadonlyArray<Field<A>>
  /** Starts a draft that the fields then fill, or gives `undefined` if the attributes make the element useless. */
  make(attributes: Readonly<Record<string, string>>, reading: Reading): A | undefined
  printAttributes(value: A, writing: Writing): string
  /** Takes text that stands directly in the element, and says whether it had a use for it. */
  readonly readText?: (draft: A, text: string) => boolean
  /** Set if GPX 1.0 has plain text in place of the children. */
  readonly textIn10?: (value: A) => string | undefined
}

/** Writes to a draft. Only the reader does so, before anyone else has seen the value. */
export const put = <A, K extends keyof A>(draft: A, key: K, value: A[K]): void => {
  draft[key] = value
}

/** Makes the fields of one type of value. Each is named by its tag, which is also its key. */
export const fieldsOf = <A>(): {
  text<K extends keyof A & string>(tag: K, type: Value<NonNullable<A[K]>>, only?: Version): TextField<A>
  record<K extends keyof A & string>(tag: K, shape: Shape<NonNullable<A[K]>>, only?: Version): RecordField<A>
} => ({
  text: (tag, type, only) => ({
    kind: "text",
    tag,
    only,
    lost: (value) => (value[tag] === undefined ? undefined : `<${tag}>`),
    read: (draft, text, reading) => {
      const value = reading.value(type, text, tag)
      if (value !== undefined) draft[tag] = value
    },
    print: (holder, writing) => {
      const value = holder[tag]
      return value === undefined || value === null ? undefined : writing.value(type, value, tag)
    }
  }),
  record: (tag, shape, only) => ({
    kind: "record",
    tag,
    only,
    repeats: false,
    lost: (value) => (value[tag] === undefined ? undefined : `<${tag}>`),
    open: (draft, start) => start(shape, (child) => put(draft, tag, child)),
    print: (holder, print) => {
      const child = holder[tag]
      return child === undefined || child === null ? "" : print(shape, child)
    }
  })
})
