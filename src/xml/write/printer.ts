import { quote } from "../../text/strings.js"
import { Bindings, canDeclare } from "../scope.js"
import { escapeAttribute, escapeText, LOCAL_NAME, withoutForbidden, XML_NAMESPACE, XMLNS_NAMESPACE } from "../syntax.js"
import { type Attribute, type Declaration, type Element, type Name, preservesSpace } from "../tree.js"
import { Output, Snippet } from "./output.js"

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

/** The markup of one element at one depth, layout included. */
export interface Tags {
  readonly prefix: string
  /** The start tag, up to its attributes. */
  readonly start: Snippet
  /** The whole start tag, if it has no attributes. */
  readonly open: Snippet
  /** The end tag after text. */
  readonly end: Snippet
  /** The end tag after children that are laid out. */
  readonly close: Snippet
}

const MAX_KNOWN_NAMES = 512
const MAX_CHECKED_LENGTH = 16

/** Prints well-formed XML: escaped, indented, and with every prefix declared. */
export class Printer {
  readonly out: Output = new Output()
  private readonly bindings = new Bindings()
  private readonly known = new Map<string, Array<Tags | undefined>>()
  /** The declarations that have been checked, by URI and prefix. Some files repeat theirs in every point. */
  private readonly declared = new Map<string, Map<string, Snippet>>()
  private declaredCount = 0
  /**
   * The last list of attributes whose names were checked, for each length. Those of the next point are mostly the same.
   */
  private readonly checkedLists: Array<ReadonlyArray<Name>> = []

  constructor(private readonly options: PrinterOptions) {}

  text(text: string): void {
    if (!this.out.plain(text)) this.out.write(escapeText(this.allowed(text)))
  }

  /** An attribute, with the space before it. */
  attribute(name: string, value: string): void {
    const { out } = this
    out.write(" ")
    out.write(name)
    out.write('="')
    if (!out.plain(value)) out.write(escapeAttribute(this.allowed(value)))
    out.write('"')
  }

  /** Binds a prefix until the end of the element whose start tag is being printed. */
  declare({ prefix, uri }: Declaration): void {
    const known = this.declared.get(uri)?.get(prefix)
    if (known !== undefined) this.out.copy(known)
    else this.declareFirst(prefix, uri)
    this.bindings.bind(prefix, uri)
  }

  /** An element, with the layout before it. */
  element(element: Element, depth: number): void {
    const { bindings, out } = this
    const { attributes, content } = element
    const { mark } = bindings
    const uri = this.options.namespaceFor(element.namespace)
    const prefix = uri === "" ? "" : this.usable(element.prefix, uri)
    const tags = this.tags(prefix, element.name, depth)
    if (attributes === undefined && bindings.has(prefix, uri)) out.copy(tags.open)
    else {
      out.copy(tags.start)
      this.need(prefix, uri)
      if (attributes !== undefined) this.attributes(attributes, prefix)
      out.write(">")
    }
    const start = out.length
    const isLaidOut = typeof content !== "string" && depth >= 0 && !preservesSpace(attributes) && !content.some(isText)
    if (typeof content === "string") this.text(content)
    else this.nodes(content, isLaidOut ? depth + 1 : -1)
    out.endElement(start, isLaidOut ? tags.close : tags.end)
    bindings.restore(mark)
  }

  /** The markup for a name, which it checks. Depth -1 is inside mixed content, where no layout may be added. */
  tags(prefix: string, name: string, depth: number): Tags {
    const known = this.known.get(name)?.[depth + 1]
    return known?.prefix === prefix ? known : this.makeTags(prefix, name, depth)
  }

  private declareFirst(prefix: string, uri: string): void {
    const clean = withoutForbidden(uri)
    if (!canDeclare({ prefix, uri: clean })) {
      this.options.invalid(`The prefix ${quote(prefix)} cannot stand for the namespace ${quote(uri)}`)
    }
    const name = prefix === "" ? "xmlns" : `xmlns:${prefix}`
    this.attribute(name, uri)
    if (clean !== uri || this.declaredCount++ >= MAX_KNOWN_NAMES) return
    const markup = new Snippet(` ${name}="${escapeAttribute(uri)}"`)
    this.declared.set(uri, (this.declared.get(uri) ?? new Map<string, Snippet>()).set(prefix, markup))
  }

