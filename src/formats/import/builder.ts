/** The one way in which the loose values of any format become a checked point, or the header of a line. */
import * as Equal from "effect/Equal"
import * as Either from "#runtime/Either"
import { utc } from "#runtime/renamed"
import * as Schema from "#runtime/Schema"
import type { Input } from "../../codec/read/input.js"
import type { Extension } from "../../model/Extension.js"
import type { Header } from "../../model/internal/commonFields.js"
import {
  angles,
  counts,
  decimals,
  FIXES,
  latitudes,
  type Range,
  stations,
  wrapLongitude
} from "../../model/internal/ranges.js"
import { isReading, rangeOf, type Sensor, SENSORS } from "../../model/internal/readings.js"
import { Link } from "../../model/Link.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { detach, quote } from "../../text/strings.js"
import { isWritableTime } from "../../text/times.js"
import { Clock } from "./clock.js"
import { type Field, fieldFor, type Key, type NumberKey, TEXT_KEYS, type TextKey } from "./fields.js"
import { type DecimalSign, isAmbiguous, parseQuantity } from "./numbers.js"
import type { ImportOptions } from "./options.js"
import { ReadingElements } from "./readings.js"
import type { ImportReport } from "./report.js"

/** A field and its value in one record. */
export type Entry = readonly [Field, unknown]

const RANGES: Partial<Record<Key, Range>> = { sat: counts, dgpsid: stations, magvar: angles }

const READINGS: ReadonlySet<Key> = new Set(SENSORS)
const TEXTS: ReadonlySet<Key> = new Set(TEXT_KEYS)
const isSensor = (key: Key): key is Sensor => READINGS.has(key)
const isText = (key: Key): key is TextKey => TEXTS.has(key)

