/**
 * Figures that combine, so that any number of them take one pass over a document or a stream. Each is a fold over the
 * steps of a path, whose legs are already judged, so your own figures agree with the built-in ones.
 */
import { dual } from "effect/Function"
import * as Sink from "effect/Sink"
import * as Either from "#runtime/Either"
import { foldSink } from "#runtime/streams"
import type { InvalidValue } from "../model/GpxError.js"
import { attempt, checkOptionalOptions, type DurationInput } from "../model/internal/arguments.js"
import { checkSubject, type Subject } from "../model/internal/dual.js"
import type { GpxEvent } from "../model/internal/events.js"
import type { Fold as AnyFold } from "../runtime/fold.js"
import { sportOf } from "../vendors/sports.js"
import type { Sensor } from "./Sensors.js"
import { type Climb, Climbs } from "./stats/climbs.js"
import { type Options as ColumnOptions, type Profile, ProfileColumns } from "./stats/columns.js"
import { type BestPower, BestPowers, type BestTime, BestTimes } from "./stats/efforts.js"
import { Figures } from "./stats/figures.js"
import { type ProfilePoint, ProfilePoints } from "./stats/profile.js"
import { type Recorded, RecordedFold } from "./stats/recorded.js"
import { type Split, type SplitLength, Splits } from "./stats/splits.js"
import type { Stats } from "./stats/summary.js"
import * as internal from "./walk/analysis.js"
import { type Analysis, analysis, ANALYSIS, type Results } from "./walk/analysis.js"
import { WAY, type Way } from "./walk/lines.js"
import type { StatsOptions } from "./walk/options.js"
import * as Runners from "./walk/runner.js"
import type { Leg, Step } from "./walk/step.js"

export type { Analysis, Leg, Results, SplitLength, Step }

/** The thresholds, which all parts of an analysis share. */
export type Options = StatsOptions

/** The state of one run of an analysis. It is given each step in order, and is then asked for its result. */
export interface Fold<A> {
  readonly add: (step: Step) => void
  readonly result: () => A
}

const FUNCTION: Subject = { expected: "a function", is: (value) => typeof value === "function" }

/**
 * An analysis of your own. Keep all its state inside `start`, which is called anew for each run. A stream does not tell
 * at first whether its tracks or its routes will count, so `sink` calls it more than once and uses one of the results.
 *
 * @example
 * ```ts
 * import { Analysis } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const longestLeg = Analysis.make(() => {
 *   let metres = 0
 *   return { add: ({ leg }) => void (metres = Math.max(metres, leg?.distance ?? 0)), result: () => metres }
 * })
 * console.log(Analysis.run(await readFile("ride.gpx"), longestLeg) < 200) // => true
 * ```
 */
export const make = <A>(start: () => Fold<A>): Analysis<A> => {
  checkSubject("The argument", start, FUNCTION)
  return analysis(() => {
    const fold = start()
    return { add: (step) => fold.add(step), result: () => fold.result() }
  })
}

/** Changes the result of an analysis. */
export const map: {
  <A, B>(f: (result: A) => B): (self: Analysis<A>) => Analysis<B>
  <A, B>(self: Analysis<A>, f: (result: A) => B): Analysis<B>
} = dual(2, internal.map)

/** Makes one analysis of a record or a list of them. It gives their results in the same shape, from one pass. */
export const all: <const Parts extends Readonly<Record<string, Analysis<unknown>>> | ReadonlyArray<Analysis<unknown>>>(
  parts: Parts
) => Analysis<Results<Parts>> = internal.all

/**
 * Runs an analysis along the tracks of a document, or along its routes if no track has points. It also takes a track, a
 * segment or a route. It throws `InvalidValue` for a bad option.
 *
 * @example
 * ```ts
 * import { Analysis } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const report = Analysis.all({ stats: Analysis.summary, climbs: Analysis.climbs })
 * console.log(Analysis.run(await readFile("ride.gpx"), report).climbs.length) // => 2
 * ```
 */
export const run: {
  <A>(analysis: Analysis<A>, options?: Options): (way: Way) => A
  <A>(way: Way, analysis: Analysis<A>, options?: Options): A
} = dual(
  (args) => !ANALYSIS.is(args[0]),
  <A>(way: Way, self: Analysis<A>, options?: Options) =>
    Runners.run(checkSubject("The first argument", way, WAY), self, options)
)

