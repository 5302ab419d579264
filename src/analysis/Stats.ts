/** Distance, climb, time, speed and sensor figures, for a document or any part of it, or for a stream. */
import { dual } from "effect/Function"
import * as Predicate from "effect/Predicate"
import type * as Sink from "effect/Sink"
import { foldSink } from "#runtime/streams"
import * as Gpx from "../model/Gpx.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import type { Route } from "../model/Route.js"
import type { Track } from "../model/Track.js"
import type { TrackSegment } from "../model/TrackSegment.js"
import { type WithOptions, withOptions } from "../runtime/dual.js"
import { runFold } from "../runtime/fold.js"
import { StatsFold } from "./stats/fold.js"
import type { StatsOptions as Options } from "./stats/options.js"
import { profileOf, type ProfilePoint, type Way } from "./stats/profile.js"
import { type Split, type SplitOptions, splitsOf } from "./stats/splits.js"
import { type Encoded, Stats } from "./stats/summary.js"

export type { Extent } from "./stats/extent.js"
export type { Encoded, Options, ProfilePoint, Split, SplitOptions, Way }
export { Stats }

const ofParts = (parts: Partial<Gpx.Gpx>, options: Options | undefined): Stats =>
  runFold(new StatsFold(options), eventsOf(Gpx.make({ creator: "", ...parts })))

/** The figures of a document. Climb, times and sensors are its tracks', or its routes' if no track has points. */
export const ofGpx: WithOptions<Gpx.Gpx, Options, Stats> = withOptions<Gpx.Gpx, Options, Stats>("tracks", ofParts)

/** The figures of a track. */
export const ofTrack: WithOptions<Track, Options, Stats> = withOptions("segments", (track: Track, options?: Options) =>
  ofParts({ tracks: [track] }, options)
)

/** The figures of a segment, as a track of its own. */
export const ofSegment: WithOptions<TrackSegment, Options, Stats> = withOptions(
  "points",
  (segment: TrackSegment, options?: Options) => ofParts({ tracks: [{ segments: [segment] }] }, options)
)

/** The figures of a route. Its length is `routeDistance`. */
export const ofRoute: WithOptions<Route, Options, Stats> = withOptions("points", (route: Route, options?: Options) =>
  ofParts({ routes: [route] }, options)
)

/** The figures of a stream of events, in constant memory. They equal those of the document. */
export const sink = (options?: Options): Sink.Sink<Stats, GpxEvent> => foldSink(() => new StatsFold(options))

const startsWithWay = (args: IArguments): boolean =>
  ["tracks", "segments", "points"].some((field) => Predicate.hasProperty(args[0], field))

/** The distance, elevation, speed and grade at each point. */
export const profile: WithOptions<Way, Options, Array<ProfilePoint>> = dual(startsWithWay, profileOf)

/** The time, speed and climb over each kilometre, mile or other length. */
export const splits: WithOptions<Way, SplitOptions, Array<Split>> = dual(startsWithWay, splitsOf)
