/** Track points packed into typed arrays, 8 bytes a value, for maps and charts. */
import type * as Sink from "effect/Sink"
import { foldSink } from "#runtime/streams"
import { type Gpx, trackPointCount } from "../model/Gpx.js"
import { timeOf } from "../model/internal/arguments.js"
import { DOCUMENT, withOptions } from "../model/internal/dual.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import { type Fold, runFold } from "../runtime/fold.js"
import { read, type Sensor } from "./Sensors.js"
import type * as Stats from "./Stats.js"
import { STATS_OPTIONS } from "./stats/options.js"
import { profileOfLine } from "./stats/profile.js"
import { stepsAlong, WAY, type Way } from "./stats/walk.js"

/** Arrays with one value for each track point, and `NaN` where a point has none. */
export interface Columns<S extends Sensor = never> {
  readonly length: number
  readonly lat: Float64Array
  readonly lon: Float64Array
  readonly ele: Float64Array
  /** Milliseconds since 1970. */
  readonly time: Float64Array
  /** An array for each sensor that was asked for. */
  readonly sensors: { readonly [K in S]?: Float64Array }
  /** The index at which each segment starts, and then `length`. */
  readonly segmentOffsets: Uint32Array
}

/** Which sensors to pack. By default, none. */
export interface Options<S extends Sensor> {
  readonly sensors?: ReadonlyArray<S> | undefined
}

class Column {
  private values: Float64Array
  length = 0

  constructor(capacity: number) {
    this.values = new Float64Array(capacity)
  }

  push(value = NaN): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(this.length * 2)
      larger.set(this.values)
      this.values = larger
    }
    this.values[this.length++] = value
  }

  result(): Float64Array {
    return this.length === this.values.length ? this.values : this.values.slice(0, this.length)
  }
}

const fold = <S extends Sensor>({ sensors = [] }: Options<S> = {}, capacity = 1024): Fold<GpxEvent, Columns<S>> => {
  const [lat, lon, ele, time] = [new Column(capacity), new Column(capacity), new Column(capacity), new Column(capacity)]
  const chosen = sensors.map((sensor) => [sensor, new Column(capacity)] as const)
  const offsets: Array<number> = []
  return {
    add: (event) => {
      if (event._tag === "Segment") offsets.push(lat.length)
      if (event._tag !== "TrackPoint") return
      const { point } = event
      lat.push(point.lat)
      lon.push(point.lon)
      ele.push(point.ele)
      time.push(timeOf(point))
      if (chosen.length === 0) return
      const readings = read(point)
      for (const [sensor, column] of chosen) column.push(readings[sensor])
    },
    result: () => {
      const packed: { [K in S]?: Float64Array } = {}
      for (const [sensor, column] of chosen) packed[sensor] = column.result()
      return {
        length: lat.length,
        lat: lat.result(),
        lon: lon.result(),
        ele: ele.result(),
        time: time.result(),
        sensors: packed,
        segmentOffsets: Uint32Array.from([...offsets, lat.length])
      }
    }
  }
}

/** Packs the track points of a stream of events, and keeps no point object. */
export const sink = <S extends Sensor = never>(options?: Options<S>): Sink.Sink<Columns<S>, GpxEvent> =>
  foldSink(() => fold(options))

/**
 * Packs the track points of a document.
 *
 * @example
 * ```ts
 * import { Columns } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const { lat, segmentOffsets } = Columns.fromGpx(await readFile("ride.gpx"))
 * console.log(lat.length, segmentOffsets.at(-1)) // => 421 421
 * ```
 */
export const fromGpx: {
  <S extends Sensor = never>(gpx: Gpx, options?: Options<S>): Columns<S>
  <S extends Sensor = never>(options?: Options<S>): (gpx: Gpx) => Columns<S>
} = withOptions(DOCUMENT, { sensors: true }, <S extends Sensor>(gpx: Gpx, options?: Options<S>) =>
  runFold(fold(options, trackPointCount(gpx)), eventsOf(gpx))
)

/** Columns for a chart beside a map: they also have the metres from the start, the grade and the metres a second. */
export interface Profile<S extends Sensor = never> extends Columns<S> {
  readonly distance: Float64Array
  readonly grade: Float64Array
  readonly speed: Float64Array
}

const packProfile = <S extends Sensor>(way: Way, options: Options<S> & Stats.Options = {}): Profile<S> => {
  const lines = stepsAlong(way, options).map((steps) => steps.filter(({ sample }) => !sample.isStray))
  const rows = lines.flatMap((steps) => profileOfLine(steps, options))
  const samples = lines.flat().map(({ sample }) => sample)
  const packing = fold(options, Math.max(1, rows.length))
  for (const steps of lines) {
    packing.add({ _tag: "Segment" })
    for (const { sample } of steps) packing.add({ _tag: "TrackPoint", point: sample.point })
  }
  return {
    ...packing.result(),
    ele: Float64Array.from(samples, ({ height }) => height),
    time: Float64Array.from(samples, ({ time }) => time),
    distance: Float64Array.from(rows, ({ distance }) => distance),
    grade: Float64Array.from(rows, ({ grade = NaN }) => grade),
    speed: Float64Array.from(rows, ({ speed = NaN }) => speed)
  }
}

/**
 * Packs a path as the statistics see it: its tracks or else its routes, without strays, and with smoothed elevations.
 * The result can be sent from a worker as it is.
 */
export const profile: {
  <S extends Sensor = never>(way: Way, options?: Options<S> & Stats.Options): Profile<S>
  <S extends Sensor = never>(options?: Options<S> & Stats.Options): (way: Way) => Profile<S>
} = withOptions(WAY, { ...STATS_OPTIONS, sensors: true }, packProfile)
