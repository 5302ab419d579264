/** Runs the commands that turn one file into another, on one file or on many. */
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { basename, join, resolve } from "node:path"
import { fileError } from "../../io/internal/errors.js"
import type { Services } from "../../io/internal/replace.js"
import { type Arguments, type CommandError, Failure, outputDir, UsageError } from "../arguments/command.js"
import { eachFile } from "./eachFile.js"
import { withFolders } from "./folders.js"
import { Job } from "./job.js"
import { endingOf, type OutputFormat } from "./outputs.js"

type Work = (job: Job, input: string, output: string) => Effect.Effect<void, CommandError, Services>

const outputName = (input: string, format: OutputFormat): string => {
  const name = basename(input)
  return format === "gpx" && endingOf(name) === "gpx" ? name : `${name.replace(/(\.\w+)?(\.gz)?$/i, "")}.${format}`
}

/** Some file systems take names that differ only in case for the same. */
const keyOf = (file: string): string => resolve(file).toLowerCase()

/** Does the work on `IN` and `OUT`, or with `--output-dir` on each input. One that fails does not stop the rest. */
export const eachOutput = (
  args: Arguments,
  format: OutputFormat,
  work: Work
): Effect.Effect<void, CommandError, Services> =>
  Effect.gen(function* () {
    const folder = args.get(outputDir)
    const [first = "-", second = "-"] = args.files
    if (folder === undefined) return yield* work(new Job(args, [first]), first, second)
    if (args.files.includes("-")) return yield* new UsageError({ message: "--output-dir needs files with names." })
    const files = [...new Set(yield* withFolders(args.files))]
    yield* Effect.mapError((yield* FileSystem).makeDirectory(folder, { recursive: true }), fileError("write", folder))
    // An input's own place is taken from the start, so that no other file's output replaces it.
    const owners = new Map(files.map((file) => [keyOf(file), file]))
    yield* eachFile({ ...args, files }, (input) =>
      Effect.suspend(() => {
        const output = join(folder, outputName(input, format))
        const owner = owners.get(keyOf(output)) ?? input
        owners.set(keyOf(output), owner)
        if (owner === input) return Effect.as(work(new Job(args, [input]), input, output), true)
        return new Failure({ message: `${input} is not written, because its output ${output} belongs to ${owner}.` })
      })
    )
  })
