/** What is known of an output before it is written. */
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { createHash } from "node:crypto"
import * as Parser from "../../codec/Parser.js"
import * as GpxFile from "../../io/GpxFile.js"
import type { IoError } from "../../model/GpxError.js"

/** What a command writes. */
export type Format = "gpx" | "geojson" | "csv" | "svg"

const ENDINGS: ReadonlyArray<readonly [ending: RegExp, format: string, advice: string]> = [
  [/^gpx$/, "gpx", 'For GPX, use "format".'],
  [/^(geo)?json$/, "geojson", 'For GeoJSON, use "export" with --format geojson.'],
  [/^csv$/, "csv", 'For CSV, use "export" with --format csv.'],
  [/^svg$/, "svg", 'For a picture, use "plot".'],
  [/^(fit|tcx|kml|kmz|zip|png|jpe?g|pdf|xlsx)$/, "other", "That format cannot be written."]
]

/** The ending of a file's name in lower case, without `.gz`. */
export const endingOf = (file: string): string => /\.(\w+)$/.exec(file.replace(/\.gz$/i, ""))?.[1]?.toLowerCase() ?? ""

/** A warning, if the name of an output promises another format than it gets. */
export const misnamed = (file: string, format: Format): string | undefined => {
  const [, named, advice] = ENDINGS.find(([ending]) => ending.test(endingOf(file))) ?? []
  const name = format === "geojson" ? "GeoJSON" : format.toUpperCase()
  return named === undefined || named === format
    ? undefined
    : `${file} is written as ${name}, despite its ending. ${advice}`
}

/** Whether a file starts as GPX does, whatever its name. */
export const holdsGpx = (file: string): Effect.Effect<boolean, never, FileSystem> =>
  Stream.runHead(Stream.filter(Parser.events(GpxFile.bytes(file)), ({ _tag }) => _tag === "Document")).pipe(
    Effect.match({ onFailure: () => false, onSuccess: Option.isSome })
  )

const digestOf = (file: string): Effect.Effect<string, IoError, FileSystem> =>
  Effect.suspend(() =>
    Stream.runFold(GpxFile.bytes(file), createHash("sha256"), (hash, chunk) => hash.update(chunk))
  ).pipe(Effect.map((hash) => hash.digest("hex")))

export const differ = (a: string, b: string): Effect.Effect<boolean, IoError, FileSystem> =>
  Effect.zipWith(digestOf(a), digestOf(b), (first, second) => first !== second)
