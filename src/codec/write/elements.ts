/** Prints any element that the field tables describe. */
import type { Fault } from "../../issues/fault.js"
import type { Extension } from "../../model/Extension.js"
import { InvalidCoordinate, InvalidValue } from "../../model/GpxError.js"
import { checkChoice, checkOptional, refuse } from "../../model/internal/arguments.js"
import { GPX_10, GPX_11, isGpxOrNone, namespaceOf, UNQUALIFIED } from "../../model/internal/namespaces.js"
import { range } from "../../model/internal/ranges.js"
import type { Version } from "../../model/internal/root.js"
import { TimePrinter } from "../../text/times.js"
import { lineAt } from "../../xml/write/markup.js"
import { type Output, Snippet } from "../../xml/write/output.js"
import { Printer } from "../../xml/write/printer.js"
import type { WriteOptions } from "../internal/options.js"
import type { Shape, Writing } from "../internal/shape.js"
import { type Target, text, type Value } from "../internal/values.js"

/** Where the findings of printing go. The owner knows the place in the document. */
export interface Findings {
  warn(fault: Fault): void
  /** Fails the write for a value that GPX cannot hold. */
  refuse(message: string, Refusal: Refusal): never
  location(): string
}

export type Refusal = typeof InvalidCoordinate | typeof InvalidValue

const indentOf = (indent: WriteOptions["indent"] = 2): string | undefined => {
  if (indent === "none" || indent === 0) return undefined
  if (indent === "tab") return "\t"
  if (Number.isInteger(indent) && indent > 0 && indent <= 16) return " ".repeat(indent)
  return refuse("indent", '"none", "tab" or 0 to 16 spaces', indent)
}

const precisions = range("a whole number from 0 to 100", 0, 100, "integer")

/** It throws `InvalidValue` for a bad option, before anything is written. */
export const checkWriteOptions = ({ indent, precision, version }: WriteOptions): void => {
  indentOf(indent)
  checkOptional("precision", precision, precisions)
  checkChoice("version", version, ["1.0", "1.1"])
}

/** The tags of one of GPX's own elements at one depth, layout included. */
export interface Tags {
  /** The start tag, up to its attributes. */
  readonly start: Snippet
  /** The whole start tag, if it has no attributes. */
  readonly open: Snippet
  /** The end tag after text. */
  readonly end: Snippet
  /** The end tag after children. */
  readonly close: Snippet
}

export class ElementPrinter implements Writing, Target {
  readonly printer: Printer
  readonly out: Output
  /** The depth of the next element. */
  depth = 0
  readonly precision: number | undefined
  readonly times: TimePrinter = new TimePrinter()
  private readonly tagsByDepth: Array<Map<string, Tags>> = []
  readonly writesBare: boolean
  /** The namespace of the outermost extension that is being printed. */
  private outermost = ""

  constructor(
    readonly version: Version,
    options: WriteOptions,
    private readonly findings: Findings
  ) {
    this.precision = options.precision
    this.writesBare = options.bareExtensions === true && version === "1.1"
    this.printer = new Printer({
      indent: indentOf(options.indent),
      namespaceFor: (namespace) => this.namespaceFor(namespace),
      onForbidden: () =>
        findings.warn({ code: "invalid-character", problem: "Left out characters that XML cannot hold" }),
      invalid: (message) => findings.refuse(message, InvalidValue)
    })
    this.out = this.printer.out
  }

  attribute<A>(name: string, type: Value<A>, value: A): void {
    this.out.write(` ${name}="`)
    this.printer.value(this.print(type, value, name))
    this.out.write('"')
  }

  text<A>(tag: string, type: Value<A>, value: A): void {
    const { out, printer } = this
    const tags = this.tags(tag, this.depth)
    out.copy(tags.open)
    const start = out.length
    if (!type.write(value, this)) printer.text(this.print(type, value, tag))
    out.endElement(start, tags.end)
  }

  record<A>(tag: string, shape: Shape<A>, value: A): void {
    if (shape.textIn10 !== undefined && this.version === "1.0") {
      const content = shape.textIn10(value)
      return content === undefined ? undefined : this.text(tag, text, content)
    }
    const { out } = this
    const tags = this.tags(tag, this.depth++)
    out.copy(tags.start)
    shape.writeAttributes?.(value, this)
    out.write(">")
    const start = out.length
    this.children(shape, value)
    this.depth--
    out.endElement(start, tags.close)
  }

  /** The children of an element, in schema order. */
  children<A>(shape: Shape<A>, value: A): void {
    let present = 0
    for (const key in value) present |= shape.index.byKey.get(key) ?? 0
    this.fields(shape, value, present)
  }

  /** The fields in a mask. A point has a few of its twenty, and asking for each of the others took a tenth of the time. */
  fields<A>(shape: Shape<A>, value: A, mask: number): void {
    const { inVersion } = shape.index
    for (let present = mask; present !== 0; present &= present - 1) {
      const bit = present & -present
      const field = shape.fields[31 - Math.clz32(bit)]
      if (field?.kind === "extensions") this.extensions(field.get(value))
      else if ((inVersion[this.version] & bit) === 0) this.lose(field?.lost?.(value))
      else field?.write(value, this)
    }
  }

  /** Foreign elements: wrapped in GPX 1.1, and as they are in 1.0. */
  extensions(list: ReadonlyArray<Extension> | undefined): void {
    if (list === undefined || list.length === 0) return
    const { depth, out, printer } = this
    const wrapper = this.version === "1.1" ? this.tags("extensions", depth) : undefined
    if (wrapper !== undefined) out.copy(wrapper.open)
    for (const extension of list) {
      this.outermost = extension.namespace
      printer.element(extension, wrapper === undefined ? depth : depth + 1)
    }
    if (wrapper !== undefined) out.copy(wrapper.close)
  }

  tags(name: string, depth: number): Tags {
    const known = (this.tagsByDepth[depth] ??= new Map<string, Tags>())
    let tags = known.get(name)
    if (tags !== undefined) return tags
    const line = lineAt(depth, this.printer.options)
    tags = {
      start: new Snippet(`${line}<${name}`),
      open: new Snippet(`${line}<${name}>`),
      end: new Snippet(`</${name}>`),
      close: new Snippet(`${line}</${name}>`)
    }
    known.set(name, tags)
    return tags
  }

  /** Warns of what the version being written has no place for. */
  lose(what: string | undefined): void {
    if (what === undefined) return
    const problem = `GPX ${this.version} cannot hold ${what} here`
    this.findings.warn({ code: "not-representable", subject: what, problem, outcome: "left out" })
  }

  private namespaceFor(namespace: string): string {
    // An extension that has no namespace that GPX allows borrows ours, as do the elements in it that share its own.
    const isBorrowing = namespace === this.outermost && isGpxOrNone(namespace)
    if (isBorrowing || namespace === UNQUALIFIED) return this.writesBare ? GPX_11 : UNQUALIFIED
    return namespace === GPX_10 || namespace === GPX_11 ? namespaceOf(this.version) : namespace
  }

  /** The text of a value, not yet escaped. */
  print<A>(type: Value<A>, value: A, name: string): string {
    const printed = type.print(value, this)
    if (printed === undefined) {
      const message = `${name} must be ${type.expectedValue ?? type.expected}, not ${String(value)}`
      return this.findings.refuse(message, type.isCoordinate ? InvalidCoordinate : InvalidValue)
    }
    if (typeof value === "string" && printed !== value) {
      const problem = `${name} is not ${type.expected}`
      this.findings.warn({ code: "repaired-value", subject: name, problem, outcome: "percent-encoded it" })
    }
    return printed
  }
}
