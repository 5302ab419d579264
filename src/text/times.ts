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

const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?$/

const pair = (text: string, index: number): number =>
  (text.charCodeAt(index) - 0x30) * 10 + text.charCodeAt(index + 1) - 0x30

/** The instant that a `dateTime` names, or `NaN`. No zone means UTC, and digits past the millisecond are cut. */
export const parseTime = (source: string): number => {
  const text = trimXml(source)
  if (!DATE_TIME.test(text)) return NaN
  let end = text.length
  let offset = 0
  const sign = text.charAt(end - 6)
  if (text.charCodeAt(end - 1) === 0x5a) end--
  else if (sign === "+" || sign === "-") {
    offset = pair(text, end - 5) * 60 + pair(text, end - 2)
    if (offset > 14 * 60 || pair(text, end - 2) > 59) return NaN
    if (sign === "-") offset = -offset
    end -= 6
  }
  let fraction = 0
  for (let i = 20; i < 23; i++) fraction = fraction * 10 + (i < end ? text.charCodeAt(i) - 0x30 : 0)
  const minute = pair(text, 14)
  const second = pair(text, 17)
  const clock = ((pair(text, 11) * 60 + minute) * 60 + second) * 1000 + fraction
  if (minute > 59 || second > 59 || clock > DAY) return NaN
  const day = dayNumber(pair(text, 0) * 100 + pair(text, 2), pair(text, 5), pair(text, 8))
  const millis = day * DAY + clock - offset * 60_000
  return isWritableTime(millis) ? millis : NaN
}

const LOOSE =
  /^(\d{4})(?:[-/.:](\d\d?)[-/.:](\d\d?)|(\d\d)(\d\d))(?:(?:T|\s+|_)(?:(\d\d?)[:.](\d\d?)(?:[:.](\d\d?))?|(\d\d)(\d\d)(\d\d))(?:[.,](\d+))?)?\s?(AM|PM)?\s?(?:Z{1,2}|(?:UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?)(?:\[[\w/+-]+\]| UTC)?$/

/** The zeros of the Arabic, Persian, Devanagari, Bengali, Thai and full-width digits. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50, 0xff10]

const asciiDigit = (digit: string): string => {
  const code = digit.charCodeAt(0)
  const zero = ZEROS.find((zero) => code >= zero && code <= zero + 9)
  return zero === undefined ? digit : String(code - zero)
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
  const hours = half === undefined ? hour : (hour % 12) + (half === "PM" ? 12 : 0)
  const clock = `${two(hours)}:${two(n1 ?? n2)}:${isLeapSecond ? "59.999" : `${two(second)}.${fraction ?? 0}`}`
  const zone = sign === undefined ? "Z" : `${sign}${two(zoneHours)}:${two(zoneMinutes)}`
  return parseTime(`${year}-${two(m1 ?? m2)}-${two(d1 ?? d2)}T${clock}${zone}`)
}

/** The length of a time up to its seconds. A recording stays in one minute for many points. */
const MINUTE_LENGTH = 17

const USUAL_SECONDS = /[0-5]\d(?:\.\d{3})?Z$/y

/** Like {@link parseTime}, but a time in the same minute as the last takes half as long. */
export class TimeParser {
  private prefix = "none yet"
  private minute = NaN

  parse(source: string): number {
    const text = source.charCodeAt(0) === 0x20 ? source.slice(1) : source
    USUAL_SECONDS.lastIndex = MINUTE_LENGTH
    if (!USUAL_SECONDS.test(text)) return parseTime(text)
    const rest = pair(text, 17) * 1000 + (text.length === 20 ? 0 : pair(text, 20) * 10 + text.charCodeAt(22) - 0x30)
    if (text.includes(this.prefix)) return this.minute + rest
    const millis = parseTime(text)
    // 24:00:00 is a time, but nothing else in its minute is.
    if (!text.includes("T24")) [this.prefix, this.minute] = [text.slice(0, MINUTE_LENGTH), millis - rest]
    return millis
  }
}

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
