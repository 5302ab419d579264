// The files that are kept in this browser.
import { FileSystem } from "@effect/platform"
import { Effect } from "effect"
import { type Gpx, GpxFile, type Writer } from "effect-gpx"
import type { KeptFile } from "../messages.js"

type Stored<A> = Effect.Effect<A, Error, GpxFile.Services>

const FOLDER = "viewer"

export const pathOf = (name: string): string => `${FOLDER}/${name}`

/** A removed file leaves the disk at once, and can be put back from here for as long as the page is open. */
const removed = new Map<string, Uint8Array>()

export const list: Stored<Array<KeptFile>> = Effect.gen(function* () {
  const fs = yield* FileSystem.FileSystem
  yield* fs.makeDirectory(FOLDER, { recursive: true })
  const stored = (yield* fs.readDirectory(FOLDER)).filter((it) => it.endsWith(".gpx"))
  return [...new Set([...stored, ...removed.keys()])]
    .sort()
    .map((name) => ({ name, isRemoved: !stored.includes(name) }))
})

/** Gives the file's name. One that is taken gets a number, so that keeping one file never replaces another. */
export const keep = (stem: string, gpx: Gpx.Gpx, options: Writer.Options): Stored<string> =>
  Effect.gen(function* () {
    const taken = (yield* list).map((it) => it.name)
    let name = `${stem}.gpx`
    for (let n = 2; taken.includes(name); n++) name = `${stem} ${n}.gpx`
    yield* GpxFile.write(pathOf(name), gpx, options)
    return name
  })

export const remove = (name: string): Stored<void> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    removed.set(name, yield* fs.readFile(pathOf(name)))
    yield* fs.remove(pathOf(name))
  })

export const restore = (name: string): Stored<void> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    yield* fs.writeFile(pathOf(name), yield* Effect.fromNullable(removed.get(name)), { flag: "wx" })
    removed.delete(name)
  })
