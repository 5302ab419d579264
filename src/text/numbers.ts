/** Numbers as XML Schema's `decimal` spells them. */

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`))

const DECIMAL = /^[ \t\n\r]*[+-]?(\d+(\.\d*)?|\.\d+)[ \t\n\r]*$/

const anyDecimal = (text: string): number => (DECIMAL.test(text) ? Number(text) + 0 : NaN)

/** {@link parseDecimal} of a part of a text, which it need not copy. */
export const decimalAt = (text: string, start: number, end: number): number => {
  // Up to 15 digits and a power of ten are both exact, so one division rounds as `Number` does, in a third of the time.
  let digits = 0
  let mantissa = 0
  let point = -1
  let first = start
  let sign = 1
  for (let i = start; i < end; i++) {
    const code = text.charCodeAt(i)
    if (code >= 0x30 && code <= 0x39 && ++digits <= 15) mantissa = mantissa * 10 + (code - 0x30)
    else if (code === 0x2e && point === -1) point = digits
    else if (code === 0x2d && i === first) sign = -1
    else if (code === 0x20 && i === first) first++
    else return anyDecimal(text.slice(start, end))
  }
  return digits === 0 ? NaN : (sign * mantissa) / (POWERS_OF_TEN[point === -1 ? 0 : digits - point] ?? NaN) + 0
}

/** The number that a decimal with no exponent stands for, or `NaN`. White space around it is allowed. */
export const parseDecimal = (text: string): number => decimalAt(text, 0, text.length)

/** Like {@link parseDecimal}, but it also takes an exponent, and a comma for the point. */
export const parseLooseNumber = (text: string): number => {
  const value = parseDecimal(text)
  if (!Number.isNaN(value)) return value
  const plain = text.trim().replace("−", "-").replace(",", ".")
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) + 0 : NaN
}

/** Whether the comma in a number may as well separate thousands. */
export const isAmbiguousComma = (text: string): boolean => /^\s*[+-]?[1-9]\d{0,2},\d{3}\s*$/.test(text)

const THREE_DIGITS = Array.from({ length: 1000 }, (_, whole) => String(1000 + whole).slice(1))
const WHOLES = THREE_DIGITS.map((_, whole) => `${whole}.`)
const LAST_DIGITS = THREE_DIGITS.map((digits) => digits.replace(/0+$/, ""))

/** The shortest decimal that reads back as this finite number, never with an exponent. */
export const printDecimal = (value: number): string => {
  const size = Math.abs(value)
  const millionths = Math.round(size * 1e6)
  // Most readings are small and have few decimals. `String` takes five times as long, and fills the old generation.
  if (size < 1000 && millionths / 1e6 === size) {
    const high = ((millionths / 1000) | 0) % 1000
    const low = (millionths | 0) % 1000
    if (high + low === 0) return String(value)
    const decimals = low === 0 ? (LAST_DIGITS[high] ?? "") : (THREE_DIGITS[high] ?? "") + (LAST_DIGITS[low] ?? "")
    return (value < 0 ? "-" : "") + (WHOLES[size | 0] ?? "") + decimals
  }
  if (size >= 1e-6 && size < 1e21) return String(value)
  const [mantissa = "", exponent] = size.toExponential().split("e")
  const digits = mantissa.replace(".", "")
  const whole = Number(exponent) + 1
  return (value < 0 ? "-" : "") + (whole > 0 ? digits.padEnd(whole, "0") : `0.${"0".repeat(-whole)}${digits}`)
}

/** Rounds metres that were worked out. More digits than this would be noise in a file. */
export const toMillimetres = (metres: number): number => Math.round(metres * 1000) / 1000 + 0

/** Rounds a value that was converted from another unit, so that 1000 feet are 304.8 metres. */
export const withoutNoise = (value: number): number =>
  Math.abs(value) < 1e9 ? Math.round(value * 1e6) / 1e6 + 0 : value
