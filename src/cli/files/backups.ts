/**
 * Tells whether an old output can be made again: its bytes are what this program wrote, and each input that it was made
 * from is among the inputs now. So each output leaves a note in the user's cache, which is named by its digest and lists
 * those of its inputs. A note that cannot be read or written costs a spare backup, and nothing else.
 */
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { createHash, type Hash } from "node:crypto"
import { homedir } from "node:os"
import { isAbsolute, join } from "node:path"
import * as GpxFile from "../../io/GpxFile.js"
import type { IoError } from "../../model/GpxError.js"
import { DAY } from "../../text/times.js"

export const newHash = (): Hash => createHash("sha256")

const digestOf = (file: string): Effect.Effect<string, IoError, FileSystem> =>
  Effect.suspend(() => Stream.runFold(GpxFile.bytes(file), newHash(), (hash, chunk) => hash.update(chunk))).pipe(
    Effect.map((hash) => hash.digest("hex"))
  )

const notesFolder = Effect.try(() => {
  const { LOCALAPPDATA: local, XDG_CACHE_HOME: chosen = "" } = process.env
  const usual = (): string =>
    process.platform === "win32" && local
      ? local
      : join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache")
  return join(isAbsolute(chosen) ? chosen : usual(), "effect-gpx", "outputs")
})

/** The days for which a note is kept. */
const KEPT = 90

/** Removes the old notes, at most once a day. */
const prune = (fs: FileSystem, folder: string) =>
  Effect.gen(function* () {
    const daysOf = (name: string): Effect.Effect<number> =>
      Effect.match(fs.stat(join(folder, name)), {
        onFailure: () => Infinity,
        onSuccess: ({ mtime }) => (Date.now() - (Option.getOrUndefined(mtime)?.getTime() ?? 0)) / DAY
      })
    if ((yield* daysOf("pruned")) < 1) return
    yield* fs.writeFileString(join(folder, "pruned"), "\n")
    for (const name of yield* fs.readDirectory(folder)) {
      if ((yield* daysOf(name)) > KEPT) yield* fs.remove(join(folder, name), { force: true })
    }
  })

/** Ends a note, so that one which was cut short is not taken for a shorter list. */
const END = "end"

/** Notes that an output was made from some inputs. All are given as digests. */
export const noteOutput = (output: string, inputs: ReadonlyArray<string>): Effect.Effect<void, never, FileSystem> =>
  Effect.gen(function* () {
    const [fs, folder] = [yield* FileSystem, yield* notesFolder]
    yield* fs.makeDirectory(folder, { recursive: true, mode: 0o700 })
    yield* fs.writeFileString(join(folder, output), [...inputs, END].join("\n"))
    yield* prune(fs, folder)
  }).pipe(Effect.ignore)

/** Whether a file has something that would be gone if it were replaced. `inputs` are those that stay as they are. */
export const isOnlyCopy = (
  file: string,
  replacement: string,
  inputs: ReadonlyArray<string>
): Effect.Effect<boolean, IoError, FileSystem> =>
  Effect.gen(function* () {
    const [fs, digest] = [yield* FileSystem, yield* digestOf(file)]
    if (digest === replacement || digest === newHash().digest("hex")) return false
    const note = Effect.flatMap(notesFolder, (folder) => fs.readFileString(join(folder, digest)))
    const sources = (yield* Effect.orElseSucceed(note, () => "")).split("\n")
    return sources.pop() !== END || !sources.every((source) => inputs.includes(source))
  })
