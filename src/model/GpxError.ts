/** Every way in which this library fails. Each error is a schema, so it can cross a network as JSON. */
import * as Schema from "#runtime/Schema"
import { Issue } from "./Issue.js"

const located = {
  message: Schema.String,
  /** The line in the source, counted from 1. It is there only where there is a source. */
  line: Schema.optional(Schema.Int),
  /** The column in that line, counted from 1. */
  column: Schema.optional(Schema.Int),
  /** The elements around the fault, such as `gpx/trk/name`. */
  path: Schema.optional(Schema.String),
  /** What is wrong with the input: the message without its place and its advice. */
  problem: Schema.optional(Schema.String),
  /** The option that is the way out, such as `limits.depth`, if there is one. */
  option: Schema.optional(Schema.String)
}

/** The input is not well-formed XML, is cut short, or cannot be decoded. */
export class InvalidXml extends Schema.TaggedError<InvalidXml>()("InvalidXml", located) {}

/** The input is something else. `seems` says what: `"empty"`, `"HTML"`, `"KML"`, `"TCX"`, `"FIT"`, `"zip"`, … */
export class NotGpx extends Schema.TaggedError<NotGpx>()("NotGpx", { ...located, seems: Schema.String }) {}

/** A latitude, longitude or direction is not a number in its range. */
export class InvalidCoordinate extends Schema.TaggedError<InvalidCoordinate>()("InvalidCoordinate", located) {}

/** Any other value, name or option is not what it must be. */
export class InvalidValue extends Schema.TaggedError<InvalidValue>()("InvalidValue", located) {}

/** An attribute that GPX requires is absent. */
export class MissingAttribute extends Schema.TaggedError<MissingAttribute>()("MissingAttribute", located) {}

/** A part that the operation needs is absent. */
export class MissingElement extends Schema.TaggedError<MissingElement>()("MissingElement", located) {}

/** An element, attribute or text stands where GPX allows none. Only strict mode fails with it. */
export class UnexpectedElement extends Schema.TaggedError<UnexpectedElement>()("UnexpectedElement", located) {}

/** The input is past one of the reader's limits. `limit` is its name in the `limits` option. */
export class LimitExceeded extends Schema.TaggedError<LimitExceeded>()("LimitExceeded", {
  ...located,
  limit: Schema.String,
  maximum: Schema.Number
}) {}

/** With `validate: true`, the document breaks the specification. */
export class ValidationError extends Schema.TaggedError<ValidationError>()("ValidationError", {
  ...located,
  issues: Schema.Array(Issue)
}) {}

/** The writer was given an event that GPX's order does not allow at that place. */
export class EventOrderError extends Schema.TaggedError<EventOrderError>()("EventOrderError", {
  message: Schema.String
}) {}

/** A file or a body could not be read or written. `reason` is the platform's, such as `"NotFound"`. */
export class IoError extends Schema.TaggedError<IoError>()("IoError", {
  message: Schema.String,
  reason: Schema.String,
  file: Schema.optional(Schema.String),
  cause: Schema.optional(Schema.Defect)
}) {}

/** What reading can fail with, apart from the source's own errors. */
export type ReadError =
  | InvalidXml
  | NotGpx
  | InvalidCoordinate
  | InvalidValue
  | MissingAttribute
  | UnexpectedElement
  | LimitExceeded
  | ValidationError

/** What writing can fail with, apart from the destination's own errors. */
export type WriteError = InvalidCoordinate | InvalidValue | ValidationError | EventOrderError

/** Any error of this library. */
export type GpxError = ReadError | WriteError | MissingElement | IoError

/** The JSON encoding of an error. */
export type Encoded = EncodedOf<(typeof members)[number]>
type EncodedOf<S> = S extends { readonly Encoded: infer I } ? I : never

const members = [
  InvalidXml,
  NotGpx,
  InvalidCoordinate,
  InvalidValue,
  MissingAttribute,
  MissingElement,
  UnexpectedElement,
  LimitExceeded,
  ValidationError,
  EventOrderError,
  IoError
] as const

/** The schema of any error of this library. */
export const GpxError: Schema.Schema<GpxError, Encoded> = Schema.Union(...members)

/**
 * Whether a caught value is an error of this library.
 *
 * @example
 * ```ts
 * import { GpxError } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const error: unknown = await readFile("nowhere.gpx").catch((thrown: unknown) => thrown)
 * console.log(GpxError.isGpxError(error) && error._tag) // => IoError
 * ```
 */
export const isGpxError = (value: unknown): value is GpxError => members.some((member) => value instanceof member)
