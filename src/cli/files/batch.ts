/** Runs a command over many files and folders. A file that fails does not stop the rest. */
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { basename, join, resolve, sep } from "node:path"
import { fileError } from "../../io/internal/errors.js"
import type { Services } from "../../io/internal/replace.js"
import type { IoError } from "../../model/GpxError.js"
import { type Arguments, type CommandError, Failure, outputDir, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { describe, failureIn } from "../display/messages.js"
import { note, printJson } from "../display/terminal.js"
import { Job } from "./job.js"
import { fileExtensionOf, formatFor, type OutputFormat, stemOf } from "./outputs.js"

/** The file extensions of recordings and plans. Tables and archives in a folder are seldom those, so they are left out. */
const FILE_EXTENSIONS = /\.(gpx|fit|tcx|kml|kmz|geojson)(\.gz)?$/i

const isHidden = (name: string): boolean => /(^|[/\\])\./.test(name)

/** The file arguments, with each folder replaced by the files in it and in its folders, in order of name. */
export const withFolders = (
  names: ReadonlyArray<string>,
  wanted: RegExp = FILE_EXTENSIONS
): Effect.Effect<Array<string>, IoError | Failure, FileSystem> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem
    const lists = yield* Effect.forEach(names, (name) =>
      Effect.gen(function* () {
        const info = yield* Effect.option(fs.stat(name))
        if (name === "-" || !Option.exists(info, ({ type }) => type === "Directory")) return [name]
        const inside = yield* Effect.mapError(fs.readDirectory(name, { recursive: true }), fileError("read", name))
        const files = inside.filter((it) => wanted.test(it) && !isHidden(it))
        if (files.length === 0) return yield* new Failure({ message: `The folder ${name} has no GPX files.` })
        return files.sort(new Intl.Collator("en", { numeric: true }).compare).map((it) => join(name, it))
      })
    )
    return lists.flat()
  })

/** Runs the work on each file, which says whether the file is good. One that fails does not stop the rest. */
export const eachFile = (
  { files, get }: Arguments,
  work: (file: string) => Effect.Effect<boolean, CommandError, Services>
): Effect.Effect<void, CommandError, Services> =>
  Effect.gen(function* () {
    const results = yield* Effect.forEach(files, (file) =>
      Effect.catchAll(work(file), (error): Effect.Effect<boolean, CommandError> => {
        if (error._tag === "UsageError" || error._tag === "PipeClosed") return error
        const isTold = error._tag === "Failure"
        const report = get(Flags.json)
          ? printJson({ file, error: isTold ? error.message : describe(error) })
          : note(`effect-gpx: ${(isTold ? error : failureIn(file)(error)).message}`, "red")
        return Effect.as(report, false)
      })
    )
    if (results.includes(false)) yield* new Failure({ message: "" })
  })

type Work = (job: Job) => Effect.Effect<void, CommandError, Services>

const outputName = (input: string, format: OutputFormat): string => {
  const name = basename(input)
  return format === "gpx" && fileExtensionOf(name) === "gpx" ? name : `${stemOf(name)}.${format}`
}

/** Some file systems take names that differ only in case for the same. */
const keyOf = (file: string): string => resolve(file).toLowerCase()

/** Does the work on `IN` and `OUT`, or with `--output-dir` on each input. One that fails does not stop the rest. */
export const eachOutput = (
  args: Arguments,
  usual: OutputFormat,
  work: Work
): Effect.Effect<void, CommandError, Services> =>
  Effect.gen(function* () {
    const folder = args.get(outputDir)
    const [first = "-", second = "-"] = args.files
    if (folder === undefined) return yield* Effect.flatMap(Job.for(args, first, second, usual), work)
    if (args.files.includes("-")) return yield* new UsageError({ message: "--output-dir needs files with names." })
    const format = yield* formatFor("", args, usual)
    // The outputs of an earlier run are no inputs, unless they are named.
    const isOutput = (file: string): boolean => keyOf(file).startsWith(keyOf(folder) + sep)
    const found = yield* Effect.forEach(args.files, (name) =>
      Effect.map(withFolders([name]), (all) => (isOutput(join(name, "-")) ? all : all.filter((it) => !isOutput(it))))
    )
    const files = [...new Set(found.flat())]
    yield* Effect.mapError((yield* FileSystem).makeDirectory(folder, { recursive: true }), fileError("write", folder))
    // An input's own place is taken from the start, so that no other file's output replaces it.
    const owners = new Map(files.map((file) => [keyOf(file), file]))
    yield* eachFile({ ...args, files }, (input) =>
      Effect.suspend(() => {
        const output = join(folder, outputName(input, format))
        const owner = owners.get(keyOf(output)) ?? input
        owners.set(keyOf(output), owner)
        if (owner === input) return Effect.as(work(new Job(args, input, output, format, false)), true)
        return new Failure({ message: `${input} is not written, because its output ${output} belongs to ${owner}.` })
      })
    )
  })
