/** Checks what callers pass. Each of these throws an `InvalidValue` that names the option. */
import * as DateTime from "effect/DateTime"
import * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import { millisOf } from "#runtime/renamed"
import { shown } from "../../runtime/schemaTypes.js"
import { isWritableTime, parseLooseTime } from "../../text/times.js"
import { InvalidValue } from "../GpxError.js"
import { decimals, latitudes, type Range, range } from "./ranges.js"

/** A time as a `DateTime`, a `Date`, or ISO 8601 text. Text with no zone is UTC. */
export type TimeInput = DateTime.DateTime | Date | string

/** A number of seconds, or a `Duration`. */
export type Seconds = number | Duration.Duration

type Unit = `${"nano" | "micro" | "milli" | "second" | "minute" | "hour" | "day" | "week"}${"" | "s"}`

/** A number of seconds, a `Duration`, or text such as `"10 minutes"`. */
export type DurationInput = Seconds | `${number} ${Unit}`

/** A time zone, or its name, such as `"Europe/Vienna"` or `"+02:00"`. */
export type ZoneInput = DateTime.TimeZone | string

export const zeroOrMore: Range = range("a number, 0 or more", 0, Infinity, "closed")
export const anyNumber: Range = range("a number", -Infinity, Infinity, "closed")
export const aboveZero: Range = range("a number above 0", Number.MIN_VALUE, Infinity, "closed")

export const refuse = (name: string, expected: string, value: unknown): never => {
  throw new InvalidValue({ message: `${name} must be ${expected}, not ${shown(value)}` })
}

export const checkNumber = (name: string, value: number, { expected, has }: Range = decimals): number =>
  typeof value === "number" && has(value) ? value : refuse(name, expected, value)

/** Refuses a bare value, such as `500` for `{ start: 500 }`, which would otherwise count as no options at all. */
export const checkOptions = <A>(options: A): A =>
  typeof options === "object" && options !== null ? options : refuse("options", "an object", options)

/** Like {@link checkOptions}, but it lets a number pass, since `map` and `forEach` give an index as a second argument. */
export const checkOptionalOptions = <A>(options: A): A =>
  typeof options === "number" ? options : checkOptions(options)

/** Checks a number that may be left out. */
export const checkOptional = (name: string, value: number | undefined, range?: Range): number | undefined =>
  value === undefined ? undefined : checkNumber(name, value, range)

/** Checks a word that may be left out. */
export const checkChoice = <const A>(name: string, value: A, choices: ReadonlyArray<NoInfer<A>>): A =>
  value === undefined || choices.includes(value)
    ? value
    : refuse(name, `one of ${choices.map(shown).join(", ")}`, value)

const SECONDS = new Map(
  Object.entries({
    nano: 1e-9,
    micro: 1e-6,
    milli: 1e-3,
    second: 1,
    minute: 60,
    hour: 3600,
    day: 86_400,
    week: 604_800
  })
)

/** The seconds of a duration. Effect 3's own parser takes a negative one for none, and a shift may be negative. */
export const checkSeconds = (name: string, value: DurationInput, range?: Range): number => {
  if (typeof value !== "string")
    return checkNumber(name, Duration.isDuration(value) ? Duration.toMillis(value) / 1000 : value, range)
  const [, count, unit = ""] = /^(-?[\d.]+) +([a-z]+?)s?$/.exec(value) ?? []
  const seconds = Number(count) * (SECONDS.get(unit) ?? NaN)
  return Number.isNaN(seconds)
    ? refuse(name, 'a duration such as "10 minutes"', value)
    : checkNumber(name, seconds, range)
}

/** The milliseconds since 1970 of a time. */
export const checkTime = (name: string, value: TimeInput): number => {
  const millis =
    typeof value === "string" ? parseLooseTime(value) : value instanceof Date ? value.getTime() : millisOf(value)
  return isWritableTime(millis)
    ? millis
    : refuse(name, "a time in the years 1 to 9999, such as 2024-06-01T06:00:00Z", value)
}

export const checkZone = (zone: ZoneInput | undefined): DateTime.TimeZone | undefined => {
  if (zone === undefined || DateTime.isTimeZone(zone)) return zone
  const named = typeof zone === "string" ? Option.getOrUndefined(DateTime.zoneFromString(zone)) : undefined
  return named ?? refuse("timeZone", "a zone such as Europe/Vienna", zone)
}

export const checkPosition = <A extends { readonly lat: number; readonly lon: number }>(position: A): A => {
  checkNumber("lat", position.lat, latitudes)
  checkNumber("lon", position.lon)
  return position
}

/** Completes "must be …" for a time that is not a `DateTime`, with the usual cause. */
export const A_DATE_TIME =
  "a DateTime (a document that went through JSON or to a worker must be read back with Gpx.fromJson)"

/** The milliseconds of the time of a point or of metadata, if it has one. */
export const timeOf = ({ time }: { readonly time?: DateTime.Utc | undefined }): number | undefined =>
  time === undefined ? undefined : (millisOf(time ?? undefined) ?? refuse("time", A_DATE_TIME, time))

/** Runs a plain function, and gives the `InvalidValue` that it throws as a failure. */
export const attempt = <A>(work: () => A): Either.Either<A, InvalidValue> =>
  Either.try({
    try: work,
    catch: (error) => {
      if (error instanceof InvalidValue) return error
      throw error
    }
  })
