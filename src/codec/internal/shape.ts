/** The terms in which `fields.ts` describes GPX's elements, once, for the reader and the writer. */
import type { Extension } from "../../model/Extension.js"
import type { Version } from "../../model/internal/root.js"
import type { Value } from "./values.js"

/** What the reader does for a shape. */
export interface Reading {
  /** The value of an element's text, or `undefined` after a warning. */
  value<A>(value: Value<A>, text: string, tag: string): A | undefined
  /** The value of a required attribute, or `undefined` after a warning. */
  attribute<A>(value: Value<A>, text: string | undefined, name: string): A | undefined
}

/** What the writer does for a shape. Each method fails the write for a value that GPX cannot hold. */
export interface Writing {
  attribute<A>(name: string, type: Value<A>, value: A): void
  /** A child that holds text. */
  text<A>(tag: string, type: Value<A>, value: A): void
  /** A child with a shape of its own. */
  record<A>(tag: string, shape: Shape<A>, value: A): void
}

interface Common<A> {
  readonly tag: string
  /** The key of the value that it is written from. */
  readonly key: string
  /** The one version that has this element, if only one does. */
  readonly only?: Version | undefined
  /** What is lost of a value when the version written lacks this element. */
  readonly lost?: ((value: A) => string | undefined) | undefined
}

/** A child that holds text. */
export interface TextField<A> extends Common<A> {
  readonly kind: "text"
  read(draft: A, text: string, reading: Reading): void
  write(value: A, writing: Writing): void
}

/** A child with a shape of its own. `start` is generic because each field knows its own child's type. */
export interface RecordField<A> extends Common<A> {
  readonly kind: "record"
  readonly repeats: boolean
  open<R>(start: <B>(shape: Shape<B>, add: (draft: A, child: B) => void) => R): R
  write(value: A, writing: Writing): void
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
  readonly index: FieldIndex
  /**
   * Starts a draft that the fields then fill, or gives `undefined` if the attributes make the element useless. Their
   * texts come in the order of `attributeNames`.
   */
  make(attributes: ReadonlyArray<string | undefined>, reading: Reading): A | undefined
  /** A point has none, because it has a printer of its own. */
  writeAttributes?(value: A, writing: Writing): void
  /** Takes text that stands directly in the element, and says whether it had a use for it. */
  readonly readText?: (draft: A, text: string) => boolean
  /** Set if GPX 1.0 has plain text in place of the children. */
  readonly textIn10?: (value: A) => string | undefined
}

/** The fields of a shape in a form that is quick to search. In a mask, each has the bit of its place in the list. */
export interface FieldIndex {
  readonly tags: ReadonlyArray<string>
  /** The mask of the fields that are written from each key. */
  readonly byKey: ReadonlyMap<string, number>
  /** The mask of the fields whose element each version has. */
  readonly inVersion: Readonly<Record<Version, number>>
}

/** Completes a shape with the index of its fields. */
export const shape = <A>(parts: Omit<Shape<A>, "index">): Shape<A> => {
  const maskOf = (isIn: (field: Field<A>) => boolean): number =>
    parts.fields.reduce((mask, field, place) => (isIn(field) ? mask | (1 << place) : mask), 0)
  const index = {
    tags: parts.fields.map(({ tag }) => tag),
    byKey: new Map(parts.fields.map(({ key }) => [key, maskOf((field) => field.key === key)])),
    inVersion: { "1.0": maskOf(({ only }) => only !== "1.1"), "1.1": maskOf(({ only }) => only !== "1.0") }
  }
  return { ...parts, index }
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
    key: tag,
    only,
    lost: (value) => (value[tag] === undefined ? undefined : `<${tag}>`),
    read: (draft, text, reading) => {
      const value = reading.value(type, text, tag)
      if (value !== undefined) draft[tag] = value
    },
    write: (holder, writing) => {
      const value = holder[tag]
      if (value !== undefined && value !== null) writing.text(tag, type, value)
    }
  }),
  record: (tag, inner, only) => ({
    kind: "record",
    tag,
    key: tag,
    only,
    repeats: false,
    lost: (value) => (value[tag] === undefined ? undefined : `<${tag}>`),
    open: (start) => start(inner, (draft, child) => put(draft, tag, child)),
    write: (holder, writing) => {
      const child = holder[tag]
      if (child !== undefined && child !== null) writing.record(tag, inner, child)
    }
  })
})
