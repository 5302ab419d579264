/**
 * The methods of the platform's `FileSystem` on the Origin Private File System that both Effect versions have alike.
 */
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { type File as PlatformFile, type FileSystem, type PlatformError, systemError } from "#runtime/platform"
import { optionOf } from "#runtime/renamed"
import { type OpenFile, openFile } from "./file.js"
import { copyFile, entryAt, fileAt, folderAt, list, locked, makeDirectory, namesOf, remove, rename } from "./handles.js"

const REASONS = new Map<string, "NotFound" | "AlreadyExists" | "BadResource" | "Busy" | "PermissionDenied">([
  ["NotFoundError", "NotFound"],
  ["ConstraintError", "AlreadyExists"],
  ["TypeMismatchError", "BadResource"],
  ["InvalidModificationError", "BadResource"],
  ["NoModificationAllowedError", "Busy"],
  ["NotAllowedError", "PermissionDenied"],
  ["SecurityError", "PermissionDenied"]
])

type Call<A> = Effect.Effect<A, PlatformError>

/** Runs one call on the storage. It is not interrupted, because the browser would carry it out all the same. */
export const callStorage = <A>(method: string, path: string, work: () => Promise<A>): Call<A> =>
  Effect.uninterruptible(
    Effect.tryPromise({
      try: work,
      catch: (cause) =>
        systemError((cause instanceof Error ? REASONS.get(cause.name) : undefined) ?? "Unknown", {
          method,
          pathOrDescriptor: path,
          description: cause instanceof Error ? cause.message : String(cause),
          cause
        })
    })
  )

const unsupported = (method: string) => (): Call<never> =>
  Effect.fail(systemError("Unknown", { method, description: "browser storage has no such call" }))

const sync = (file: OpenFile): Call<void> => callStorage("sync", file.path, () => file.commit())

export const openScoped = (path: string, flag = "r"): Effect.Effect<OpenFile, PlatformError, Scope.Scope> =>
  Effect.acquireRelease(
    callStorage("open", path, () => openFile(path, flag)),
    // After a failed write the stream fails to close as well, which says nothing new.
    (file, exit) => (exit._tag === "Success" ? Effect.orDie(sync(file)) : Effect.ignore(sync(file)))
  )

const change = (method: string, path: string, flag: string, work: (file: OpenFile) => Promise<unknown>): Call<void> =>
  Effect.scoped(
    Effect.flatMap(openScoped(path, flag), (file) =>
      Effect.andThen(
        callStorage(method, path, () => work(file)),
        sync(file)
      )
    )
  )

/** The file at a path, or `undefined` for a folder. */
export const contentsAt = (path: string): Call<File | undefined> =>
  callStorage("stat", path, () =>
    locked(path, async () => {
      const entry = await entryAt(path)
      return entry.kind === "file" ? entry.getFile() : undefined
    })
  )

/** What is known of a file or a folder, apart from its size. The storage has no owners and no permissions. */
export const infoOf = (file: File | undefined): Omit<PlatformFile.Info, "size" | "dev"> => ({
  type: file === undefined ? "Directory" : "File",
  mtime: optionOf(file && new Date(file.lastModified)),
  mode: file === undefined ? 0o777 : 0o666,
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

export const fileMethods = (file: OpenFile): Pick<PlatformFile, "sync" | "readAlloc" | "writeAll" | "truncate"> => ({
  sync: sync(file),
  readAlloc: (size) =>
    Effect.map(
      callStorage("read", file.path, () => file.read(Number(size))),
      optionOf
    ),
  writeAll: (buffer) => Effect.asVoid(callStorage("write", file.path, () => file.write(buffer))),
  truncate: (length = 0) => callStorage("truncate", file.path, () => file.truncate(Number(length)))
})

const access = (path: string): Call<void> => Effect.asVoid(contentsAt(path))

/** There are no links, owners, temporary files or watching, and `chmod` changes nothing. */
export const storageMethods = {
  access,
  chmod: access,
  copyFile: (from, to) => callStorage("copyFile", from, () => locked(to, () => copyFile(from, to))),
  makeDirectory: (path, options) => callStorage("makeDirectory", path, () => makeDirectory(path, options?.recursive)),
  readDirectory: (path, options) =>
    callStorage("readDirectory", path, async () => list(await folderAt(namesOf(path)), options?.recursive ?? false)),
  readFile: (path) =>
    callStorage("readFile", path, () =>
      locked(path, async () => new Uint8Array(await (await (await fileAt(path)).getFile()).arrayBuffer()))
    ),
  realPath: (path) => Effect.as(access(path), `/${namesOf(path).join("/")}`),
  remove: (path, options) => callStorage("remove", path, () => locked(path, () => remove(path, options))),
  rename: (from, to) => callStorage("rename", from, () => locked(to, () => rename(from, to))),
  truncate: (path, length = 0) => change("truncate", path, "r+", (file) => file.truncate(Number(length))),
  writeFile: (path, data, options) => change("writeFile", path, options?.flag ?? "w", (file) => file.write(data)),
  chown: unsupported("chown"),
  copy: unsupported("copy"),
  link: unsupported("link"),
  makeTempDirectory: unsupported("makeTempDirectory"),
  makeTempDirectoryScoped: unsupported("makeTempDirectoryScoped"),
  makeTempFile: unsupported("makeTempFile"),
  makeTempFileScoped: unsupported("makeTempFileScoped"),
  readLink: unsupported("readLink"),
  symlink: unsupported("symlink"),
  utimes: unsupported("utimes"),
  watch: () => Stream.fromEffect(unsupported("watch")())
} satisfies Partial<FileSystem>
