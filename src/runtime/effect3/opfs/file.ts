/** An open file in the Origin Private File System. */
import type { SystemError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { optionOf } from "#runtime/renamed"
import { callStorage, createExclusively, fileAt } from "./handles.js"

/** What is known of a file, or of a folder if there is none. The storage has no owners and no permissions. */
export const infoOf = (file: File | undefined): FileSystem.File.Info => ({
  type: file === undefined ? "Directory" : "File",
  size: FileSystem.Size(file?.size ?? 0),
  mtime: optionOf(file && new Date(file.lastModified)),
  mode: file === undefined ? 0o777 : 0o666,
  dev: 0,
  atime: Option.none(),
  birthtime: Option.none(),
  ino: Option.none(),
  nlink: Option.none(),
  uid: Option.none(),
  gid: Option.none(),
  rdev: Option.none(),
  blksize: Option.none(),
  blocks: Option.none()
})

/** The browser keeps writes in a copy until their stream is closed, so closing it is what `sync` does. */
class OpenFile implements FileSystem.File {
  readonly [FileSystem.FileTypeId]: FileSystem.FileTypeId = FileSystem.FileTypeId
  readonly fd = FileSystem.FileDescriptor(0)
  private writable: FileSystemWritableFileStream | undefined
  private position = 0

  constructor(
    private readonly path: string,
    private readonly handle: FileSystemFileHandle,
    private readonly flag: FileSystem.OpenFlag
  ) {}

  get stat(): Effect.Effect<FileSystem.File.Info, SystemError> {
    return callStorage("stat", this.path, async () => infoOf(await this.contents()))
  }

  get sync(): Effect.Effect<void, SystemError> {
    return callStorage("sync", this.path, () => this.commit())
  }

  seek(offset: FileSystem.SizeInput, from: FileSystem.SeekMode): Effect.Effect<void> {
    return Effect.sync(() => {
      this.position = Number(offset) + (from === "start" ? 0 : this.position)
    })
  }

  readAlloc(size: FileSystem.SizeInput): Effect.Effect<Option.Option<Uint8Array>, SystemError> {
    return callStorage("read", this.path, async () => {
      const part = (await this.contents()).slice(this.position, this.position + Number(size))
      this.position += part.size
      return part.size === 0 ? Option.none() : Option.some(new Uint8Array(await part.arrayBuffer()))
    })
  }

  read(buffer: Uint8Array): Effect.Effect<FileSystem.Size, SystemError> {
    return Effect.map(this.readAlloc(buffer.length), (read) => {
      const bytes = Option.getOrElse(read, () => [])
      buffer.set(bytes)
      return FileSystem.Size(bytes.length)
    })
  }

  writeAll(buffer: Uint8Array): Effect.Effect<void, SystemError> {
    return callStorage("write", this.path, async () => {
      const position = this.flag.startsWith("a") ? (await this.contents()).size : this.position
      await (await this.output()).write({ type: "write", position, data: new Uint8Array(buffer) })
      this.position = position + buffer.length
    })
  }

  write(buffer: Uint8Array): Effect.Effect<FileSystem.Size, SystemError> {
    return Effect.as(this.writeAll(buffer), FileSystem.Size(buffer.length))
  }

  truncate(length: FileSystem.SizeInput = 0): Effect.Effect<void, SystemError> {
    return callStorage("truncate", this.path, async () => {
      await (await this.output()).truncate(Number(length))
      this.position = Math.min(this.position, Number(length))
    })
  }

  private async output(): Promise<FileSystemWritableFileStream> {
    if (this.flag === "r") throw new DOMException("it is open only for reading", "NotAllowedError")
    return (this.writable ??= await this.handle.createWritable({ keepExistingData: true }))
  }

  private async commit(): Promise<void> {
    const { writable } = this
    this.writable = undefined
    await writable?.close()
  }

  private async contents(): Promise<File> {
    await this.commit()
    return this.handle.getFile()
  }
}

/** Opens a file with the flags of Node's `open`. */
export const open = (
  path: string,
  { flag = "r" }: FileSystem.OpenFileOptions = {}
): Effect.Effect<FileSystem.File, SystemError, Scope.Scope> =>
  Effect.acquireRelease(
    callStorage("open", path, async () => {
      const create = (): Promise<FileSystemFileHandle> => fileAt(path, !flag.startsWith("r"))
      return new OpenFile(path, await (flag.includes("x") ? createExclusively(path, create) : create()), flag)
    }),
    // After a failed write the stream fails to close as well, which says nothing new.
    (file, exit) => (exit._tag === "Success" ? Effect.orDie(file.sync) : Effect.ignore(file.sync))
  ).pipe(Effect.tap((file) => (flag.startsWith("w") ? file.truncate() : Effect.void)))