/** A fold that gives the first `InvalidValue` that another throws as its result. */
const attempting = <In, Out>(start: () => AnyFold<In, Out>): AnyFold<In, Either.Either<Out, InvalidValue>> => {
  let state = attempt(start)
  let fold = Either.getOrUndefined(state)
  return {
    add: (value) => {
      try {
        fold?.add(value)
      } catch (error) {
        fold = undefined
        state = attempt(() => {
          throw error
        })
      }
    },
    result: () => Either.flatMap(state, (it) => attempt(() => it.result()))
  }
}

/**
 * Runs an analysis over a stream of events, with the same result as on the document. It fails with `InvalidValue` for a
 * bad option, and for over a million splits.
 *
 * @example
 * ```ts
 * import { Effect, Stream } from "effect"
 * import { Analysis, GpxFile } from "effect-gpx"
 * import { layer } from "effect-gpx/node"
 *
 * const measured = Stream.run(GpxFile.events("ride.gpx"), Analysis.sink(Analysis.splits({ every: "mi" })))
 * console.log((await Effect.runPromise(Effect.provide(measured, layer))).length) // => 16
 * ```
 */
export const sink = <A>(self: Analysis<A>, options?: Options): Sink.Sink<A, GpxEvent, never, InvalidValue> =>
  Sink.mapEffect(
    foldSink(() => attempting(() => new Runners.Runner(self, options))),
    Either.toEffect
  )

/** The counts, distances, climb, times, speeds and sensor figures of `Stats.ofGpx`. Its memory is constant. */
export const summary: Analysis<Stats> = analysis((it) => new Figures(it))

/** The figures of each kilometre, mile or other length, as `Stats.splits` gives them. It keeps only those. */
export const splits = (options: SplitLength = {}): Analysis<Array<Split>> =>
  analysis(() => new Splits(checkOptionalOptions(options)))

/** The climbs, as `Stats.climbs` gives them. It keeps 16 bytes for each point. */
export const climbs: Analysis<Array<Climb>> = analysis(() => new Climbs())

/** The fastest time over each of some distances, as `Stats.bestTimes` gives it. It keeps 24 bytes for each point. */
export const bestTimes = (distances?: ReadonlyArray<number>): Analysis<Array<BestTime>> =>
  analysis(({ options }) => new BestTimes(options, distances))

/** The best power over each of some durations, as `Stats.bestPower` gives it. It keeps 24 bytes for each reading. */
export const bestPower = (durations?: ReadonlyArray<DurationInput>): Analysis<Array<BestPower>> =>
  analysis(() => new BestPowers(durations))

/** The rows of `Stats.profile`. It returns an object for each point. */
export const profile: Analysis<Array<ProfilePoint>> = analysis(({ options }) => new ProfilePoints(options))

/** The typed arrays of `Columns.profile`, for maps and charts. They take 56 bytes a point, and 8 for each sensor. */
export const columns = <S extends Sensor = never>(options?: ColumnOptions<S>): Analysis<Profile<S>> =>
  analysis((it) => new ProfileColumns(it, options))

const deviceFigures = internal.ofEvents(() => new RecordedFold())

/** The totals that the device stored, as `Stats.recorded` gives them. */
export const recorded: Analysis<Recorded | undefined> = map(deviceFigures, (it) => it.recorded)

/** The laps that the device stored, as `Stats.laps` gives them. */
export const laps: Analysis<Array<Recorded>> = map(deviceFigures, (it) => it.laps)

/**
 * The sport, from the first `type` of a track that names one, or else of a route. Apps have many words for one sport,
 * and this is always FIT's, such as `running`, `cycling` or `hiking`.
 */
export const sport: Analysis<string | undefined> = internal.ofEvents(() => {
  const found: Partial<Record<"creator" | "track" | "route", string | undefined>> = {}
  return {
    add: (event) => {
      if (event._tag === "Document") found.creator = event.root.creator
      else if (event._tag !== "TrackPoint" && "header" in event)
        found[event._tag.startsWith("Track") ? "track" : "route"] ??= sportOf(event.header.type, found.creator)
    },
    result: () => found.track ?? found.route
  }
})
