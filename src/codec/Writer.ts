/** Writes GPX 1.0 and 1.1 as UTF-8, always in schema order and with every prefix declared. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { foldSink, fromBatches, transduce } from "#runtime/streams"
import { checkingOptions } from "../issues/thrown.js"
import { withWarnings } from "../issues/warnings.js"
import type { Gpx } from "../model/Gpx.js"
import type { WriteError } from "../model/GpxError.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import { DOCUMENT, STREAM, type WithOptions, withOptions } from "../model/internal/dual.js"
import type { Issue } from "../model/Issue.js"
import type { Fold } from "../runtime/fold.js"
import { inBatches } from "../runtime/machine.js"
import { WRITE_OPTIONS, type WriteOptions } from "./internal/options.js"
import { type Meter, tracedEffect, tracedStream } from "./internal/tracing.js"
import { Writer } from "./write/writer.js"

export type { WriteOptions as Options }

const encoded = <E, R>(
  meter: Meter,
  events: Stream.Stream<GpxEvent, E, R>,
  options: WriteOptions = {}
): Stream.Stream<Uint8Array, E | WriteError, R> =>
  withWarnings(options, (warn) => {
    const counted = (issue: Issue): void => {
      meter.countWarning(issue)
      warn(issue)
    }
    const writer = () => checkingOptions(() => new Writer(options, counted))
    return meter.countBytes(transduce(meter.countEvents(events, "points"), writer))
  })

const eventsIn = (gpx: Gpx): Stream.Stream<GpxEvent> => fromBatches(() => inBatches(eventsOf(gpx)))

/**
 * Writes events as they come, in flat memory. It fails with `EventOrderError` if they are not in GPX's order.
 * `Warning` events go where the writer's own warnings go.
 */
export const encode: {
  <E, R>(events: Stream.Stream<GpxEvent, E, R>, options?: WriteOptions): Stream.Stream<Uint8Array, E | WriteError, R>
  (
    options?: WriteOptions
  ): <E, R>(events: Stream.Stream<GpxEvent, E, R>) => Stream.Stream<Uint8Array, E | WriteError, R>
  <E, R>(events: Stream.Stream<GpxEvent, E, R>): Stream.Stream<Uint8Array, E | WriteError, R>
} = withOptions(
  STREAM,
  WRITE_OPTIONS,
  <E, R>(events: Stream.Stream<GpxEvent, E, R>, options?: WriteOptions) =>
    tracedStream("Writer.encode", (meter) => encoded(meter, events, options)),
  Stream.fail
)

/** Writes a document, in chunks of about 64 KiB. */
export const write: WithOptions<Gpx, WriteOptions, Stream.Stream<Uint8Array, WriteError>> = withOptions(
  DOCUMENT,
  WRITE_OPTIONS,
  (gpx: Gpx, options?: WriteOptions) => tracedStream("Writer.write", (meter) => encoded(meter, eventsIn(gpx), options)),
  Stream.fail
)

// The writer ends a chunk only between elements, so each can be decoded alone.
const joinedText = (): Fold<Uint8Array, string> => {
  const decoder = new TextDecoder()
  const pieces: Array<string> = []
  return { add: (bytes) => pieces.push(decoder.decode(bytes)), result: () => pieces.join("") }
}

/**
 * Writes a document as one string.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Gpx, Waypoint, Writer } from "effect-gpx"
 *
 * const gpx = Gpx.make({ creator: "me", waypoints: [Waypoint.unsafeMake([47.26921, 11.4041])] })
 * const text = Effect.runSync(Writer.writeString(gpx, { precision: 2 }))
 * console.log(text.split("\n")[2]?.trim()) // => <wpt lat="47.27" lon="11.4"/>
 * ```
 */
export const writeString: WithOptions<Gpx, WriteOptions, Effect.Effect<string, WriteError>> = withOptions(
  DOCUMENT,
  WRITE_OPTIONS,
  (gpx: Gpx, options?: WriteOptions) =>
    tracedEffect("Writer.writeString", (meter) =>
      Stream.run(encoded(meter, eventsIn(gpx), options), foldSink(joinedText))
    ),
  Effect.fail
)
