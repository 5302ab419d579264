/** Reads the text of fields and attributes, and reports the values that had to be repaired or skipped. */
import type { Fault } from "../../issues/fault.js"
import type { StrictError } from "../../issues/policy.js"
import { InvalidCoordinate, InvalidValue, MissingAttribute } from "../../model/GpxError.js"
import type { Version } from "../../model/internal/root.js"
import { isBlank, quote } from "../../text/strings.js"
import type { Reading } from "../internal/shape.js"
import type { Source, Value } from "../internal/values.js"
import type { XmlInput } from "./input.js"

const errorFor = <A>(type: Value<A>): StrictError => (type.isCoordinate ? InvalidCoordinate : InvalidValue)

export class ValueReader implements Reading, Source {
  /** The version of the document that is being read. */
  version: Version = "1.1"
  usesDecimalComma = false

  constructor(private readonly input: XmlInput) {}

  value<A>(type: Value<A>, text: string, tag: string): A | undefined {
    const exact = type.parse(text, this)
    if (exact !== undefined) return exact
    const repaired = type.repair(text, this)
    const code = repaired !== undefined ? "repaired-value" : isBlank(text) ? "empty-value" : "invalid-value"
    const verdict = this.verdict(`<${tag}>`, type, text, repaired, "skipped")
    this.input.reportInText(text, { code, subject: tag, ...verdict }, errorFor(type))
    return repaired
  }

  attribute<A>(type: Value<A>, text: string | undefined, name: string): A | undefined {
    const exact = text === undefined ? undefined : type.parse(text, this)
    if (exact !== undefined) return exact
    const element = `<${this.input.path.top ?? ""}>`
    const skipped = {
      code: name === "lat" || name === "lon" ? "invalid-point" : "invalid-value",
      outcome: `skipped the ${element}`
    } as const
    if (text === undefined) {
      const fault = type.isCoordinate ? skipped : ({ code: "missing-attribute" } as const)
      this.input.report({ ...fault, subject: name, problem: `${element} has no ${name}` }, MissingAttribute)
      return undefined
    }
    const repaired = type.repair(text, this)
    const code = repaired === undefined ? skipped.code : "repaired-value"
    const verdict = this.verdict(name, type, text, repaired, skipped.outcome)
    this.input.report({ code, subject: name, ...verdict }, errorFor(type))
    return repaired
  }

  private verdict<A>(
    name: string,
    type: Value<A>,
    text: string,
    repaired: A | undefined,
    skipped: string
  ): Pick<Fault, "problem" | "outcome"> {
    if (repaired === undefined) {
      return {
        problem: `${name} ${isBlank(text) ? "is empty" : `${quote(text)} is not ${type.expected}`}`,
        outcome: skipped
      }
    }
    const printed = type.print(repaired, { version: this.version, precision: undefined }) ?? ""
    return {
      problem: `${name} ${quote(text)} is not how GPX spells ${type.expected}`,
      outcome: `read as ${quote(printed)}`
    }
  }
}
