/** Positions as ISO 6709 text and back, in the pattern language of JPX. */
import { dual } from "effect/Function"
import * as Either from "#runtime/Either"
import { InvalidCoordinate, InvalidValue } from "../model/GpxError.js"
import { orThrow } from "../model/internal/checks.js"
import { printDecimal } from "../text/numbers.js"
import { quote } from "../text/strings.js"
import {
  type Axis,
  compile,
  type Field,
  fieldsOf,
  hemispheresOf,
  type Part,
  type Section
} from "./internal/locationPattern.js"
import { having, OBJECT, checkingArguments, TEXT } from "../model/internal/dual.js"

const FORMAT = having("the result of LocationFormat.make", "sections")

/** Degrees and metres as plain numbers. Any of them may be missing. */
export interface Location {
  readonly lat?: number | undefined
  readonly lon?: number | undefined
  readonly ele?: number | undefined
}

/** A pattern that has been checked. */
export interface LocationFormat {
  readonly pattern: string
  readonly sections: ReadonlyArray<Section>
}

/** Checks a pattern such as `D°MM''SS"X`. */
export const make: (pattern: string) => Either.Either<LocationFormat, InvalidValue> = checkingArguments(
  [TEXT],
  Either.left,
  (pattern: string) =>
    compile(pattern).pipe(
      Either.mapLeft((fault) => new InvalidValue({ message: `The pattern ${quote(pattern)} is refused: ${fault}` })),
      Either.map((sections) => ({ pattern, sections }))
    )
)

/** Like {@link make}, but throws. */
export const unsafeMake = (pattern: string): LocationFormat => orThrow(make(pattern))

/** The formats of one style: for each value alone, and for a whole `location`. */
export type Preset = Readonly<Record<"latitude" | "longitude" | "elevation" | "location", LocationFormat>>

const preset = (latitude: string, longitude: string, elevation: string, gap = ""): Preset => ({
  latitude: unsafeMake(latitude),
  longitude: unsafeMake(longitude),
  elevation: unsafeMake(elevation),
  location: unsafeMake(`${latitude}${gap}${longitude}[${gap}${elevation}]`)
})

/** `23°59'15.486"N 65°14'03.390"W -65.23m` */
export const human: Preset = preset(`D°MM''SS.SSS"X`, `d°mm''ss.sss"x`, "E.EE'm'", " ")

/** `+23.99-065.23-65CRS` */
export const short: Preset = preset("+DD.DD", "+ddd.dd", "+E'CRS'")

/** `+2359.258-06514.057-65.2CRS` */
export const medium: Preset = preset("+DDMM.MMM", "+dddmm.mmm", "+E.E'CRS'")

/** `+235915.49-0651403.39-65.23CRS` */
export const long: Preset = preset("+DDMMSS.SS", "+dddmmss.ss", "+E.EE'CRS'")

const AXES = ["lat", "lon", "ele"] as const
const LIMITS = { lat: 90, lon: 180, ele: Number.MAX_VALUE }
const HEMISPHERES = { lat: "NS", lon: "EW" }

const checked = (location: Location): Either.Either<Location, InvalidCoordinate | InvalidValue> => {
  const axis = AXES.find((axis) => !(Math.abs(location[axis] ?? 0) <= LIMITS[axis]))
  if (axis === undefined) return Either.right(location)
  const message = `${axis} is out of range: ${location[axis]}`
  return Either.left(axis === "ele" ? new InvalidValue({ message }) : new InvalidCoordinate({ message }))
}

/** The value as a count of the last printed digit. Whole numbers make the rounding exact, and make it carry. */
const ticksOf = (value: number, smallest: Field): bigint => {
  const [whole = "", fraction = ""] = printDecimal(Math.abs(value)).split(".")
  const scaled = BigInt(whole + fraction) * 60n ** BigInt(smallest.unit) * 10n ** BigInt(smallest.decimals)
  const divisor = 10n ** BigInt(fraction.length)
  return (2n * scaled + divisor) / (2n * divisor)
}

const print = (part: Part, value: number, sections: ReadonlyArray<Section>): string => {
  if (part.kind === "literal") return part.text
  const smallest = fieldsOf(sections, part.axis).at(-1)
  const ticks = smallest === undefined ? 1n : ticksOf(value, smallest)
  const isNegative = value < 0 && ticks > 0n
  if (part.kind === "hemisphere") return HEMISPHERES[part.axis].charAt(isNegative ? 1 : 0)
  const { decimals, unit } = smallest ?? part
  const scale = 10n ** BigInt(decimals)
  const count = ticks / (scale * 60n ** BigInt(unit - part.unit))
  const hasMinus = isNegative && part.unit === 0 && hemispheresOf(sections, part.axis) === 0
  return (
    (hasMinus ? "-" : part.alwaysSigned ? "+" : "") +
    String(part.unit === 0 ? count : count % 60n).padStart(part.width, "0") +
    (part.decimals === 0 ? "" : `.${String(ticks % scale).padStart(decimals, "0")}`)
  )
}

