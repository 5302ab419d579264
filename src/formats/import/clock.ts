/** Times as people and loggers write them: epoch numbers, dates in any order, and clocks in some zone. */
import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import { checkZone } from "../../model/internal/arguments.js"
import { parseDecimal } from "../../text/numbers.js"
import { detach, quote } from "../../text/strings.js"
import { parseLooseTime, parseTime } from "../../text/times.js"
import { LocalClock, namesZone } from "../../text/zones.js"
import type { Field } from "./fields.js"
import { DATE_ORDERS, type DateOrder, type ImportOptions } from "./options.js"
import type { ImportReport } from "./report.js"

/**
 * A count from 1970 is believed from 1990 to 2100, where seconds and their fractions cannot be taken for each other.
 */
const [FIRST_EPOCH, LAST_EPOCH] = [631_152_000_000, 4_102_444_800_000]

/** The instant that a count of seconds, or of thousandths of them down to nanoseconds, stands for, or `NaN`. */
export const fromEpoch = (count: number): number =>
  Math.round([count * 1000, count, count / 1e3, count / 1e6].find((it) => it >= FIRST_EPOCH && it < LAST_EPOCH) ?? NaN)

const MONTHS = "january february march april may june july august september october november december".split(" ")

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i
const NUMBERED = /^(?:(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)|(\d\d)(\d\d)(\d\d))(?:[,T ]\s*(.*))?$/
const NAMED = /^(?:(\d\d?)\.?[- ]([a-z]{3,})\.?|([a-z]{3,})\.? (\d\d?))(?:,? |-)(\d{4}|\d\d)(?:[, ]\s*(?:at )?(.*))?$/i

/** A later year is of another calendar, such as the Thai one. */
const LAST_YEAR = 2400

/** A date with its year first. Years of two digits are from 1970 to 2069. */
const spelled = (year: string, month: string | number, day: string, clock = ""): string =>
  year.length === 1 || day.length === 4 || Number(year) > LAST_YEAR
    ? ""
    : `${year.length === 4 ? "" : year < "70" ? "20" : "19"}${year}-${month}-${day} ${clock}`

const MAX_LENGTH = 80

/** What a date that does not start with its year says in each order, with the year first. */
const readingsOf = (text: string): Readonly<Record<DateOrder, string>> | undefined => {
  const match = text.length > MAX_LENGTH ? null : NUMBERED.exec(text.trim())
  if (match === null) return undefined
  const [a = "", b = "", c = ""] = match[2] === undefined ? match.slice(5) : [match[1], match[3], match[4]]
  // Six digits alone are more likely a count than a date.
  const clock = match[8]
  if (match[2] === undefined && clock === undefined) return undefined
  return { dmy: spelled(c, b, a, clock), mdy: spelled(c, a, b, clock), ymd: spelled(a, b, c, clock) }
}

const yearFirst = (text: string): string => {
  const [, day1, name1, name2, day2, year, clock] = NAMED.exec(text.replace(WEEKDAY, "")) ?? []
  if (year === undefined) return text.replace(/^(\d{8})(\d{6})$/, "$1T$2")
  const name = (name1 ?? name2 ?? "").toLowerCase()
  return spelled(year, MONTHS.findIndex((month) => month.startsWith(name)) + 1, day1 ?? day2 ?? "", clock)
}

/** An offset in hours, or with minutes too. A number such as `120` may be minutes east or west, and is none. */
const OFFSET = /^\(?(?:UTC|GMT)? ?([+\-−]?)(?:(\d\d?(?:\.\d+)?)|(\d\d?):(\d\d)(?::00)?|(\d\d)(\d\d))(?:\).*)?$/i

/** The zone that a cell names. Abbreviations are none, since `BST` and `IST` stand for several. */
const zoneIn = (text: string): DateTime.TimeZone | undefined => {
  if (/^(Z|UTC|GMT)$/i.test(text)) return DateTime.zoneMakeOffset(0)
  if (/^[\w+-]+(\/[\w+-]+)+$/.test(text)) return Option.getOrUndefined(DateTime.zoneMakeNamed(text))
  const [, sign = "", ...parts] = OFFSET.exec(text) ?? []
  const [hours = NaN, minutes = 0] = parts.filter((it) => it !== undefined).map(Number)
  const millis = Math.round(hours * 60 + minutes) * (sign === "" || sign === "+" ? 60_000 : -60_000)
  return hours <= 14 && minutes < 60 ? DateTime.zoneMakeOffset(millis) : undefined
}

