/** Heart rate, cadence, power and the other readings in a point's extensions, and the colour of a track. */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import { optionOf } from "#runtime/renamed"
import * as Extension from "../model/Extension.js"
import { InvalidValue } from "../model/GpxError.js"
import { checkChoice } from "../model/internal/arguments.js"
import { OBJECT, checkingArguments, TEXT } from "../model/internal/dual.js"
import { addReading, rangeOf, type Readings, type Sensor, SENSORS } from "../model/internal/readings.js"
import { without } from "../model/internal/updates.js"
import type { Waypoint } from "../model/Waypoint.js"
import { printDecimal } from "../text/numbers.js"
import { colorIn, withColor } from "../vendors/colors.js"
import { mapKnown } from "../vendors/meanings.js"
import { hasOwnUnit, readInto } from "../vendors/sensors.js"
import { hexColor } from "../vendors/vendor.js"

export type { Sensor }

export type { Readings }

/** Every kind of reading. */
export const all: ReadonlyArray<Sensor> = SENSORS

/**
 * All the readings of a point. GPX 1.0's own fields come first, then the first extension that holds a number. A heart
 * rate of 0 or less is no reading, and nor is a negative speed, course, cadence or power.
 *
 * @example
 * ```ts
 * import { Sensors, Waypoint } from "effect-gpx"
 *
 * const point = Waypoint.unsafeMake({ lat: 47.3, lon: 11.4, heartRate: 142 })
 * console.log(Sensors.read(point)) // => { heartRate: 142 }
 * ```
 */
export const read = (point: Waypoint): Readings => readInto<{ [S in Sensor]?: number }>(point, {})

/** One reading of a point. */
export const get: {
  (sensor: Sensor): (point: Waypoint) => Option.Option<number>
  (point: Waypoint, sensor: Sensor): Option.Option<number>
} = dual(2, (point: Waypoint, sensor: Sensor) => optionOf(read(point)[checkChoice("sensor", sensor, all)]))

const setOne = (point: Waypoint, sensor: Sensor, value: number): Waypoint => {
  const isField = (sensor === "speed" || sensor === "course") && point[sensor] !== undefined
  let isPlaced = isField
  const extensions = mapKnown(point.extensions ?? [], (element, { reading }) => {
    if (reading !== sensor || !hasOwnUnit(element)) return element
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
} = dual(
  2,
  checkingArguments([OBJECT, OBJECT], Either.left, (point: Waypoint, readings: Readings) => {
    // A wider object, such as a row of a table, is fine as long as it has some reading.
    const [stranger] = all.some((sensor) => sensor in readings) ? [] : Object.keys(readings)
    if (stranger !== undefined) {
      return Either.left(new InvalidValue({ message: `${stranger} is no sensor; they are ${all.join(", ")}` }))
    }
    let result = point
    for (const sensor of all.toReversed()) {
      const value = readings[sensor]
      if (value === undefined) continue
      const { expected, has } = rangeOf(sensor)
      if (!has(value))
        return Either.left(new InvalidValue({ message: `${sensor} must be ${expected}, not ${readings[sensor]}` }))
      result = setOne(result, sensor, value)
    }
    return Either.right(result)
  })
)

/** Takes a reading away, in every dialect. */
export const remove: {
  (sensor: Sensor): (point: Waypoint) => Waypoint
  (point: Waypoint, sensor: Sensor): Waypoint
} = dual(2, (point: Waypoint, sensor: Sensor) => {
  checkChoice("sensor", sensor, all)
  return Extension.replaceAll(
    sensor === "speed" || sensor === "course" ? without(point, sensor) : point,
    mapKnown(point.extensions ?? [], (element, { reading }) => (reading === sensor ? undefined : element))
  )
})

/** The colour of a track or route as `#rrggbb`: that of gpx_style, or else Garmin's, OsmAnd's or Locus's. */
export const color = (part: Extension.Holder): Option.Option<string> =>
  Option.map(optionOf(colorIn(part.extensions)), (hex) => `#${hex}`)

/** Gives a track or route this colour, in gpx_style, and takes any other away. It takes `#00aa55` or `00aa55`. */
export const setColor: {
  (color: string): <A extends Extension.Holder>(part: A) => Either.Either<A, InvalidValue>
  <A extends Extension.Holder>(part: A, color: string): Either.Either<A, InvalidValue>
} = dual(
  2,
  checkingArguments(
    [OBJECT, TEXT],
    Either.left,
    <A extends Extension.Holder>(part: A, color: string): Either.Either<A, InvalidValue> => {
      const hex = hexColor(color)
      if (hex === undefined)
        return Either.left(new InvalidValue({ message: `Expected a colour like #00aa55, not ${color}` }))
      return Either.right(Extension.replaceAll(part, withColor(part.extensions ?? [], hex)))
    }
  )
)
