/** Holds one read to its limits. */
import { errorFields, type Place } from "../../issues/fault.js"
import { LimitExceeded } from "../../model/GpxError.js"
import { MAX_DEPTH } from "../../xml/tree.js"
import { defaultLimits, type Limits } from "../internal/options.js"

const WHAT_IS_COUNTED: Readonly<Record<keyof Limits, string>> = {
  depth: "levels of nesting",
  attributes: "attributes on one element",
  textLength: "characters in one value",
  entityExpansion: "characters from entities",
  extensionElements: "elements in the extensions of one part",
  documentBytes: "bytes in a document that is read whole",
  documentElements: "elements in a document that is read whole"
}

export class Budget {
  readonly limits: Limits
  /** The number of elements read so far. */
  elements = 0
  private bytes = 0
  /** The limits as they hold for what is kept in memory. */
  private readonly bounds: Limits

  /** Only a read that `holdsDocument` in memory is limited in its total size. */
  constructor(
    given: Partial<Limits> = {},
    holdsDocument: boolean,
    private readonly locate: () => Place
  ) {
    const chosen = { ...defaultLimits, ...Object.fromEntries(Object.entries(given).filter(([, limit]) => limit >= 0)) }
    const unbounded = holdsDocument ? {} : { documentBytes: Infinity, documentElements: Infinity }
    this.bounds = { ...chosen, depth: Math.min(chosen.depth, MAX_DEPTH) }
    this.limits = { ...this.bounds, ...unbounded }
  }

  check(limit: keyof Limits, amount: number): void {
    if (amount > this.limits[limit]) this.exceeded(limit)
  }

  /** Checks the size of something that a format makes even a stream hold whole. */
  checkHeld(limit: keyof Limits, amount: number): void {
    if (amount > this.bounds[limit]) this.exceeded(limit)
  }

  addElements(count: number): void {
    this.elements += count
    if (this.elements > this.limits.documentElements) this.exceeded("documentElements")
  }

  addBytes(count: number): void {
    this.bytes += count
    if (this.bytes > this.limits.documentBytes) this.exceeded("documentBytes")
  }

  checkText(length: number): void {
    if (length > this.limits.textLength) this.exceeded("textLength")
  }

  /** Whether so many more elements, in so many characters, are sure to be within the limits. */
  hasRoomFor(elements: number, length: number): boolean {
    return this.elements + elements <= this.limits.documentElements && length <= this.limits.textLength
  }

  exceeded(limit: keyof Limits): never {
    const maximum = this.bounds[limit]
    const fault = { problem: `Over ${maximum} ${WHAT_IS_COUNTED[limit]}`, option: `limits.${limit}` }
    throw new LimitExceeded({ ...errorFields(fault, this.locate()), limit, maximum })
  }
}
