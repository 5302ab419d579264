/** Reads GPX, FIT, TCX, KML, KMZ, GeoJSON and CSV. The format is told by content, and may be in a gzip or a zip. */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Stream from "effect/Stream"
import { startsWithStream } from "#runtime/streams"
import { asDocument, asEvents } from "../codec/read/streams.js"
import type { Gpx } from "../model/Gpx.js"
import type { ReadError } from "../model/GpxError.js"
import type { GpxEvent } from "../model/internal/events.js"
import { readAnyWith } from "./import/dispatch.js"
import { readForeign } from "./import/foreign.js"
import type { DateOrder, Format, ImportOptions } from "./import/options.js"

export type { DateOrder, Format, ImportOptions as Options }

const read = readAnyWith(Effect.succeed(readForeign))

/**
 * The events of the input, like those of `Parser.events`. GPX, FIT, TCX and CSV are read in flat memory, and KML one
 * placemark at a time. GeoJSON and a zip are held whole, within the limits of a document.
 */
export const events: {
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options?: ImportOptions): Stream.Stream<GpxEvent, E | ReadError, R>
  (options?: ImportOptions): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Stream.Stream<GpxEvent, E | ReadError, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Stream.Stream<GpxEvent, E | ReadError, R>
} = dual(startsWithStream, <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options: ImportOptions = {}) =>
  asEvents(read(bytes, options, "stream"), options)
)

/**
 * The whole document.
 *
 * @example
 * ```ts
 * import { Effect, Stream } from "effect"
 * import { Import } from "effect-gpx"
 *
 * const table = Stream.encodeText(Stream.make("Title;Lat;Lon;Height (ft)\nHut;47,5;11,25;1000"))
 * const gpx = Effect.runSync(Import.parse(table))
 * console.log(gpx.waypoints[0]?.ele) // => 304.8
 * ```
 */
export const parse: {
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options?: ImportOptions): Effect.Effect<Gpx, E | ReadError, R>
  (options?: ImportOptions): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Effect.Effect<Gpx, E | ReadError, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Effect.Effect<Gpx, E | ReadError, R>
} = dual(startsWithStream, <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options: ImportOptions = {}) =>
  asDocument(read(bytes, options, "document"), options)
)
