import { escapeAttribute, NAME_START, ORDINARY_TEXT, withoutForbidden } from "../syntax.js"
import type * as Tokenizer from "../Tokenizer.js"
import { NO_ATTRIBUTES } from "../tree.js"
import type { Cursor } from "./cursor.js"
import { type Entities, REFERENCE_BODY, surrogatePair } from "./entities.js"
import type { Problems, XmlLimits } from "./problems.js"
import { comment, Delimited, instruction, type Section } from "./section.js"
import { wordsLength } from "./words.js"

/**
 * Matches the run that needs no repair, which takes half as long as searching for the first place that does. It stops
 * before one of these elements with a `<` in it.
 */
const plainRun = (texts: ReadonlyArray<string>): RegExp => {
  const start = `<(?!(${texts.join("|")})>(?![^<]*</\\1>))[${NAME_START}:]`
  return new RegExp(`${ORDINARY_TEXT}(?:(?:</[${NAME_START}:]|${start}|&(?:amp|gt|quot|apos);)${ORDINARY_TEXT})*`, "y")
}

/** The start tag of such an element is no longer than this. */
const TAG_LENGTH = 16
const BARE_TAG = /<([A-Za-z]+)(>|$)/y
const NO_MARKUP = new RegExp(ORDINARY_TEXT, "y")
const REFERENCE = new RegExp(`&(${REFERENCE_BODY});`, "y")
const PAIR = /&#(5[56]\d{3}|x[Dd][89ABab][\dA-Fa-f]{2});&#(\d{5}|x[\dA-Fa-f]{4});/y
const OPENER = /<(?:!--|\?|!\[CDATA\[)/y
const UNFINISHED = new RegExp(
  `(?:<(?:/|![-[CDAT]{0,6})?|\\]\\]?|&(?:#|${REFERENCE_BODY})?|&#[5x]\\w{4};(?:&#?\\w{0,5})?)$`,
  "y"
)

const matchAt = (pattern: RegExp, text: string, index: number): RegExpExecArray | null => {
  pattern.lastIndex = index
  return pattern.exec(text)
}

/** Thrown through the tokenizer to stop it at the end of the root. */
const ROOT_CLOSED = new Error("The root element is closed")

/** A reference or a fault is dealt with by itself, which takes as long as an element. */
const MENDING_COST = 1

/** Room for the markup around the longest text. */
const TAG_ALLOWANCE = 128 * 1024

/** Receives the elements and text of a document. */
export type Content = Pick<Tokenizer.Handler, "open" | "close" | "text">

/** What the owner of an {@link Inside} gives it. */
export interface InsideHost {
  readonly content: Content
  readonly problems: Problems
  readonly limits: XmlLimits
  readonly tokenizer: Tokenizer.Service
  readonly cursor: Cursor
  readonly entities: Entities
  /** The tags of the elements that hold people's words. */
  readonly texts: ReadonlyArray<string>
  startSection(section: Section): void
}

/** Reads one root element. It mends faults in the characters first, so that the tokenizer meets only those in tags. */
export class Inside implements Tokenizer.Handler {
  readonly run: Tokenizer.Run
  /** The offset at which the root ended, once it has. */
  closedAt: number | undefined
  private depth = 0
  private fed = 0
  /** What had been fed at the last tag. */
  private fedAtTag = 0
  private escapedLessThan = false
  private readonly plain: RegExp
  /** The index in the text at hand up to which a `<` starts no tag. */
  private wordsEnd = 0

  constructor(private readonly host: InsideHost) {
    this.run = host.tokenizer(this, host.limits)
    this.plain = plainRun(host.texts)
  }

  /** Takes one step, and gives the index that it reached, or -1 to wait for more text. */
  read(text: string, from: number, isLast: boolean): number {
    // The tokenizer keeps a piece of string for each reference until its tag or text ends.
    if (this.fed - this.fedAtTag > 2 * this.host.limits.textLength + TAG_ALLOWANCE) this.exceeded("textLength")
    if (from >= this.wordsEnd) this.wordsEnd = 0
    const plain = this.wordsEnd === 0 ? this.plain : NO_MARKUP
    plain.lastIndex = from
    plain.test(text)
    // A tag that is cut off may turn out to be that of a text.
    const cut = plain.lastIndex === text.length ? /<[A-Za-z]+$/.exec(text.slice(-TAG_LENGTH)) : null
    const end = Math.max(from, plain.lastIndex - (cut?.[0].length ?? 0))
    if (end > from) return from + this.feed(text.slice(from, end))
    const tag = this.wordsEnd === 0 ? matchAt(BARE_TAG, text, from) : null
    if (tag !== null) return this.startText(tag, text, isLast)
    if (matchAt(UNFINISHED, text, from) !== null) return isLast ? text.length : -1
    this.host.problems.charge(MENDING_COST)
    const source = this.mend(text, from)
    this.host.cursor.skip(source)
    return from + source.length
  }

  open(name: string, attributes: Readonly<Record<string, string>>): void {
    const { content, limits, problems } = this.host
    if (++this.depth > limits.depth) problems.exceeded("depth")
    this.fedAtTag = this.fed
    let count = 0
    for (const key in attributes) {
      const value = attributes[key] ?? ""
      if (++count > limits.attributes) problems.exceeded("attributes")
      if (value.length > limits.textLength) problems.exceeded("textLength")
      if (value.includes("<") && !this.escapedLessThan) this.unescaped("<")
    }
    this.escapedLessThan = false
    content.open(name, count === 0 ? NO_ATTRIBUTES : attributes)
  }

  close(): void {
    this.host.content.close()
    this.fedAtTag = this.fed
    if (--this.depth > 0) return
    this.closedAt = this.run.offset()
    this.host.cursor.follow(undefined)
    throw ROOT_CLOSED
  }

  text(text: string): void {
    this.host.content.text(text)
  }

  repaired(code: "duplicate-attribute" | "malformed-markup", problem: string, outcome?: string): void {
    this.host.problems.repaired({ code, problem, outcome })
  }

  broken(message: string): never {
    return this.host.problems.broken(message)
  }

  exceeded(limit: keyof Tokenizer.Limits): never {
    return this.host.problems.exceeded(limit)
  }

  /** Reads the start tag of an element that may hold words in angle brackets, once that can be told. */
  private startText({ 0: source, 1: tag = "", index }: RegExpExecArray, text: string, isLast: boolean): number {
    const start = index + source.length
    const length = this.run.inTag() ? 0 : wordsLength(text, start, tag)
    if (length === undefined && !isLast) return -1
    if (length !== undefined && length > 0) this.wordsEnd = start + length
    return index + this.feed(source)
  }

  /** Gives the count of characters that belong to this root. */
  private feed(text: string): number {
    const start = this.fed
    this.fed += text.length
    try {
      this.run.write(text)
    } catch (error) {
      if (error !== ROOT_CLOSED) throw error
    }
    return (this.closedAt ?? this.fed) - start
  }

  private insert(markup: string): void {
    this.fed += markup.length
    this.host.cursor.insert(markup)
  }

  private insertText(text: string): void {
    if (text.includes("<") && this.run.inTag()) this.escapedLessThan = true
    this.insert(escapeAttribute(text).replaceAll("'", "&apos;"))
  }

  /** Deals with what stands at `index`, and gives the source text that it used up. */
  private mend(text: string, index: number): string {
    const character = text.charAt(index)
    if (character === "&") return this.reference(text, index)
    if (character === "<") return this.markup(text, index)
    if (character === "]") {
      if (text.startsWith("]]>", index) && !this.run.inTag()) this.unescaped("]]>")
      this.insert("&#93;")
    } else this.forbidden(character)
    return character
  }

  private reference(text: string, index: number): string {
    const [both, high = "", low = ""] = matchAt(PAIR, text, index) ?? []
    const pair = surrogatePair(high, low)
    if (both !== undefined && pair !== undefined) {
      this.repaired("malformed-markup", `Read the two halves ${both} as one character`)
      this.insertText(pair)
      return both
    }
    const [source = "&", name] = matchAt(REFERENCE, text, index) ?? []
    if (name === undefined) this.unescaped("&")
    this.insertText(name === undefined ? "&" : this.host.entities.resolve(name))
    return source
  }

  private markup(text: string, index: number): string {
    const opener = this.run.inTag() ? undefined : matchAt(OPENER, text, index)?.[0]
    if (opener === undefined) {
      this.unescaped("<")
      this.insertText("<")
      return "<"
    }
    const { problems } = this.host
    // The tokenizer gets an empty comment in its place, so that it notices one in the middle of a name.
    this.insert("<!---->")
    this.host.startSection(
      opener === "<!--" ? comment(problems) : opener === "<?" ? instruction(problems, false) : this.cdata()
    )
    return opener
  }

  private cdata(): Section {
    return new Delimited("a CDATA section", "]]>", (body) => {
      const clean = withoutForbidden(body)
      if (clean !== body)
        this.host.problems.repaired({ code: "invalid-character", problem: "Left control characters out of CDATA" })
      this.insert(`<![CDATA[${clean.replaceAll("]]>", "]]]]><![CDATA[>")}]]>`)
    })
  }

  private unescaped(markup: string): void {
    this.host.problems.repaired({ code: "unescaped-markup", problem: `A bare "${markup}" is read as text` })
  }

  private forbidden(character: string): void {
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")
    this.host.problems.repaired({ code: "invalid-character", problem: `XML cannot hold U+${code}, so it is left out` })
  }
}
