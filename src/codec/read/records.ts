/** Reads any element that the field tables describe. */
import { InvalidValue } from "../../model/GpxError.js"
import { detach, isBlank, quote } from "../../text/strings.js"
import { declarationOf } from "../../xml/scope.js"
import { escapeAttribute, XSI_NAMESPACE } from "../../xml/syntax.js"
import { type Name, NO_ATTRIBUTES, qualified } from "../../xml/tree.js"
import { header, metadata, point } from "../internal/fields.js"
import type { Field, Shape, TextField } from "../internal/shape.js"
import type { Context } from "./context.js"
import { type Attributes, type Frame, skip } from "./frame.js"
import { ExtensionList, isGpx } from "./trees.js"

const TAGS = new Set([
  ..."gpx metadata wpt rte rtept trk trkseg trkpt".split(" "),
  ...[point, header, metadata].flatMap(({ fields }) => fields.map(({ tag }) => tag))
])

/** The tag of a GPX element, with capitals put right, or `undefined` for a foreign element. */
export const gpxTag = (context: Context, name: Name): string | undefined => {
  if (!isGpx(context, name)) return undefined
  if (name.namespace !== context.namespace) {
    context.report({
      code: "wrong-namespace",
      subject: "child",
      problem: `<${qualified(name)}> is not in the root's namespace`,
      outcome: "read as GPX"
    })
  }
  if (name.name.charCodeAt(0) > 0x5a) return name.name
  const lower = name.name.toLowerCase()
  if (!TAGS.has(lower)) return name.name
  context.report({
    code: "invalid-name",
    subject: lower,
    problem: `GPX has no <${name.name}>`,
    outcome: `read as <${lower}>`
  })
  return lower
}

/** Deals with attributes that an element should not have. Gives them with those in the wrong case put right. */
export const checkAttributes = (
  context: Context,
  attributes: Attributes,
  known: ReadonlyArray<string>,
  extensions?: ExtensionList
): Attributes => {
  if (attributes === NO_ATTRIBUTES) return attributes
  for (const key in attributes) {
    if (!known.includes(key) && declarationOf(key, "") === undefined)
      return repair(context, attributes, known, extensions)
  }
  return attributes
}

const repair: typeof checkAttributes = (context, attributes, known, extensions) => {
  const repaired: Record<string, string> = {}
  for (const attribute of context.scope.attributes(attributes)) {
    const { name, namespace, prefix, value } = attribute
    const key = qualified(attribute)
    const lower = name.toLowerCase()
    if (known.includes(key)) repaired[key] = value
    else if (prefix === "xmlns") continue
    else if (namespace === XSI_NAMESPACE) {
      // No element of GPX may be nil, and XML Schema has no other attributes than these.
      if (!["schemaLocation", "noNamespaceSchemaLocation", "type"].includes(name)) {
        context.report({
          code: "skipped-content",
          subject: key,
          problem: `GPX allows no ${key} here`,
          outcome: "skipped it"
        })
      } else if (name !== "schemaLocation" || context.path.length > 1) context.dropped("xsi attribute")
    } else if (known.includes(lower) && !Object.hasOwn(attributes, lower)) {
      context.report({
        code: "invalid-name",
        subject: lower,
        problem: `GPX has no attribute ${key}`,
        outcome: `read as ${lower}`
      })
      repaired[lower] = value
    } else if (extensions === undefined) {
      context.report({
        code: "skipped-content",
        subject: key,
        problem: `GPX has no attribute ${key} here`,
        outcome: `skipped ${quote(value)}`
      })
    } else {
      context.report({
        code: "unknown-attribute",
        subject: key,
        problem: `GPX has no attribute ${key} here`,
        outcome: "kept as an extension"
      })
      extensions.keepText(name, value)
    }
  }
  return repaired
}

/** Keeps a child that GPX has no place for. */
export const keepUnknown = (extensions: ExtensionList, name: Name, attributes: Attributes): Frame => {
  const tag = qualified(name)
  const outcome = extensions.context.keepsExtensions ? "kept as an extension" : "skipped"
  extensions.context.report({ code: "unknown-element", subject: tag, problem: `GPX has no <${tag}> here`, outcome })
  return extensions.keep(name, attributes)
}

/** Markup where there should be only text, as in a description with HTML that nobody escaped. It stays as text. */
class MarkupFrame implements Frame {
  private isOpen = false

