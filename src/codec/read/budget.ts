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
  documentElements: "elements in a document that is read whole",
  points: "points"
}

/** An element stands for about 200 bytes of heap, which so many characters stay within. */
const CHARACTERS_PER_ELEMENT = 64

/** A column or a property takes as much time and memory to look up as so many elements do. */
const ELEMENTS_PER_NAME = 25

/** Counts what is kept in memory, at the place where it is kept. */
export class Meter {
  /** The elements with all that weighs as much, which is what tight limits count. */
  weight = 0
  private elements = 0
  private characters = 0

  constructor(
    private readonly limits: Pick<Limits, "documentElements" | "documentBytes">,
    private readonly budget: Budget
  ) {}

  add(elements: number, characters = 0): void {
    this.elements += elements
    this.characters += characters
    this.weigh(elements + Math.floor(characters / CHARACTERS_PER_ELEMENT))
    if (this.characters > this.limits.documentBytes) this.budget.exceeded("documentBytes")
  }

  /** Something that is no element takes as much memory as so many. */
  weigh(elements: number): void {
    this.weight += elements
    const counted = this.budget.isTight ? this.weight : this.elements
    if (counted > this.limits.documentElements) this.budget.exceeded("documentElements")
  }

  /** What it has counted has been let go. */
  clear(): void {
    this.weight = this.elements = this.characters = 0
  }
}

export class Budget {
  readonly limits: Required<Limits>
  /**
   * Whether a limit on elements is below its default. Such limits guard a small heap against strangers, so they also
   * count what is no element. The default ones must let through any large file that is honest.
   */
  readonly isTight: boolean
  /** The number of elements read so far. */
  elements = 0
  /** What an importer has made, which may be far more than it has read. */
  readonly kept: Meter
  private bytes = 0
  /** The limits as they hold for what is kept in memory. */
  private readonly bounds: Required<Limits>

  /** Only a read that `holdsDocument` in memory is limited in its total size. */
  constructor(
    given: Partial<Limits> = {},
    holdsDocument: boolean,
    private readonly locate: () => Place
  ) {
    const chosen = { ...defaultLimits, ...Object.fromEntries(Object.entries(given).filter(([, limit]) => limit >= 0)) }
    const unbounded = holdsDocument ? {} : { documentBytes: Infinity, documentElements: Infinity }
    this.isTight =
      chosen.documentElements < defaultLimits.documentElements ||
      chosen.extensionElements < defaultLimits.extensionElements
    this.bounds = { points: Infinity, ...chosen, depth: Math.min(chosen.depth, MAX_DEPTH) }
    this.limits = { ...this.bounds, ...unbounded }
    this.kept = new Meter({ ...this.limits, documentBytes: Infinity }, this)
  }

  check(limit: keyof Limits, amount: number): void {
    if (amount > this.limits[limit]) this.exceeded(limit)
  }

  /** A meter for something that even a stream must hold. */
  holding(): Meter {
    return new Meter(this.bounds, this)
  }

  addElements(count: number): void {
    this.elements += count
    if (this.elements > this.limits.documentElements) this.exceeded("documentElements")
  }

  /** Some work or memory that is no element has cost as much as so many. */
  charge(elements: number): void {
    if (this.isTight) this.addElements(elements)
  }

  addBytes(count: number): void {
    this.bytes += count
    if (this.bytes > this.limits.documentBytes) this.exceeded("documentBytes")
  }

  /** Checks the number of columns in a table, or of properties in a feature. */
  checkNames(count: number): void {
    if (this.isTight) this.check("extensionElements", ELEMENTS_PER_NAME * count)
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
