/** Paths, folders and files in the Origin Private File System, in plain promises. */
import * as Predicate from "effect/Predicate"

const isNamed = (error: unknown, name: string): boolean => error instanceof Error && error.name === name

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

/** Keeps all others, in any tab, from changing or reading what is at a path while the work lasts. */
export const locked = async <A>(path: string, work: () => Promise<A>): Promise<A> =>
  await navigator.locks.request(`effect-gpx:${namesOf(path).join("/")}`, work)

/** Makes an entry that must not exist yet. The storage has no such call. */
export const createExclusively = <A>(path: string, create: () => Promise<A>): Promise<A> =>
  locked(path, async () => {
    const found = await entryAt(path).catch((error: unknown) => {
      if (!isNamed(error, "NotFoundError")) throw error
    })
    if (found !== undefined) throw new DOMException("it already exists", "ConstraintError")
    return create()
  })

export const checkWritable = (): void => {
  if (Predicate.hasProperty(FileSystemFileHandle.prototype, "createWritable")) return
  const message = "this browser's storage has no createWritable, which Safari has only from version 26"
  throw new DOMException(message, "NotSupportedError")
}

export const copyFile = async (from: string, to: string): Promise<void> => {
  checkWritable()
  const contents = await (await fileAt(from)).getFile()
  await contents.stream().pipeTo(await (await fileAt(to, true)).createWritable())
}

export const remove = async (
  path: string,
  { force = false, recursive = false }: Partial<Record<"force" | "recursive", boolean | undefined>> = {}
): Promise<void> => {
  try {
    const [folder, name] = await placeOf(path)
    await folder.removeEntry(name, { recursive })
  } catch (error) {
    if (!force || !isNamed(error, "NotFoundError")) throw error
  }
}

interface Movable {
  move(folder: FileSystemDirectoryHandle, name: string): Promise<void>
}

const canMove = (handle: unknown): handle is Movable => Predicate.hasProperty(handle, "move")

/** Where `move` is missing, a copy is as safe, because the browser swaps a file's contents in at once on closing. */
export const rename = async (from: string, to: string): Promise<void> => {
  const handle = await fileAt(from)
  if (namesOf(from).join("/") === namesOf(to).join("/")) return
  if (canMove(handle)) return handle.move(...(await placeOf(to)))
  await copyFile(from, to)
  await remove(from)
}

export const list = async (folder: FileSystemDirectoryHandle, recursive: boolean): Promise<Array<string>> => {
  const names: Array<string> = []
  for await (const [name, entry] of folder.entries()) {
    names.push(name)
    if (!recursive || entry.kind === "file") continue
    for (const inner of await list(await folder.getDirectoryHandle(name), true)) names.push(`${name}/${inner}`)
  }
  return names.sort()
}

export const makeDirectory = async (path: string, recursive = false): Promise<void> => {
  if (recursive) {
    await folderAt(namesOf(path), true)
    return
  }
  const [folder, name] = await placeOf(path)
  await createExclusively(path, () => folder.getDirectoryHandle(name, { create: true }))
}
