/** Points as a table, one to a row. Text stays text in a spreadsheet, and numbers stay numbers. */
import * as Stream from "effect/Stream"
import type * as Either from "#runtime/Either"
import type { Gpx } from "../model/Gpx.js"
import { fromGpx, type GpxEvent } from "../model/GpxEvent.js"
import { DOCUMENT, STREAM, type WithOptions, withOptions } from "../model/internal/dual.js"
import { COLUMNS, printRows, type TableOptions } from "./csv/export.js"
import { csvReader } from "./csv/import.js"
import { type ImportError, importWhole, type WholeOptions } from "./import/whole.js"

export type { ImportError, WholeOptions as ImportOptions }

/** The header row. Later releases may add columns at its end. */
export const columns: ReadonlyArray<string> = COLUMNS

/** How to write a table. */
export interface Options extends TableOptions {}

/** Writes every point of a stream as UTF-8, in flat memory. Text that starts like a formula gets an apostrophe. */
export const encode: {
  <E, R>(events: Stream.Stream<GpxEvent, E, R>, options?: Options): Stream.Stream<Uint8Array, E, R>
  (options?: Options): <E, R>(events: Stream.Stream<GpxEvent, E, R>) => Stream.Stream<Uint8Array, E, R>
  <E, R>(events: Stream.Stream<GpxEvent, E, R>): Stream.Stream<Uint8Array, E, R>
} = withOptions(
  STREAM,
  { bom: true, onWarning: true },
  <E, R>(events: Stream.Stream<GpxEvent, E, R>, options?: Options) => printRows(events, options),
  Stream.fail
)

/**
 * Writes every point of a document.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Csv, GpxFile } from "effect-gpx"
 * import { layer, readFile } from "effect-gpx/node"
 *
 * const saved = GpxFile.writeBytes("ride.csv", Csv.write(await readFile("ride.gpx"), { bom: true }))
 * await Effect.runPromise(Effect.provide(saved, layer))
 * ```
 */
export const write: WithOptions<Gpx, Options, Stream.Stream<Uint8Array>> = withOptions(
  DOCUMENT,
  { bom: true, onWarning: true },
  (gpx: Gpx, options?: Options) => encode(fromGpx(gpx), options),
  Stream.fail
)

/** Reads a table whose header names the columns of the position, as `Import.parse` does. */
export const parseString = (text: string, options?: WholeOptions): Either.Either<Gpx, ImportError> =>
  importWhole(csvReader, text, options)
