import * as Effect from "effect/Effect"
import * as Writer from "../../codec/Writer.js"
import { lazily } from "../../formats/import/lazy.js"
import type { ImportOptions } from "../../formats/import/options.js"
import type { Services } from "../../io/internal/replace.js"
import { isGpxError } from "../../model/GpxError.js"
import { inSchemaOrder } from "../../model/GpxEvent.js"
import { type Command, type CommandError, outputDir } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { failureIn } from "../display/messages.js"
import { eachOutput } from "../files/batch.js"
import { canReplace, rereadable, spool } from "../files/input.js"
import type { Job } from "../files/job.js"

/** Streams any input to an output as GPX. It starts again if the parts of the input turn out not to be in order. */
export const rewrite = (
  job: Job,
  input: string,
  output: string,
  options?: ImportOptions
): Effect.Effect<void, CommandError, Services> =>
  Effect.gen(function* () {
    const events = lazily.events(yield* rereadable(input), { ...job.readOptions, ...options })
    const isUndoable = yield* canReplace(output)
    // What has gone down a pipe cannot be taken back, so a pipe gets nothing until an attempt has succeeded.
    const attempt = (ordered: typeof events) => {
      const bytes = Writer.encode(ordered, job.writeOptions)
      return isUndoable
        ? job.save(output, "gpx", bytes)
        : Effect.flatMap(spool(bytes), (whole) => job.save(output, "gpx", whole))
    }
    yield* Effect.catchTag(attempt(events), "EventOrderError", () => {
      job.startAgain()
      return attempt(inSchemaOrder(events))
    })
  }).pipe(
    Effect.scoped,
    Effect.mapError((error) => (isGpxError(error) ? failureIn(input)(error) : error))
  )

export const format: Command = {
  name: "format",
  summary: "Write a file again as tidy, valid GPX",
  files: ["IN", "OUT"],
  flags: [outputDir, ...Flags.rewriting],
  example: "old.gpx new.gpx --gpx-version 1.1 --precision 6",
  run: (args) => eachOutput(args, "gpx", rewrite)
}
