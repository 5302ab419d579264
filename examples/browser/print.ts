// Figures as text, in the units that were chosen.
import { Units } from "effect-gpx"

export interface Display {
  readonly system: "metric" | "imperial"
  /** Whether a speed is given as the time for a kilometre or a mile. */
  readonly isPace: boolean
}

/** It gives an empty text for no value. */
export type Print = (value: number | undefined) => string

const printer =
  (print: (value: number) => string): Print =>
  (value) =>
    value !== undefined && Number.isFinite(value) ? print(value) : ""

export const joined = (...parts: ReadonlyArray<string | undefined>): string => parts.filter(Boolean).join(" · ")

export const whole: Print = printer((value) => (Math.round(value) + 0).toLocaleString("en"))
export const beats: Print = printer((value) => `${whole(value)} bpm`)
export const watts: Print = printer((value) => `${whole(value)} W`)
export const percent: Print = printer((value) => `${(100 * value).toFixed(1)}%`)
export const clock: Print = printer((value) => {
  const seconds = Math.round(value)
  const rest = new Date((seconds % 3600) * 1000).toISOString().slice(14, 19)
  return seconds < 3600 ? rest.replace(/^0/, "") : `${Math.floor(seconds / 3600)}:${rest}`
})

export type Printers = Readonly<Record<"distance" | "height" | "length" | "speed", Print>>

/** They take metres, or metres a second. `length` is a distance, but in metres or feet if it is short. */
export const printersFor = ({ isPace, system }: Display): Printers => {
  const units = Units.systems[system]
  const size = Units.metres[units.distance]
  const distance = printer((metres) => `${(metres / size).toFixed(2)} ${units.distance}`)
  const height = printer((metres) => `${whole(Units.length(metres, "m", units.height))} ${units.height}`)
  const pace = printer((seconds) => `${clock(seconds)} /${units.distance}`)
  return {
    distance,
    height,
    length: printer((metres) => (metres < 999.5 * Units.metres[units.height] ? height : distance)(metres)),
    speed: printer((it) =>
      isPace ? pace(size / it) : `${Units.speed(it, "m/s", units.speed).toFixed(1)} ${units.speed}`
    )
  }
}
