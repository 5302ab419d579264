/** Finds the files that the arguments stand for. */
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { join } from "node:path"
import { listOf } from "../../formats/import/report.js"
import { fileError } from "../../io/internal/errors.js"
import type { IoError } from "../../model/GpxError.js"
import { type Arguments, Failure } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { warn } from "../display/terminal.js"
import type { Found } from "./input.js"

/** Which files of a folder or a zip a command takes, and which others it names so that nobody misses them. */
export interface Choice {
  readonly wanted: RegExp
  readonly named?: RegExp
  readonly isExcluded?: (file: string, argument: string) => boolean
}

/** Tables and zips in a folder are seldom recordings or plans, and may be copies of those beside them. */
export const RECORDINGS: Choice = {
  wanted: /\.(gpx|fit|tcx|kml|kmz|geojson)(\.gz)?$/i,
  named: /\.(csv|tsv|zip)(\.gz)?$/i
}

const isHidden = (name: string): boolean => /(^|[/\\])\./.test(name)

const onDisk = (files: ReadonlyArray<string>, passedOver: ReadonlyArray<string> = []): Found => ({
  files,
  inputs: Stream.fromIterable(files.map((file) => ({ file }))),
  passedOver
})

const standingFor = (
  name: string,
  { isExcluded, named, wanted }: Choice,
  { get }: Arguments
): Effect.Effect<Found, IoError | Failure, FileSystem> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem
    const type = name === "-" ? undefined : Option.getOrUndefined(yield* Effect.option(fs.stat(name)))?.type
    if (type === "File" && /\.zip$/i.test(name)) {
      const { inZip } = yield* Effect.promise(() => import("./zips.js"))
      return (yield* inZip(name, wanted, { limits: get(Flags.limits) })) ?? onDisk([name])
    }
    if (type !== "Directory") return onDisk([name])
    const inside = (yield* Effect.mapError(fs.readDirectory(name, { recursive: true }), fileError("read", name)))
      .filter((it) => !isHidden(it))
      .sort(new Intl.Collator("en", { numeric: true }).compare)
      .map((it) => join(name, it))
    const those = (pattern?: RegExp): Array<string> =>
      inside.filter((it) => pattern?.test(it) && !isExcluded?.(it, name))
    if (inside.some((it) => wanted.test(it))) return onDisk(those(wanted), those(named))
    const advice = those(named).length === 0 ? "" : ` To read its tables or zips, name them: ${listOf(those(named))}`
    return yield* new Failure({ message: `The folder ${name} has no GPX files.${advice}` })
  })

/** The file arguments, with each folder or zip replaced by the files in it. Those of a folder are in order of name. */
export const find = (
  args: Arguments,
  choice: Choice = RECORDINGS
): Effect.Effect<Found, IoError | Failure, FileSystem> =>
  Effect.gen(function* () {
    const all = yield* Effect.forEach(args.files, (name) => standingFor(name, choice, args))
    const files = all.flatMap((it) => it.files)
    const passedOver = all.flatMap((it) => it.passedOver).filter((it) => !args.files.includes(it))
    if (passedOver.length > 0)
      yield* warn(`Tables and zips are read only if they are named, so these are not: ${listOf(passedOver)}`)
    return { files, passedOver, inputs: Stream.flatMap(Stream.fromIterable(all), (it) => it.inputs) }
  })
