/** Times as XML Schema's `dateTime` spells them, in milliseconds since 1970. The machine's zone plays no part. */
import { trimXml } from "./strings.js"

/** The milliseconds of a day. */
export const DAY = 86_400_000

/** The first millisecond of the year 1. */
export const MIN_TIME = -62_135_596_800_000

/** The last millisecond of the year 9999. */
export const MAX_TIME = 253_402_300_799_999

/** Whether this instant can be written with a four-digit year. */
export const isWritableTime = (millis: number): boolean => millis >= MIN_TIME && millis <= MAX_TIME

/** Whether this is before 1990. Clocks that were never set start in 1900, 1970, 1980 or on the last day of 1989. */
export const isUnsetTime = (millis: number): boolean => millis < 631_152_000_000

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]

/** Days since 1970, or `NaN` for a date that the calendar lacks. */
const dayNumber = (year: number, month: number, day: number): number => {
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0
  const first = (DAYS_BEFORE_MONTH[month - 1] ?? NaN) + (month > 2 ? leapDay : 0)
  const next = (DAYS_BEFORE_MONTH[month] ?? NaN) + (month > 1 ? leapDay : 0)
  if (day < 1 || !(first + day <= next)) return NaN
  const past = year - 1
  return past * 365 + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400) + first + day - 719_163
}

/** It stands for what is not a number, because it is too large for any part of a time. */
const NO_DIGITS = 1_000_000

const digit = (text: string, index: number): number => {
  const value = text.charCodeAt(index) - 0x30
  return value >= 0 && value <= 9 ? value : NO_DIGITS
}

/** The two digits at an index, which must follow this separator. */
const pair = (text: string, index: number, separator: number): number =>
  text.charCodeAt(index - 1) === separator ? digit(text, index) * 10 + digit(text, index + 1) : NO_DIGITS

const DASH = 0x2d
const COLON = 0x3a
const POINT = 0x2e
const PLUS = 0x2b
const T = 0x54
const Z = 0x5a

/** The minutes of a zone such as `+02:00`, or `NaN`. */
const offsetAt = (text: string, index: number): number => {
  const isWest = text.charCodeAt(index) === DASH
  const minutes = pair(text, index + 4, COLON)
  const offset = pair(text, index + 1, isWest ? DASH : PLUS) * 60 + minutes
  return minutes > 59 || offset > 14 * 60 ? NaN : isWest ? -offset : offset
}

/** {@link parseTime} of a part of a text, which it need not copy. Only spaces before it are allowed. */
export const timeAt = (text: string, from: number, end: number): number => {
  let start = from
  while (start < end && text.charCodeAt(start) === 0x20) start++
  let index = start + 19
  if (index > end) return NaN
  let fraction = 0
  if (index + 1 < end && text.charCodeAt(index) === POINT && digit(text, index + 1) <= 9) {
    for (let unit = 100, value; ++index < end && (value = digit(text, index)) <= 9; unit = (unit / 10) | 0) {
      fraction += value * unit
    }
  }
  const isUtc = index === end || (index + 1 === end && text.charCodeAt(index) === Z)
  const offset = isUtc ? 0 : index + 6 === end ? offsetAt(text, index) : NaN
  const minute = pair(text, start + 14, COLON)
  const second = pair(text, start + 17, COLON)
  const clock = ((pair(text, start + 11, T) * 60 + minute) * 60 + second) * 1000 + fraction
  if (minute > 59 || second > 59 || clock > DAY) return NaN
  let year = 0
  for (let i = start; i < start + 4; i++) year = year * 10 + digit(text, i)
  const millis =
    dayNumber(year, pair(text, start + 5, DASH), pair(text, start + 8, DASH)) * DAY + clock - offset * 60_000
  return isWritableTime(millis) ? millis : NaN
}

/** The instant that a `dateTime` names, or `NaN`. No zone means UTC, and digits past the millisecond are cut. */
export const parseTime = (source: string): number => {
  const text = trimXml(source)
  return timeAt(text, 0, text.length)
}

const LOOSE =
  /^(\d{4})(?:[-/.:](\d\d?)[-/.:](\d\d?)|(\d\d)(\d\d))(?:(?:T|\s+|_)(?:(\d\d?)[:.](\d\d?)(?:[:.](\d\d?))?|(\d\d)(\d\d)(\d\d))(?:[.,](\d+))?)?\s?(?:([AP])\.?\s?M\.?)?\s?(?:Z{1,2}|(?:UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?)(?:\[[\w/+-]+\]| UTC)?$/

/** The zeros of the Arabic, Persian, Devanagari, Bengali, Thai and full-width digits. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50, 0xff10]

const asciiDigit = (character: string): string => {
  const code = character.charCodeAt(0)
  const zero = ZEROS.find((zero) => code >= zero && code <= zero + 9)
  return zero === undefined ? character : String(code - zero)
}

/** A number with at least two digits. */
export const two = (digits: string | number = 0): string => String(digits).padStart(2, "0")

/** Like {@link parseTime}, but for other spellings that have one meaning. Day-first and month-first dates do not. */
export const parseLooseTime = (source: string): number => {
  const trimmed = source.trim().toUpperCase()
  if (trimmed.length > 80) return NaN
  const text = trimmed.replace(/\p{Nd}/gu, asciiDigit)
  const match = LOOSE.exec(text)
  if (match === null) return NaN
  const [, year, m1, d1, m2, d2, h1, n1, s1, h2, n2, s2, fraction, half, sign, zoneHours, zoneMinutes] = match
  // A locale with its own digits may have its own calendar too.
  if (text !== trimmed && !/^(19|20)/.test(text)) return NaN
  const hour = Number(h1 ?? h2 ?? 0)
  const second = s1 ?? s2
  if ((half !== undefined && (hour < 1 || hour > 12)) || (fraction !== undefined && second === undefined)) return NaN
  const isLeapSecond = second === "60" && Number(n1 ?? n2) === 59
  const hours = half === undefined ? hour : (hour % 12) + (half === "P" ? 12 : 0)
  const clock = `${two(hours)}:${two(n1 ?? n2)}:${isLeapSecond ? "59.999" : `${two(second)}.${fraction ?? 0}`}`
  const zone = sign === undefined ? "Z" : `${sign}${two(zoneHours)}:${two(zoneMinutes)}`
  return parseTime(`${year}-${two(m1 ?? m2)}-${two(d1 ?? d2)}T${clock}${zone}`)
}

/** The length of a time up to its seconds. A recording stays in one minute for many points. */
const MINUTE_LENGTH = 17

const WHOLE_SECONDS = Array.from({ length: 60 }, (_, second) => `${two(second)}Z`)

/** Prints instants in UTC, with milliseconds only where they are not zero. `toISOString` is called once a minute. */
export class TimePrinter {
  private prefix = ""
  private minute = NaN

  print(millis: number): string {
    return this.upToSeconds(millis) + this.fromSeconds(millis)
  }

  upToSeconds(millis: number): string {
    const minute = Math.floor(millis / 60_000)
    if (minute !== this.minute)
      [this.prefix, this.minute] = [new Date(millis).toISOString().slice(0, MINUTE_LENGTH), minute]
    return this.prefix
  }

  fromSeconds(millis: number): string {
    const rest = (millis - Math.floor(millis / 60_000) * 60_000) | 0
    const second = (rest / 1000) | 0
    const fraction = rest - second * 1000
    return fraction === 0 ? (WHOLE_SECONDS[second] ?? "") : `${two(second)}.${String(1000 + fraction).slice(1)}Z`
  }
}
