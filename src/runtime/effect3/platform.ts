/** The platform's services for files. Effect 4 has them in `effect` itself. */
import { type PlatformError, SystemError, type SystemErrorReason } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { fromPull } from "./streams.js"

export { type File, FileSystem } from "@effect/platform/FileSystem"
export { Path } from "@effect/platform/Path"
export type { PlatformError }

/** An error of a file system. */
export const systemError = (
  reason: SystemErrorReason,
  details: {
    readonly method: string
    readonly description: string
    readonly pathOrDescriptor?: string
    readonly cause?: unknown
  }
): PlatformError => new SystemError({ module: "FileSystem", reason, ...details })

/** The platform's name for what went wrong, such as `"NotFound"`, and the system's own words if there are any. */
export const detailsOf = (
  error: PlatformError
): { readonly reason: string; readonly description?: string | undefined } => ({
  reason: error._tag === "SystemError" ? error.reason : error._tag,
  description: error.description
})

/** The platform reads at a position, which a pipe has not. Node takes the position -1 for none. */
const pipeBytes = (fs: FileSystem, path: string, size: number): Stream.Stream<Uint8Array, PlatformError> =>
  fromPull(
    Effect.map(fs.open(path), (pipe) =>
      Effect.andThen(pipe.seek(-1, "start"), pipe.readAlloc(size)).pipe(
        Effect.map((read) => Option.getOrUndefined(Option.map(read, (bytes) => [bytes])))
      )
    )
  )

/** The bytes of a file or a pipe, in chunks of at most this size. */
export const readBytes = (fs: FileSystem, path: string, chunkSize: number): Stream.Stream<Uint8Array, PlatformError> =>
  Stream.unwrap(
    Effect.match(fs.stat(path), { onFailure: () => false, onSuccess: ({ type }) => type !== "File" }).pipe(
      Effect.map((isPipe) => (isPipe ? pipeBytes(fs, path, chunkSize) : fs.stream(path, { chunkSize, bufferSize: 2 })))
    )
  )