type Result<A> = Either.Either<A, InvalidCoordinate | InvalidValue>

/**
 * Prints a location. It fails for a value out of range, or one that is missing outside an optional section.
 *
 * @example
 * ```ts
 * import { Either } from "effect"
 * import { LocationFormat } from "effect-gpx"
 *
 * const text = LocationFormat.format(LocationFormat.unsafeMake("DD.DDX"), { lat: -33.45, lon: -70.66 })
 * console.log(Either.getOrThrow(text)) // => 33.45S
 * ```
 */
export const format: {
  (location: Location): (self: LocationFormat) => Result<string>
  (self: LocationFormat, location: Location): Result<string>
} = dual(
  2,
  checkingArguments([FORMAT, OBJECT], Either.left, ({ pattern, sections }: LocationFormat, location: Location) =>
    Either.flatMap(checked(location), () => {
      let text = ""
      for (const { isOptional, parts } of sections) {
        const missing = AXES.find((axis) => location[axis] === undefined && parts.some((part) => isOn(axis, part)))
        if (missing === undefined) {
          for (const part of parts)
            text += print(part, part.kind === "literal" ? 0 : (location[part.axis] ?? 0), sections)
        } else if (!isOptional) {
          return Either.left(
            new InvalidValue({ message: `The pattern ${quote(pattern)} needs a value for ${missing}` })
          )
        }
      }
      return Either.right(text)
    })
  )
)

const isOn = (axis: Axis, part: Part): boolean => part.kind !== "literal" && part.axis === axis

/** A part as a regular expression whose groups are named like `lat1` and `latSide`. */
const sourceOf = (part: Part, sections: ReadonlyArray<Section>, isWide: boolean): string => {
  if (part.kind === "literal") return part.text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
  if (part.kind === "hemisphere") return `(?<${part.axis}Side>[${HEMISPHERES[part.axis]}])`
  const takesSign = part.unit === 0 && hemispheresOf(sections, part.axis) === 0
  const sign = takesSign ? (part.alwaysSigned ? "[+-]" : "[+-]?") : part.alwaysSigned ? "\\+" : ""
  const digits = part.width === 1 ? "\\d+" : isWide && part.unit === 0 ? `\\d{${part.width},}` : `\\d{${part.width}}`
  const fraction = part.decimals === 0 ? "" : part.decimals === 1 ? "\\.\\d+?" : `\\.\\d{${part.decimals}}`
  return `(?<${part.axis}${part.unit}>${sign}${digits}${fraction})`
}

const match = (
  sections: ReadonlyArray<Section>,
  text: string,
  isWide: boolean
): Partial<Record<string, string>> | undefined => {
  const source = sections
    .map(({ isOptional, parts }) => {
      const inner = parts.map((part) => sourceOf(part, sections, isWide)).join("")
      return isOptional ? `(?:${inner})?` : inner
    })
    .join("")
  const found = new RegExp(`^${source}$`).exec(text)
  return found === null ? undefined : (found.groups ?? {})
}

const MAX_TEXT_LENGTH = 400

/** Reads a location. All the text must match, minutes and seconds must be under 60, and the result in range. */
export const parse: {
  (text: string): (self: LocationFormat) => Result<Location>
  (self: LocationFormat, text: string): Result<Location>
} = dual(
  2,
  checkingArguments(
    [FORMAT, TEXT],
    Either.left,
    ({ pattern, sections }: LocationFormat, text: string): Result<Location> => {
      const refuse = (why: string): Result<never> => Either.left(new InvalidValue({ message: `${quote(text)} ${why}` }))
      if (text.length > pattern.length + MAX_TEXT_LENGTH) return refuse("is too long to be a location")
      // A run of letters is the least number of digits in print, so `dd` must also read the 120 that it wrote.
      const groups = match(sections, text, false) ?? match(sections, text, true)
      if (groups === undefined) return refuse(`does not match the pattern ${quote(pattern)}`)
      const location: Partial<Record<Axis, number>> = {}
      for (const axis of AXES) {
        const first = groups[`${axis}0`]
        if (first === undefined) continue
        const [minutes, seconds] = [Number(groups[`${axis}1`] ?? 0), Number(groups[`${axis}2`] ?? 0)]
        if (minutes >= 60 || seconds >= 60) return refuse("has minutes or seconds of 60 or more")
        const size = Math.abs(Number(first)) + (minutes * 60 + seconds) / 3600
        location[axis] = first.startsWith("-") || /[SW]/.test(groups[`${axis}Side`] ?? "") ? 0 - size : size
      }
      return checked(location)
    }
  )
)
