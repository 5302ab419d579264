/** The one writer: events in, bytes out. It is plain synchronous code, made anew for each run. */
import { failingOnErrors, validationError, Validator } from "../../analysis/validation/validator.js"
import type { Fault } from "../../issues/fault.js"
import { Places } from "../../issues/places.js"
import { Tally } from "../../issues/tally.js"
import { catching, isWriteError } from "../../issues/thrown.js"
import { EventOrderError, type WriteError } from "../../model/GpxError.js"
import { DEFAULT_CREATOR, type GpxEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import type { Machine, Batches } from "../../runtime/machine.js"
import { PIECE_LENGTH } from "../../text/bytes.js"
import type { WriteOptions } from "../internal/options.js"
import { DocumentPrinter } from "./document.js"
import { checkWriteOptions, type Findings, type Refusal } from "./elements.js"

export class Writer implements Machine<GpxEvent, Uint8Array, WriteError>, Findings {
  private document: DocumentPrinter | undefined
  private readonly places = new Places()
  private readonly tally: Tally
  private readonly validator: Validator | undefined

  constructor(
    private readonly options: WriteOptions,
    private readonly list: (issue: Issue) => void,
    /** Whether each chunk must end with a whole tag, because it may be the last that is stored. */
    private readonly isLive = false
  ) {
    checkWriteOptions(options)
    this.tally = new Tally(list, options.maxRepeats)
    this.validator = options.validate === true ? new Validator(failingOnErrors(list), options) : undefined
  }

  warn(fault: Fault): void {
    this.tally.add("warning", fault, () => ({ path: this.location() }))
  }

  refuse(message: string, Refusal: Refusal): never {
    const location = this.location()
    if (this.validator !== undefined)
      throw validationError({ level: "error", code: "invalid-value", message, location })
    throw new Refusal({ message: `${message} (${location})` })
  }

  location(): string {
    return this.places.location
  }

  write(events: ReadonlyArray<GpxEvent>): Batches<Uint8Array, WriteError> {
    return catching(this.chunks(events), isWriteError)
  }

  end(): Batches<Uint8Array, WriteError> {
    return catching(this.lastChunk(), isWriteError)
  }

  /** The bytes that make a valid document of what has been given out, after a failure or with no events at all. */
  abandon(): Uint8Array {
    this.document ??= new DocumentPrinter({ version: "1.1", creator: DEFAULT_CREATOR }, {}, this)
    this.document.retract()
    this.document.end()
    return this.document.take(false)
  }

  private *chunks(events: ReadonlyArray<GpxEvent>): Batches<Uint8Array, never> {
    for (let next = 0; next < events.length;) {
      next = this.fill(events, next)
      const bytes = this.document?.take(!this.isLive)
      if (bytes !== undefined && bytes.length > 0) yield [bytes]
    }
  }

  private *lastChunk(): Batches<Uint8Array, never> {
    if (this.document === undefined) throw new EventOrderError({ message: "There is no Document event to write" })
    this.document.end()
    this.validator?.end()
    this.tally.end()
    yield [this.document.take(false)]
  }

  /** Adds events until there is a chunk to give, and says where to go on. */
  private fill(events: ReadonlyArray<GpxEvent>, from: number): number {
    let index = from
    for (let event = events[index]; event !== undefined; event = events[index]) {
      this.add(event)
      index++
      if ((this.document?.length ?? 0) >= PIECE_LENGTH) break
    }
    return index
  }

  private add(event: GpxEvent): void {
    if (event._tag === "Warning") return this.list(event.issue)
    this.places.add(event)
    if (this.document !== undefined) this.document.add(event)
    else if (event._tag === "Document") this.document = new DocumentPrinter(event.root, this.options, this)
    else throw new EventOrderError({ message: `The first event must be a Document, not a ${event._tag}` })
    this.validator?.add(event)
  }
}
