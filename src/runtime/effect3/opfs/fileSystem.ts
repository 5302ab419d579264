/** The platform's `FileSystem` on the Origin Private File System. */
import { SystemError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Stream from "effect/Stream"
import { infoOf, open } from "./file.js"
import { callStorage, createExclusively, entryAt, fileAt, folderAt, isNamed, namesOf, placeOf } from "./handles.js"

const unsupported = (method: string) => (): Effect.Effect<never, SystemError> =>
  Effect.fail(
    new SystemError({
      module: "FileSystem",
      method,
      reason: "Unknown",
      description: "browser storage has no such call"
    })
  )

const copyFile = async (from: string, to: string): Promise<void> => {
  const contents = await (await fileAt(from)).getFile()
  await contents.stream().pipeTo(await (await fileAt(to, true)).createWritable())
}

const remove = async (
  path: string,
  { force = false, recursive = false }: FileSystem.RemoveOptions = {}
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
const rename = async (from: string, to: string): Promise<void> => {
  const handle = await fileAt(from)
  if (namesOf(from).join("/") === namesOf(to).join("/")) return
  if (canMove(handle)) return handle.move(...(await placeOf(to)))
  await copyFile(from, to)
  await remove(from)
}

const list = async (folder: FileSystemDirectoryHandle, recursive: boolean): Promise<Array<string>> => {
  const names: Array<string> = []
  for await (const [name, entry] of folder.entries()) {
    names.push(name)
    if (!recursive || entry.kind === "file") continue
    for (const inner of await list(await folder.getDirectoryHandle(name), true)) names.push(`${name}/${inner}`)
  }
  return names.sort()
}

const makeDirectory = async (path: string, recursive = false): Promise<void> => {
  if (recursive) {
    await folderAt(namesOf(path), true)
    return
  }
  const [folder, name] = await placeOf(path)
  await createExclusively(path, () => folder.getDirectoryHandle(name, { create: true }))
}

const access = (path: string): Effect.Effect<void, SystemError> =>
  Effect.asVoid(callStorage("access", path, () => entryAt(path)))

/** It has no links, owners, temporary files or watching, and `chmod` changes nothing. */
export const make = (): FileSystem.FileSystem =>
  FileSystem.make({
    access,
    open,
    chmod: access,
    copyFile: (from, to) => callStorage("copyFile", from, () => copyFile(from, to)),
    makeDirectory: (path, options) => callStorage("makeDirectory", path, () => makeDirectory(path, options?.recursive)),
    readDirectory: (path, options) =>
      callStorage("readDirectory", path, async () => list(await folderAt(namesOf(path)), options?.recursive ?? false)),
    readFile: (path) =>
      callStorage(
        "readFile",
        path,
        async () => new Uint8Array(await (await (await fileAt(path)).getFile()).arrayBuffer())
      ),
    realPath: (path) => Effect.as(access(path), `/${namesOf(path).join("/")}`),
    remove: (path, options) => callStorage("remove", path, () => remove(path, options)),
    rename: (from, to) => callStorage("rename", from, () => rename(from, to)),
    stat: (path) =>
      callStorage("stat", path, async () => {
        const entry = await entryAt(path)
        return infoOf(entry.kind === "file" ? await entry.getFile() : undefined)
      }),
    truncate: (path, length) =>
      Effect.scoped(
        Effect.flatMap(open(path, { flag: "r+" }), (file) => Effect.andThen(file.truncate(length), file.sync))
      ),
    writeFile: (path, data, options) =>
      Effect.scoped(
        Effect.flatMap(open(path, { flag: options?.flag ?? "w" }), (file) =>
          Effect.andThen(file.writeAll(data), file.sync)
        )
      ),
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
  })
