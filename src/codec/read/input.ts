/** What every read of a file has, whatever its format. */
import { errorFields, type Fault, type Place } from "../../issues/fault.js"
import { FaultPolicy, type StrictError } from "../../issues/policy.js"
import { Tally } from "../../issues/tally.js"
import * as Errors from "../../model/GpxError.js"
import type { Repair, SourcePosition } from "../../text/problems.js"
import { usualNamespace } from "../../vendors/prefixes.js"
import { Cursor } from "../../xml/read/cursor.js"
import type { Dropped, Problems, XmlCode, XmlLimits } from "../../xml/read/problems.js"
import { Stack } from "../../xml/read/stack.js"
import { Scope } from "../../xml/scope.js"
import { checkReadOptions, type Purpose, type ReadOptions } from "../internal/options.js"
import { Budget } from "./budget.js"
import { EventQueue } from "./queue.js"

/** The limits, the fault policy and the output of one read. `locate` tells where in the source it stands. */
export class Input {
  readonly events: EventQueue
  readonly faults: FaultPolicy
  readonly budget: Budget

  constructor(
    readonly options: ReadOptions,
    readonly purpose: Purpose,
    locate: () => Place
  ) {
    checkReadOptions(options)
    this.budget = new Budget(options.limits, purpose === "document", locate)
    this.events = new EventQueue(options, purpose, this.budget)
    const tally = new Tally(this.events.list, options.maxRepeats)
    this.faults = new FaultPolicy(options.mode, purpose === "report" ? "error" : "warning", tally)
  }

  /** Emits the findings that wait for the end. */
  end(): void {
    this.events.end()
    this.faults.end()
  }
}

/** An input that is XML. It knows which elements are open, and so can place each fault. */
export class XmlInput extends Input implements Problems {
  /** The tags of the open elements. */
  readonly path: Stack<string> = new Stack()
  /** How many root elements have been opened. Before the first, there is nothing to recover. */
  roots = 0
  cursor: Cursor = new Cursor()
  scope: Scope = new Scope(this, usualNamespace)

  constructor(options: ReadOptions, purpose: Purpose) {
    super(options, purpose, () => this.placeOf(this.cursor.position))
  }

  /** Goes on with another file, wherever the last one ended. */
  restart(): void {
    this.path.length = 0
    this.cursor = new Cursor()
    this.scope = new Scope(this, usualNamespace)
  }

  /** The position of the tag just read, if positions are wanted. */
  mark(): SourcePosition | undefined {
    return this.events.wantsPositions ? this.cursor.tagPosition : undefined
  }

  placeOf(position: SourcePosition): Place {
    return { ...position, path: this.path.from(0).join("/") }
  }

  /** A fault at the tag just read. */
  report(fault: Fault, Strict: StrictError = Errors.UnexpectedElement): void {
    this.fault(fault, Strict, () => this.placeOf(this.cursor.tagPosition))
  }

  /** A fault in the text that stands just before that tag. */
  reportInText(text: string, fault: Fault, Strict: StrictError): void {
    this.fault(fault, Strict, () => {
      const { column, line } = this.cursor.tagPosition
      return this.placeOf({ line, column: Math.max(1, column - text.length) })
    })
  }

  repaired(repair: Repair<XmlCode>, at?: SourcePosition): void {
    this.fault(repair, Errors.InvalidXml, () => this.placeOf(at ?? this.cursor.position))
  }

  protected fault(fault: Fault, Strict: StrictError, locate: () => Place): void {
    this.faults.report(fault, Strict, locate)
  }

  broken(problem: string): never {
    if (this.roots === 0) this.unreadable(problem)
    return this.faults.broken(problem, this.placeOf(this.cursor.position))
  }

  unreadable(problem: string): never {
    throw new Errors.InvalidXml(errorFields({ problem }, this.placeOf(this.cursor.position)))
  }

  charge(elements: number): void {
    this.budget.charge(elements)
  }

  exceeded(limit: keyof XmlLimits): never {
    return this.budget.exceeded(limit)
  }

  comment(text: string): void {
    this.options.onComment?.(text)
  }

  dropped(what: Dropped): void {
    this.options.onDropped?.(what)
  }
}
