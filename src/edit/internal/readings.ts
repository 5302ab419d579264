/** Puts the readings of a second recording on a track. */
import { dual, identity } from "effect/Function"
import * as Either from "#runtime/Either"
import * as Sensors from "../../analysis/Sensors.js"
import type { Gpx } from "../../model/Gpx.js"
import {
  checkOptionalOptions,
  checkSeconds,
  checkTime,
  type DurationInput,
  refuse,
  type TimeInput,
  timeOf
} from "../../model/internal/arguments.js"
import { checkSubject, DOCUMENT, LIST, OBJECT } from "../../model/internal/dual.js"
import { Joining } from "../../model/internal/joining.js"
import { rangeOf, type Sensor, SENSORS } from "../../model/internal/readings.js"
import { mapSegments } from "./traverse.js"

/** What some sensors read at one time. With no time, it joins no point. */
export interface ReadingsAt extends Partial<Readonly<Record<Sensor, number | undefined>>> {
  readonly time?: TimeInput | undefined
}

/** How to add readings. */
export interface ReadingsOptions {
  /** Added to the time of each reading, for a clock that was wrong. */
  readonly shift?: DurationInput | undefined
}

/** The value as a point can hold it, or `undefined` if it is none or out of range. */
const usable = (sensor: Sensor, value: number | undefined): number | undefined => {
  if (value === undefined || value === null) return undefined
  if (typeof value !== "number") return refuse(sensor, "a number", value)
  const { has, isInteger } = rangeOf(sensor)
  const reading = isInteger ? Math.round(value) + 0 : value
  return has(reading) ? reading : undefined
}

/**
 * Gives each reading to the track point that is nearest in time, within 3 seconds, unless that point has its own or a
 * nearer one. A value outside the range of `Sensors.set` is no reading.
 */
export const addReadings: {
  (gpx: Gpx, readings: Iterable<ReadingsAt>, options?: ReadingsOptions): Gpx
  (readings: Iterable<ReadingsAt>, options?: ReadingsOptions): (gpx: Gpx) => Gpx
} = dual(
  (args) => DOCUMENT.is(args[0]),
  (gpx: Gpx, readings: Iterable<ReadingsAt>, options: ReadingsOptions = {}) => {
    const shift = Math.round(1000 * checkSeconds("shift", checkOptionalOptions(options).shift ?? 0))
    const points = gpx.tracks.flatMap(({ segments }) => segments.flatMap((segment) => segment.points))
    const own = points.map(Sensors.read)
    const added = new Array<{ [S in Sensor]?: number } | undefined>(points.length)
    const joining = new Joining(
      points.map((point) => timeOf(point) ?? NaN),
      SENSORS.length,
      (i, sensor) => [own[i], added[i]].some((it) => it?.[SENSORS[sensor] ?? "power"] !== undefined)
    )
    for (const row of checkSubject("readings", readings, LIST)) {
      const { time } = checkSubject("A reading", row, OBJECT)
      const millis = time === undefined || time === null ? NaN : checkTime("time", time) + shift
      SENSORS.forEach((sensor, index) => {
        const value = usable(sensor, row[sensor])
        if (value === undefined) return
        const i = joining.pointFor(millis, index)
        if (i !== undefined) (added[i] ??= {})[sensor] = value
      })
    }
    let next = 0
    return mapSegments(gpx, (segment) => ({
      ...segment,
      points: segment.points.map((point) => {
        const lacked = added[next++]
        return lacked === undefined ? point : Either.getOrThrowWith(Sensors.set(point, lacked), identity)
      })
    }))
  }
)
