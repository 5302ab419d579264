/** Times as people and loggers write them: epoch numbers, dates in any order, and clocks in some zone. */
import { parseDecimal } from "../../text/numbers.js"
import { quote } from "../../text/strings.js"
import { parseLooseTime, parseTime } from "../../text/times.js"
import { LocalClock } from "../../text/zones.js"
import { DATE_ORDERS, type DateOrder, type ImportOptions, zoneOf } from "./options.js"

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

/** Reads the times of one file, and learns the order of day and month from them. */
export class Clock {
  private orders: ReadonlyArray<DateOrder>
  private readonly isChosen: boolean
  private readonly local: LocalClock

  /** `refuse` takes a date whose order is open, or is not that of the others. */
  constructor(
    options: ImportOptions,
    private readonly refuse: (problem: string) => never
  ) {
    this.isChosen = options.dateOrder !== undefined
    this.orders = options.dateOrder === undefined ? DATE_ORDERS : [options.dateOrder]
    this.local = new LocalClock(zoneOf(options))
  }

  /** Whether only one order is left. */
  get isSettled(): boolean {
    return this.orders.length === 1
  }

  /** Rules out the orders in which this text is no date. It tells whether the text is still open to doubt. */
  learn(text: string): boolean {
    return this.candidates(text).length > 1
  }

  /**
   * The instant, or `NaN`. A time with no zone is in the file's zone, unless it `isUtc`. `previous` is the time before
   * it.
   */
  read(value: unknown, isUtc = false, previous?: number): number {
    if (typeof value === "number") return fromEpoch(value)
    if (typeof value !== "string") return value instanceof Date ? value.getTime() : NaN
    const standard = value.endsWith("Z") ? parseTime(value) : NaN
    if (!Number.isNaN(standard)) return standard
    const text = value.trim().replace(/([ap])\.m\.$/i, "$1m")
    const epoch = text.length > MAX_LENGTH ? NaN : fromEpoch(parseDecimal(text))
    if (!Number.isNaN(epoch) || text.length > MAX_LENGTH) return epoch
    const [date = yearFirst(text), other] = this.candidates(text)
    if (other !== undefined) this.refuse(`${quote(text)} is not a time until the order of day and month is known`)
    return isUtc ? parseLooseTime(date) : this.local.parse(date, previous)
  }

  /** The different dates that a text can be, in the orders that are left. */
  private candidates(text: string): Array<string> {
    const readings = readingsOf(text)
    const possible = DATE_ORDERS.filter((order) => readings && !Number.isNaN(parseLooseTime(readings[order])))
    if (readings === undefined || possible.length === 0) return []
    // No country writes the month first with dots.
    const isDotted = !this.isChosen && /^\s*\d+\./.test(text)
    const left = this.orders.filter((order) => possible.includes(order) && (!isDotted || order === "dmy"))
    if (left.length === 0) {
      this.refuse(`${quote(text)} is no date in the order ${isDotted ? "dmy" : this.orders.join(" or ")}`)
    }
    this.orders = left
    return [...new Map(left.map((order) => [parseLooseTime(readings[order]), readings[order]])).values()]
  }
}
