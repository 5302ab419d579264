/** The platform's services for files. */
import type { FileSystem } from "effect/FileSystem"
import * as Errors from "effect/PlatformError"
import type * as Stream from "effect/Stream"

export { type File, FileSystem } from "effect/FileSystem"
export { Path } from "effect/Path"
export type PlatformError = Errors.PlatformError

/** An error of a file system. */
export const systemError = (
  reason: Errors.SystemErrorTag,
  details: {
    readonly method: string
    readonly description: string
    readonly pathOrDescriptor?: string
    readonly cause?: unknown
  }
): PlatformError => Errors.systemError({ _tag: reason, module: "FileSystem", ...details })

/** The platform's name for what went wrong, such as `"NotFound"`, and the system's own words if there are any. */
export const detailsOf = ({
  reason
}: PlatformError): { readonly reason: string; readonly description?: string | undefined } => ({
  reason: reason._tag,
  description: reason.description ?? (reason.cause instanceof Error ? reason.cause.message : undefined)
})

/** The bytes of a file or a pipe, in chunks of at most this size. */
export const readBytes = (fs: FileSystem, path: string, chunkSize: number): Stream.Stream<Uint8Array, PlatformError> =>
  fs.stream(path, { chunkSize })
