import { Bindings, canDeclare } from "./scope.js"
import {
  escapeAttribute,
  escapeText,
  LOCAL_NAME,
  needsCare,
  quote,
  withoutForbidden,
  XML_NAMESPACE,
  XMLNS_NAMESPACE
} from "./syntax.js"
import type { Attribute, Declaration, Element, Name } from "./tree.js"

/** What a {@link Printer} needs from its owner. */
export interface PrinterOptions {
  /** The white space of one level, or `undefined` for no layout at all. */
  readonly indent: string | undefined
  /** The namespace to write for the one that an element has. */
  readonly namespaceFor: (namespace: string) => string
  /** Told of each text that lost characters which XML cannot hold. */
  readonly onForbidden: () => void
  readonly invalid: (message: string) => never
}

/** Whether `xml:space` asks for an element's white space to stay as it is. */
export const preservesSpace = (attributes: ReadonlyArray<Attribute> | undefined): boolean =>
  attributes?.some((it) => it.namespace === XML_NAMESPACE && it.name === "space" && it.value === "preserve") ?? false

const MAX_KNOWN_NAMES = 512

/** Prints well-formed XML: escaped, indented, and with every prefix declared. */
export class Printer {
  private readonly bindings = new Bindings()
  private readonly breaks: Array<string> = []
  private readonly validNames = new Set<string>()
  // The start tag being printed: its declarations, and the prefixes that it has given a meaning.
  private declarations = ""
  private readonly taken = new Set<string>()

  constructor(private readonly options: PrinterOptions) {}

  /** What stands before a tag at this depth. Depth -1 is inside mixed content, where nothing may be added. */
  line(depth: number): string {
    const { indent } = this.options
    if (indent === undefined || depth < 0) return ""
    return (this.breaks[depth] ??= `\n${indent.repeat(depth)}`)
  }

  text(text: string): string {
    return needsCare(text) ? escapeText(this.allowed(text)) : text
  }

  /** An attribute, with the space before it. */
  attribute(name: string, value: string): string {
    return ` ${name}="${needsCare(value) ? escapeAttribute(this.allowed(value)) : value}"`
  }

  /** Binds a prefix until the end of the enclosing element, and gives the attribute that says so. */
  declare({ prefix, uri }: Declaration): string {
    if (!canDeclare({ prefix, uri: withoutForbidden(uri) })) {
      this.options.invalid(`The prefix ${quote(prefix)} cannot stand for the namespace ${quote(uri)}`)
    }
    this.bindings.bind(prefix, uri)
    return this.attribute(prefix === "" ? "xmlns" : `xmlns:${prefix}`, uri)
  }

  /** An element, with the layout before it. */
  element(element: Element, depth: number): string {
    const { attributes, content } = element
    const mark = this.bindings.mark
    const tag = this.tagFor(element, this.options.namespaceFor(element.namespace))
    const rest = attributes === undefined ? "" : this.attributes(attributes, tag)
    const start = `${this.line(depth)}<${tag}${this.declarations}${rest}`
    this.declarations = ""
    const inner =
      typeof content === "string" ? this.text(content) : this.nodes(content, preservesSpace(attributes) ? -1 : depth)
    this.bindings.restore(mark)
    return inner === "" ? `${start}/>` : `${start}>${inner}</${tag}>`
  }

  private nodes(nodes: ReadonlyArray<Element | string>, depth: number): string {
    const isMixed = depth < 0 || nodes.some((node) => typeof node === "string" && node !== "")
    let printed = ""
    // Pieces of text are joined first, because a surrogate pair may be cut between two of them.
    let text = ""
    for (const node of nodes) {
      if (typeof node === "string") text += node
      else {
        printed += this.text(text) + this.element(node, isMixed ? -1 : depth + 1)
        text = ""
      }
    }
    return isMixed || printed === "" ? printed + this.text(text) : printed + this.line(depth)
  }

  private attributes(attributes: ReadonlyArray<Attribute>, tag: string): string {
    const seen = new Set<string>()
    let printed = ""
    this.taken.add(tag.slice(0, Math.max(0, tag.indexOf(":"))))
    for (const attribute of attributes) {
      const { name, namespace, value } = attribute
      const identity = `${name} ${namespace}`
      if (seen.has(identity) || identity === "xmlns ") this.options.invalid(`<${tag}> cannot have this ${quote(name)}`)
      seen.add(identity)
      if (namespace === XMLNS_NAMESPACE) {
        if (!this.taken.has(this.checked(name))) this.declarations += this.declare({ prefix: name, uri: value })
        this.taken.add(name)
      } else printed += this.attribute(namespace === "" ? this.checked(name) : this.attributeName(attribute), value)
    }
    this.taken.clear()
    return printed
  }

  private tagFor({ name, prefix }: Name, namespace: string): string {
    const usable = this.bind(namespace === "" ? "" : prefix, namespace)
    return usable === "" ? this.checked(name) : `${usable}:${this.checked(name)}`
  }

  private attributeName({ name, namespace, prefix }: Name): string {
    const usable = this.bind(prefix === "" ? "ns" : prefix, namespace)
    this.taken.add(usable)
    return `${usable}:${this.checked(name)}`
  }

  /** Declares the prefix if need be. One that is reserved, or taken on this tag, gets a number. */
  private bind(wanted: string, uri: string): string {
    if ((this.bindings.get(wanted) ?? "") === uri) return wanted
    if (uri === XML_NAMESPACE) return "xml"
    let prefix = wanted
    const isFree = (): boolean => prefix !== "xml" && prefix !== "xmlns" && !this.taken.has(prefix)
    for (let n = 1; !isFree(); n++) prefix = `${wanted}${n}`
    this.declarations += this.declare({ prefix, uri })
    return prefix
  }

  private checked(name: string): string {
    if (this.validNames.has(name)) return name
    if (!LOCAL_NAME.test(name)) this.options.invalid(`${quote(name)} is not a name that XML allows`)
    if (this.validNames.size < MAX_KNOWN_NAMES) this.validNames.add(name)
    return name
  }

  private allowed(text: string): string {
    const clean = withoutForbidden(text)
    if (clean.length !== text.length) this.options.onForbidden()
    return clean
  }
}
