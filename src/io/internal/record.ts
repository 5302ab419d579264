/** Writes events to a file as they come, and closes the document however they end. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { gzipSync } from "fflate"
import * as Either from "#runtime/Either"
import { FileSystem } from "#runtime/platform"
import { scopedStream, tapBatches } from "#runtime/streams"
import type { WriteOptions } from "../../codec/internal/options.js"
import { Writer } from "../../codec/write/writer.js"
import { withWarnings } from "../../issues/warnings.js"
import type { InvalidValue, IoError, WriteError } from "../../model/GpxError.js"
import { attempt } from "../../model/internal/arguments.js"
import { checkSubject, STREAM } from "../../model/internal/dual.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import type { Batches } from "../../runtime/machine.js"
import { fileError } from "./errors.js"
import { append, ifSupported, isStreamed, statOf } from "./replace.js"

/** How to record. */
export interface RecordOptions extends WriteOptions {
  /**
   * Whether a file that is already there is replaced. By default that is an `IoError` whose reason is
   * `"AlreadyExists"`.
   */
  readonly overwrite?: boolean | undefined
}

/** The milliseconds after which the next write also waits until the disk has it. */
const SYNC_EVERY = 1000

const recorded = <E, R>(
  path: string,
  events: Stream.Stream<GpxEvent, E, R>,
  options: RecordOptions,
  warn: (issue: Issue) => void
): Effect.Effect<
  Stream.Stream<GpxEvent, E | WriteError | IoError, R>,
  IoError | InvalidValue,
  FileSystem | Scope.Scope
> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem
    const io = Effect.mapError(fileError("write", path))
    const writer = yield* Either.toEffect(
      attempt(() => checkSubject("events", events, STREAM) && new Writer(options, warn, true))
    )
    let [synced, isClosed] = [-Infinity, false]
    // A gzip file may have any number of members, and each that is whole can be read.
    const packed = (bytes: Uint8Array): Uint8Array => (/\.gz$/i.test(path) ? gzipSync(bytes, { mtime: 0 }) : bytes)
    const old = yield* io(statOf(fs, path))
    const flag = old !== undefined && isStreamed(path, old) ? "a" : options.overwrite === true ? "w" : "wx"
    const file = yield* Effect.acquireRelease(io(fs.open(path, { flag })), (file) =>
      // Whatever stopped the recording is the error to report, even if the disk now fails too.
      isClosed ? Effect.void : Effect.ignore(Effect.andThen(append(file, packed(writer.abandon())), file.sync))
    )
    const store = (
      steps: () => Batches<Uint8Array, WriteError>,
      isLast: boolean
    ): Effect.Effect<void, WriteError | IoError> =>
      Effect.gen(function* () {
        const work = steps()
        let step = work.next()
        for (; step.done !== true; step = work.next())
          for (const bytes of step.value) yield* io(append(file, packed(bytes)))
        if (step.value !== undefined) return yield* Effect.fail(step.value)
        isClosed = isLast
        if (!isLast && performance.now() - synced < SYNC_EVERY) return
        synced = performance.now()
        yield* io(ifSupported(file.sync))
      }).pipe(Effect.uninterruptible)
    const close = Stream.drain(Stream.fromEffect(store(() => writer.end(), true)))
    return Stream.concat(
      tapBatches(events, (batch) => store(() => writer.write(batch), false)),
      close
    )
  })

export const recordEvents = <E, R>(
  path: string,
  events: Stream.Stream<GpxEvent, E, R>,
  options: RecordOptions = {}
): Effect.Effect<void, E | WriteError | IoError, R | FileSystem> =>
  Stream.runDrain(
    withWarnings(options, (warn) =>
      scopedStream<GpxEvent, E | WriteError | IoError, IoError | InvalidValue, R | FileSystem>(
        recorded(path, events, options, warn)
      )
    )
  )
