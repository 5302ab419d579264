/** Track points packed into typed arrays, 8 bytes a value, for maps and charts. */
import type * as Sink from "effect/Sink"
import { foldSink } from "#runtime/streams"
import { type Gpx, trackPointCount } from "../model/Gpx.js"
import { timeOf } from "../model/internal/arguments.js"
import { DOCUMENT, withOptions } from "../model/internal/dual.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import { type Fold, runFold } from "../runtime/fold.js"
import * as Analysis from "./Analysis.js"
import { read, type Sensor } from "./Sensors.js"
import type * as Stats from "./Stats.js"
import { type Columns, type Options, Packing, type Profile } from "./stats/columns.js"
import { WAY, type Way } from "./walk/lines.js"
import { STATS_OPTIONS } from "./walk/options.js"

export type { Columns, Options, Profile }

const fold = <S extends Sensor>(options?: Options<S>, capacity?: number): Fold<GpxEvent, Columns<S>> => {
  const packing = new Packing(options, capacity)
  let segments = 0
  return {
    add: (event) => {
      if (event._tag === "Segment") segments++
      if (event._tag !== "TrackPoint") return
      const { point } = event
      packing.add(point, segments - 1, point.ele, timeOf(point), packing.hasSensors ? read(point) : undefined)
    },
    result: () => packing.result(segments)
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

/**
 * Packs a path as the statistics see it: its tracks or else its routes, without strays and placeholders, and with
 * smoothed elevations. The result can be sent from a worker as it is.
 */
export const profile: {
  <S extends Sensor = never>(way: Way, options?: Options<S> & Stats.Options): Profile<S>
  <S extends Sensor = never>(options?: Options<S> & Stats.Options): (way: Way) => Profile<S>
} = withOptions(
  WAY,
  { ...STATS_OPTIONS, sensors: true },
  <S extends Sensor>(way: Way, options?: Options<S> & Stats.Options) =>
    Analysis.run(way, Analysis.columns(options), options)
)
