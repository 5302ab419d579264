/** GPX files, through the platform's `FileSystem` and `Path` services. A write never leaves half a file. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { FileSystem, readBytes } from "#runtime/platform"
import { WRITE_OPTIONS } from "../codec/internal/options.js"
import * as Parser from "../codec/Parser.js"
import * as Writer from "../codec/Writer.js"
import type { Gpx } from "../model/Gpx.js"
import type { IoError, ReadError, WriteError } from "../model/GpxError.js"
import type { GpxEvent } from "../model/GpxEvent.js"
import type { Waypoint } from "../model/Waypoint.js"
import { areOptions, DOCUMENT } from "../model/internal/dual.js"
import { BLOCK_LENGTH } from "../text/bytes.js"
import { fileError } from "./internal/errors.js"
import { recordEvents, type RecordOptions } from "./internal/record.js"
import { replace, type Services } from "./internal/replace.js"

export type { RecordOptions, Services }

const span = (path: string): { readonly attributes: Record<string, unknown>; readonly captureStackTrace: boolean } => ({
  attributes: { "file.path": path },
  captureStackTrace: false
})

/**
 * The bytes of a file or a pipe, as they are. It is opened for each run, and closed when the stream ends or is left.
 */
export const bytes = (path: string): Stream.Stream<Uint8Array, IoError, FileSystem> =>
  Stream.mapError(
    Stream.unwrap(Effect.map(FileSystem, (fs) => readBytes(fs, path, BLOCK_LENGTH))),
    fileError("read", path)
  )

/**
 * `Parser.parse` of a file.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { GpxFile } from "effect-gpx"
 * import { layer } from "effect-gpx/node"
 *
 * const copy = GpxFile.read("ride.gpx").pipe(Effect.flatMap(GpxFile.write("ride.gpx.gz")))
 * await Effect.runPromise(Effect.provide(copy, layer))
 * ```
 */
export const read = (path: string, options?: Parser.Options): Effect.Effect<Gpx, ReadError | IoError, FileSystem> =>
  Effect.withSpan(Parser.parse(bytes(path), options), "GpxFile.read", span(path))

/** `Parser.events` of a file. */
export const events = (
  path: string,
  options?: Parser.Options
): Stream.Stream<GpxEvent, ReadError | IoError, FileSystem> =>
  Stream.withSpan(Parser.events(bytes(path), options), "GpxFile.events", span(path))

/** `Parser.points` of a file. */
export const points = (
  path: string,
  options?: Parser.Options
): Stream.Stream<Waypoint, ReadError | IoError, FileSystem> =>
  Stream.withSpan(Parser.points(bytes(path), options), "GpxFile.points", span(path))

/** Writes any bytes, such as CSV, as safely as {@link write} does. */
export const writeBytes = <E, R>(
  path: string,
  bytes: Stream.Stream<Uint8Array, E, R>
): Effect.Effect<void, E | IoError, R | Services> =>
  replace(path, bytes, Effect.succeed(false)).pipe(Effect.asVoid, Effect.withSpan("GpxFile.write", span(path)))

type Saved<A> = Effect.Effect<A, WriteError | IoError, Services>

/** A write of a document. In `pipe`, the document is the subject. */
export interface Write<A> {
  (path: string, gpx: Gpx, options?: Writer.Options): Saved<A>
  (path: string, options?: Writer.Options): (gpx: Gpx) => Saved<A>
}

/** Anything else is handed to the writer as the subject, which refuses what is not. */
const areWriteOptions = <Options extends Writer.Options>(
  value: Options | Gpx | Events<unknown, unknown> | undefined
): value is Options | undefined => !DOCUMENT.is(value) && areOptions(value, { ...WRITE_OPTIONS, overwrite: true })

const writing = <A>(body: (path: string, bytes: Stream.Stream<Uint8Array, WriteError>) => Saved<A>): Write<A> => {
  function write(path: string, gpx: Gpx, options?: Writer.Options): Saved<A>
  function write(path: string, options?: Writer.Options): (gpx: Gpx) => Saved<A>
  function write(
    path: string,
    second?: Gpx | Writer.Options,
    options?: Writer.Options
  ): Saved<A> | ((gpx: Gpx) => Saved<A>) {
    if (areWriteOptions(second)) return (gpx) => write(path, gpx, second)
    return body(path, Writer.write(second, options ?? {}))
  }
  return write
}

/**
 * Writes a document, gzipped if the name ends in `.gz`. The old file stays whole until the new one is on disk; its
 * permissions are kept, and a symbolic link is followed.
 */
export const write: Write<void> = writing(writeBytes)

/**
 * Like {@link write}, but first copies the old file to `NAME.bak`, or to `NAME.bak.1` and so on if that is taken. It
 * gives the copy's path, or `undefined` if there was no old file.
 */
export const writeWithBackup: Write<string | undefined> = writing((path, bytes) =>
  replace(path, bytes, Effect.succeed(true)).pipe(Effect.withSpan("GpxFile.writeWithBackup", span(path)))
)

type Events<E, R> = Stream.Stream<GpxEvent, E, R>
type Written<E, R> = Effect.Effect<void, E | WriteError | IoError, R | Services>

/** Like {@link write}, for events and in flat memory. They may come from the very file that is written. */
export function writeEvents<E, R>(path: string, events: Events<E, R>, options?: Writer.Options): Written<E, R>
export function writeEvents(path: string, options?: Writer.Options): <E, R>(events: Events<E, R>) => Written<E, R>
export function writeEvents<E, R>(
  path: string,
  second?: Events<E, R> | Writer.Options,
  options?: Writer.Options
): Written<E, R> | (<E, R>(events: Events<E, R>) => Written<E, R>) {
  if (areWriteOptions(second)) return (events) => writeEvents(path, events, second)
  return writeBytes(path, Writer.encode(second, options ?? {}))
}

/**
 * Writes events to a new file, a pipe or a device as they come, for a logger. An interrupt or a failure closes the document with all points
 * so far. If the process is killed, `mode: "recover"` reads what is there.
 */
export function record<E, R>(path: string, events: Events<E, R>, options?: RecordOptions): Written<E, R>
export function record(path: string, options?: RecordOptions): <E, R>(events: Events<E, R>) => Written<E, R>
export function record<E, R>(
  path: string,
  second?: Events<E, R> | RecordOptions,
  options?: RecordOptions
): Written<E, R> | (<E, R>(events: Events<E, R>) => Written<E, R>) {
  if (areWriteOptions(second)) return (events) => record(path, events, second)
  return Effect.withSpan(recordEvents(path, second, options), "GpxFile.record", span(path))
}
