/** Distance, climb, time, speed and sensor figures, for a document or any part of it, or for a stream. */
import { dual } from "effect/Function"
import type * as Sink from "effect/Sink"
import { foldSink } from "#runtime/streams"
import * as Gpx from "../model/Gpx.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import type { Route } from "../model/Route.js"
import type { Track } from "../model/Track.js"
import type { TrackSegment } from "../model/TrackSegment.js"
import { DOCUMENT, hasAnyOf, type WithOptions, withOptions } from "../runtime/dual.js"
import { runFold } from "../runtime/fold.js"
import { StatsFold } from "./stats/fold.js"
import { checkStatsOptions, type StatsOptions } from "./stats/options.js"
import { profileOf, type ProfilePoint } from "./stats/profile.js"
import { type Split, type SplitOptions as AnySplitOptions, splitsOf } from "./stats/splits.js"
import { type Encoded, Stats } from "./stats/summary.js"
import type { Way } from "./stats/walk.js"

export { laps, recorded, Recorded, type RecordedEncoded } from "./stats/recorded.js"
export type { Extent } from "./stats/extent.js"
export type { Encoded, ProfilePoint, Split, Way }

/** The thresholds of the statistics. The functions also take a `Duration` for `maxTimeJump`. */
export type Options = StatsOptions<number>

/** The thresholds, and the length of a split. */
export type SplitOptions = Omit<AnySplitOptions, "maxTimeJump"> & Options

export { Stats }

const ofParts = (parts: Partial<Gpx.Gpx>, options: StatsOptions | undefined): Stats =>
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
 * console.log(Math.round(distance / 1000), Math.round(elevationGain)) // => 25 519
 * ```
 */
export const ofGpx: WithOptions<Gpx.Gpx, StatsOptions, Stats> = withOptions<Gpx.Gpx, StatsOptions, Stats>(
  DOCUMENT,
  ofParts
)

/** The figures of a track. */
export const ofTrack: WithOptions<Track, StatsOptions, Stats> = withOptions(
  ["segments"],
  (track: Track, options?: StatsOptions) => ofParts({ tracks: [track] }, options)
)

/** The figures of a segment, as a track of its own. */
export const ofSegment: WithOptions<TrackSegment, StatsOptions, Stats> = withOptions(
  ["points"],
  (segment: TrackSegment, options?: StatsOptions) => ofParts({ tracks: [{ segments: [segment] }] }, options)
)

/** The figures of a route. Its length is `routeDistance`. */
export const ofRoute: WithOptions<Route, StatsOptions, Stats> = withOptions(
  ["points"],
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
export const sink = (options?: StatsOptions): Sink.Sink<Stats, GpxEvent> => {
  checkStatsOptions(options)
  return foldSink(() => new StatsFold(options))
}

const startsWithWay = (args: IArguments): boolean => hasAnyOf(args[0], [...DOCUMENT, "segments", "points"])

/** The distance, elevation, speed and grade at each point. */
export const profile: WithOptions<Way, StatsOptions, Array<ProfilePoint>> = dual(startsWithWay, profileOf)

/** The time, speed and climb over each kilometre, mile or other length. */
export const splits: WithOptions<Way, AnySplitOptions, Array<Split>> = dual(startsWithWay, splitsOf)
