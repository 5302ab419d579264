/** The platform's services on the Origin Private File System. */
import * as ByteSize from "effect/ByteSize"
import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Path from "effect/Path"
import type { PlatformError } from "effect/PlatformError"
import type { OpenFile } from "../opfs/file.js"
import { callStorage, contentsAt, fileMethods, infoOf, openScoped, storageMethods } from "../opfs/fileSystem.js"

const statOf = (file: File | undefined): FileSystem.File.Info => ({
  ...infoOf(file),
  size: ByteSize.bytes(file?.size ?? 0),
  dev: 0n
})

const stat = (path: string): Effect.Effect<FileSystem.File.Info, PlatformError> => Effect.map(contentsAt(path), statOf)

const fileOf = (file: OpenFile): FileSystem.File => {
  /** A read at a given position leaves the file's own where it was. */
  const reading = <A>(
    { position }: FileSystem.File.ReadOptions = {},
    read: () => Promise<A>
  ): Effect.Effect<A, PlatformError> =>
    callStorage("read", file.path, () => {
      if (position === undefined) return read()
      const before = file.position
      file.position = Number(position)
      return read().finally(() => (file.position = before))
    })
  return {
    ...fileMethods(file),
    [FileSystem.FileTypeId]: FileSystem.FileTypeId,
    stat: Effect.map(
      callStorage("stat", file.path, () => file.contents()),
      statOf
    ),
    seek: (offset, from) =>
      Effect.sync(() => BigInt((file.position = Number(offset) + (from === "start" ? 0 : file.position)))),
    read: (buffer, options) => reading(options, () => file.readInto(buffer)),
    readAlloc: (size, options) =>
      Effect.map(
        reading(options, () => file.read(size)),
        Option.fromUndefinedOr
      ),
    write: (buffer) => callStorage("write", file.path, () => file.write(buffer))
  }
}

const make = (): FileSystem.FileSystem =>
  FileSystem.make({
    ...storageMethods,
    open: (path, options) => Effect.map(openScoped(path, options?.flag), fileOf),
    stat,
    lstat: stat,
    readDirectoryEntries: (path) =>
      Effect.flatMap(
        storageMethods.readDirectory(path, {}),
        Effect.forEach((name) => Effect.map(stat(`${path}/${name}`), ({ type }) => ({ name, type })))
      )
  })

export const browserLayer: Layer.Layer<FileSystem.FileSystem | Path.Path> = Layer.merge(
  Layer.sync(FileSystem.FileSystem, make),
  Path.layer
)
