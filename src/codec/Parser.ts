/** Reads GPX 1.0 and 1.1, in any encoding and gzipped or not, as a stream or as a document. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { catchAll } from "#runtime/renamed"
import { foldSink } from "#runtime/streams"
import { type Report, reportOf } from "../analysis/validation/report.js"
import {
  checkValidationOptions,
  LISTED_FINDINGS,
  VALIDATION_OPTIONS,
  type ValidationOptions
} from "../analysis/validation/validator.js"
import { issueOf } from "../issues/fault.js"
import type { Mode } from "../issues/policy.js"
import type { Gpx } from "../model/Gpx.js"
import { isGpxError, type ReadError } from "../model/GpxError.js"
import type { GpxEvent } from "../model/internal/events.js"
import type { Issue } from "../model/Issue.js"
import type { Waypoint } from "../model/Waypoint.js"
import { STREAM, TEXT, type WithOptions, withOptions } from "../model/internal/dual.js"
import {
  checkReadOptions,
  defaultLimits,
  type Limits,
  type Purpose,
  READ_OPTIONS,
  type ReadOptions,
  uploadLimits
} from "./internal/options.js"
import { type Meter, tracedEffect, tracedStream } from "./internal/tracing.js"
import { asDocument, asEvents, asPoints, readGpx, readGpxText } from "./read/streams.js"

export { defaultLimits, uploadLimits }
export type { Limits, Mode, ReadOptions as Options }

const read = <E, R>(meter: Meter, bytes: Stream.Stream<Uint8Array, E, R>, options: ReadOptions, purpose: Purpose) =>
  meter.countEvents(readGpx(meter.countBytes(bytes), options, purpose))

/**
 * The events of the input, as soon as each is whole, in flat memory. Warnings are among them, so nothing is logged;
 * `onWarning` is called as well, if it is given.
 */
export const events: {
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options?: ReadOptions): Stream.Stream<GpxEvent, E | ReadError, R>
  (options?: ReadOptions): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Stream.Stream<GpxEvent, E | ReadError, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Stream.Stream<GpxEvent, E | ReadError, R>
} = withOptions(
  STREAM,
  READ_OPTIONS,
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options: ReadOptions = {}) =>
    tracedStream("Parser.events", (meter) => asEvents(read(meter, bytes, options, "stream"), options)),
  Stream.fail
)

/**
 * The track points of the input, in flat memory.
 *
 * @example
 * ```ts
 * import { Effect, Stream } from "effect"
 * import { GpxFile, Parser } from "effect-gpx"
 * import { layer } from "effect-gpx/node"
 *
 * const top = Stream.runFold(Parser.points(GpxFile.bytes("ride.gpx")), 0, (top, { ele = 0 }) => Math.max(top, ele))
 * console.log(await Effect.runPromise(Effect.provide(top, layer))) // => 1080
 * ```
 */
export const points: {
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options?: ReadOptions): Stream.Stream<Waypoint, E | ReadError, R>
  (options?: ReadOptions): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Stream.Stream<Waypoint, E | ReadError, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Stream.Stream<Waypoint, E | ReadError, R>
} = withOptions(
  STREAM,
  READ_OPTIONS,
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options: ReadOptions = {}) =>
    tracedStream("Parser.points", (meter) => asPoints(read(meter, bytes, options, "stream"), options)),
  Stream.fail
)

/**
 * The whole document. Several documents in a row become one.
 *
 * @example
 * ```ts
 * import { Effect, Stream } from "effect"
 * import { Parser } from "effect-gpx"
 *
 * const bytes = Stream.encodeText(Stream.make('<gpx><wpt lat="47,3" lon="11.4"/></gpx>'))
 * const gpx = Effect.runSync(Parser.parse(bytes, { onWarning: () => {} }))
 * console.log(gpx.waypoints) // => [ { lat: 47.3, lon: 11.4 } ]
 * ```
 */
export const parse: {
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options?: ReadOptions): Effect.Effect<Gpx, E | ReadError, R>
  (options?: ReadOptions): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Effect.Effect<Gpx, E | ReadError, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Effect.Effect<Gpx, E | ReadError, R>
} = withOptions(
  STREAM,
  READ_OPTIONS,
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options: ReadOptions = {}) =>
    tracedEffect("Parser.parse", (meter) => asDocument(read(meter, bytes, options, "document"), options)),
  Effect.fail
)

/** Like {@link parse}, for text that is already decoded. The encoding that it declares is ignored. */
export const parseString: WithOptions<string, ReadOptions, Effect.Effect<Gpx, ReadError>> = withOptions(
  TEXT,
  READ_OPTIONS,
  (text: string, options: ReadOptions = {}) =>
    tracedEffect("Parser.parseString", (meter) =>
      asDocument(meter.countEvents(readGpxText(meter.countBytes(Stream.succeed(text)), options)), options)
    ),
  Effect.fail
)

/** The options of {@link validate}. With `mode: "strict"` it stops at the first breach. */
export interface ValidateOptions extends ValidationOptions, Pick<ReadOptions, "mode" | "limits" | "encoding"> {}

const findingOf = ({ column, line, message, option, path, problem = message }: ReadError): Issue =>
  issueOf("error", { code: "unreadable", problem, option }, { path, line, column })

/**
 * Checks the input as it is written, in flat memory, and gives every finding with its line and column. What the
 * reader would repair is an error here, and so is input that cannot be read. Only the source, or a bad option, can
 * make it fail.
 */
export const validate: {
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options?: ValidateOptions): Effect.Effect<Report, E, R>
  (options?: ValidateOptions): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Effect.Effect<Report, E, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Effect.Effect<Report, E, R>
} = withOptions(
  STREAM,
  { ...VALIDATION_OPTIONS, mode: true, limits: true, encoding: true },
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options: ValidateOptions = {}) => {
    checkReadOptions(options)
    checkValidationOptions(options)
    const { maxRepeats = LISTED_FINDINGS, mode = "recover" } = options
    const source = Stream.mapError(bytes, (error) => ({ error }))
    return tracedEffect("Parser.validate", (meter) => {
      const issues: Array<Issue> = []
      const collected = Stream.run(
        read(meter, source, { ...options, mode, maxRepeats, validate: true }, "report"),
        foldSink(() => ({
          add: (event: GpxEvent) => event._tag === "Warning" && issues.push(event.issue),
          result: () => reportOf(issues)
        }))
      )
      return catchAll(collected, (error) =>
        isGpxError(error) ? Effect.succeed(reportOf([...issues, findingOf(error)])) : Effect.fail(error.error)
      )
    })
  },
  Effect.fail
)
