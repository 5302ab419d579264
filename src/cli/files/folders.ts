import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { join } from "node:path"
import { fileError } from "../../io/internal/errors.js"
import type { IoError } from "../../model/GpxError.js"
import { Failure } from "../arguments/command.js"

/** The endings of recordings and plans. Tables and archives in a folder are seldom those, so they are left out. */
const ENDINGS = /\.(gpx|fit|tcx|kml|kmz|geojson)(\.gz)?$/i

const isHidden = (name: string): boolean => /(^|[/\\])\./.test(name)

/** The file arguments, with each folder replaced by the files in it and in its folders, in order of name. */
export const withFolders = (
  names: ReadonlyArray<string>
): Effect.Effect<Array<string>, IoError | Failure, FileSystem> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem
    const lists = yield* Effect.forEach(names, (name) =>
      Effect.gen(function* () {
        const info = yield* Effect.option(fs.stat(name))
        if (name === "-" || !Option.exists(info, ({ type }) => type === "Directory")) return [name]
        const inside = yield* Effect.mapError(fs.readDirectory(name, { recursive: true }), fileError("read", name))
        const files = inside.filter((it) => ENDINGS.test(it) && !isHidden(it))
        if (files.length === 0) return yield* new Failure({ message: `The folder ${name} has no GPX files.` })
        return files.sort(new Intl.Collator("en", { numeric: true }).compare).map((it) => join(name, it))
      })
    )
    return lists.flat()
  })
