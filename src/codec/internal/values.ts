/** GPX's simple types: how each is spelled, what can be repaired, and how it is printed. */
import type * as DateTime from "effect/DateTime"
import { millisOf, utc } from "#runtime/renamed"
import type { Degrees, DgpsStation, Latitude, Longitude } from "../../model/Coordinate.js"
import { A_DATE_TIME } from "../../model/internal/arguments.js"
import * as Ranges from "../../model/internal/ranges.js"
import type { Version } from "../../model/internal/root.js"
import type { Fix } from "../../model/Waypoint.js"
import { isAmbiguousComma, parseDecimal, parseLooseNumber, printDecimal } from "../../text/numbers.js"
import { detach, trimXml } from "../../text/strings.js"
import { isWritableTime, parseLooseTime, parseTime, TimePrinter } from "../../text/times.js"
import type { Output } from "../../xml/write/output.js"
import { validUri } from "./uri.js"

/** What reading a value depends on. */
export interface Source {
  readonly version: Version
  /** Whether the file has shown that it writes decimal commas, which settles what `1,234` means. */
  usesDecimalComma: boolean
}

/** What printing a value depends on. */
export interface NumberStyle {
  readonly version: Version
  readonly precision: number | undefined
}

/** Where a value is written. */
export interface Target extends NumberStyle {
  readonly times: TimePrinter
  readonly out: Output
}

/** A simple type. Each method gives `undefined` for what it cannot take. */
export interface Value<A> {
  /** Completes "is not …". */
  readonly expected: string
  /** Completes "must be …" for a value that is to be written, where `expected` tells only of its text. */
  readonly expectedValue: string | undefined
  readonly isCoordinate: boolean
  /** Reads the spellings that the schema allows. */
  readonly parse: (text: string, source: Source) => A | undefined
  /** Reads the others that have one clear meaning. */
  readonly repair: (text: string, source: Source) => A | undefined
  readonly print: (value: A, format: NumberStyle) => string | undefined
  /** Writes what `print` would give, without making a string, and says whether it could. */
  readonly write: (value: A, target: Target) => boolean
}

/** Fills in the defaults. It also gives all values one layout in memory, which keeps calls through them quick. */
export const simpleType = <A>(
  parts: Pick<Value<A>, "expected" | "parse" | "repair" | "print"> & Partial<Value<A>>
): Value<A> => ({
  expected: parts.expected,
  expectedValue: parts.expectedValue,
  isCoordinate: parts.isCoordinate ?? false,
  parse: parts.parse,
  repair: parts.repair,
  print: parts.print,
  write: parts.write ?? (() => false)
})

const looseNumber = (text: string, source: Source, mayBeThousands: boolean): number => {
  if (mayBeThousands && !source.usesDecimalComma && isAmbiguousComma(text)) return NaN
  const value = parseLooseNumber(text)
  if (text.includes(",") && !Number.isNaN(value)) source.usesDecimalComma = true
  return value
}

const rounded = (value: number, range: Ranges.Range, precision: number | undefined): number => {
  if (precision === undefined) return value
  const near = Number(value.toFixed(precision))
  const isInside: boolean = range.has(near)
  return isInside ? near : Number((range.max - 10 ** -precision).toFixed(precision))
}

interface Cycle {
  /** What the top of the range means. GPX 1.0 allows the top itself, and 1.1 does not. */
  readonly top: number
  /** Brings a number from outside the range into it, where that has one meaning. */
  readonly wrap: (value: number) => number
}

const decimalIn = <A extends number>(range: Ranges.Range<A>, cycle?: Cycle): Value<A> =>
  simpleType({
    expected: range.expected,
    isCoordinate: range.isCoordinate,
    parse: (text, { version }) => {
      const read = parseDecimal(text)
      const value = read === range.max && cycle !== undefined && version === "1.0" ? cycle.top : read
      return range.has(value) ? value : undefined
    },
    repair: (text, source) => {
      const read = looseNumber(text, source, !range.isCoordinate)
      const value = cycle === undefined ? read : read === range.max ? cycle.top : cycle.wrap(read)
      return range.has(value) ? value : undefined
    },
    print: (value, { precision }) =>
      typeof value === "number" && range.has(value) ? printDecimal(rounded(value, range, precision)) : undefined,
    write: (value, { out, precision }) =>
      typeof value === "number" && range.has(value) && out.shortDecimal(rounded(value, range, precision))
  })

