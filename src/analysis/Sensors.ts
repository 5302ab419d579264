/** Heart rate, cadence, power and the other readings in a point's extensions, and the colour of a track. */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import { optionOf } from "#runtime/renamed"
import * as Extension from "../model/Extension.js"
import { InvalidValue } from "../model/GpxError.js"
import { GARMIN_V3, GPX_STYLE } from "../model/internal/namespaces.js"
import { angles, decimals, type Range, range } from "../model/internal/ranges.js"
import { without } from "../model/internal/updates.js"
import type { Waypoint } from "../model/Waypoint.js"
import { printDecimal } from "../text/numbers.js"
import { addReading, isWrapper, mapReadings, numberIn, type Sensor, sensorOf } from "../vendors/readings.js"

export type { Sensor }

/** Beats and revolutions a minute, watts, degrees Celsius, metres, metres a second, and degrees from north. */
export type Readings = { readonly [S in Sensor]?: number }

/** Every kind of reading. */
export const all: ReadonlyArray<Sensor> = [
  "heartRate",
  "cadence",
  "power",
  "airTemperature",
  "waterTemperature",
  "depth",
  "speed",
  "course"
]

const collect = (nodes: ReadonlyArray<Extension.Extension | string>, into: { [S in Sensor]?: number }): void => {
  for (const node of nodes) {
    if (typeof node === "string") continue
    if (typeof node.content !== "string") {
      if (isWrapper(node)) collect(node.content, into)
      continue
    }
    const sensor = sensorOf(node)
    const value = sensor === undefined ? undefined : numberIn(node)
    if (sensor !== undefined && value !== undefined) into[sensor] ??= value
  }
}

/** All the readings of a point. GPX 1.0's own fields come first, then the first extension that holds a number. */
export const read = (point: Waypoint): Readings => {
  const readings: { [S in Sensor]?: number } = {}
  if (point.speed !== undefined) readings.speed = point.speed
  if (point.course !== undefined) readings.course = point.course
  if (point.extensions !== undefined) collect(point.extensions, readings)
  return readings
}

/** One reading of a point. */
export const get: {
  (sensor: Sensor): (point: Waypoint) => Option.Option<number>
  (point: Waypoint, sensor: Sensor): Option.Option<number>
} = dual(2, (point: Waypoint, sensor: Sensor) => optionOf(read(point)[sensor]))

/** The ranges of Garmin's schemas. */
const RANGES: Partial<Record<Sensor, Range>> = {
  heartRate: range("a whole number from 1 to 255", 1, 255, "integer"),
  cadence: range("a whole number from 0 to 254", 0, 254, "integer"),
  power: range("a whole number from 0 to 65535", 0, 65535, "integer"),
  course: angles
}

const setOne = (point: Waypoint, sensor: Sensor, value: number): Waypoint => {
  const isField = (sensor === "speed" || sensor === "course") && point[sensor] !== undefined
  let isPlaced = isField
  const extensions = mapReadings(point.extensions ?? [], (element) => {
    if (sensorOf(element) !== sensor) return element
    isPlaced = true
    return { ...element, content: printDecimal(value) }
  })
  return Extension.replaceAll(
    isField ? { ...point, [sensor]: value } : point,
    isPlaced ? extensions : addReading(extensions, sensor, value)
  )
}

/**
 * Sets readings. One that the point already has is changed where it stands, in its own dialect, and a new one goes
 * in Garmin's. It fails for a value outside Garmin's range.
 */
export const set: {
  (readings: Readings): (point: Waypoint) => Either.Either<Waypoint, InvalidValue>
  (point: Waypoint, readings: Readings): Either.Either<Waypoint, InvalidValue>
} = dual(2, (point: Waypoint, readings: Readings) => {
  let result = point
  // Speed and course go first: they need version 2 of the wrapper, which the others can then join.
  for (const sensor of all.toReversed()) {
    const value = readings[sensor]
    if (value === undefined) continue
    const { expected, has } = RANGES[sensor] ?? decimals
    if (!has(value))
      return Either.left(new InvalidValue({ message: `${sensor} must be ${expected}, not ${readings[sensor]}` }))
    result = setOne(result, sensor, value)
  }
  return Either.right(result)
})

/** Takes a reading away, in every dialect. */
export const remove: {
  (sensor: Sensor): (point: Waypoint) => Waypoint
  (point: Waypoint, sensor: Sensor): Waypoint
} = dual(2, (point: Waypoint, sensor: Sensor) =>
  Extension.replaceAll(
    sensor === "speed" || sensor === "course" ? without(point, sensor) : point,
    mapReadings(point.extensions ?? [], (element) => (sensorOf(element) === sensor ? undefined : element))
  )
)

const GARMIN_COLORS = new Map([
  ["Black", "000000"],
  ["DarkRed", "8b0000"],
  ["DarkGreen", "006400"],
  ["DarkYellow", "8b8b00"],
  ["DarkBlue", "00008b"],
  ["DarkMagenta", "8b008b"],
  ["DarkCyan", "008b8b"],
  ["LightGray", "d3d3d3"],
  ["DarkGray", "a9a9a9"],
  ["Red", "ff0000"],
  ["Green", "00ff00"],
  ["Yellow", "ffff00"],
  ["Blue", "0000ff"],
  ["Magenta", "ff00ff"],
  ["Cyan", "00ffff"],
  ["White", "ffffff"]
])

const style = Extension.namespace(GPX_STYLE, "gpx_style")
const hexOf = (text: string | undefined): string | undefined =>
  /^#?([\da-f]{6})$/i.exec(text?.trim() ?? "")?.[1]?.toLowerCase()

/** The colour of a track or route as `#rrggbb`: that of gpx_style, or else Garmin's `DisplayColor`. */
export const color = (part: Extension.Holder): Option.Option<string> => {
  const inner = (part.extensions ?? []).flatMap(Extension.children)
  const textOf = (name: Omit<Extension.Name, "prefix">): string | undefined =>
    inner.filter(Extension.is(name)).map(Extension.textContent)[0]?.trim()
  const hex =
    hexOf(textOf(style("color"))) ?? GARMIN_COLORS.get(textOf({ namespace: GARMIN_V3, name: "DisplayColor" }) ?? "")
  return hex === undefined ? Option.none() : Option.some(`#${hex}`)
}

/** Sets the gpx_style colour of a track or route. It takes six hexadecimal digits, with or without `#`. */
export const setColor: {
  (color: string): <A extends Extension.Holder>(part: A) => Either.Either<A, InvalidValue>
  <A extends Extension.Holder>(part: A, color: string): Either.Either<A, InvalidValue>
} = dual(2, <A extends Extension.Holder>(part: A, color: string): Either.Either<A, InvalidValue> => {
  const hex = hexOf(color)
  if (hex === undefined)
    return Either.left(new InvalidValue({ message: `Expected a colour like #00aa55, not ${color}` }))
  const extensions = part.extensions ?? []
  const index = extensions.findIndex(Extension.is(style("line")))
  const line = extensions[index] ?? { ...style("line"), content: "" }
  const others = Extension.children(line).filter((child) => !Extension.is(child, style("color")))
  const painted = { ...line, content: [{ ...style("color"), prefix: line.prefix, content: hex }, ...others] }
  return Either.right(
    index === -1 ? Extension.add(part, painted) : { ...part, extensions: extensions.with(index, painted) }
  )
})
