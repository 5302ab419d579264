/** How one element is spelled, as a pattern that matches every element which differs from it only in its values. */
import { XML_ENTITIES } from "sax"
import { isBlank } from "../../text/strings.js"
import { linesIn } from "./cursor.js"

/** The place of a value. It moves with each match, which is quicker than a pattern that copies the values out. */
export interface Hole {
  start: number
  end: number
  /** The length of the markup between the last hole and this one. */
  readonly gap: number
  /** The character that follows the value, and that no value holds. */
  readonly stop: number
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

const FORBIDDEN = "\\]\\0-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF"

const START_TAG = /<[^\s<>/!?&]+((?:\s+[^\s<>=&]+\s*=\s*(?:"[^<>&"]*"|'[^<>&']*'))*)\s*(\/?)>/y
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g
const LEAF = /(?:([^<]*)|<!\[CDATA\[([^\]]*)\]\]>)(?=<\/)/y
const END_TAG = /<\/[^<>]+>/y
const BETWEEN = /[^<&]*/y

/** The value in a hole, in the text of the last match. */
export const valueIn = (text: string, { end, isEscaped, start }: Hole): string => {
  const value = text.slice(start, end)
  return isEscaped ? value.replace(/&(\w+);/g, (_, name: string) => XML_ENTITIES[name] ?? "") : value
}

class Speller {
  pattern = ""
  index: number
  readonly holes: Array<Hole> = []
  /** Whether a value may have line breaks, because this one had. */
  hasBreaks = false
  /** The source before this index is in the pattern. */
  private copied = 0

  constructor(private readonly source: string) {
    this.index = source.indexOf("<")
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
      attributes.set(name, this.hole(end - (doubled ?? single).length, end, `<>&${all.at(-1)}\\t\\n`))
    }
    const element: Spelled = { attributes, children: [], isMixed: false }
    if (tag[2] === "/") return element
    const { index } = this
    const [, text, cdata] = this.take(LEAF) ?? []
    if (cdata !== undefined) element.text = this.hole(this.index - 3 - cdata.length, this.index - 3, "")
    else if (text !== undefined) element.text = this.hole(index, this.index, "<&")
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

  /** A hole for the value between two indexes, which holds none of these characters. */
  private hole(start: number, end: number, excluded: string): Hole {
    const value = this.source.slice(start, end)
    const [isEscaped, hasBreaks] = [excluded.includes("&") && value.includes("&"), value.includes("\n")]
    const run = `[^${excluded}${hasBreaks ? "" : "\\n"}${FORBIDDEN}]*`
    const hole = { start, end, gap: start - this.copied, stop: this.source.charCodeAt(end), isEscaped }
    this.copyTo(start)
    this.pattern += isEscaped ? `${run}(?:&(?:amp|lt|gt|quot|apos);${run}){0,100}` : run
    this.copied = end
    this.hasBreaks ||= hasBreaks
    this.holes.push(hole)
    return hole
  }
}

export class Spelling {
  private constructor(
    readonly element: Spelled,
    /** The line breaks in every match, or `NaN` if that depends on the values. */
    readonly lines: number,
    private readonly pattern: RegExp,
    private readonly holes: ReadonlyArray<Hole>
  ) {}

  /** The spelling of a source that is one well-formed element, with the white space before it. */
  static of(source: string): Spelling | undefined {
    if (source.length > MAX_LENGTH || !/^[ \t\n]*</.test(source)) return undefined
    const speller = new Speller(source)
    const element = speller.element()
    if (element === undefined || speller.index < source.length) return undefined
    speller.copyTo(source.length)
    const lines = speller.hasBreaks ? NaN : linesIn(source)
    return new Spelling(element, lines, new RegExp(speller.pattern, "y"), speller.holes)
  }

  /** Moves the holes to the element at this index and gives its end, or gives -1 if it is spelled another way. */
  match(text: string, index: number): number {
    const { pattern } = this
    pattern.lastIndex = index
    if (!pattern.test(text)) return -1
    let next = index
    for (const hole of this.holes) {
      const { stop } = hole
      hole.start = next += hole.gap
      while (text.charCodeAt(next) !== stop) next++
      hole.end = next
    }
    return pattern.lastIndex
  }
}