  constructor(
    private readonly leaf: { append(text: string): void },
    private readonly tag: string,
    attributes: Attributes
  ) {
    const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`)
    leaf.append(`<${tag}${pairs.join("")}`)
  }

  child(text: string, name: Name, attributes: Attributes): Frame {
    this.leaf.append(this.isOpen ? text : `>${text}`)
    this.isOpen = true
    return new MarkupFrame(this.leaf, qualified(name), attributes)
  }

  close(text: string): void {
    this.leaf.append(!this.isOpen && text === "" ? "/>" : `${this.isOpen ? "" : ">"}${text}</${this.tag}>`)
  }
}

/** Reads a field that holds text. */
export class TextFrame<A> implements Frame {
  private before = ""

  constructor(
    private readonly context: Context,
    readonly field: TextField<A>,
    private readonly draft: A
  ) {}

  child(text: string, name: Name, attributes: Attributes): Frame {
    const { tag } = this.field
    this.context.report(
      {
        code: "unescaped-markup",
        subject: tag,
        problem: `<${tag}> holds the element <${qualified(name)}>`,
        outcome: "read as text"
      },
      InvalidValue
    )
    this.append(text)
    return new MarkupFrame(this, qualified(name), attributes)
  }

  append(text: string): void {
    this.before += text
    this.context.budget.checkText(this.before.length)
  }

  close(text: string): void {
    this.field.read(this.draft, this.before + text, this.context.values)
  }
}

const NONE: ReadonlyArray<string> = []

/** Reads the fields of a shape into a draft. */
export class FieldsFrame<A> implements Frame {
  /** The index of the last field that was read. */
  protected rank = -1
  /** The mask of the fields that have been read. */
  private seen = 0
  /** The mask of the fields that belong here. */
  allowed: number

  constructor(
    protected readonly context: Context,
    readonly shape: Shape<A>,
    public draft: A,
    private readonly done?: (value: A) => void,
    /** Where its extensions go. A shape that cannot have any is given those of the part around it. */
    private own?: ExtensionList
  ) {
    this.allowed = shape.index.inVersion[context.version]
  }

  get extensions(): ExtensionList {
    return (this.own ??= new ExtensionList(this.context))
  }

  child(text: string, name: Name, attributes: Attributes): Frame {
    if (!isBlank(text)) this.looseText(text)
    return this.element(gpxTag(this.context, name), name, attributes)
  }

  close(text: string): void {
    if (!isBlank(text)) this.looseText(text)
    else if (text !== "" && this.shape.fields.length === 0) {
      const problem = `<${this.context.path.top ?? ""}> must be empty, with not even white space`
      this.context.report({ code: "stray-text", subject: "space", problem, outcome: "skipped that" }, InvalidValue)
    }
    this.done?.(this.value())
  }

  /** The draft with its extensions. */
  value(): A {
    const list = this.own?.list
    if (list === undefined) return this.draft
    const last = this.shape.fields[this.shape.fields.length - 1]
    if (last?.kind === "extensions") last.set(this.draft, list.length === 1 ? list : list.slice())
    return this.draft
  }

  /** Reads a child, given what {@link gpxTag} made of its name. */
  element(tag: string | undefined, name: Name, attributes: Attributes): Frame {
    const { context } = this
    const { fields } = this.shape
    if (tag === undefined && context.version === "1.0" && this.has("extensions")) {
      this.place(fields.length - 1, qualified(name))
      return this.extensions.keep(name, attributes)
    }
    const index = tag === undefined ? -1 : this.indexOf(tag)
    const field = fields[index]
    if (field === undefined) return keepUnknown(this.extensions, name, attributes)
    if (!this.admit(field, index)) return this.extensions.keep(name, attributes)
    if (field.kind === "record") {
      const { draft } = this
      return field.open((shape, add) => this.record(shape, attributes, (child) => add(draft, child)))
    }
    checkAttributes(context, attributes, NONE)
    return field.kind === "text" ? new TextFrame(context, field, this.draft) : this.extensions.block()
  }

  /** Whether the shape has this field. */
  has(tag: string): boolean {
    return this.shape.index.tags.includes(tag)
  }

  /** Starts on a new element that goes on filling the same draft. */
  restart(): void {
    this.rank = -1
    this.allowed = this.shape.index.inVersion[this.context.version]
  }

  /** Children mostly come in order, so the next few fields are the place to look, and quicker than a map. */
  private indexOf(tag: string): number {
    const { tags } = this.shape.index
    for (let i = this.rank + 1; i < tags.length; i++) if (tags[i] === tag) return i
    return tags.indexOf(tag)
  }

  /** Checks a field's place, and says whether it may be read as that field. */
  private admit(field: Field<A>, index: number): boolean {
    const { context } = this
    const { tag } = field
    if ((this.seen & (1 << index)) !== 0 && !(field.kind === "record" && field.repeats)) {
      const isMerged = field.kind === "extensions"
      context.report({
        code: "repeated-element",
        subject: tag,
        problem: `<${tag}> is repeated`,
        outcome: `kept ${isMerged ? "both" : "as an extension"}`
      })
      return isMerged
    }
    this.seen |= 1 << index
    if ((this.allowed & (1 << index)) !== 0) this.place(index, tag)
    else
      context.report({
        code: "other-version",
        subject: tag,
        problem: `GPX ${context.version} has no <${tag}> here`,
        outcome: "read all the same"
      })
    return true
  }

  private place(index: number, tag: string): void {
    if (index >= this.rank) this.rank = index
    else this.context.outOfOrder(tag)
  }

  private record<B>(shape: Shape<B>, attributes: Attributes, done: (child: B) => void): Frame {
    const checked = checkAttributes(this.context, attributes, shape.attributeNames)
    const texts = shape.attributeNames.map((name) => checked[name])
    const draft = shape.make(texts, this.context.values)
    return draft === undefined ? skip : new FieldsFrame(this.context, shape, draft, done, this.extensions)
  }

  protected looseText(text: string): void {
    const { context, shape } = this
    const isRegular = shape.textIn10 !== undefined && context.version === "1.0"
    if (shape.readText?.(this.draft, detach(isRegular ? text : text.trim())) !== true) this.extensions.stray(text)
    else if (!isRegular) {
      const problem = `The text ${quote(text.trim())} belongs in a child or an attribute`
      context.reportInText(text, { code: "stray-text", problem, outcome: "read as such" }, InvalidValue)
    }
  }
}
