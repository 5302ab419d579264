/** Numbers as XML Schema's `decimal` spells them. */

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`))

/** The number that a decimal with no exponent stands for, or `NaN`. White space around it is allowed. */
export const parseDecimal = (text: string): number => {
  // Up to 15 digits and a power of ten are both exact, so one division rounds as `Number` does, in a third of the time.
  const start = text.charCodeAt(0) === 0x20 ? 1 : 0
  const isNegative = text.charCodeAt(start) === 0x2d
  let digits = 0
  let mantissa = 0
  let point = -1
  for (let i = isNegative ? start + 1 : start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 0x30
    if (digit >= 0 && digit <= 9 && ++digits <= 15) mantissa = mantissa * 10 + digit
    else if (digit === -2 && point === -1) point = digits
    else return /^[ \t\n\r]*[+-]?(\d+(\.\d*)?|\.\d+)[ \t\n\r]*$/.test(text) ? Number(text) + 0 : NaN
  }
  const value = digits === 0 ? NaN : mantissa / (POWERS_OF_TEN[point === -1 ? 0 : digits - point] ?? NaN)
  return isNegative ? 0 - value : value
}

/** Like {@link parseDecimal}, but it also takes an exponent, and a comma for the point. */
export const parseLooseNumber = (text: string): number => {
  const value = parseDecimal(text)
  if (!Number.isNaN(value)) return value
  const plain = text.trim().replace("−", "-").replace(",", ".")
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) + 0 : NaN
}

/** Whether the comma in a number may as well separate thousands. */
export const isAmbiguousComma = (text: string): boolean => /^\s*[+-]?[1-9]\d{0,2},\d{3}\s*$/.test(text)

/** The shortest decimal that reads back as this finite number, never with an exponent. */
export const printDecimal = (value: number): string => {
  const size = Math.abs(value)
  if ((size >= 1e-6 && size < 1e21) || size === 0) return String(value)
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