/** There are fewer zones than this, and each takes long to look up. */
const MAX_ZONES = 1000

/** What a field says of its times. */
export type TimeHints = Pick<Field, "isUtc" | "isOptional" | "zone">

/** Reads the times of one file, and learns the order of day and month from them. */
export class Clock {
  private orders: ReadonlyArray<DateOrder>
  private readonly isChosen: boolean
  private readonly hasZone: boolean
  private readonly local: LocalClock
  private readonly zones = new Map<string, LocalClock | undefined>()

  constructor(
    options: ImportOptions,
    private readonly report: ImportReport
  ) {
    this.isChosen = options.dateOrder !== undefined
    this.hasZone = options.timeZone !== undefined
    this.orders = options.dateOrder === undefined ? DATE_ORDERS : [options.dateOrder]
    this.local = new LocalClock(checkZone(options.timeZone))
  }

  /** Whether only one order is left. */
  get isSettled(): boolean {
    return this.orders.length === 1
  }

  /** Rules out the orders in which this text is no date. It tells whether the text is still open to doubt. */
  learn(text: string): boolean {
    const dates = this.candidates(text)
    return typeof dates === "string" ? this.refuse(dates) : dates.length > 1
  }

  /** Whether a text could be read if the order of day and month were given. */
  isUnclear(text: string): boolean {
    return this.candidates(text).length > 1
  }

  /** The instant, or `NaN`. A time with no zone is in the file's zone. `previous` is the time before it. */
  read(value: unknown, { isOptional, isUtc, zone = "" }: TimeHints = {}, previous?: number): number {
    if (typeof value === "number") return fromEpoch(value)
    if (typeof value !== "string") return value instanceof Date ? value.getTime() : NaN
    const standard = value.endsWith("Z") ? parseTime(value) : NaN
    if (!Number.isNaN(standard)) return standard
    const text = value.trim()
    const epoch = text.length > MAX_LENGTH ? NaN : fromEpoch(parseDecimal(text))
    if (!Number.isNaN(epoch) || text.length > MAX_LENGTH) return epoch
    const dates = this.candidates(text)
    if (typeof dates === "string" || dates.length > 1) {
      const open = `${quote(text)} is not a time until the order of day and month is known`
      return isOptional === true ? NaN : this.refuse(typeof dates === "string" ? dates : open)
    }
    const [date = yearFirst(text)] = dates
    return isUtc === true || namesZone(date) ? parseLooseTime(date) : this.clockIn(zone).parse(date, previous)
  }

  private refuse(problem: string): never {
    return this.report.refuse({ problem, option: "dateOrder" })
  }

  private clockIn(name: string): LocalClock {
    if (name === "") return this.local
    const { zones } = this
    if (!zones.has(name) && zones.size < MAX_ZONES && name.length <= MAX_LENGTH) {
      const zone = zoneIn(name)
      zones.set(detach(name), zone && new LocalClock(zone))
    }
    const clock = zones.get(name)
    if (clock === undefined && !this.hasZone) {
      const problem = `${quote(name)} is no zone such as +02:00 or Europe/Vienna`
      this.report.note({
        code: "assumed",
        subject: "zone",
        problem,
        outcome: "read the time as UTC",
        option: "timeZone"
      })
    }
    return clock ?? this.local
  }

  /** The different dates that a text can be, in the orders that are left, or what is wrong if there is none. */
  private candidates(text: string): Array<string> | string {
    const readings = readingsOf(text)
    const possible = DATE_ORDERS.filter((order) => readings && !Number.isNaN(parseLooseTime(readings[order])))
    if (readings === undefined || possible.length === 0) return []
    // No country writes the month first with dots.
    const isDotted = !this.isChosen && /^\s*\d+\./.test(text)
    const left = this.orders.filter((order) => possible.includes(order) && (!isDotted || order === "dmy"))
    if (left.length === 0)
      return `${quote(text)} is no date in the order ${isDotted ? "dmy" : this.orders.join(" or ")}`
    this.orders = left
    return [...new Map(left.map((order) => [parseLooseTime(readings[order]), readings[order]])).values()]
  }
}
