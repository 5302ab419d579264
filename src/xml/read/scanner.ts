import type { Repair } from "../../text/problems.js"
import type * as Tokenizer from "../Tokenizer.js"
import { after, type Cursor } from "./cursor.js"
import { Entities } from "./entities.js"
import { type Content, Inside } from "./inside.js"
import { Outside } from "./outside.js"
import type { Problems, XmlCode, XmlLimits } from "./problems.js"
import type { Section } from "./section.js"

/** Reads some of the text itself, where it knows what the tokens would be. It moves the cursor past that text. */
export interface Shortcut {
  /** The rest of the text, in pieces. Each must be scanned before the next is asked for. */
  leftOver(text: string): Iterable<string>
}

/** What a {@link Scanner} reads with, and where its findings go. */
export interface ScannerOptions {
  readonly content: Content
  readonly problems: Problems
  readonly cursor: Cursor
  readonly limits: XmlLimits
  readonly tokenizer: Tokenizer.Service
  readonly shortcut: Shortcut | undefined
  /** The tags of the elements that hold people's words. */
  readonly texts: ReadonlyArray<string>
  /** Whether an element of this name, outside any other, starts a document. */
  readonly isRoot: (name: string) => boolean
}

/** Turns text, cut anywhere, into the tokens of the documents in it. */
export class Scanner {
  private readonly outside: Outside
  private inside: Inside | undefined
  private section: Section | undefined
  /** The end of the last piece, where it may be the start of a token. */
  private held = ""
  private afterReturn = false

  constructor(private readonly options: ScannerOptions) {
    const { cursor } = options
    const entities = new Entities(options.problems, options.limits.entityExpansion)
    const startSection = (section: Section): void => {
      this.section = section
    }
    const startRoot = (): void => {
      this.inside = new Inside({ ...options, entities, startSection })
      cursor.follow(this.inside.run)
    }
    this.outside = new Outside({ isRoot: options.isRoot, startRoot, startSection }, cursor, entities, options.problems)
  }

  /** Reports a fault in the bytes that follow the text written so far. */
  repaired(repair: Repair<XmlCode>): void {
    this.outside.problems.repaired(repair, after(this.options.cursor.position, this.held))
  }

  write(text: string): void {
    if (text === "") return
    const rest = this.afterReturn && text.startsWith("\n") ? text.slice(1) : text
    this.afterReturn = text.endsWith("\r")
    const lines = rest.includes("\r") ? rest.replace(/\r\n?/g, "\n") : rest
    for (const piece of this.options.shortcut?.leftOver(lines) ?? [lines]) this.scan(piece, false)
  }

  end(): void {
    this.scan("", true)
    if (this.inside !== undefined) {
      this.options.problems.broken(`The input ends inside ${this.section?.label ?? "an element"}`)
    } else if (this.section !== undefined) this.outside.junk()
  }

  private scan(piece: string, isLast: boolean): void {
    const text = this.held + piece
    this.held = ""
    let index = 0
    while (index < text.length) {
      const next =
        this.section === undefined
          ? (this.inside ?? this.outside).read(text, index, isLast)
          : this.readSection(this.section, text, index)
      if (next === -1) break
      if (this.inside?.closedAt !== undefined) this.inside = undefined
      index = next
    }
    this.held = text.slice(index)
  }

  private readSection(section: Section, text: string, from: number): number {
    const end = section.read(text, from)
    if (end === from) return -1
    if (section.body.length > this.options.limits.textLength) this.options.problems.exceeded("textLength")
    this.options.cursor.skip(text.slice(from, end))
    if (section.done) {
      this.section = undefined
      section.finish(section.body)
    }
    return end
  }
}
