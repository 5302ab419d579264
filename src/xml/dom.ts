/** The few parts of the W3C DOM that are used, so that any implementation fits, and the ways in and out of it. */
import { SAXParser } from "sax"
import { XMLNS_NAMESPACE } from "./syntax.js"
import { type Element, MAX_DEPTH, type Name } from "./tree.js"

interface Named {
  readonly nodeName: string
  readonly nodeValue: string | null
  readonly namespaceURI?: string | null
  readonly prefix?: string | null
  readonly localName?: string | null
}

/** Any DOM node. */
export interface Node extends Named {
  readonly nodeType: number
  readonly childNodes: ArrayLike<Node>
  readonly attributes?: ArrayLike<Named>
}

interface Parent {
  appendChild(child: unknown): unknown
}

/** A DOM document. */
export interface Document extends Parent {
  createElementNS(
    namespace: string | null,
    name: string
  ): Parent & { setAttributeNS(namespace: string | null, name: string, value: string): void }
  createTextNode(text: string): unknown
}

/** A `DOMImplementation`. */
export interface Implementation<D extends Document> {
  createDocument(namespace: null, name: ""): D
}

/** The DOM of well-formed XML that this library printed. */
export const parseInto = <D extends Document>(implementation: Implementation<D>, xml: string): D => {
  const document = implementation.createDocument(null, "")
  const open: Array<Parent> = []
  const parser = new SAXParser<true>(true, { xmlns: true, maxBufferLength: Infinity })
  parser.onopentag = (tag) => {
    const element = document.createElementNS(tag.uri || null, tag.name)
    for (const { name, uri, value } of Object.values(tag.attributes)) element.setAttributeNS(uri || null, name, value)
    const parent = open.at(-1) ?? document
    parent.appendChild(element)
    open.push(element)
  }
  parser.onclosetag = () => open.pop()
  parser.ontext = (text) => open.at(-1)?.appendChild(document.createTextNode(text))
  parser.write(xml).close()
  return document
}

const [ELEMENT, TEXT, CDATA] = [1, 3, 4]

const nameOf = (node: Named): Name => ({
  namespace: node.namespaceURI ?? "",
  prefix: node.prefix ?? "",
  name: node.localName ?? node.nodeName
})

/** The tree of an element, or of a document's root. Comments and processing instructions are left out. */
export const treeOf = (node: Node, invalid: (message: string) => never, depth = 0): Element => {
  const children = Array.from(node.childNodes)
  if (node.nodeType !== ELEMENT) {
    return treeOf(children.find((child) => child.nodeType === ELEMENT) ?? invalid("The node has no element"), invalid)
  }
  if (depth > MAX_DEPTH) invalid(`The nodes are nested over ${MAX_DEPTH} deep`)
  const attributes = Array.from(node.attributes ?? [])
    .filter(({ nodeName }) => nodeName !== "xmlns")
    .map((attribute) => {
      const name = attribute.nodeName.startsWith("xmlns:")
        ? { namespace: XMLNS_NAMESPACE, prefix: "xmlns", name: attribute.nodeName.slice(6) }
        : nameOf(attribute)
      return { ...name, value: attribute.nodeValue ?? "" }
    })
  const content = children.flatMap<Element | string>((child) => {
    if (child.nodeType === ELEMENT) return treeOf(child, invalid, depth + 1)
    return child.nodeType === TEXT || child.nodeType === CDATA ? (child.nodeValue ?? "") : []
  })
  return { ...nameOf(node), attributes, content }
}
