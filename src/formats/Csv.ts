/** Points as a table, one to a row. Text stays text in a spreadsheet, and numbers stay numbers. */
import * as Stream from "effect/Stream"
import type * as Either from "#runtime/Either"
import { transduce } from "#runtime/streams"
import type { Gpx } from "../model/Gpx.js"
import { fromGpx, type GpxEvent } from "../model/GpxEvent.js"
import { COLUMNS } from "./csv/columns.js"
import { RowPrinter } from "./csv/export.js"
import { importTable } from "./csv/import.js"
import { type ImportError, importing } from "./imported.js"

export type { ImportError }

/** The header row. Later releases may add columns at its end. */
export const columns: ReadonlyArray<string> = COLUMNS

/** Writes every point of a stream as UTF-8, in flat memory. Text that starts like a formula gets an apostrophe. */
export const encode = <E, R>(events: Stream.Stream<GpxEvent, E, R>): Stream.Stream<Uint8Array, E, R> =>
  Stream.encodeText(transduce(events, () => new RowPrinter()))

/** Writes every point of a document. */
export const write = (gpx: Gpx): Stream.Stream<Uint8Array> => encode(fromGpx(gpx))

/**
 * Reads a table whose header names `lat` and `lon`. With no `kind` column, the rows are waypoints if there is a
 * `name` column, and else one track. Unknown columns become extensions.
 */
export const parseString = (text: string): Either.Either<Gpx, ImportError> => importing(() => importTable(text))
