import { ENTITIES, XML_ENTITIES } from "sax"
import { NAME_REST, withoutForbidden } from "../syntax.js"
import type { Problems } from "./problems.js"

/** The source of a pattern for what may stand between `&` and `;`. */
export const REFERENCE_BODY: string = `#?[${NAME_REST}:]{1,64}`

const REFERENCE = new RegExp(`&(${REFERENCE_BODY});`, "g")
const INTERNAL_ENTITY = /^ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')\s*>$/
const MAX_NESTING = 16

/** Resolves references. Nothing is ever fetched, and all declared entities share one budget of characters. */
export class Entities {
  private readonly declared = new Map<string, string>()

  constructor(
    private readonly problems: Problems,
    private budget: number
  ) {}

  /** Takes note of a DOCTYPE's declaration, if it is of an entity that stands for plain text. */
  declare(declaration: string): void {
    const [, name, double, single] = INTERNAL_ENTITY.exec(declaration) ?? []
    const value = double ?? single
    if (name === undefined || value === undefined || value.includes("<") || this.declared.has(name)) return
    this.spend(name)
    this.spend(value)
    this.declared.set(name, withoutForbidden(value))
  }

  /** The text that `&name;` stands for. An unknown reference stands for itself. */
  resolve(name: string, nesting = 0): string {
    if (/^#(\d+|x[\dA-Fa-f]+)$/.test(name)) return this.character(name)
    if (Object.hasOwn(XML_ENTITIES, name)) return XML_ENTITIES[name] ?? ""
    const value = this.declared.get(name)
    if (value === undefined) return this.undeclared(name)
    if (nesting === MAX_NESTING) this.problems.exceeded("entityExpansion")
    this.spend(value)
    return value.replace(REFERENCE, (_, inner: string) => this.resolve(inner, nesting + 1))
  }

  private spend(text: string): void {
    this.budget -= text.length + 1
    if (this.budget < 0) this.problems.exceeded("entityExpansion")
  }

  private character(name: string): string {
    const code = Number(`0${name.slice(1)}`)
    const text = code > 0x10ffff ? "" : withoutForbidden(String.fromCodePoint(code))
    if (text === "")
      this.problems.repaired({ code: "invalid-character", problem: `XML cannot hold &${name}; so it is left out` })
    return text
  }

  private undeclared(name: string): string {
    const html = Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : undefined
    this.problems.repaired({
      code: "unknown-entity",
      problem: `The entity &${name}; is ${html === undefined ? "unknown, external or holds markup" : "HTML, not XML"}`,
      outcome: html === undefined ? "kept as text" : "read as in HTML"
    })
    return html ?? `&${name};`
  }
}

/** The character for the two references in which some writers spell a surrogate pair. */
export const surrogatePair = (high: string, low: string): string | undefined => {
  const [first, second] = [Number(`0${high}`), Number(`0${low}`)]
  return first >= 0xd800 && first <= 0xdbff && second >= 0xdc00 && second <= 0xdfff
    ? String.fromCharCode(first, second)
    : undefined
}