const integerIn = <A extends number>(range: Ranges.Range<A>): Value<A> => {
  const within = (value: number): A | undefined => (range.has(value) ? value : undefined)
  return simpleType({
    expected: range.expected,
    parse: (text) => (text.includes(".") ? undefined : within(parseDecimal(text))),
    repair: (text, source) => within(looseNumber(text, source, true)),
    print: (value) => within(value)?.toString()
  })
}

const wrapLongitude = (lon: number): number => (Math.abs(lon) <= 360 ? Ranges.wrapLongitude(lon) : NaN)

export const decimal: Value<number> = decimalIn(Ranges.decimals)
export const count: Value<number> = integerIn(Ranges.counts)
export const station: Value<DgpsStation> = integerIn(Ranges.stations)
export const latitude: Value<Latitude> = decimalIn(Ranges.latitudes)
export const longitude: Value<Longitude> = decimalIn(Ranges.longitudes, { top: -180, wrap: wrapLongitude })

const eastern = decimalIn(Ranges.longitudes, { top: Ranges.EAST_EDGE, wrap: wrapLongitude })

/** The `maxlon` of bounds, where -180 for 180 would turn the box inside out. */
export const eastEdge: Value<Longitude> = simpleType<Longitude>({
  ...eastern,
  print: (value, target) =>
    value === Ranges.EAST_EDGE && target.version === "1.0" ? "180" : eastern.print(value, target)
})

/** Phones write a course of -1 for "unknown", so a negative one is not turned into an angle. */
export const course: Value<Degrees> = decimalIn(Ranges.angles, { top: 0, wrap: (value) => value })

/** A variation to the west is often written as a negative angle. */
export const variation: Value<Degrees> = decimalIn(Ranges.angles, {
  top: 0,
  wrap: (value) => (value < 0 && value >= -180 ? value + 360 : value)
})

const wholeYear = integerIn(Ranges.years)

export const year: Value<number> = simpleType<number>({
  ...wholeYear,
  parse: (text, source) => wholeYear.parse(/^(\d{4})(Z|[+-]\d\d:\d\d)?$/.exec(trimXml(text))?.[1] ?? "", source),
  repair: (text, source) => wholeYear.parse(/^(\d{4})(-\d\d-\d\d(T|$)|$)/.exec(text.trim())?.[1] ?? "", source),
  print: (value, target) => wholeYear.print(value, target)?.padStart(4, "0")
})

const instant = (millis: number): DateTime.Utc | undefined => (Number.isNaN(millis) ? undefined : utc(millis))

export const time: Value<DateTime.Utc> = simpleType<DateTime.Utc>({
  expected: "a time such as 2024-06-01T06:00:00Z",
  expectedValue: A_DATE_TIME.replace("DateTime", "DateTime in the years 1 to 9999"),
  parse: (text) => instant(parseTime(text)),
  repair: (text) => instant(parseLooseTime(text)),
  print: (time) => (isWritableTime(millisOf(time)) ? new TimePrinter().print(millisOf(time)) : undefined),
  write: (time, { out, times }) => {
    const millis = millisOf(time)
    if (!isWritableTime(millis)) return false
    out.write(times.upToSeconds(millis))
    out.write(times.fromSeconds(millis))
    return true
  }
})

const oneOf = <A extends string>(words: ReadonlyArray<A>): Value<A> => {
  const named = (text: string): A | undefined => words.find((word) => word === text)
  return simpleType({
    expected: `one of ${words.join(", ")}`,
    parse: named,
    repair: (text) => named(text.trim().toLowerCase()),
    print: named
  })
}

export const fix: Value<Fix> = oneOf(Ranges.FIXES)
export const version: Value<Version> = oneOf(["1.0", "1.1"])

export const text: Value<string> = simpleType<string>({
  expected: "text",
  parse: detach,
  repair: detach,
  print: (value) => (typeof value === "string" ? value : undefined)
})

export const uri: Value<string> = simpleType<string>({
  expected: "a URI",
  parse: (text) => (validUri(text) === text ? detach(text) : undefined),
  repair: (text) => detach(validUri(text)),
  print: (value) => (typeof value === "string" ? validUri(value) : undefined)
})
