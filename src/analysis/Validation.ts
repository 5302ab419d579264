/** Checks a document: errors are breaches of the specification, and warnings are data that looks wrong. */
import * as Sink from "effect/Sink"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import { foldSink } from "#runtime/streams"
import type { Gpx } from "../model/Gpx.js"
import { GpxEvent } from "../model/GpxEvent.js"
import { describeFault } from "../model/internal/checks.js"
import { eventsOf } from "../model/internal/events.js"
import type { Issue } from "../model/Issue.js"
import { DOCUMENT, catchInvalid, type WithOptions, withOptions } from "../model/internal/dual.js"
import { type Fold, runFold } from "../runtime/fold.js"
import type { SchemaFault } from "../runtime/schemaTypes.js"
import { Report, reportOf } from "./validation/report.js"
import {
  checkValidationOptions,
  VALIDATION_OPTIONS,
  type ValidationOptions,
  Validator
} from "./validation/validator.js"
import { xmlChecker } from "./validation/xmlFaults.js"

export { Report }
export type { ValidationOptions as Options }

const validateEvent = Schema.validate(GpxEvent)

const faultsIn = (event: GpxEvent, checkXml: ReturnType<typeof xmlChecker>): Array<Pick<Issue, "code" | "message">> => {
  const faults = Either.match(validateEvent(event), { onLeft: (faults) => faults, onRight: () => [] })
  // The members of a union each find fault with one field, and the first says enough.
  const isFirst = ({ path }: SchemaFault, i: number): boolean => String(path) !== String(faults[i - 1]?.path)
  const message = faults.length === 0 ? checkXml(event) : undefined
  if (message !== undefined) return [{ code: "invalid-value", message }]
  return faults.filter(isFirst).map((fault) => ({
    code: fault.kind === "missing" ? "missing-part" : "invalid-value",
    // The path starts with the event's own field, which says nothing that the location does not.
    message: describeFault(fault.path.length > 1 ? { ...fault, path: fault.path.slice(1) } : fault)
  }))
}

const fold = (options: ValidationOptions = {}): Fold<GpxEvent, Report> => {
  const issues: Array<Issue> = []
  const checkXml = xmlChecker()
  const validator = new Validator(
    (issue) => issues.push(issue),
    options,
    (event) => faultsIn(event, checkXml)
  )
  return {
    add: (event) => {
      if (event._tag === "Warning") issues.push(event.issue)
      else validator.add(event)
    },
    result: () => {
      validator.end()
      return reportOf(issues)
    }
  }
}

const check = <A>(pick: (report: Report) => A): WithOptions<Gpx, ValidationOptions, A> =>
  withOptions(DOCUMENT, VALIDATION_OPTIONS, (gpx: Gpx, options?: ValidationOptions) =>
    pick(runFold(fold(options), eventsOf(gpx)))
  )

/**
 * Every finding, located like `track 1, segment 2, point 40`. For a file as it is written, see `Parser.validate`.
 *
 * @example
 * ```ts
 * import { Gpx, Track, Validation } from "effect-gpx"
 *
 * const { issues, isValid } = Validation.validate(Gpx.make({ creator: "me", tracks: [Track.make()] }))
 * console.log(isValid, issues[0]?.code) // => true empty-part
 * ```
 */
export const validate: WithOptions<Gpx, ValidationOptions, Report> = check((report) => report)

/** Whether the document has no errors. It may have warnings. */
export const isValid: WithOptions<Gpx, ValidationOptions, boolean> = check((report) => report.isValid)

/** The breaches of the specification. */
export const errors: WithOptions<Gpx, ValidationOptions, ReadonlyArray<Issue>> = check(({ issues }) =>
  issues.filter((issue) => issue.level === "error")
)

/** The findings of suspect data. */
export const warnings: WithOptions<Gpx, ValidationOptions, ReadonlyArray<Issue>> = check(({ issues }) =>
  issues.filter((issue) => issue.level === "warning")
)

/** Validates events in constant memory. The report takes in the stream's own warnings. */
export const sink: (options?: ValidationOptions) => Sink.Sink<Report, GpxEvent> = catchInvalid(
  Sink.fail,
  (options?: ValidationOptions) => {
    checkValidationOptions(options ?? {})
    return foldSink(() => fold(options))
  }
)
