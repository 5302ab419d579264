/** Replaces a file so that, whatever happens, it is either all old or all new. */
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { detailsOf, type File, FileSystem, Path, type PlatformError } from "#runtime/platform"
import { catchAll } from "#runtime/renamed"
import type { IoError } from "../../model/GpxError.js"
import { BLOCK_LENGTH, ByteList } from "../../text/bytes.js"
import { gzip } from "../../text/gzip.js"
import { fileError } from "./errors.js"

/** The services that files need. */
export type Services = FileSystem | Path

const MAX_LINKS = 40

const hasReason =
  (reason: string) =>
  (error: PlatformError): boolean =>
    detailsOf(error).reason === reason

/** Lets a call pass that the file system has no use for, as a memory card has none for `chmod`, or a pipe for `fsync`. */
export const ifSupported = (call: Effect.Effect<void, PlatformError>): Effect.Effect<void, PlatformError> =>
  Effect.catchIf(
    call,
    (error) => /^E(NOTSUP|OPNOTSUPP|NOSYS|INVAL|PERM)\b/.test(detailsOf(error).description ?? ""),
    () => Effect.void
  )

/** What is known of a file, or `undefined` if there is none. */
export const statOf = (fs: FileSystem, file: string): Effect.Effect<File.Info | undefined, PlatformError> =>
  Effect.catchIf(fs.stat(file), hasReason("NotFound"), () => Effect.succeed(undefined))

/** Whether a file is a device, a pipe or what a descriptor leads to. Those can only be added to. */
export const isStreamed = (file: string, { type }: File.Info): boolean =>
  type !== "File" || descriptorOf(file) !== undefined

