/** What all parts of one read share: the place in the source, and what each fault leads to in each mode. */
import { failingOnErrors, Validator } from "../../analysis/validation/validator.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Extension } from "../../model/Extension.js"
import * as Errors from "../../model/GpxError.js"
import type { Code, Issue } from "../../model/Issue.js"
import { usualNamespace } from "../../model/internal/namespaces.js"
import type { Version } from "../../model/internal/root.js"
import { Tally } from "../../issues/tally.js"
import { TimeParser } from "../../text/times.js"
import { Cursor } from "../../xml/read/cursor.js"
import type { Position, Problem, Problems } from "../../xml/read/problems.js"
import { Scope } from "../../xml/scope.js"
import { isBlank, quote } from "../../xml/syntax.js"
import { MAX_DEPTH } from "../../xml/tree.js"
import { defaultLimits, type Limits, type ReadOptions } from "../internal/options.js"
import type { Reading } from "../internal/shape.js"
import type { Source, Value } from "../internal/values.js"
import { Leaves } from "./leaves.js"
import { Repeats } from "./repeats.js"
import { Stack } from "../../xml/read/stack.js"

/** What a read is for. A `document` is held in memory, and a `report` lists breaches where others fail on them. */
export type Purpose = "stream" | "document" | "report"

interface Located {
  readonly message: string
  readonly line: number
  readonly column: number
  readonly path: string
}

/** The error that a departure is in strict mode. */
export type StrictError = new (fields: Located) => Errors.ReadError

/** Thrown in recover mode to stop at a break, once its warning is out. */
export const STOPPED: Error = new Error("Stopped at a break")

const LIMIT_SUBJECTS: Readonly<Record<keyof Limits, string>> = {
  depth: "levels of nesting",
  attributes: "attributes on one element",
  textLength: "characters in one value",
  entityExpansion: "characters from entities",
  extensionElements: "elements in the extensions of one part",
  documentBytes: "bytes in a document that is read whole",
  documentElements: "elements in a document that is read whole"
}

const limitsFor = (given: Partial<Limits> = {}, purpose: Purpose): Limits => {
  const chosen = { ...defaultLimits, ...Object.fromEntries(Object.entries(given).filter(([, limit]) => limit >= 0)) }
  const unbounded = purpose === "document" ? {} : { documentBytes: Infinity, documentElements: Infinity }
  return { ...chosen, depth: Math.min(chosen.depth, MAX_DEPTH), ...unbounded }
}

export class Context implements Problems, Reading, Source {
  version: Version = "1.1"
  /** The namespace of the root element, right or wrong. */
  namespace = ""
  usesDecimalComma = false
  readonly times: TimeParser = new TimeParser()
  /** The tags of the open elements. */
  readonly path: Stack<string> = new Stack()
  /** The nodes of the extension elements that are open. */
  readonly nodes: Stack<Extension | string> = new Stack()
  readonly cursor: Cursor = new Cursor()
  readonly scope: Scope = new Scope(this, usualNamespace)
  readonly limits: Limits
  readonly keepsExtensions: boolean
  readonly leaves: Leaves
  readonly repeats: Repeats = new Repeats(this)
  /** The count of departures so far. */
  faults = 0
  private events: Array<GpxEvent> = []
  private elements = 0
  private readonly tally: Tally
  private readonly validator: Validator | undefined

  constructor(
    private readonly options: ReadOptions,
    private readonly purpose: Purpose
  ) {
    this.limits = limitsFor(options.limits, purpose)
    // Only a document lives long enough for sharing to pay.
    this.leaves = new Leaves(purpose === "document")
    this.keepsExtensions = options.extensions !== "skip"
    const emit = (issue: Issue): void => void this.events.push({ _tag: "Warning", issue })
    const list = purpose === "report" ? emit : failingOnErrors(emit)
    this.tally = new Tally(list, options.maxRepeats)
    this.validator = options.validate === true ? new Validator(list, options) : undefined
  }

  /** Whether events need their places, which are too slow to find for nothing. */
  get wantsPositions(): boolean {
    return this.validator !== undefined
  }

  /** The place of the tag just read, if it is wanted. */
  mark(): Position | undefined {
    return this.wantsPositions ? this.cursor.tagPosition : undefined
  }

  emit(event: GpxEvent, at?: Position): void {
    this.validator?.add(event, at)
    this.events[this.events.length] = event
  }

  /** The events since the last call. */
  take(): Array<GpxEvent> {
    const { events } = this
    this.events = []
    return events
  }

  /** Emits the findings that wait for the end. */
  end(): void {
    this.validator?.end()
    this.tally.end()
  }

  /** Counts towards the limit on a whole document. */
  count(elements: number): void {
    this.elements += elements
    if (this.elements > this.limits.documentElements) this.exceeded("documentElements")
  }

