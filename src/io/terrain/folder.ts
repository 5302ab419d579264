/** Tiles in a folder, under the names and in the zips that they are published in. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { FileSystem, type PlatformError } from "#runtime/platform"
import { bytes } from "../GpxFile.js"
import { fileError } from "../internal/errors.js"
import { type Load, tileIn, unpacked } from "./load.js"
import { tileNamedBy } from "./tile.js"

const HIDDEN = /(^|[/\\])\.[^/\\]*$/

/** The last bytes of a zip, in which its directory lists thousands of files. */
const TAIL = 512 * 1024

const latin1 = new TextDecoder("latin1")

/** The tiles that a zip lists. A folder may hold gigabytes of zips, so only the end of each is read. */
const tilesListedIn = (fs: FileSystem, path: string): Effect.Effect<ReadonlyArray<string | undefined>, PlatformError> =>
  Effect.gen(function* () {
    const { size, type } = yield* fs.stat(path)
    if (type !== "File") return []
    let text = ""
    const tail = fs.stream(path, { offset: Math.max(0, Number(size) - TAIL) })
    yield* Stream.runForEach(tail, (chunk) => Effect.sync(() => (text += latin1.decode(chunk))))
    return Array.from(text.matchAll(/[NS]\d\d[EW]\d{3}[\w.-]{0,40}?\.hgt(?!\.)/gi), ([name]) => tileNamedBy(name))
  })

export const fromFolder = (fs: FileSystem, folder: string): Load => {
  const listed = new Map<string, ReadonlyArray<string | undefined>>()
  return (name) =>
    Effect.gen(function* () {
      const all = yield* Effect.mapError(fs.readDirectory(folder, { recursive: true }), fileError("read", folder))
      const files = all
        .filter((it) => !HIDDEN.test(it))
        .toSorted()
        .map((it) => `${folder}/${it}`)
      const own = files.find((it) => /\.hgt(\.gz|\.zip)?$/i.test(it) && tileNamedBy(it) === name)
      if (own !== undefined) return yield* Effect.provideService(tileIn(bytes(own), name, own), FileSystem, fs)
      // A zip that is named for the tile comes first. That of a region may be named for any of its tiles, or for none.
      const zips = files.filter((it) => /(?<!\.hgt)\.zip$/i.test(it))
      for (const zip of new Set([...zips.filter((it) => tileNamedBy(it) === name), ...zips])) {
        const tiles = listed.get(zip) ?? (yield* Effect.mapError(tilesListedIn(fs, zip), fileError("read", zip)))
        listed.set(zip, tiles)
        if (tiles.includes(name))
          return yield* unpacked(yield* Effect.mapError(fs.readFile(zip), fileError("read", zip)), name, zip)
      }
      return undefined
    })
}
