/** Builds the extensions of one part. */
import type { Extension } from "../../model/Extension.js"
import { UnexpectedElement } from "../../model/GpxError.js"
import { isGpxOrNone, namespaceOf, UNQUALIFIED } from "../../model/internal/namespaces.js"
import { detach, isBlank, quote } from "../../text/strings.js"
import { XMLNS_NAMESPACE } from "../../xml/syntax.js"
import { type Attribute, type Name, NO_ATTRIBUTES, preservesSpace, qualified } from "../../xml/tree.js"
import { put } from "../internal/shape.js"
import type { Context } from "./context.js"
import { type Attributes, type Frame, skip } from "./frame.js"

type Node = Extension | string

/** White space with a line break in it is layout, unless its element, or one around that, has other text. */
const isLayout = (text: string): boolean =>
  text === "" || (isBlank(text) && (text.charCodeAt(0) === 0x0a || text.includes("\n")))

/** Whether an element is GPX's own, or meant to be. */
export const isGpx = (context: Context, { namespace }: Name): boolean =>
  namespace === context.namespace || isGpxOrNone(namespace)

/** Collects the extensions of one part: those in its `<extensions>`, and whatever else had no place in it. */
export class ExtensionList {
  /** Undefined until the first, which gets an array of exactly that length, since every point keeps it. */
  list: Array<Extension> | undefined
  /** Elements that lost their layout, with what they held, in case one around them turns out to be mixed. */
  stripped: Array<readonly [Extension, Array<Node>]> | undefined
  private size = 0

  constructor(readonly context: Context) {}

  /** Reads an element into the list. */
  keep(name: Name, attributes: Attributes): Frame {
    if (!this.context.keepsExtensions) return skip
    return new TreeFrame(this, undefined, name, attributes, isGpx(this.context, name) ? name.namespace : undefined)
  }

  /** Keeps text that has no place as an element. */
  keepText(name: string, text: string): void {
    if (!this.context.keepsExtensions) return
    this.grow(1)
    this.context.budget.addElements(1)
    this.add({ namespace: UNQUALIFIED, prefix: "", name, content: detach(text) })
  }

  /** Deals with text in an element that should hold only elements. */
  stray(text: string): void {
    if (isBlank(text)) return
    const problem = `The text ${quote(text.trim())} has no place here`
    this.context.reportInText(text, { code: "stray-text", problem, outcome: "kept as an extension" }, UnexpectedElement)
    this.keepText("text", text.trim())
  }

  /** Reads an `<extensions>` element into the list. */
  block(): Frame {
    return this.context.keepsExtensions ? new ExtensionsFrame(this) : skip
  }

  add(extension: Extension): void {
    // A list of one is handed out as it is, and so is never added to.
    if (this.list === undefined) this.list = [extension]
    else if (this.list.length === 1) this.list = [...this.list, extension]
    else this.list.push(extension)
  }

  grow(count: number): void {
    this.size += count
    if (this.size > this.context.budget.limits.extensionElements) this.context.budget.exceeded("extensionElements")
  }
}

/** Reads an `<extensions>` element. */
class ExtensionsFrame implements Frame {
  constructor(private readonly into: ExtensionList) {}

  child(text: string, name: Name, attributes: Attributes): Frame {
    const { context } = this.into
    this.into.stray(text)
    if (isGpx(context, name)) {
      const problem = `The extension <${qualified(name)}> has no namespace of its own`
      context.report({ code: "unqualified-extension", subject: name.name, problem, outcome: `kept in ${UNQUALIFIED}` })
    }
    return this.into.keep(name, attributes)
  }

  close(text: string): void {
    this.into.stray(text)
  }
}

/** Reads one extension element, with all that is in it. */
export class TreeFrame implements Frame {
  /** The element, once it has ended. */
  result: Extension | undefined
  private readonly start: number
  private readonly strippedStart: number
  private readonly attributes: Array<Attribute> | undefined
  private children = 0
  private isMixed: boolean

  constructor(
    private readonly into: ExtensionList,
    private readonly parent: TreeFrame | undefined,
    private readonly name: Name,
    attributes: Attributes,
    /** If the top element had no namespace of its own: the one that it had, which those inside it share. */
    private readonly borrowed: string | undefined
  ) {
    this.start = into.context.nodes.length
    this.strippedStart = into.stripped?.length ?? 0
    this.attributes = attributes === NO_ATTRIBUTES ? undefined : this.readAttributes(attributes)
    this.isMixed = preservesSpace(this.attributes)
    into.grow(1)
  }

  child(text: string, name: Name, attributes: Attributes): Frame {
    this.addText(text)
    this.children++
    return new TreeFrame(this.into, this, name, attributes, this.borrowed)
  }

  close(text: string): void {
    const { into, parent } = this
    const element = (this.result = this.children === 0 ? this.leaf(text) : this.branch(text))
    if (parent !== undefined) return into.context.nodes.push(element)
    into.stripped = undefined
    into.add(element)
  }

  private leaf(text: string): Extension {
    const { context } = this.into
    const isPlain = this.attributes === undefined && !isGpx(context, this.name)
    return isPlain ? context.leaves.named(this.name).get(text) : this.element(detach(text))
  }

  private branch(text: string): Extension {
    const { into, start } = this
    const { nodes } = into.context
    this.addText(text)
    const element = this.element(this.isMixed ? kept(nodes.from(start)) : this.elementsOnly())
    if (this.isMixed) {
      for (const [inner, all] of into.stripped?.splice(this.strippedStart) ?? []) put(inner, "content", kept(all))
    } else if (this.parent !== undefined && nodes.length - start > this.children) {
      into.stripped ??= []
      into.stripped.push([element, nodes.from(start)])
    }
    nodes.length = start
    return element
  }

  private addText(text: string): void {
    if (text !== "") this.into.context.nodes.push(text)
    this.isMixed ||= !isLayout(text)
  }

  /**
   * The child elements, in an array of exactly that length, since every point keeps it. `filter` gives a larger one.
   */
  private elementsOnly(): Array<Node> {
    const { nodes } = this.into.context
    const elements = new Array<Node>(this.children)
    for (let i = this.start, count = 0; i < nodes.length; i++) {
      const node = nodes.at(i)
      if (typeof node === "object") elements[count++] = node
    }
    return elements
  }

  private element(content: Extension["content"]): Extension {
    const { attributes } = this
    const { context } = this.into
    let { namespace, prefix } = this.name
    if (namespace === this.borrowed) [namespace, prefix] = [UNQUALIFIED, ""]
    else if (namespace === context.namespace) namespace = namespaceOf(context.version)
    const { name } = this.name
    return attributes === undefined
      ? { namespace, prefix, name, content }
      : { namespace, prefix, name, attributes, content }
  }

  /** A declaration that the element's own names need is left out, because the writer makes those. */
  private readAttributes(source: Attributes): Array<Attribute> | undefined {
    const all = this.into.context.scope.attributes(source)
    const used = new Set([this.name.prefix, ...all.map(({ prefix }) => prefix)])
    const attributes = all.filter(({ name, namespace }) => namespace !== XMLNS_NAMESPACE || !used.has(name))
    this.into.grow(attributes.length)
    this.into.context.budget.addElements(attributes.length)
    return attributes.length === 0 ? undefined : attributes.slice()
  }
}

const kept = (nodes: ReadonlyArray<Node>): Array<Node> =>
  nodes.map((node) => (typeof node === "string" ? detach(node) : node))
