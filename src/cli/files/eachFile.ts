import * as Effect from "effect/Effect"
import type { Services } from "../../io/internal/replace.js"
import { type Arguments, type CommandError, Failure } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { describe, failureIn } from "../display/messages.js"
import { note, printJson } from "../display/terminal.js"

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
