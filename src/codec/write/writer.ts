/** The one writer: events in, bytes out. It is plain synchronous code, made anew for each run. */
import { Validator, validationError } from "../../analysis/validator.js"
import type { GpxEvent } from "../../model/events.js"
import { EventOrderError, isGpxError, type WriteError } from "../../model/GpxError.js"
import type { Code, Issue } from "../../model/Issue.js"
import type { Machine, Steps } from "../../model/machine.js"
import { Places } from "../../model/places.js"
import { Tally } from "../../model/tally.js"
import { PIECE_LENGTH } from "../../xml/bytes.js"
import type { WriteOptions } from "../options.js"
import { Document } from "./document.js"
import type { Findings } from "./elements.js"

const isWriteError = (error: unknown): error is WriteError => isGpxError(error)

export class Writer implements Machine<GpxEvent, Uint8Array, WriteError>, Findings {
  private document: Document | undefined
  private readonly places = new Places()
  private readonly tally: Tally
  private readonly validator: Validator | undefined
  private readonly breaches: Array<Issue> = []

  constructor(
    private readonly options: WriteOptions,
    private readonly list: (issue: Issue) => void
  ) {
    this.tally = new Tally(list, options.maxRepeats)
    const sort = (issue: Issue): void => (issue.level === "error" ? void this.breaches.push(issue) : list(issue))
    this.validator = options.validate === true ? new Validator(sort, options, "unknown") : undefined
  }

  warn(code: Code, subject: string, message: string): void {
    this.tally.add(code, subject, () => ({ level: "warning", message, location: this.location() }))
  }

  location(): string {
    return this.places.location
  }

  *write(events: ReadonlyArray<GpxEvent>): Steps<Uint8Array, WriteError> {
    try {
      for (let next = 0; next < events.length;) {
        next = this.fill(events, next)
        const bytes = this.document?.take()
        if (bytes !== undefined && bytes.length > 0) yield [bytes]
      }
      return undefined
    } catch (error) {
      if (isWriteError(error)) return error
      throw error
    }
  }

  *end(): Steps<Uint8Array, WriteError> {
    if (this.document === undefined) return new EventOrderError({ message: "There is no Document event to write" })
    try {
      this.document.end()
    } catch (error) {
      if (isWriteError(error)) return error
      throw error
    }
    this.validator?.end()
    this.tally.end()
    yield [this.document.take()]
    return undefined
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
    this.validator?.add(event)
    const breach = this.breaches[0]
    if (breach !== undefined) throw validationError(breach, this.breaches)
    if (this.document !== undefined) this.document.add(event)
    else if (event._tag === "Document") this.document = new Document(event.root, this.options, this)
    else throw new EventOrderError({ message: `The first event must be a Document, not a ${event._tag}` })
  }
}
