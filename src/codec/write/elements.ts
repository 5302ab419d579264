/** Prints any element that the field tables describe. */
import type { Extension } from "../../model/Extension.js"
import { InvalidCoordinate, InvalidValue } from "../../model/GpxError.js"
import type { Code } from "../../model/Issue.js"
import { GPX_10, GPX_11, isGpxOrNone, UNQUALIFIED } from "../../model/namespaces.js"
import type { Version } from "../../model/root.js"
import { timePrinter } from "../../model/timeText.js"
import { Printer } from "../../xml/printer.js"
import type { WriteOptions } from "../options.js"
import type { Shape, Writing } from "../shape.js"
import { type Target, text, type Value } from "../values.js"
import { namespaceOf } from "./convert.js"

/** Where the findings of printing go. The owner knows the place in the document. */
export interface Findings {
  warn(code: Code, subject: string, message: string): void
  location(): string
}

const indentOf = (indent: WriteOptions["indent"] = 2): string | undefined => {
  if (indent === "none" || indent === 0) return undefined
  if (indent === "tab") return "\t"
  if (Number.isInteger(indent) && indent > 0 && indent <= 16) return " ".repeat(indent)
  throw new InvalidValue({ message: `indent must be "none", "tab" or 0 to 16 spaces, not ${indent}` })
}

const precisionOf = (precision: number | undefined): number | undefined => {
  if (precision === undefined || (Number.isInteger(precision) && precision >= 0 && precision <= 100)) return precision
  throw new InvalidValue({ message: `precision must be a whole number from 0 to 100, not ${precision}` })
}

export class Elements implements Writing, Target {
  readonly printer: Printer
  readonly precision: number | undefined
  readonly printTime: (millis: number) => string = timePrinter()
  readonly writesBare: boolean
  /** If the extension being printed has no namespace that GPX allows: the one that it has. */
  private borrowed: string | undefined

  constructor(
    readonly version: Version,
    options: WriteOptions,
    private readonly findings: Findings
  ) {
    this.precision = precisionOf(options.precision)
    this.writesBare = options.bareExtensions === true && version === "1.1"
    this.printer = new Printer({
      indent: indentOf(options.indent),
      namespaceFor: (namespace) => this.namespaceFor(namespace),
      onForbidden: () => findings.warn("invalid-character", "", "Left out characters that XML cannot hold"),
      invalid: (message) => {
        throw new InvalidValue({ message: `${message} (${findings.location()})` })
      }
    })
  }

  value<A>(type: Value<A>, value: A, tag: string): string {
    const printed = this.print(type, value, tag)
    return type.isText === true ? this.printer.text(printed) : printed
  }

  attribute<A>(type: Value<A>, value: A, name: string): string {
    const printed = this.print(type, value, name)
    return type.isText === true ? this.printer.attribute(name, printed) : ` ${name}="${printed}"`
  }

  /** A whole element, with the layout before it. */
  record<A>(tag: string, shape: Shape<A>, value: A, depth: number): string {
    const line = this.printer.line(depth)
    if (shape.textIn10 !== undefined && this.version === "1.0") {
      const content = shape.textIn10(value)
      return content === undefined ? "" : this.leaf(tag, this.value(text, content, tag), depth)
    }
    const start = `${line}<${tag}${shape.printAttributes(value, this)}`
    const children = this.children(shape, value, depth + 1)
    return children === "" ? `${start}/>` : `${start}>${children}${line}</${tag}>`
  }

  /** The children of an element, each with the layout before it. */
  children<A>(shape: Shape<A>, value: A, depth: number): string {
    let printed = ""
    for (const field of shape.fields) {
      if (field.only !== undefined && field.only !== this.version) this.lose(field.lost?.(value))
      else if (field.kind === "text") {
        const content = field.print(value, this)
        if (content !== undefined) printed += this.leaf(field.tag, content, depth)
      } else if (field.kind === "record") {
        printed += field.print(value, (inner, child) => this.record(field.tag, inner, child, depth))
      } else printed += this.extensions(field.get(value), depth)
    }
    return printed
  }

  /** Foreign elements: wrapped in GPX 1.1, and as they are in 1.0. */
  extensions(list: ReadonlyArray<Extension> | undefined, depth: number): string {
    if (list === undefined || list.length === 0) return ""
    const isWrapped = this.version === "1.1"
    let printed = ""
    for (const extension of list) {
      this.borrowed = isGpxOrNone(extension.namespace) ? extension.namespace : undefined
      printed += this.printer.element(extension, isWrapped ? depth + 1 : depth)
    }
    const line = this.printer.line(depth)
    return isWrapped ? `${line}<extensions>${printed}${line}</extensions>` : printed
  }

  /** Warns of what the version being written has no place for. */
  lose(what: string | undefined): void {
    if (what !== undefined)
      this.findings.warn("not-representable", what, `GPX ${this.version} cannot hold ${what} here; left out`)
  }

  private leaf(tag: string, content: string, depth: number): string {
    const line = this.printer.line(depth)
    return content === "" ? `${line}<${tag}/>` : `${line}<${tag}>${content}</${tag}>`
  }

  private namespaceFor(namespace: string): string {
    if (namespace === this.borrowed || namespace === UNQUALIFIED) return this.writesBare ? GPX_11 : UNQUALIFIED
    return namespace === GPX_10 || namespace === GPX_11 ? namespaceOf(this.version) : namespace
  }

  private print<A>(type: Value<A>, value: A, name: string): string {
    const printed = type.print(value, this)
    if (printed === undefined) {
      const message = `${name} must be ${type.expected}, not ${String(value)} (${this.findings.location()})`
      throw type.isCoordinate === true ? new InvalidCoordinate({ message }) : new InvalidValue({ message })
    }
    if (typeof value === "string" && printed !== value) {
      this.findings.warn("repaired-value", name, `${name} is not ${type.expected}; percent-encoded it`)
    }
    return printed
  }
}
