/**
 * The markup around an element's values. It is checked and encoded once, and serves every later element with the same
 * names in the same place.
 */
import { quote } from "../../text/strings.js"
import { canDeclare } from "../scope.js"
import { escapeAttribute, LOCAL_NAME, withoutForbidden, XML_NAMESPACE, XMLNS_NAMESPACE } from "../syntax.js"
import type { Attribute, Declaration, Element, Name } from "../tree.js"
import { Snippet } from "./output.js"

/** What printing needs from its owner. */
export interface PrinterOptions {
  /** The white space of one level, or `undefined` for no layout at all. */
  readonly indent: string | undefined
  /** The namespace to write for the one that an element has. It may depend only on that and on the elements around. */
  readonly namespaceFor: (namespace: string) => string
  /** Told of each text that lost characters which XML cannot hold. */
  readonly onForbidden: () => void
  readonly invalid: (message: string) => never
}

/** The line break and indentation before a tag. Depth -1 is inside mixed content, where no layout may be added. */
export const lineAt = (depth: number, { indent }: PrinterOptions): string =>
  indent === undefined || depth < 0 ? "" : `\n${indent.repeat(depth)}`

/** The inside of an element, or of a document. */
export class Place {
  /** The markup of the elements that have been printed here. */
  known: Array<Markup> = []
  /** The count of the declarations here that lost characters. */
  losses = 0
  private readonly uris = new Map<string, string>()

  constructor(
    protected readonly options: PrinterOptions,
    private readonly outer?: Place
  ) {}

  /** Binds a prefix here, and gives the attribute that says so. */
  declare({ prefix, uri }: Declaration): string {
    const clean = withoutForbidden(uri)
    if (!canDeclare({ prefix, uri: clean })) {
      this.options.invalid(`The prefix ${quote(prefix)} cannot stand for the namespace ${quote(uri)}`)
    }
    if (clean !== uri) this.losses++
    this.uris.set(prefix, uri)
    return ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(clean)}"`
  }

  /** The declaration that a prefix needs, if any. */
  protected need(prefix: string, uri: string): string {
    return this.uriOf(prefix) === uri ? "" : this.declare({ prefix, uri })
  }

  /** The prefix to write. One that is reserved, or that this tag uses for another namespace, gets a number. */
  protected usable(wanted: string, uri: string, taken?: ReadonlySet<string>): string {
    if (uri === XML_NAMESPACE) return "xml"
    let prefix = wanted
    for (let n = 1; /^xml(ns)?$/.test(prefix) || (taken?.has(prefix) && this.uriOf(prefix) !== uri); n++) {
      prefix = `${wanted}${n}`
    }
    return prefix
  }

  private uriOf(prefix: string): string {
    return this.uris.get(prefix) ?? this.outer?.uriOf(prefix) ?? (prefix === "xml" ? XML_NAMESPACE : "")
  }
}

const isSameName = (a: Name, b: Name): boolean =>
  a.name === b.name && a.namespace === b.namespace && a.prefix === b.prefix

/** An attribute's name, with the markup before its value. A declaration has none, since it is markup as a whole. */
interface Slot extends Attribute {
  readonly before: Snippet | undefined
}

export class Markup extends Place implements Name {
  readonly name: string
  readonly namespace: string
  readonly prefix: string
  readonly slots: Array<Slot> = []
  /** The start tag, or what is left of it after the last value. */
  readonly open: Snippet
  /** The end tag after text. */
  readonly end: Snippet
  /** The end tag after children that are laid out. */
  readonly close: Snippet

  constructor(
    element: Element,
    private readonly depth: number,
    options: PrinterOptions,
    outer: Place
  ) {
    super(options, outer)
    this.name = element.name
    this.namespace = element.namespace
    this.prefix = element.prefix
    const uri = options.namespaceFor(element.namespace)
    const own = uri === "" ? "" : this.usable(element.prefix, uri)
    const line = lineAt(depth, options)
    const tag = (own && `${this.checked(own)}:`) + this.checked(element.name)
    let text = `${line}<${tag}${this.need(own, uri)}`
    /** The prefixes that this tag has given a meaning. */
    const taken = new Set([own])
    const seen = new Set(["xmlns "])
    for (const { name, namespace, prefix, value } of element.attributes ?? []) {
      const identity = `${this.checked(name)} ${namespace}`
      if (seen.has(identity)) options.invalid(`The attribute ${quote(name)} is repeated or reserved`)
      seen.add(identity)
      if (namespace === XMLNS_NAMESPACE) {
        if (!taken.has(name)) text += this.declare({ prefix: name, uri: value })
        taken.add(name)
        this.slots.push({ namespace, prefix, name, value, before: undefined })
        continue
      }
      const usable = namespace && this.usable(prefix || "ns", namespace, taken)
      const qualifier = usable && `${this.need(usable, namespace)} ${usable}:`
      taken.add(usable)
      this.slots.push({
        namespace,
        prefix,
        name,
        value: "",
        before: new Snippet(`${text}${qualifier || " "}${name}="`)
      })
      text = '"'
    }
    this.open = new Snippet(`${text}>`)
    this.end = new Snippet(`</${tag}>`)
    this.close = new Snippet(`${line}</${tag}>`)
  }

  /** Whether it is the markup of this element too. */
  fits(element: Element, depth: number): boolean {
    const { attributes } = element
    const { slots } = this
    if (!isSameName(this, element) || depth !== this.depth || slots.length !== (attributes?.length ?? 0)) return false
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i]
      const attribute = attributes?.[i]
      if (slot === undefined || attribute === undefined || !isSameName(slot, attribute)) return false
      if (slot.before === undefined && slot.value !== attribute.value) return false
    }
    return true
  }

  private checked(name: string): string {
    return LOCAL_NAME.test(name) ? name : this.options.invalid(`${quote(name)} is not a name that XML allows`)
  }
}