  private nodes(nodes: ReadonlyArray<Element | string>, depth: number): void {
    // Pieces of text are joined first, because a surrogate pair may be cut between two of them.
    let text = ""
    for (const node of nodes) {
      if (typeof node === "string") text += node
      else {
        if (text !== "") this.text(text)
        text = ""
        this.element(node, depth)
      }
    }
    if (text !== "") this.text(text)
  }

  private attributes(attributes: ReadonlyArray<Attribute>, ownPrefix: string): void {
    this.checkNames(attributes)
    // The other prefixes that this tag has given a meaning.
    let taken: Set<string> | undefined
    for (const { name, namespace, prefix, value } of attributes) {
      if (namespace === "") this.attribute(name, value)
      else if (namespace === XMLNS_NAMESPACE) {
        if (name === ownPrefix || taken?.has(name) === true) continue
        this.declare({ prefix: name, uri: value })
        taken = (taken ?? new Set([ownPrefix])).add(name)
      } else {
        const usable = this.usable(prefix === "" ? "ns" : prefix, namespace, (taken ??= new Set([ownPrefix])))
        taken.add(usable)
        this.need(usable, namespace)
        this.attribute(`${usable}:${name}`, value)
      }
    }
  }

  private checkNames(attributes: ReadonlyArray<Name>): void {
    const last = this.checkedLists[attributes.length]
    if (last?.every((it, i) => it.name === attributes[i]?.name && it.namespace === attributes[i].namespace)) return
    const seen = new Set(["xmlns "])
    for (const { name, namespace } of attributes) {
      if (seen.has(`${this.checked(name)} ${namespace}`)) {
        this.options.invalid(`The attribute ${quote(name)} is repeated or reserved`)
      }
      seen.add(`${name} ${namespace}`)
    }
    if (attributes.length <= MAX_CHECKED_LENGTH) this.checkedLists[attributes.length] = attributes
  }

  /** The prefix to write. One that is reserved, or that this tag uses for another namespace, gets a number. */
  private usable(wanted: Name["prefix"], uri: string, taken?: ReadonlySet<string>): string {
    if (uri === XML_NAMESPACE) return "xml"
    let prefix = wanted
    for (
      let n = 1;
      prefix === "xml" || prefix === "xmlns" || (taken?.has(prefix) && !this.bindings.has(prefix, uri));
      n++
    ) {
      prefix = `${wanted}${n}`
    }
    return prefix
  }

  private need(prefix: string, uri: string): void {
    if (!this.bindings.has(prefix, uri)) this.declare({ prefix, uri })
  }

  private makeTags(prefix: string, name: string, depth: number): Tags {
    const { indent } = this.options
    const line = indent === undefined || depth < 0 ? "" : `\n${indent.repeat(depth)}`
    const tag = prefix === "" ? this.checked(name) : `${this.checked(prefix)}:${this.checked(name)}`
    const tags = {
      prefix,
      start: new Snippet(`${line}<${tag}`),
      open: new Snippet(`${line}<${tag}>`),
      end: new Snippet(`</${tag}>`),
      close: new Snippet(`${line}</${tag}>`)
    }
    if (this.known.size === MAX_KNOWN_NAMES) this.known.clear()
    const byDepth = this.known.get(name) ?? []
    byDepth[depth + 1] = tags
    this.known.set(name, byDepth)
    return tags
  }

  private checked(name: string): string {
    return LOCAL_NAME.test(name) ? name : this.options.invalid(`${quote(name)} is not a name that XML allows`)
  }

  private allowed(text: string): string {
    const clean = withoutForbidden(text)
    if (clean.length !== text.length) this.options.onForbidden()
    return clean
  }
}

const isText = (node: Element | string): boolean => typeof node === "string" && node !== ""
