/** Documents and extensions as W3C DOM nodes and back, with the caller's own DOM implementation. */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Predicate from "effect/Predicate"
import type { Extension } from "../model/Extension.js"
import type { Gpx } from "../model/Gpx.js"
import { InvalidValue, type ReadError, type WriteError } from "../model/GpxError.js"
import { GPX_11 } from "../model/internal/namespaces.js"
import { having, type WithOptions, withOptions } from "../model/internal/dual.js"
import { type Document, type Implementation, type Node, parseInto, treeOf } from "../xml/dom.js"
import { Printer } from "../xml/write/printer.js"
import { READ_OPTIONS, type ReadOptions, type WriteOptions } from "./internal/options.js"
import { parseString } from "./Parser.js"
import { writeString } from "./Writer.js"

export type { Document, Implementation, Node }

/** The writer's options, but for `indent`: the DOM gets no layout. */
export type Options = Omit<WriteOptions, "indent">

/**
 * The document as the writer would write it. In a browser, the implementation is `document.implementation`. It
 * returns an object for each point.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Dom, Gpx } from "effect-gpx"
 * import { DOMImplementation } from "@xmldom/xmldom"
 *
 * const dom = Effect.runSync(Dom.toDocument(Gpx.make({ creator: "me" }), new DOMImplementation()))
 * console.log(dom.documentElement?.getAttribute("creator")) // => me
 * ```
 */
export const toDocument: {
  <D extends Document>(implementation: Implementation<D>, options?: Options): (gpx: Gpx) => Effect.Effect<D, WriteError>
  <D extends Document>(gpx: Gpx, implementation: Implementation<D>, options?: Options): Effect.Effect<D, WriteError>
} = dual(
  (args) => !Predicate.hasProperty(args[0], "createDocument"),
  <D extends Document>(gpx: Gpx, implementation: Implementation<D>, options?: Options) =>
    Effect.map(writeString(gpx, { ...options, indent: "none" }), (xml) => parseInto(implementation, xml))
)

const NODE = having("a DOM node", "nodeType")

const invalid = (message: string): never => {
  throw new InvalidValue({ message })
}

const printed = (tree: () => Extension): Effect.Effect<string, InvalidValue> =>
  Effect.suspend(() => {
    const onForbidden = (): never => invalid("A text holds a character that XML cannot hold")
    const printer = new Printer({ indent: undefined, namespaceFor: (uri) => uri, onForbidden, invalid })
    try {
      printer.element(tree(), 0)
      return Effect.succeed(new TextDecoder().decode(printer.out.take()))
    } catch (error) {
      if (error instanceof InvalidValue) return Effect.fail(error)
      throw error
    }
  })

/** Reads a DOM document, or a `<gpx>` element, just as the parser reads text. */
export const fromDocument: WithOptions<Node, ReadOptions, Effect.Effect<Gpx, ReadError>> = withOptions(
  NODE,
  READ_OPTIONS,
  (node: Node, options?: ReadOptions) =>
    Effect.flatMap(
      printed(() => treeOf(node, invalid)),
      (xml) => parseString(xml, options)
    ),
  Effect.fail
)

const wrapper = (name: string, content: Extension["content"]): Extension => ({
  namespace: GPX_11,
  prefix: "",
  name,
  content
})

/** A DOM document whose root is an `<extensions>` element that holds these. */
export const extensionsToDocument: {
  <D extends Document>(
    implementation: Implementation<D>
  ): (extensions: ReadonlyArray<Extension>) => Effect.Effect<D, InvalidValue>
  <D extends Document>(
    extensions: ReadonlyArray<Extension>,
    implementation: Implementation<D>
  ): Effect.Effect<D, InvalidValue>
} = dual(2, <D extends Document>(extensions: ReadonlyArray<Extension>, implementation: Implementation<D>) =>
  Effect.map(
    printed(() => wrapper("extensions", extensions)),
    (xml) => parseInto(implementation, xml)
  )
)

const ROOT_ATTRIBUTES = Object.entries({ version: "1.1", creator: "" }).map(([name, value]) => ({
  namespace: "",
  prefix: "",
  name,
  value
}))

/** The children of an element, or of a document's root, as extensions. They are read as those in a file are. */
export const extensionsFromDocument: WithOptions<
  Node,
  ReadOptions,
  Effect.Effect<ReadonlyArray<Extension>, ReadError>
> = withOptions(
  NODE,
  READ_OPTIONS,
  (node: Node, options?: ReadOptions) =>
    printed(() => ({
      ...wrapper("gpx", [wrapper("extensions", treeOf(node, invalid).content)]),
      attributes: ROOT_ATTRIBUTES
    })).pipe(
      Effect.flatMap(parseString(options)),
      Effect.map((gpx) => gpx.extensions ?? [])
    ),
  Effect.fail
)
