/** Runs an importer with no Effect around it, for the functions that give an `Either`. */
import * as Either from "#runtime/Either"
import type { Purpose } from "../../codec/internal/options.js"
import { type Reader, ReadMachine, textIntake } from "../../codec/read/reader.js"
import { withAdvice } from "../../issues/fault.js"
import { notify } from "../../issues/warnings.js"
import type { Gpx } from "../../model/Gpx.js"
import { InvalidCoordinate, InvalidValue, type ReadError } from "../../model/GpxError.js"
import { attempt } from "../../model/internal/arguments.js"
import { checkSubject, TEXT } from "../../model/internal/dual.js"
import { DocumentBuilder } from "../../model/internal/events.js"
import { defined } from "../../model/internal/updates.js"
import type { Issue } from "../../model/Issue.js"
import { runSync } from "../../runtime/run.js"
import { checkImportOptions, type ImporterOptions, type ImportOptions } from "./options.js"

/** What an import that gives an `Either` can fail with. */
export type ImportError = InvalidCoordinate | InvalidValue

/** How to import. `Import.parse` has the same options, and more. */
export interface WholeOptions extends Pick<
  ImportOptions,
  "mode" | "limits" | "maxRepeats" | "as" | "dateOrder" | "timeZone"
> {
  /**
   * Called for each warning, and run at once if it gives an effect, which must therefore need no service and not wait.
   * With neither this nor a `mode`, a point or value that cannot be read is an error.
   */
  readonly onWarning?: ((issue: Issue) => void) | undefined
}

const toImportError = ({ _tag, line, message, option, path, problem }: ReadError): ImportError => {
  const where = line === undefined ? path : `line ${line}`
  const what = problem === undefined ? message : withAdvice({ problem, option })
  const fields = defined({ message: where ? `${where}: ${what}` : what, line })
  return _tag === "InvalidCoordinate" ? new InvalidCoordinate(fields) : new InvalidValue(fields)
}

export const importWhole = (
  make: (options: ImporterOptions, purpose: Purpose) => Reader,
  text: string,
  options: WholeOptions = {}
): Either.Either<Gpx, ImportError> =>
  Either.flatMap(
    attempt(() => [checkSubject("text", text, TEXT), checkImportOptions(options)]),
    () => {
      const { mode, onWarning } = options
      const isUnheard = mode === undefined && onWarning === undefined
      const reader = make({ ...options, isUnheard, allowEmpty: true }, "document")
      const machine = new ReadMachine(reader, textIntake)
      const document = new DocumentBuilder()
      for (const steps of [machine.write([text]), machine.end()]) {
        let step = steps.next()
        for (; step.done !== true; step = steps.next()) {
          for (const event of step.value) {
            if (event._tag === "Warning" && onWarning !== undefined) runSync(notify([event.issue], onWarning))
            document.add(event)
          }
        }
        if (step.value !== undefined) return Either.left(toImportError(step.value))
      }
      return Either.right(document.result())
    }
  )
