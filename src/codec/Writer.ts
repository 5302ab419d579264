/** Writes GPX 1.0 and 1.1 as UTF-8, always in schema order and with every prefix declared. */
import type * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Stream from "effect/Stream"
import { foldStream, fromSteps, startsWithStream, transduce } from "#runtime/streams"
import { checkingOptions } from "../issues/thrown.js"
import { withWarnings } from "../issues/warnings.js"
import type { Gpx } from "../model/Gpx.js"
import type { WriteError } from "../model/GpxError.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import { DOCUMENT, type WithOptions, withOptions } from "../runtime/dual.js"
import type { Fold } from "../runtime/fold.js"
import { inBatches } from "../runtime/machine.js"
import type { WriteOptions } from "./internal/options.js"
import { Writer } from "./write/writer.js"

export type { WriteOptions as Options }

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
} = dual(startsWithStream, <E, R>(events: Stream.Stream<GpxEvent, E, R>, options: WriteOptions = {}) =>
  withWarnings(options, (warn) => transduce(events, () => checkingOptions(() => new Writer(options, warn))))
)

/** Writes a document, in chunks of about 64 KiB. */
export const write: WithOptions<Gpx, WriteOptions, Stream.Stream<Uint8Array, WriteError>> = withOptions(
  DOCUMENT,
  (gpx: Gpx, options?: WriteOptions) =>
    encode(
      fromSteps(() => inBatches(eventsOf(gpx))),
      options
    )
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
  (gpx: Gpx, options?: WriteOptions) => foldStream(write(gpx, options), joinedText)
)
