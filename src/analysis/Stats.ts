/** Distance, climb, time, speed and sensor figures, for a document or any part of it, or for a stream. */
import { dual } from "effect/Function"
import * as Sink from "effect/Sink"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import { foldSink } from "#runtime/streams"
import type { Gpx } from "../model/Gpx.js"
import type { DurationInput } from "../model/internal/arguments.js"
import { invalidValue, orThrow } from "../model/internal/checks.js"
import { checkSubject, DOCUMENT, catchInvalid, having, type WithOptions, withOptions } from "../model/internal/dual.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import type { Route } from "../model/Route.js"
import type { Track } from "../model/Track.js"
import type { TrackSegment } from "../model/TrackSegment.js"
import { runFold } from "../runtime/fold.js"
import * as Analysis from "./Analysis.js"
import { Climb } from "./stats/climbs.js"
import { BestPower, BestTime } from "./stats/efforts.js"
import type { ProfilePoint } from "./stats/profile.js"
import { type DeviceFigures, Recorded, type RecordedEncoded, RecordedFold } from "./stats/recorded.js"
import { Split, type SplitEncoded, type SplitLength } from "./stats/splits.js"
import { type Encoded, Stats } from "./stats/summary.js"
import { EMPTY, WAY, type Way } from "./walk/lines.js"
import { checkStatsOptions, STATS_OPTIONS, type StatsOptions } from "./walk/options.js"
import { run, Runner } from "./walk/runner.js"

export type { Extent } from "../model/internal/box.js"
export type { Encoded, ProfilePoint, RecordedEncoded, SplitEncoded, Way }
export { BestPower, BestTime, Climb, Recorded, Split, Stats }

/** The thresholds of the statistics. The functions also take a `Duration`, or text such as `"1 day"`, for `maxTimeJump`. */
export type Options = StatsOptions<number>

/** The thresholds, and the length of a split. */
export type SplitOptions = SplitLength & Options

const summaryOf = (way: Way, options?: StatsOptions): Stats => run(way, Analysis.summary, options)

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
export const ofGpx: WithOptions<Gpx, StatsOptions, Stats> = withOptions(DOCUMENT, STATS_OPTIONS, summaryOf)

/** Statistics as plain JSON, with their times as text, to store or to send from a worker. */
export const toJson = (stats: Stats): Encoded => orThrow(Either.mapLeft(Schema.encode(Stats)(stats), invalidValue))

/** The figures of a track. */
export const ofTrack: WithOptions<Track, StatsOptions, Stats> = withOptions(
  having("a track", "segments"),
  STATS_OPTIONS,
  summaryOf
)

/** The figures of a segment, as a track of its own. */
export const ofSegment: WithOptions<TrackSegment, StatsOptions, Stats> = withOptions(
  having("a segment", "points"),
  STATS_OPTIONS,
  (segment: TrackSegment, options?: StatsOptions) => summaryOf({ segments: [segment] }, options)
)

/** The figures of a route. Its length is `routeDistance`. */
export const ofRoute: WithOptions<Route, StatsOptions, Stats> = withOptions(
  having("a route", "points"),
  STATS_OPTIONS,
  (route: Route, options?: StatsOptions) => summaryOf({ ...EMPTY, routes: [route] }, options)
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
export const sink: (options?: StatsOptions) => Sink.Sink<Stats, GpxEvent> = catchInvalid(
  Sink.fail,
  (options?: StatsOptions) => {
    checkStatsOptions(options)
    return foldSink(() => new Runner(Analysis.summary, options))
  }
)

/** The distance, elevation, speed and grade at each point. It returns an object for each point. */
export const profile: WithOptions<Way, StatsOptions, Array<ProfilePoint>> = withOptions(
  WAY,
  STATS_OPTIONS,
  (way: Way, options?: StatsOptions) => run(way, Analysis.profile, options)
)

/** The time, speed and climb over each kilometre, mile or other length. It refuses to make over a million splits. */
export const splits: WithOptions<Way, SplitLength & StatsOptions, Array<Split>> = withOptions(
  WAY,
  { ...STATS_OPTIONS, every: true },
  (way: Way, options?: SplitLength & StatsOptions) => run(way, Analysis.splits(options), options)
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
export const climbs: WithOptions<Way, StatsOptions, Array<Climb>> = withOptions(
  WAY,
  STATS_OPTIONS,
  (way: Way, options?: StatsOptions) => run(way, Analysis.climbs, options)
)

const withList = <Item, Result>(
  analysisOf: (list?: ReadonlyArray<Item>) => Analysis.Analysis<Result>
): WithOptions<Way, ReadonlyArray<Item>, Result> =>
  dual(
    (args) => args.length > 1 || (args[0] !== undefined && !Array.isArray(args[0])),
    // `map` gives an index as a second argument.
    (way: Way, list?: ReadonlyArray<Item>) => Analysis.run(way, analysisOf(typeof list === "number" ? undefined : list))
  )

/**
 * The fastest time over each of some distances that fits. By default those are 400 m, 1 km, a mile, 5 and 10 km, a half
 * marathon, 40 km, a marathon and 100 km.
 */
export const bestTimes: WithOptions<Way, ReadonlyArray<number>, Array<BestTime>> = withList(Analysis.bestTimes)

/** The best average power over each of some durations that fits. By default those are 5 s and 1, 5, 20 and 60 minutes. */
export const bestPower: WithOptions<Way, ReadonlyArray<DurationInput>, Array<BestPower>> = withList(Analysis.bestPower)

const deviceFiguresOf = (gpx: Gpx): DeviceFigures =>
  runFold(new RecordedFold(), eventsOf(checkSubject("The argument", gpx, DOCUMENT)))

/**
 * The totals that a device stored, added up over the tracks, or `undefined` if some track has none. They come from
 * Garmin's track statistics and Cluetrust's laps, which `Import` makes of FIT and TCX.
 */
export const recorded = (gpx: Gpx): Recorded | undefined => deviceFiguresOf(gpx).recorded

/** The laps that a device stored, in their order. */
export const laps = (gpx: Gpx): Array<Recorded> => deviceFiguresOf(gpx).laps
