/** The parser and writer for callers who want promises and exceptions. They throw the errors of `GpxError`. */
import * as Stream from "effect/Stream"
import * as Parser from "../codec/Parser.js"
import * as Writer from "../codec/Writer.js"
import { LazyImport } from "../formats/import/lazy.js"
import type { ImportOptions, PlainImportOptions } from "../formats/import/options.js"
import type { Gpx } from "../model/Gpx.js"
import type { IoError } from "../model/GpxError.js"
import type { GpxEvent } from "../model/GpxEvent.js"
import type { Waypoint } from "../model/Waypoint.js"
import { type Abortable, iterate, run, runSync } from "../runtime/run.js"
import { fromBlob, fromIterable, fromReadable, fromResponse } from "./sources.js"

/** Bytes in any usual form. A Node stream is an async iterable. */
export type Source = Uint8Array | ArrayBuffer | Blob | Response | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>

/** The options of `Import.parse`, and a signal. */
export interface ReadOptions extends PlainImportOptions, Abortable {}

/** The writer's options, and a signal. */
export interface WriteOptions extends Writer.Options, Abortable {}

const bytesOf = (source: Source): Stream.Stream<Uint8Array, IoError> => {
  if (ArrayBuffer.isView(source)) return Stream.succeed(source)
  if ("byteLength" in source) return Stream.succeed(new Uint8Array(source))
  if ("getReader" in source) return fromReadable(() => source)
  if (Symbol.asyncIterator in source) return fromIterable(source)
  return "ok" in source ? fromResponse(source) : fromBlob(source)
}

/** Reads a whole GPX document from text, synchronously. {@link parse} takes the other formats too. */
export const parseString = (text: string, options?: Parser.Options): Gpx => runSync(Parser.parseString(text, options))

/**
 * Reads a whole document in any format that `Import` knows, from bytes or from text.
 *
 * @example
 * ```ts
 * import { parse } from "effect-gpx/promise"
 *
 * const gpx = await parse("name,lat,lon\nHut,47.31,11.38")
 * console.log(gpx.waypoints[0]?.name) // => Hut
 * ```
 */
export const parse = (source: Source | string, options: ImportOptions & Abortable = {}): Promise<Gpx> =>
  run(LazyImport.parse(typeof source === "string" ? Stream.succeed(source) : bytesOf(source), options), options)

/** The track points, in flat memory. Leaving the loop early closes the source. */
export const points = (
  source: Source,
  options: ImportOptions & Abortable = {}
): AsyncGenerator<Waypoint, void, undefined> => iterate(LazyImport.points(bytesOf(source), options), options)

/** The events, in flat memory. Leaving the loop early closes the source. */
export const events = (
  source: Source,
  options: ImportOptions & Abortable = {}
): AsyncGenerator<GpxEvent, void, undefined> => iterate(LazyImport.events(bytesOf(source), options), options)

/** Writes a document as text, synchronously. */
export const writeString = (gpx: Gpx, options?: Writer.Options): string => runSync(Writer.writeString(gpx, options))

/** Writes a document as chunks of UTF-8. */
export const write = (gpx: Gpx, options?: WriteOptions): AsyncGenerator<Uint8Array, void, undefined> =>
  iterate(Writer.write(gpx, options), options)
