/** Lengths and speeds in other units than the metres and seconds that the rest of the library uses. */
import { dual } from "effect/Function"
import { refuse } from "../model/internal/arguments.js"

/** A unit of length. `nmi` is the nautical mile, and a `cable` is a tenth of it. */
export type LengthUnit = "m" | "km" | "in" | "ft" | "yd" | "mi" | "fathom" | "cable" | "nmi"

/** A unit of speed. `kn` is the knot. */
export type SpeedUnit = "m/s" | "km/h" | "mph" | "kn"

/** The metres in each unit, by the international definitions. */
export const metres: Readonly<Record<LengthUnit, number>> = {
  m: 1,
  km: 1000,
  in: 0.0254,
  ft: 0.3048,
  yd: 0.9144,
  mi: 1609.344,
  fathom: 1.8288,
  cable: 185.2,
  nmi: 1852
}

/** The metres a second in each unit. */
export const metresPerSecond: Readonly<Record<SpeedUnit, number>> = {
  "m/s": 1,
  "km/h": 1000 / 3600,
  mph: 1609.344 / 3600,
  kn: 1852 / 3600
}

/** Turns a number of one unit into another. */
export interface Conversion<Unit> {
  (from: Unit, to: Unit): (value: number) => number
  (value: number, from: Unit, to: Unit): number
}

const conversion = <Unit extends string>(sizes: Readonly<Record<Unit, number>>): Conversion<Unit> =>
  dual(3, (value: number, from: Unit, to: Unit) => {
    for (const unit of [from, to])
      if (!Object.hasOwn(sizes, unit)) refuse("A unit", `one of ${Object.keys(sizes).join(", ")}`, unit)
    return from === to ? value : (value * sizes[from]) / sizes[to]
  })

/**
 * Converts a length.
 *
 * @example
 * ```ts
 * import { Units } from "effect-gpx"
 *
 * console.log(Units.length(42_195, "m", "mi").toFixed(1)) // => 26.2
 * ```
 */
export const length: Conversion<LengthUnit> = conversion(metres)

/** Converts a speed: `Units.speed(5, "m/s", "km/h")`. */
export const speed: Conversion<SpeedUnit> = conversion(metresPerSecond)

/** A customary set of units. */
export type System = "metric" | "imperial" | "nautical"

/** The units in which each system gives distances, heights and speeds. */
export const systems: Readonly<
  Record<System, { readonly distance: LengthUnit; readonly height: LengthUnit; readonly speed: SpeedUnit }>
> = {
  metric: { distance: "km", height: "m", speed: "km/h" },
  imperial: { distance: "mi", height: "ft", speed: "mph" },
  nautical: { distance: "nmi", height: "m", speed: "kn" }
}
