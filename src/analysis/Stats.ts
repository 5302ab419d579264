/** Distance, climb, time, speed and sensor figures, for a document or any part of it, or for a stream. */
import { dual } from "effect/Function"
import * as Sink from "effect/Sink"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import { foldSink } from "#runtime/streams"
import * as Gpx from "../model/Gpx.js"
import type { DurationInput } from "../model/internal/arguments.js"
import { invalidValue, orThrow } from "../model/internal/checks.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import type { Route } from "../model/Route.js"
import type { Track } from "../model/Track.js"
import type { TrackSegment } from "../model/TrackSegment.js"
import {
  checkSubject,
  DOCUMENT,
  failingBy,
  having,
  type Subject,
  type WithOptions,
  withOptions
} from "../model/internal/dual.js"
import { runFold } from "../runtime/fold.js"
import { type Climb, climbsOf } from "./stats/climbs.js"
import { type BestPower, type BestTime, effortsOf } from "./stats/efforts.js"
import { StatsFold } from "./stats/fold.js"
import { checkStatsOptions, STATS_OPTIONS, type StatsOptions } from "./stats/options.js"
import { profileOf, type ProfilePoint } from "./stats/profile.js"
import { type Split, type SplitOptions as AnySplitOptions, splitsOf } from "./stats/splits.js"
import { type Encoded, Stats } from "./stats/summary.js"
import { WAY, type Way } from "./stats/walk.js"

export { laps, recorded, Recorded, type RecordedEncoded } from "./stats/recorded.js"
export type { Extent } from "./stats/extent.js"
export type { BestPower, BestTime, Climb, Encoded, ProfilePoint, Split, Way }

/** The thresholds of the statistics. The functions also take a `Duration`, or text such as `"1 day"`, for `maxTimeJump`. */
export type Options = StatsOptions<number>

/** The thresholds, and the length of a split. */
export type SplitOptions = Omit<AnySplitOptions, "maxTimeJump"> & Options

export { Stats }

const ofParts = (parts: Partial<Gpx.Gpx>, options?: StatsOptions): Stats =>
  runFold(new StatsFold(options), eventsOf(Gpx.make({ creator: "", ...parts })))

/**
 * The figures of a document. Climb, times and sensors are its tracks', or its routes' if no track has points.
 *
 * @example
 * ```ts
 * import { Stats } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const { distance = 0, elevationGain = 0 } = Stats.ofGpx(await readFile("ride.gpx"))
 * console.log(Math.round(distance / 1000), Math.round(elevationGain)) // => 25 520
 * ```
 */
export const ofGpx: WithOptions<Gpx.Gpx, StatsOptions, Stats> = withOptions(DOCUMENT, STATS_OPTIONS, ofParts)

/** Statistics as plain JSON, with their times as text, to store or to send from a worker. */
export const toJson = (stats: Stats): Encoded => orThrow(Either.mapLeft(Schema.encode(Stats)(stats), invalidValue))

/** The figures of a track. */
export const ofTrack: WithOptions<Track, StatsOptions, Stats> = withOptions(
  having("a track", "segments"),
  STATS_OPTIONS,
  (track: Track, options?: StatsOptions) => ofParts({ tracks: [track] }, options)
)

/** The figures of a segment, as a track of its own. */
export const ofSegment: WithOptions<TrackSegment, StatsOptions, Stats> = withOptions(
  having("a segment", "points"),
  STATS_OPTIONS,
  (segment: TrackSegment, options?: StatsOptions) => ofParts({ tracks: [{ segments: [segment] }] }, options)
)

/** The figures of a route. Its length is `routeDistance`. */
export const ofRoute: WithOptions<Route, StatsOptions, Stats> = withOptions(
  having("a route", "points"),
  STATS_OPTIONS,
  (route: Route, options?: StatsOptions) => ofParts({ routes: [route] }, options)
)

/**
 * The figures of a stream of events, in constant memory. They equal those of the document.
 *
 * @example
 * ```ts
 * import { Effect, Stream } from "effect"
 * import { GpxFile, Stats } from "effect-gpx"
 * import { layer } from "effect-gpx/node"
 *
 * const measured = Stream.run(GpxFile.events("ride.gpx"), Stats.sink())
 * console.log((await Effect.runPromise(Effect.provide(measured, layer))).segments) // => 2
 * ```
 */
export const sink: (options?: StatsOptions) => Sink.Sink<Stats, GpxEvent> = failingBy(
  Sink.fail,
  (options?: StatsOptions) => {
    checkStatsOptions(options)
    return foldSink(() => new StatsFold(options))
  }
)

/** The distance, elevation, speed and grade at each point. */
export const profile: WithOptions<Way, StatsOptions, Array<ProfilePoint>> = withOptions(WAY, STATS_OPTIONS, profileOf)

/** The time, speed and climb over each kilometre, mile or other length. */
export const splits: WithOptions<Way, AnySplitOptions, Array<Split>> = withOptions(
  WAY,
  { ...STATS_OPTIONS, every: true },
  splitsOf
)

/**
 * The climbs, in order. A short dip or a level stretch does not part one, and a flat approach is no part of it.
 *
 * @example
 * ```ts
 * import { Stats } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * console.log(Stats.climbs(await readFile("ride.gpx")).map(({ category }) => category)) // => [ '2', undefined ]
 * ```
 */
export const climbs: WithOptions<Way, StatsOptions, Array<Climb>> = withOptions(WAY, STATS_OPTIONS, climbsOf)

const withList = <Item, Result>(
  name: string,
  body: (way: Way, list?: ReadonlyArray<Item>) => Result
): WithOptions<Way, ReadonlyArray<Item>, Result> =>
  dual(
    (args) => args.length > 1 || (args[0] !== undefined && !Array.isArray(args[0])),
    (way: Way, list?: ReadonlyArray<Item>) =>
      // `map` gives an index as a second argument.
      body(
        checkSubject("The first argument", way, WAY),
        list === undefined || typeof list === "number" ? undefined : checkSubject(name, list, ARRAY)
      )
  )

const ARRAY: Subject = { expected: "an array", is: Array.isArray }

/**
 * The fastest time over each of some distances that fits. By default those are 400 m, 1 km, a mile, 5 and 10 km, a half
 * marathon, 40 km, a marathon and 100 km.
 */
export const bestTimes: WithOptions<Way, ReadonlyArray<number>, Array<BestTime>> = withList(
  "distances",
  (way, distances) => effortsOf(way).bestTimes(distances)
)

/** The best average power over each of some durations that fits. By default those are 5 s and 1, 5, 20 and 60 minutes. */
export const bestPower: WithOptions<Way, ReadonlyArray<DurationInput>, Array<BestPower>> = withList(
  "durations",
  (way, durations) => effortsOf(way).bestPower(durations)
)
