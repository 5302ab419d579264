/** Reads GPX, FIT, TCX, KML, KMZ, GeoJSON and CSV. The format is told by content, and may be in a gzip or a zip. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Gpx } from "../model/Gpx.js"
import type { ReadError } from "../model/GpxError.js"
import { STREAM, withOptions } from "../model/internal/dual.js"
import type { GpxEvent } from "../model/internal/events.js"
import { anyReader } from "./import/dispatch.js"
import { ENTRIES_OPTIONS, entriesIn, type EntriesOptions, type Entry } from "./import/entries.js"
import { readForeign } from "./import/foreign.js"
import {
  type DateOrder,
  type Format,
  IMPORT_OPTIONS,
  type ImportOptions,
  type PlainImportOptions
} from "./import/options.js"
import { readingsOf, type TimedReadings } from "./import/sensors.js"

export type {
  DateOrder,
  EntriesOptions,
  Entry,
  Format,
  ImportOptions as ReadOptions,
  PlainImportOptions as Options,
  TimedReadings
}

const reader = anyReader(Effect.succeed(readForeign))

/**
 * The events of the input, like those of `Parser.events`. GPX, FIT, TCX and CSV are read in flat memory, and KML one
 * placemark at a time. GeoJSON and a zip are held whole, within the limits of a document.
 */
export const events: {
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options?: ImportOptions): Stream.Stream<GpxEvent, E | ReadError, R>
  (options?: ImportOptions): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Stream.Stream<GpxEvent, E | ReadError, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Stream.Stream<GpxEvent, E | ReadError, R>
} = withOptions(STREAM, IMPORT_OPTIONS, reader.events, Stream.fail)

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
} = withOptions(STREAM, IMPORT_OPTIONS, reader.parse, Effect.fail)

/**
 * What the sensors read, at each time and in the order of the file, for `Edit.addReadings`. A sample of FIT or TCX needs
 * no position, and a table needs only the columns of a time and a sensor.
 */
export const readings: {
  <E, R>(
    bytes: Stream.Stream<Uint8Array, E, R>,
    options?: ImportOptions
  ): Stream.Stream<TimedReadings, E | ReadError, R>
  (
    options?: ImportOptions
  ): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Stream.Stream<TimedReadings, E | ReadError, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Stream.Stream<TimedReadings, E | ReadError, R>
} = withOptions(
  STREAM,
  IMPORT_OPTIONS,
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, options?: ImportOptions) => readingsOf(reader, bytes, options),
  Stream.fail
)

/**
 * The files of a zip, such as a service's bulk export, in their order in the zip. It holds one packed file at a time.
 * Folders and hidden files are left out, and a zip inside the zip is a file like any other.
 *
 * A file that is damaged or over `limits.documentBytes` fails its own `bytes`, and the others still come.
 */
export const entries: {
  <E, R>(zip: Stream.Stream<Uint8Array, E, R>, options?: EntriesOptions): Stream.Stream<Entry, E | ReadError, R>
  (options?: EntriesOptions): <E, R>(zip: Stream.Stream<Uint8Array, E, R>) => Stream.Stream<Entry, E | ReadError, R>
  <E, R>(zip: Stream.Stream<Uint8Array, E, R>): Stream.Stream<Entry, E | ReadError, R>
} = withOptions(STREAM, ENTRIES_OPTIONS, entriesIn, Stream.fail)
