/** Times as a spreadsheet holds them, which it saves where a cell has lost its format: days since the end of 1899. */
import { parseLooseNumber } from "../../text/numbers.js"
import { DAY } from "../../text/times.js"
import type { Field } from "../import/fields.js"

const DAY_ZERO = Date.UTC(1899, 11, 30)

/** From 1990 to 2050. Later numbers are more likely modified Julian days. */
const isDay = (days: number): boolean => days >= 32_874 && days < 54_789

/** As days this is a quarter of an hour. As seconds it is less than the step of any receiver. */
const LONGEST_STEP = 0.0099

/** What a column of such numbers holds. A `clock` is only the fraction of a day. */
export type DayKind = "moment" | "clock"

const NUMBER = /^(\d{5}|[01])(?:[.,](\d+))?$/

const decimalsOf = (text: string): number => NUMBER.exec(text)?.[2]?.length ?? 0

/** Whether it may be a day, a month and a year in two digits each, without the first zero. */
const isPackedDate = (text: string): boolean => /^[1-9](0[1-9]|1[0-2])\d\d$/.test(text)

/** A column that is only called `time` may count seconds, so its values must be too fine and too close for that. */
export const dayKindOf = (
  { convert, isDate, key, plain = "" }: Field,
  cells: ReadonlyArray<string>
): DayKind | undefined => {
  if (key !== "time" || convert !== undefined) return undefined
  const texts = cells.filter((it) => NUMBER.test(it))
  if (2 * texts.length <= cells.filter((it) => /\d/.test(it)).length) return undefined
  const days = texts.map(parseLooseNumber)
  const isFine = texts.some((it) => decimalsOf(it) >= 5)
  if (days.every((it) => it <= 1)) return isFine && isDate !== true ? "clock" : undefined
  if (!days.every(isDay) || texts.every(isPackedDate)) return undefined
  const steps = days
    .slice(1)
    .map((it, i) => Math.abs(it - (days[i] ?? it)))
    .filter((it) => it > 0)
  const isClose = 2 * steps.filter((it) => it < LONGEST_STEP).length > steps.length
  return isDate === true || plain.includes("date") || (isFine && isClose) ? "moment" : undefined
}

/** The number in a cell as a time on the wall, which is a whole second if its decimals allow that. */
export const spelledDay = (text: string, kind: DayKind | undefined): string => {
  if (kind === undefined || !NUMBER.test(text)) return text
  const days = parseLooseNumber(text)
  if (kind === "clock" ? days >= 1 : !isDay(days)) return text
  const exact = days * DAY
  const whole = Math.round(exact / 1000) * 1000
  const millis = Math.abs(exact - whole) <= DAY / 10 ** decimalsOf(text) ? whole : Math.round(exact)
  const [date = "", clock = ""] = new Date(DAY_ZERO + millis).toISOString().split(/[TZ]/)
  return kind === "clock" ? clock : `${date} ${clock}`
}
