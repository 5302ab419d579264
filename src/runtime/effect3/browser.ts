/** The platform's services on the Origin Private File System. */
import * as FileSystem from "@effect/platform/FileSystem"
import * as Path from "@effect/platform/Path"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { OpenFile } from "../opfs/file.js"
import { callStorage, contentsAt, fileMethods, infoOf, openScoped, storageMethods } from "../opfs/fileSystem.js"

const statOf = (file: File | undefined): FileSystem.File.Info => ({
  ...infoOf(file),
  size: FileSystem.Size(file?.size ?? 0),
  dev: 0
})

const fileOf = (file: OpenFile): FileSystem.File => ({
  ...fileMethods(file),
  [FileSystem.FileTypeId]: FileSystem.FileTypeId,
  fd: FileSystem.FileDescriptor(0),
  stat: Effect.map(
    callStorage("stat", file.path, () => file.contents()),
    statOf
  ),
  seek: (offset, from) =>
    Effect.sync(() => {
      file.position = Number(offset) + (from === "start" ? 0 : file.position)
    }),
  read: (buffer) =>
    Effect.map(
      callStorage("read", file.path, () => file.readInto(buffer)),
      FileSystem.Size
    ),
  write: (buffer) =>
    Effect.map(
      callStorage("write", file.path, () => file.write(buffer)),
      FileSystem.Size
    )
})

const make = (): FileSystem.FileSystem =>
  FileSystem.make({
    ...storageMethods,
    open: (path, options) => Effect.map(openScoped(path, options?.flag), fileOf),
    stat: (path) => Effect.map(contentsAt(path), statOf)
  })

export const browserLayer: Layer.Layer<FileSystem.FileSystem | Path.Path> = Layer.merge(
  Layer.sync(FileSystem.FileSystem, make),
  Path.layer
)
