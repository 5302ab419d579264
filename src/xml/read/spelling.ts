/** How one element is spelled, as a pattern that matches every element which differs from it only in its values. */
import { XML_ENTITIES } from "sax"
import { isBlank } from "../../text/strings.js"

/** The place of a value in a match. */
export interface Hole {
  readonly group: number
  /** Whether the value may hold the references to XML's five own entities. */
  readonly isEscaped: boolean
}

/** An element of the spelling. All that is in no hole must be just as it was. */
export interface Spelled {
  readonly attributes: ReadonlyMap<string, Hole>
  /** It has one only if it has text and no children, or could have. */
  text?: Hole
  readonly children: Array<Spelled>
  /** Whether there is more than white space between its children. */
  isMixed: boolean
}

/** The longest source, which bounds the size of a pattern. */
const MAX_LENGTH = 4000

const FORBIDDEN = "\\0-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF"
const TEXT = `[^<&\\]${FORBIDDEN}]*`
const ESCAPED_TEXT = `${TEXT}(?:&(?:amp|lt|gt|quot|apos);${TEXT}){0,100}`
const CDATA_TEXT = `[^\\]${FORBIDDEN}]*`

const START_TAG = /<[^\s<>/!?&]+((?:\s+[^\s<>=&]+\s*=\s*(?:"[^<>&"]*"|'[^<>&']*'))*)\s*(\/?)>/y
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g
const LEAF = /(?:([^<]*)|<!\[CDATA\[([^\]]*)\]\]>)(?=<\/)/y
const END_TAG = /<\/[^<>]+>/y
const BETWEEN = /[^<&]*/y

/** The value in a hole. */
export const valueIn = (match: RegExpExecArray, { group, isEscaped }: Hole): string => {
  const text = match[group] ?? ""
  return isEscaped ? text.replace(/&(\w+);/g, (_, name: string) => XML_ENTITIES[name] ?? "") : text
}

class Speller {
  pattern = "[ \\t\\n]*"
  index: number
  /** The source before this index is in the pattern. */
  private copied: number
  private groups = 0

  constructor(private readonly source: string) {
    this.index = this.copied = source.indexOf("<")
  }

  /** It gives `undefined` for markup that it does not know, such as a comment. */
  element(): Spelled | undefined {
    const tag = this.take(START_TAG)
    if (tag === null) return undefined
    const attributes = new Map<string, Hole>()
    for (const { 0: all, 1: name = "", 2: doubled, 3: single = "", index } of tag[0].matchAll(ATTRIBUTE)) {
      if (attributes.has(name)) return undefined
      // These change how the rest is read, so they are no values.
      if (/^xml(ns|:space)/.test(name)) continue
      const end = tag.index + index + all.length - 1
      attributes.set(
        name,
        this.hole(end - (doubled ?? single).length, end, `[^<>&${all.at(-1)}\\t\\n\\]${FORBIDDEN}]*`)
      )
    }
    const element: Spelled = { attributes, children: [], isMixed: false }
    if (tag[2] === "/") return element
    const { index } = this
    const [, text, cdata] = this.take(LEAF) ?? []
    if (cdata !== undefined) element.text = this.hole(this.index - 3 - cdata.length, this.index - 3, CDATA_TEXT)
    else if (text !== undefined) element.text = this.hole(index, this.index, text.includes("&") ? ESCAPED_TEXT : TEXT)
    for (;;) {
      if (!isBlank(this.take(BETWEEN)?.[0] ?? "")) element.isMixed = true
      if (this.take(END_TAG) !== null) return element
      const child = this.element()
      if (child === undefined) return undefined
      element.children.push(child)
    }
  }

  copyTo(end: number): void {
    this.pattern += this.source.slice(this.copied, end).replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
    this.copied = end
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.index
    const match = pattern.exec(this.source)
    if (match !== null) this.index = pattern.lastIndex
    return match
  }

  private hole(start: number, end: number, pattern: string): Hole {
    this.copyTo(start)
    this.pattern += `(${pattern})`
    this.copied = end
    return { group: ++this.groups, isEscaped: pattern === ESCAPED_TEXT }
  }
}

/** The spelling of a source that is one well-formed element, after any white space. Its pattern is sticky. */
export const spellingOf = (source: string): readonly [RegExp, Spelled] | undefined => {
  if (source.length > MAX_LENGTH || !/^[ \t\n]*</.test(source)) return undefined
  const speller = new Speller(source)
  const element = speller.element()
  if (element === undefined || speller.index < source.length) return undefined
  speller.copyTo(source.length)
  return [new RegExp(speller.pattern, "y"), element]
}