  /** Whether so many more elements, in so many characters, are sure to be within the limits. */
  hasRoomFor(elements: number, length: number): boolean {
    return this.elements + elements <= this.limits.documentElements && length <= this.limits.textLength
  }

  /** A departure from GPX, at the last tag. `subject` tells it from others of its code when repeats are counted. */
  depart(code: Code, subject: string, message: string, Strict: StrictError = Errors.UnexpectedElement): void {
    this.fault(code, subject, message, Strict, () => this.cursor.tagPosition)
  }

  outOfOrder(tag: string): void {
    this.depart("out-of-order", tag, `<${tag}> is out of order`)
  }

  /** A departure in the text that stands just before the last tag. */
  departInText(code: Code, subject: string, message: string, text: string, Strict: StrictError): void {
    this.fault(code, subject, message, Strict, () => {
      const { column, line } = this.cursor.tagPosition
      return { line, column: Math.max(1, column - text.length) }
    })
  }

  value<A>(type: Value<A>, text: string, tag: string): A | undefined {
    const exact = type.parse(text, this)
    if (exact !== undefined) return exact
    const repaired = type.repair(text, this)
    const code = repaired !== undefined ? "repaired-value" : isBlank(text) ? "empty-value" : "invalid-value"
    const message = `<${tag}> ${this.verdict(type, text, repaired)}`
    this.departInText(code, tag, message, text, type.isCoordinate ? Errors.InvalidCoordinate : Errors.InvalidValue)
    return repaired
  }

  attribute<A>(type: Value<A>, text: string | undefined, name: string): A | undefined {
    const exact = text === undefined ? undefined : type.parse(text, this)
    if (exact !== undefined) return exact
    const tag = this.path.top ?? ""
    const skipped = name === "lat" || name === "lon" ? "invalid-point" : "invalid-value"
    const outcome = type.isCoordinate ? `; skipped the <${tag}>` : ""
    if (text === undefined) {
      const code = type.isCoordinate ? skipped : "missing-attribute"
      this.depart(code, name, `<${tag}> has no ${name}${outcome}`, Errors.MissingAttribute)
      return undefined
    }
    const repaired = type.repair(text, this)
    const message = `${name} ${this.verdict(type, text, repaired)}${repaired === undefined ? ` the <${tag}>` : ""}`
    const Strict = type.isCoordinate ? Errors.InvalidCoordinate : Errors.InvalidValue
    this.depart(repaired === undefined ? skipped : "repaired-value", name, message, Strict)
    return repaired
  }

  repaired(problem: Problem | "broken-structure", message: string, at?: Position): void {
    this.fault(problem, "", message, Errors.InvalidXml, () => at ?? this.cursor.position)
  }

  broken(message: string): never {
    if (this.elements === 0) this.unreadable(message)
    if (this.options.mode !== "recover") {
      throw new Errors.InvalidXml(this.located(message, " Recover mode keeps the points before the break."))
    }
    this.repaired("broken-structure", `${message}; kept what came before`)
    throw STOPPED
  }

  comment(text: string): void {
    this.options.onComment?.(text)
  }

  unreadable(message: string): never {
    throw new Errors.InvalidXml(this.located(message))
  }

  exceeded(limit: keyof Limits): never {
    const maximum = this.limits[limit]
    const message = `Over ${maximum} ${LIMIT_SUBJECTS[limit]}`
    throw new Errors.LimitExceeded({ ...this.located(message, ` The option is limits.${limit}.`), limit, maximum })
  }

  private verdict<A>(type: Value<A>, text: string, repaired: A | undefined): string {
    if (repaired === undefined)
      return `${isBlank(text) ? "is empty" : `${quote(text)} is not ${type.expected}`}; skipped`
    const target = { version: this.version, precision: undefined }
    return `${quote(text)} is not how GPX spells ${type.expected}; read as ${quote(type.print(repaired, target) ?? "")}`
  }

  private fault(code: Code, subject: string, message: string, Strict: StrictError, at: () => Position): void {
    this.faults++
    // A message is "what is wrong; what was done about it", and strict mode does nothing about it.
    if (this.options.mode === "strict")
      throw new Strict(this.located(message.replace(/; (?=kept|read|skipped).*$/s, ""), "", at()))
    const level = this.purpose === "report" ? "error" : "warning"
    this.tally.add(code, subject, () => ({ level, message, location: this.path.from(0).join("/"), ...at() }))
  }

  private located(message: string, advice = "", { column, line }: Position = this.cursor.position): Located {
    const path = this.path.from(0).join("/")
    const place = `line ${line}, column ${column}${path === "" ? "" : `, in ${path}`}`
    return { message: `${message} (${place}).${advice}`, line, column, path }
  }
}
