/** Numbers and coordinates as people and spreadsheets write them. */
import { parseLooseNumber } from "../../text/numbers.js"
import { type Field, type Key, unitOf } from "./fields.js"

/** Which sign stands before the decimals in a file. The other one may separate thousands. */
export type DecimalSign = "." | ","

const GROUPED: Readonly<Record<DecimalSign, RegExp>> = {
  ".": /^[+-]?[1-9]\d{0,2}([, '’\u00A0\u202F])\d{3}(\1\d{3})*(\.\d+)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. '’\u00A0\u202F])\d{3}(\1\d{3})*(,\d+)?$/
}

/** Whether the one sign in a number is not the file's decimal sign, and stands where a thousands separator would. */
export const isAmbiguous = (text: string, sign: DecimalSign): boolean =>
  text.includes(sign === "." ? "," : ".") && /^\s*[+\-−]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,])/.test(text)

const parseGrouped = (text: string): number => {
  const value = parseLooseNumber(text)
  if (!Number.isNaN(value)) return value
  const sign = GROUPED["."].test(text) ? "." : GROUPED[","].test(text) ? "," : undefined
  return sign === undefined ? NaN : parseLooseNumber(text.replace(sign === "." ? /[^\d.-]/g : /[^\d,-]/g, ""))
}

/** No number with its unit is longer, and the bound keeps every pattern here quick. */
const MAX_LENGTH = 64

/** The value of text such as `1 200,5` or `12 km/h` in GPX's unit, or `NaN`. The text's unit overrules the field's. */
export const parseQuantity = (source: string, key: Key, { convert }: Field, sign: DecimalSign): number => {
  if (isAmbiguous(source, sign)) return NaN
  const plain = parseLooseNumber(source)
  if (!Number.isNaN(plain)) return convert?.(plain) ?? plain
  const text = source.trim()
  const [, digits = "", unit = ""] = (text.length > MAX_LENGTH ? null : /^(.*\d)\s*(\D*)$/.exec(text)) ?? []
  const value = parseGrouped(digits)
  return unit === "" ? (convert?.(value) ?? value) : (unitOf(key, unit)?.(value) ?? NaN)
}

const SIDES = { lat: ["N", "S"], lon: ["E", "W"] }

const PART = String.raw`(\d+(?:[.,]\d+)?)`
const SEXAGESIMAL = new RegExp(
  `^([+\\-−]?)\\s*${PART}(?:(?:\\s*(?:[°º˚:D]|DEG)\\s*|\\s+)(?:${PART}(?:(?:\\s*['′’´:M]\\s*|\\s+)(?:${PART}\\s*(?:["″”]|['′’´]{2})?)?)?)?)?$`
)

/** The size of an angle in degrees, minutes and seconds. Only the last of them may have decimals. */
const angleOf = (parts: ReadonlyArray<string>): number => {
  const [degrees = NaN, minutes = 0, seconds = 0] = parts.map(parseLooseNumber)
  if (minutes >= 60 || seconds > 60 || parts.slice(0, -1).some((part) => /\D/.test(part))) return NaN
  return parts.length === 1 ? degrees : Math.round((degrees + minutes / 60 + seconds / 3600) * 1e9) / 1e9
}

/** The degrees in text such as `33.45 S`, `N49°07'09.3"` or NMEA's `4807.038N`, or `NaN`. */
export const parseCoordinate = (source: string, axis: "lat" | "lon"): number => {
  const plain = parseLooseNumber(source)
  if (!Number.isNaN(plain) || source.length > MAX_LENGTH) return plain
  const text = source.toUpperCase().replace(/([NSEW])(ORTH|OUTH|AST|EST)/, "$1")
  const [, before = "", angle = "", after = ""] = /^([NSEW]?)(.*?)([NSEW]?)$/.exec(text.trim()) ?? []
  const side = SIDES[axis].indexOf(before + after)
  const [, sign = "", ...parts] = SEXAGESIMAL.exec(angle.trim()) ?? []
  const isNegative = sign !== "" && sign !== "+"
  if (side === -1 ? before + after !== "" : isNegative && side === 0) return NaN
  const packed = side === -1 ? null : /^(\d{2,3})(\d\d[.,]\d+)$/.exec(angle.trim())
  const size = angleOf(packed?.slice(1) ?? parts.filter((part) => part !== undefined))
  return isNegative || side === 1 ? 0 - size : size
}
