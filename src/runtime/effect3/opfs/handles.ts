/** Paths in the Origin Private File System, and its exceptions as platform errors. */
import { SystemError, type SystemErrorReason } from "@effect/platform/Error"
import * as Effect from "effect/Effect"

const REASONS = new Map<string, SystemErrorReason>([
  ["NotFoundError", "NotFound"],
  ["ConstraintError", "AlreadyExists"],
  ["TypeMismatchError", "BadResource"],
  ["InvalidModificationError", "BadResource"],
  ["NoModificationAllowedError", "Busy"],
  ["NotAllowedError", "PermissionDenied"],
  ["SecurityError", "PermissionDenied"]
])

/** Runs one call on the storage. It is not interrupted, because the browser would carry it out all the same. */
export const callStorage = <A>(method: string, path: string, work: () => Promise<A>): Effect.Effect<A, SystemError> =>
  Effect.uninterruptible(
    Effect.tryPromise({
      try: work,
      catch: (cause) =>
        new SystemError({
          module: "FileSystem",
          method,
          pathOrDescriptor: path,
          reason: (cause instanceof Error ? REASONS.get(cause.name) : undefined) ?? "Unknown",
          description: cause instanceof Error ? cause.message : String(cause),
          cause
        })
    })
  )

export const isNamed = (error: unknown, name: string): boolean => error instanceof Error && error.name === name

/** The names along a path. Every path starts at the root of the storage. */
export const namesOf = (path: string): Array<string> => {
  const names: Array<string> = []
  for (const name of path.split("/")) {
    if (name === "..") names.pop()
    else if (name !== "" && name !== ".") names.push(name)
  }
  return names
}

export const folderAt = async (names: ReadonlyArray<string>, create = false): Promise<FileSystemDirectoryHandle> => {
  let folder = await navigator.storage.getDirectory()
  for (const name of names) folder = await folder.getDirectoryHandle(name, { create })
  return folder
}

/** The folder that a path is in, and its name there. */
export const placeOf = async (path: string): Promise<readonly [FileSystemDirectoryHandle, string]> => {
  const names = namesOf(path)
  return [await folderAt(names.slice(0, -1)), names.at(-1) ?? ""]
}

export const fileAt = async (path: string, create = false): Promise<FileSystemFileHandle> => {
  const [folder, name] = await placeOf(path)
  return folder.getFileHandle(name, { create })
}

export const entryAt = async (path: string): Promise<FileSystemFileHandle | FileSystemDirectoryHandle> => {
  try {
    return await folderAt(namesOf(path))
  } catch (error) {
    if (isNamed(error, "TypeMismatchError")) return fileAt(path)
    throw error
  }
}

/** Makes an entry that must not exist yet. The storage has no such call, so a lock keeps other tabs out meanwhile. */
export const createExclusively = async <A>(path: string, create: () => Promise<A>): Promise<A> =>
  await navigator.locks.request(`effect-gpx:${namesOf(path).join("/")}`, async () => {
    const found = await entryAt(path).catch((error: unknown) => {
      if (!isNamed(error, "NotFoundError")) throw error
    })
    if (found !== undefined) throw new DOMException("it already exists", "ConstraintError")
    return create()
  })
