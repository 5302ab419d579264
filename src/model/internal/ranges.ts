/** The one statement of each range of values, which the schemas, the reader and the writer all use. */
import type { Brand } from "effect/Brand"
import type { NumberRange } from "../../runtime/schemaTypes.js"

/** A set of numbers, whose guard brands a number as `A`. */
export interface Range<A extends number = number> extends NumberRange {
  /** Whether it is a latitude, a longitude or a direction, whose faults are an `InvalidCoordinate`. */
  readonly isCoordinate: boolean
  readonly has: (value: number) => value is A
}

/** Makes a range whose guard brands a number as `A`. */
export const range = <A extends number = number>(
  expected: string,
  min: number,
  max: number,
  kind: "closed" | "open" | "integer",
  isCoordinate = false
): Range<A> => {
  const isOpen = kind === "open"
  const isInteger = kind === "integer"
  const has = (value: number): value is A =>
    value >= min && (isOpen ? value < max : value <= max) && (!isInteger || Number.isInteger(value))
  return { min, max, isOpen, isInteger, isCoordinate, expected, has }
}

export const latitudes: Range<number & Brand<"Latitude">> = range("a latitude from -90 to 90", -90, 90, "closed", true)
export const longitudes: Range<number & Brand<"Longitude">> = range(
  "a longitude from -180 to below 180",
  -180,
  180,
  "open",
  true
)
export const angles: Range<number & Brand<"Degrees">> = range("an angle from 0 to below 360", 0, 360, "open", true)
export const stations: Range<number & Brand<"DgpsStation">> = range("a whole number from 0 to 1023", 0, 1023, "integer")
export const counts: Range = range("a whole number, 0 or more", 0, Number.MAX_SAFE_INTEGER, "integer")
export const years: Range = range("a year from 1 to 9999", 1, 9999, "integer")
export const decimals: Range = range("a finite number", -Number.MAX_VALUE, Number.MAX_VALUE, "closed")

export const FIXES = ["none", "2d", "3d", "dgps", "pps"] as const

/** The largest longitude, which stands in for 180 as the eastern edge of bounds. */
export const EAST_EDGE = 179.99999999999997

/** The same meridian in [-180, 180). A longitude already in that range is unchanged to the last bit. */
export const wrapLongitude = (lon: number): number => {
  const rest = lon % 360
  return rest >= 180 ? rest - 360 : rest < -180 ? rest + 360 : rest
}

/** The same direction in [0, 360). */
export const wrapDegrees = (degrees: number): number =>
  degrees >= 0 && degrees < 360 ? degrees + 0 : ((degrees % 360) + 360) % 360