/** The number of the open file that a name such as `/dev/stdout` or `/dev/fd/3` stands for. */
export const descriptorOf = (file: string): number | undefined => {
  const [, name, number] = /^\/(?:dev\/std(in|out|err)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(file) ?? []
  return name === undefined ? (number === undefined ? undefined : Number(number)) : ["in", "out", "err"].indexOf(name)
}

/** Writes a chunk. The platform takes a write of no bytes for a failure, so an empty one is passed over. */
export const append = (file: File, chunk: Uint8Array): Effect.Effect<void, PlatformError> =>
  chunk.length === 0 ? Effect.void : file.writeAll(chunk)

/** The path at the end of a chain of symbolic links. Unlike `realPath`, it allows that nothing is there yet. */
const followLinks = (start: string): Effect.Effect<string, PlatformError, Services> =>
  Effect.gen(function* () {
    const [fs, path] = [yield* FileSystem, yield* Path]
    let current = start
    for (let hops = 0; hops < MAX_LINKS; hops++) {
      const link = yield* Effect.option(fs.readLink(current))
      if (Option.isNone(link)) break
      current = path.isAbsolute(link.value) ? link.value : `${path.dirname(current)}${path.sep}${link.value}`
    }
    return current
  })

/** Gives a new file the owner, group and permissions of an old one, as far as this user may. */
const adopt = (fs: FileSystem, path: string, { gid, mode, uid }: File.Info): Effect.Effect<void, PlatformError> =>
  Effect.gen(function* () {
    if (Option.isSome(uid) && Option.isSome(gid)) {
      // Only a privileged user may give a file away, but any member of a group may give it to that. -1 keeps the owner.
      yield* Effect.ignore(catchAll(fs.chown(path, uid.value, gid.value), () => fs.chown(path, -1, gid.value)))
    }
    yield* ifSupported(fs.chmod(path, mode & 0o7777))
  })

/** Copies a file to the first of `.bak`, `.bak.1`, … that is free. Making it exclusively is what claims the name. */
const backUp = (fs: FileSystem, target: string, old: File.Info): Effect.Effect<string, PlatformError> =>
  Effect.gen(function* () {
    for (let n = 0; ; n++) {
      const backup = `${target}.bak${n === 0 ? "" : `.${n}`}`
      const isClaimed = yield* Effect.scoped(
        fs.open(backup, { flag: "wx", mode: 0o600 }).pipe(
          Effect.tap((file) =>
            Stream.runForEach(fs.stream(target), (bytes) => file.writeAll(bytes)).pipe(
              Effect.andThen(ifSupported(file.sync)),
              Effect.andThen(adopt(fs, backup, old)),
              Effect.onError(() => Effect.ignore(fs.remove(backup)))
            )
          ),
          Effect.as(true),
          Effect.catchIf(hasReason("AlreadyExists"), () => Effect.succeed(false))
        )
      )
      if (isClaimed) return backup
    }
  })

/**
 * Writes a temporary file beside the target, syncs it, and renames it over the target. A name that ends in `.gz` is
 * gzipped. `onBlock` is shown the bytes as they go to the disk. `wantsBackup` is asked once all is written, and the result
 * is the backup's path if one was made.
 */
export const replace = <E, R>(
  file: string,
  content: Stream.Stream<Uint8Array, E, R>,
  wantsBackup: Effect.Effect<boolean, E, R>,
  onBlock?: (bytes: Uint8Array) => void
): Effect.Effect<string | undefined, E | IoError, R | Services> =>
  Effect.gen(function* () {
    const [fs, path] = [yield* FileSystem, yield* Path]
    const io = Effect.mapError(fileError("write", file))
    const bytes = /\.gz$/i.test(file) ? gzip(content) : content
    /** Writes in blocks that grow with the file, from the first chunk alone up to this length. */
    const writeContent = (handle: File, longest: number): Effect.Effect<void, E | IoError, R> => {
      const block = new ByteList()
      let written = 0
      const flush = Effect.suspend(() => {
        const { all } = block
        onBlock?.(all)
        written += all.length
        block.length = 0
        return io(append(handle, all))
      })
      const filling = Stream.runForEach(bytes, (chunk) => {
        block.add(chunk)
        return block.length < Math.min(written, longest) ? Effect.void : flush
      })
      return Effect.andThen(filling, flush)
    }
    const old = yield* io(statOf(fs, file))
    if (old !== undefined && isStreamed(file, old)) {
      yield* writeContent(yield* io(fs.open(file, { flag: "a" })), 0)
      return undefined
    }
    if (old !== undefined) yield* io(fs.access(file, { writable: true }))

    const target = yield* io(followLinks(file))
    const folder = path.dirname(target)
    const temporary = `${folder}${path.sep}.effect-gpx-${crypto.randomUUID()}.tmp`
    yield* Effect.addFinalizer(() => Effect.ignore(fs.remove(temporary, { force: true })))
    yield* Effect.scoped(
      Effect.gen(function* () {
        const handle = yield* Effect.mapError(
          fs.open(temporary, { flag: "wx", mode: old === undefined ? 0o666 : 0o600 }),
          (error) =>
            fileError(
              "write",
              file,
              hasReason("PermissionDenied")(error) ? `a new file must be made in the folder ${folder}` : undefined
            )(error)
        )
        yield* writeContent(handle, BLOCK_LENGTH)
        yield* io(ifSupported(handle.sync))
      })
    )
    if (old !== undefined) yield* io(adopt(fs, temporary, old))

    const isBackedUp = old !== undefined && (yield* wantsBackup)
    const commit = Effect.gen(function* () {
      const backup = old !== undefined && isBackedUp ? yield* backUp(fs, target, old) : undefined
      yield* Effect.onError(fs.rename(temporary, target), () =>
        backup === undefined ? Effect.void : Effect.ignore(fs.remove(backup))
      )
      // This makes the rename last through a power cut, on the systems that let a folder be opened.
      yield* Effect.ignore(Effect.flatMap(fs.open(folder), (handle) => handle.sync))
      return backup
    })
    return yield* io(Effect.uninterruptible(commit))
  }).pipe(Effect.scoped)