/** What programs write in place of a number or a time that they do not have. */
export const isNoValue = (value: unknown): boolean =>
  typeof value === "string" && /^(|-+|#?n\/?a|nan|null|none|nil|undefined)$/i.test(value.trim())

const decodeLinks = Schema.decode(Schema.Array(Link))

/** The fields of a point or a header so far. Each has passed the check of its key. */
type Draft = Partial<Record<Key, unknown>> & { extensions?: ReadonlyArray<Extension>; number?: number }

export class PartBuilder {
  readonly clock: Clock
  /** The sign that the file has before its decimals. */
  decimalSign: DecimalSign = "."
  private lastTime = NaN
  private draft: Draft = {}
  private readonly readings = new ReadingElements()
  private extensions: Array<Extension> = []
  /** About as many as the part would have in GPX, and the characters of its texts. */
  private elements = 0
  private characters = 0
  /** The values in its extensions, at any depth, and their characters. */
  private stored = 0
  private storedLength = 0

  constructor(
    private readonly input: Input,
    options: ImportOptions,
    private readonly report: ImportReport
  ) {
    this.clock = new Clock(options, report)
  }

  /** Starts a point, or skips it if it is out of range. Longitudes up to 360 are brought into range. */
  start(lat: number, lon: number): boolean {
    if (!latitudes.has(lat)) this.report.skipPoint(`lat ${lat} is not ${latitudes.expected}`)
    else if (!(Math.abs(lon) <= 360)) this.report.skipPoint(`lon ${lon} is not a longitude from -180 to 180`)
    else {
      this.draft = { lat: lat + 0, lon: wrapLongitude(lon) + 0 }
      return true
    }
    return false
  }

  /** Gives the point a value. One that does not fit its field, or that comes second, is kept as an extension. */
  set(field: Field, value: unknown): void {
    if (value === undefined || value === null) return
    const { key } = field
    if (typeof value === "string") this.input.budget.checkText(value.length)
    if (key === undefined || key === "lat" || key === "lon") return this.keep(field, value)
    // The first time outranks the others, so an unclear date among them stops nothing.
    const isOutranked = key === "time" && this.draft.time !== undefined
    const checked = this.checked(key, isOutranked ? { ...field, isOptional: true } : field, value)
    if (checked === undefined && isOutranked && !isNoValue(value)) return this.keep(field, value)
    if (checked === undefined) return this.misfit(key, field, value)
    if (isSensor(key) && typeof checked === "number") return this.setReading(key, field, checked, value)
    if (this.draft[key] !== undefined)
      return Equal.equals(this.draft[key], checked) ? undefined : this.keep(field, value)
    this.draft[key] = checked
    this.elements++
    if (typeof checked === "string") this.characters += checked.length
    else if (Array.isArray(checked)) {
      this.input.budget.kept.weigh(3 * checked.length)
      this.characters += JSON.stringify(checked).length
    }
  }

  /** Makes a quicker {@link set} for one field's numbers in GPX's unit, which are nearly always in order. */
  setter(key: "ele" | Sensor): (value: number) => void {
    const field = fieldFor(key, key)
    const { has } = key === "ele" ? decimals : rangeOf(key)
    const take = key === "ele" ? (value: number) => this.setElevation(value) : this.readings.setter(key)
    return (value) => {
      if (!has(value) || !take(value + 0)) this.set(field, value)
    }
  }

  private setElevation(value: number): boolean {
    this.elements++
    return (this.draft.ele ??= value) === value
  }

  /** Gives the point a time that is known to be one. */
  setTime(millis: number): void {
    this.draft.time = utc(millis)
    this.elements++
  }

  /** Ends the point. */
  point(): Waypoint {
    this.input.budget.kept.weigh(this.readings.moveTo(this.extensions))
    // `start` has checked the position, and `set` every other field against its key.
    return this.end(1) as Waypoint
  }

  /** The header of a route or track. `extensions` are its colour or its totals. */
  header(entries: Iterable<Entry>, extensions: ReadonlyArray<Extension> = []): Header {
    this.draft = {}
    this.extensions = [...extensions]
    for (const { content } of extensions) this.input.budget.kept.weigh(1 + content.length)
    for (const [field, value] of entries) {
      const { key, title } = field
      if (title === "number" && typeof value === "number" && counts.has(value)) this.draft.number = value
      else if (key === "links" || (key !== undefined && key !== "sym" && isText(key))) this.set(field, value)
      else if (value !== undefined && value !== null) this.keep(field, value)
    }
    // Only the fields of a header were set, and each was checked against its key.
    return this.end(3) as Header
  }

  private end(elements: number): Draft {
    const { draft, extensions, input } = this
    input.budget.kept.add(this.elements + elements, this.characters)
    this.elements = this.characters = this.stored = this.storedLength = 0
    if (extensions.length === 0) return draft
    if (input.options.extensions !== "skip") draft.extensions = extensions.slice()
    extensions.length = 0
    return draft
  }

  /** The value as its key has it, or `undefined` if it does not fit. */
  private checked(key: Exclude<Key, "lat" | "lon">, field: Field, value: unknown): unknown {
    if (isText(key))
      return typeof value === "string" ? detach(value) : typeof value === "number" ? String(value) : undefined
    if (key === "fix") return FIXES.find((fix) => typeof value === "string" && fix === value.trim().toLowerCase())
    if (key === "links") return Either.getOrUndefined(decodeLinks(value))
    if (key === "time") {
      const millis = (this.lastTime = this.clock.read(value, field, this.lastTime))
      return isWritableTime(millis) ? utc(millis) : undefined
    }
    const number = this.number(key, field, value)
    return (RANGES[key] ?? decimals).has(number) ? number : undefined
  }

  private number(key: NumberKey | Sensor, field: Field, value: unknown): number {
    if (typeof value === "number") return (field.convert?.(value) ?? value) + 0
    return typeof value === "string" ? parseQuantity(value, key, field, this.decimalSign) : NaN
  }

  private setReading(sensor: Sensor, field: Field, number: number, value: unknown): void {
    const { expected, has, isInteger } = rangeOf(sensor)
    const { title } = field
    const reading = isInteger ? Math.round(number) + 0 : sensor === "course" && number === 360 ? 0 : number
    if (!isReading(sensor, reading)) {
      if (number !== 0)
        this.report.note({ code: "empty-value", subject: title, problem: `${title} ${number} is no reading` })
    } else if (!has(reading)) {
      const problem = `${title} ${number} is not ${expected}`
      this.report.fault({ code: "kept-as-extension", subject: title, problem, outcome: "kept it as an extension" })
      this.store(field, value)
    } else if (!this.readings.setter(sensor)(reading)) this.keep(field, value)
    else if (reading !== number)
      this.report.note({ code: "repaired-value", subject: title, problem: `${title} ${number} became ${reading}` })
  }

  private misfit(key: Key, field: Field, value: unknown): void {
    const { isGuess, title } = field
    if (!isText(key) && isNoValue(value)) {
      return this.report.note({ code: "empty-value", subject: title, problem: `${title} has no value` })
    }
    const isUnclear = key === "time" && typeof value === "string" && this.clock.isUnclear(value)
    if (field.isOptional === true && !isUnclear) return this.keep(field, value)
    this.store(field, value)
    const text = quote(typeof value === "string" ? value : JSON.stringify(value))
    const problem =
      key === "time"
        ? `${text} is not a time ${isUnclear ? "until the order of day and month is known" : "such as 2024-06-01T06:00:00Z"}`
        : typeof value === "string" && isAmbiguous(value, this.decimalSign)
          ? `${title} ${text} may have decimals or thousands; save the file with no thousands separator`
          : `${title} ${text} is not ${expectedOf(key)}`
    const fault = {
      subject: title,
      problem,
      outcome: "kept it as an extension",
      option: isUnclear ? "dateOrder" : undefined
    }
    if (isGuess === true) this.report.note({ code: "kept-as-extension", ...fault })
    else this.report.fault({ code: "invalid-value", ...fault })
  }

  private keep(field: Field, value: unknown): void {
    this.report.keep(field.title)
    this.store(field, value)
  }

  private store(field: Field, value: unknown): void {
    const { budget } = this.input
    this.stored++
    this.measure(value)
    const extension = field.toExtension(value)
    this.extensions.push(extension)
    // Its name is shared in memory, and is written again with each value.
    budget.kept.add(2, field.title.length + extension.content.length)
  }

  /** Holds a value to the limits of one part before it is written as JSON, which cannot pause. */
  private measure(value: unknown): void {
    const { budget } = this.input
    budget.check("extensionElements", ++this.stored)
    if (!budget.isTight) return
    if (typeof value === "string") budget.checkText((this.storedLength += value.length))
    else if (typeof value === "object" && value !== null) {
      for (const inner of Array.isArray(value) ? value : Object.entries(value).flat()) this.measure(inner)
    }
  }
}

const expectedOf = (key: Key): string =>
  isText(key)
    ? "text"
    : key === "fix"
      ? `one of ${FIXES.join(", ")}`
      : key === "links"
        ? "a list of links"
        : (RANGES[key]?.expected ?? "a number in a known unit")

/** The most characters that the values of one feature may have, if each of its many parts is to get a copy. */
const MAX_REPEATED_LENGTH = 2000

/** Gives the values of a feature to each of its parts. Large ones go to the first alone, lest the output be squared. */
export const sharing = (entries: ReadonlyArray<Entry>, report: ImportReport): (() => ReadonlyArray<Entry>) => {
  let count = 0
  let small = entries
  return () => {
    if (++count !== 2) return small
    let length = 0
    small = entries.filter(([{ title }, value]) => {
      const size = 100 + title.length + (JSON.stringify(value)?.length ?? 0)
      return length + size <= MAX_REPEATED_LENGTH && (length += size) > 0
    })
    if (small.length < entries.length) {
      report.note({
        code: "assumed",
        problem: "A feature has many parts and large properties",
        outcome: "only the first part got them all"
      })
    }
    return small
  }
}
