import { escapeAttribute, escapeText, withoutForbidden } from "../syntax.js"
import { type Declaration, type Element, preservesSpace } from "../tree.js"
import { Markup, Place, type PrinterOptions } from "./markup.js"
import { Output } from "./output.js"

/** The most kinds of markup that are kept for one place, where they are searched in turn, and in all. */
const MAX_IN_PLACE = 64
const MAX_KNOWN = 2048

/** Prints well-formed XML: escaped, indented, and with every prefix declared. */
export class Printer {
  readonly out: Output = new Output()
  private readonly root: Place
  private made = 0

  constructor(readonly options: PrinterOptions) {
    this.root = new Place(options)
  }

  text(text: string): void {
    if (!this.out.plain(text)) this.out.write(escapeText(this.allowed(text)))
  }

  /** The value of an attribute, without its quotes. */
  value(text: string): void {
    if (!this.out.plain(text)) this.out.write(escapeAttribute(this.allowed(text)))
  }

  /** Binds a prefix in the root's start tag, which must be what is being printed. */
  declare(declaration: Declaration): void {
    this.allowed(declaration.uri)
    this.out.write(this.root.declare(declaration))
    this.root.known = []
  }

  /** An element, with the layout before it. */
  element(element: Element, depth: number, place: Place = this.root): void {
    const { out } = this
    const { attributes, content } = element
    const markup = this.markupOf(element, depth, place)
    for (let i = 0; i < markup.losses; i++) this.options.onForbidden()
    for (let i = 0; i < markup.slots.length; i++) {
      const before = markup.slots[i]?.before
      if (before === undefined) continue
      out.copy(before)
      this.value(attributes?.[i]?.value ?? "")
    }
    out.copy(markup.open)
    const start = out.length
    const isLaidOut = typeof content !== "string" && depth >= 0 && !preservesSpace(attributes) && !content.some(isText)
    if (typeof content === "string") this.text(content)
    else this.nodes(content, isLaidOut ? depth + 1 : -1, markup)
    out.endElement(start, isLaidOut ? markup.close : markup.end)
  }

  private markupOf(element: Element, depth: number, place: Place): Markup {
    for (const markup of place.known) if (markup.fits(element, depth)) return markup
    if (++this.made % MAX_KNOWN === 0) this.root.known = []
    if (place.known.length === MAX_IN_PLACE) place.known.pop()
    const markup = new Markup(element, depth, this.options, place)
    place.known.push(markup)
    return markup
  }

  private nodes(nodes: ReadonlyArray<Element | string>, depth: number, place: Place): void {
    // Pieces of text are joined first, because a surrogate pair may be cut between two of them.
    let text = ""
    for (const node of nodes) {
      if (typeof node === "string") text += node
      else {
        if (text !== "") this.text(text)
        text = ""
        this.element(node, depth, place)
      }
    }
    if (text !== "") this.text(text)
  }

  private allowed(text: string): string {
    const clean = withoutForbidden(text)
    if (clean.length !== text.length) this.options.onForbidden()
    return clean
  }
}

const isText = (node: Element | string): boolean => typeof node === "string" && node !== ""
