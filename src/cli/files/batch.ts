/** Runs a command over many files and folders. A file that fails does not stop the rest. */
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { basename, join, resolve, sep } from "node:path"
import { listOf, NO_POINTS } from "../../formats/import/report.js"
import { fileError } from "../../io/internal/errors.js"
import type { Services } from "../../io/internal/replace.js"
import { type Arguments, type CommandError, Failure, outputDir, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { describe, failureIn } from "../display/messages.js"
import { note, printJson, warn } from "../display/terminal.js"
import { find, RECORDINGS } from "./folders.js"
import type { Found, Input } from "./input.js"
import { Job } from "./job.js"
import { fileExtensionOf, formatFor, type OutputFormat, stemOf } from "./outputs.js"

/** Runs the work on each file, which says whether the file is good. One that fails does not stop the rest. */
export const eachFile = (
  { get }: Arguments,
  { inputs }: Found,
  work: (input: Input) => Effect.Effect<boolean, CommandError, Services>
): Effect.Effect<void, CommandError, Services> =>
  Effect.gen(function* () {
    let isGood = true
    // A bulk export also has a device's settings and its records of sleep, in the same format as its rides.
    const empty: Array<string> = []
    yield* Stream.runForEach(inputs, (input) =>
      Effect.catchAll(work(input), (error): Effect.Effect<boolean, CommandError> => {
        if (error._tag === "UsageError" || error._tag === "PipeClosed") return error
        const { file, inZip } = input
        if (inZip !== undefined && error.message.includes(NO_POINTS)) return Effect.sync(() => empty.push(file) > 0)
        const isTold = error._tag === "Failure"
        const report = get(Flags.json)
          ? printJson({ file, error: isTold ? error.message : describe(error) })
          : note(`effect-gpx: ${(isTold ? error : failureIn(file)(error)).message}`, "red")
        return Effect.as(report, false)
      }).pipe(Effect.map((result) => (isGood &&= result)))
    )
    if (empty.length > 0) yield* warn(`These files have no points, and are passed over: ${listOf(empty)}`)
    if (!isGood) yield* new Failure({ message: "" })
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
    const isExcluded = (file: string, argument: string): boolean => isOutput(file) && !isOutput(join(argument, "-"))
    const found = yield* find(args, { ...RECORDINGS, isExcluded })
    yield* Effect.mapError((yield* FileSystem).makeDirectory(folder, { recursive: true }), fileError("write", folder))
    // An input's own place is taken from the start, so that no other file's output replaces it.
    const owners = new Map(found.files.map((file) => [keyOf(file), file]))
    const done = new Set<string>()
    yield* eachFile(args, found, ({ file: input, inZip }) =>
      Effect.suspend(() => {
        if (inZip === undefined && done.has(input)) return Effect.succeed(true)
        done.add(input)
        const output = join(folder, outputName(input, format))
        const owner = owners.get(keyOf(output)) ?? input
        owners.set(keyOf(output), owner)
        if (owner === input) return Effect.as(work(new Job(args, { file: input, inZip }, output, format, false)), true)
        return new Failure({ message: `${input} is not written, because its output ${output} belongs to ${owner}.` })
      })
    )
  })
