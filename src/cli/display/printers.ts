/** Figures as text, in the units and the time zone that were asked for. Each printer gives nothing for no value. */
import * as DateTime from "effect/DateTime"
import * as Units from "../../geo/Units.js"
import { printDecimal } from "../../text/numbers.js"
import { two } from "../../text/times.js"

type Printer<A> = (value: A | undefined, after?: string) => string | undefined

const printer =
  <A>(print: (value: A) => string): Printer<A> =>
  (value, after = "") =>
    value === undefined ? undefined : `${print(value)}${after}`

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`

export const degrees = (value: number): string => printDecimal(Number(value.toFixed(5)))

export const whole: Printer<number> = printer((value) => String(Math.round(value) + 0))

const minutes = (seconds: number): string => `${Math.floor(seconds / 60)}:${two(seconds % 60)}`

/** Like `1:25:45`, or `3 d 1:25:45`. */
export const clock: Printer<number> = printer((exact) => {
  const seconds = Math.round(exact)
  const days = Math.floor(seconds / 86_400)
  return `${days === 0 ? "" : `${days} d `}${Math.floor(seconds / 3600) % 24}:${minutes(seconds % 3600).padStart(5, "0")}`
})

export interface Printers {
  readonly distance: Printer<number>
  readonly height: Printer<number>
  readonly speed: Printer<number>
  /** It takes a speed, and gives the time for one unit of distance. */
  readonly pace: (speed: number | undefined, unit?: Units.LengthUnit) => string | undefined
  readonly time: Printer<DateTime.Utc>
}

export const printersFor = (system: Units.System = "metric", zone?: DateTime.TimeZone): Printers => {
  const units = Units.systems[system]
  const short = (metres: number): string => `${whole(Units.length(metres, "m", units.height))} ${units.height}`
  return {
    distance: printer((metres) => {
      const length = Units.length(metres, "m", units.distance)
      return (metres < 999.5 && system === "metric") || length < 0.2
        ? short(metres)
        : `${length.toFixed(2)} ${units.distance}`
    }),
    height: printer(short),
    speed: printer((value) => `${Units.speed(value, "m/s", units.speed).toFixed(1)} ${units.speed}`),
    pace: (speed, unit = units.distance) =>
      speed === undefined || speed === 0 ? undefined : `${minutes(Math.round(Units.metres[unit] / speed))} /${unit}`,
    time: printer((time) => {
      const text =
        zone === undefined ? DateTime.formatIso(time) : DateTime.formatIsoOffset(DateTime.setZone(time, zone))
      return `${text.slice(0, 19).replace("T", " ")} ${text.endsWith("Z") ? "UTC" : text.slice(23)}`
    })
  }
}
