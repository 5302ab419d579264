import * as Effect from "effect/Effect"
import type { Services } from "../../io/GpxFile.js"
import { isGpxError } from "../../model/GpxError.js"
import { type Arguments, type CommandError, Failure } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { describe, failureIn } from "../display/messages.js"
import { note, printJson } from "../display/terminal.js"

/** Runs the work on each file, which says whether the file is good. One that fails does not stop the rest. */
export const eachFile = (
  { files, get }: Arguments,
  work: (file: string) => Effect.Effect<boolean, CommandError, Services>
): Effect.Effect<void, CommandError, Services> =>
  Effect.forEach(files, (file) =>
    Effect.catchIf(work(file), isGpxError, (error) =>
      Effect.as(
        get(Flags.json)
          ? printJson({ file, error: describe(error) })
          : note(`effect-gpx: ${failureIn(file)(error).message}`, "red"),
        false
      )
    )
  ).pipe(
    Effect.flatMap((results) => (results.includes(false) ? Effect.fail(new Failure({ message: "" })) : Effect.void))
  )
