/** The files that a command reads. */
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { createReadStream } from "node:fs"
import { fromIterable } from "../../entries/sources.js"
import * as GpxFile from "../../io/GpxFile.js"
import { fileError } from "../../io/internal/errors.js"
import { append, descriptorOf } from "../../io/internal/replace.js"
import type { IoError, ReadError } from "../../model/GpxError.js"
import { progress } from "../display/terminal.js"

export type Bytes = Stream.Stream<Uint8Array, IoError | ReadError, FileSystem>

/** A file to read. One that is in a zip has its bytes with it, and the zip's name before its own. */
export interface Input {
  readonly file: string
  readonly inZip?: Bytes | undefined
}

/** The files that some arguments stand for, and those beside them that are not read. */
export interface Found {
  readonly files: ReadonlyArray<string>
  /** The same files, ready to be read. */
  readonly inputs: Stream.Stream<Input, never, FileSystem>
  readonly passedOver: ReadonlyArray<string>
}

/** A file argument as a message names it. */
export const labelOf = (file: string): string => (file === "-" ? "standard input" : file)

const withProgress = (bytes: Bytes, file: string, size: number | undefined): Bytes =>
  Stream.suspend(() => {
    let done = 0
    const status = (): string =>
      `${size === undefined ? `${Math.round(done / 1e6)} MB` : `${Math.floor((100 * done) / size)}%`} of ${labelOf(file)}`
    return Stream.map(bytes, (chunk) => {
      done += chunk.length
      progress(status)
      return chunk
    })
  })

/** The size of a file, or `undefined` for a pipe or a device, which can be read only once and only in order. */
const sizeOf = (file: string): Effect.Effect<number | undefined, IoError, FileSystem> =>
  file === "-" || descriptorOf(file) !== undefined
    ? Effect.succeed(undefined)
    : Effect.mapBoth(
        Effect.flatMap(FileSystem, (fs) => fs.stat(file)),
        {
          onFailure: fileError("read", file),
          onSuccess: ({ size, type }) => (type === "File" || type === "Directory" ? Number(size) : undefined)
        }
      )

const open = (file: string, size: number | undefined): Bytes =>
  withProgress(
    size === undefined
      ? Stream.suspend(() =>
          fromIterable(file === "-" || descriptorOf(file) === 0 ? process.stdin : createReadStream(file))
        )
      : GpxFile.bytes(file),
    file,
    size
  )

/** The bytes of a file argument, to be read once. */
export const bytesOf = (file: string): Bytes => Stream.unwrap(Effect.map(sizeOf(file), (size) => open(file, size)))

/** Runs a stream into a temporary file, and gives a stream of that file. */
export const spool = <E, R>(
  bytes: Stream.Stream<Uint8Array, E, R>
): Effect.Effect<Bytes, E | IoError, R | FileSystem | Scope.Scope> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem
    const io = Effect.mapError(fileError("write", "a temporary file"))
    const path = yield* io(fs.makeTempFileScoped({ prefix: "effect-gpx-" }))
    const file = yield* io(fs.open(path, { flag: "w" }))
    yield* Stream.runForEach(bytes, (chunk) => io(append(file, chunk)))
    return GpxFile.bytes(path)
  })

/** The bytes of a file argument, to be read any number of times. */
export const rereadable = (file: string): Effect.Effect<Bytes, IoError | ReadError, FileSystem | Scope.Scope> =>
  Effect.flatMap(sizeOf(file), (size) =>
    size === undefined ? spool(open(file, size)) : Effect.succeed(open(file, size))
  )

/** What two names for one file have in common, or `undefined` if there is no such file. */
export const identityOf = (file: string): Effect.Effect<string | undefined, never, FileSystem> =>
  Effect.flatMap(FileSystem, (fs) => fs.stat(file === "-" ? "/dev/stdin" : file)).pipe(
    Effect.map(({ dev, ino }) => `${dev} ${Option.getOrElse(ino, () => 0)}`),
    Effect.orElseSucceed(() => undefined)
  )

/** Whether an output is a file, or is not there yet, so that a write which fails leaves no trace. */
export const canReplace = (file: string): Effect.Effect<boolean, never, FileSystem> =>
  Effect.match(sizeOf(file), { onFailure: () => true, onSuccess: (size) => size !== undefined })
