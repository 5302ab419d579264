/** The bytes of the file in an HTTP message, and the errors of reading it. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { isServerRequest } from "#runtime/http"
import { transduce } from "#runtime/streams"
import { defaultLimits } from "../../codec/internal/options.js"
import type { ImportOptions } from "../../formats/import/options.js"
import { errorFields, errorMessage } from "../../issues/fault.js"
import { catching } from "../../issues/thrown.js"
import * as Errors from "../../model/GpxError.js"
import { checkOptional, zeroOrMore } from "../../model/internal/arguments.js"
import { defined } from "../../model/internal/updates.js"
import type { Machine, Batches } from "../../runtime/machine.js"
import { Gunzip } from "../../text/gunzip.js"
import { quote } from "../../text/strings.js"
import { filenameIn, Form, formError, type FormOptions, parameterOf } from "./form.js"
import { lingering } from "./linger.js"

/** An `HttpServerRequest` or an `HttpClientResponse`. */
export interface Message {
  readonly stream: Stream.Stream<Uint8Array, { readonly message: string }>
  /** By their names in lower case. */
  readonly headers?: Readonly<Record<string, string | undefined>> | undefined
  /** It only explains a body that cannot be read. */
  readonly status?: number | undefined
}

/** Which bytes of a body to take. */
export interface BodyOptions {
  /** The most bytes to take, as they come over the wire. By default there is no such limit. */
  readonly maxBytes?: number | undefined
  /** The field of a form that holds the file. By default the form must have just one file. */
  readonly field?: string | undefined
}

/** What reading a body can fail with. */
export type BodyError = Errors.ReadError | Errors.IoError

export type Body = Stream.Stream<Uint8Array, Errors.IoError | Errors.LimitExceeded>

const atMost = (maximum: number, limit: "maxBytes" | "documentBytes", body: Body): Body =>
  Stream.suspend(() => {
    let size = 0
    return Stream.tap(body, (chunk) => {
      size += chunk.length
      if (size <= maximum) return Effect.void
      const option = limit === "maxBytes" ? limit : `limits.${limit}`
      const fields = errorFields({ problem: `The body is over ${maximum} bytes`, option })
      return Effect.fail(new Errors.LimitExceeded({ ...fields, limit, maximum }))
    })
  })

/** Undoes gzip, and passes other bytes on as they are. */
const inflater = (): Machine<Uint8Array, Uint8Array, Errors.IoError> => {
  const broken = (problem: string): never => {
    throw formError(problem)
  }
  const gunzip = new Gunzip({ broken, repaired: ({ problem }) => broken(problem) })
  function* piecesOf(chunks: ReadonlyArray<Uint8Array | undefined>): Batches<Uint8Array, never> {
    for (const chunk of chunks) for (const piece of chunk ? gunzip.write(chunk) : gunzip.end()) yield [piece]
  }
  const write = (chunks: ReadonlyArray<Uint8Array | undefined>) =>
    catching(piecesOf(chunks), (error) => error instanceof Errors.IoError)
  return { write, end: () => write([undefined]) }
}

/** The codings that a body's `Content-Encoding` may name. */
const READABLE = /^\s*(identity|(x-)?gzip)\s*$/i

export const bodyOf = (
  message: Message,
  { field, limits, maxBytes }: BodyOptions & Pick<ImportOptions, "limits">,
  listeners: Omit<FormOptions, "field">
): Body => {
  const { headers = {}, stream } = message
  const wire = atMost(
    checkOptional("maxBytes", maxBytes, zeroOrMore) ?? Infinity,
    "maxBytes",
    Stream.mapError(
      isServerRequest(message) ? lingering(stream) : stream,
      (cause) => new Errors.IoError({ message: `Cannot read the body: ${cause.message}`, reason: "Transport" })
    )
  )
  const type = headers["content-type"]
  listeners.onFile(type, filenameIn(headers["content-disposition"]))
  if (!/^\s*multipart\/form-data/i.test(type ?? "")) return wire
  const boundary = parameterOf(type, "boundary")
  if (!boundary) return Stream.fail(formError("its Content-Type names no boundary"))
  const isGzipped = /gzip/i.test(headers["content-encoding"] ?? "")
  const most = limits?.documentBytes ?? defaultLimits.documentBytes
  const form = isGzipped ? atMost(most, "documentBytes", transduce(wire, inflater)) : wire
  return transduce(form, () => new Form(boundary, { ...listeners, field }))
}

/** A route may well let its client say these, since they are facts about the file. The others are the server's own. */
const CLIENTS_OPTIONS = ["dateOrder", "timeZone", "encoding"]

const NOWHERE: Partial<Errors.InvalidValue> = {}

/** An error of the same class, with other fields. */
const withFields = <E extends BodyError>(error: E, fields: object): E =>
  // Every error class is made from its fields.
  new (error.constructor as new (fields: object) => E)(defined({ ...error, ...fields }))

/**
 * Makes an error fit for whoever sent the message. It gains what the headers say of why the body cannot be read, and
 * that of a request loses any advice that only the server could follow. A client may have undone an encoding, so that
 * is blamed only once reading has failed.
 */
export const explained =
  ({ headers, status }: Message) =>
  <E extends BodyError>(error: E): E => {
    const coding = headers?.["content-encoding"] ?? "identity"
    const reason =
      (status ?? 200) >= 400
        ? ` It is the body of a response with status ${status}.`
        : READABLE.test(coding)
          ? ""
          : ` Its Content-Encoding is ${quote(coding)}, and only gzip can be read.`
    const isUnreadable =
      ["NotGpx", "InvalidXml"].includes(error._tag) || error.message.startsWith("Cannot read the form")
    const { column, line, option, path, problem } = error instanceof Errors.IoError ? NOWHERE : error
    const isOwn =
      status === undefined && problem !== undefined && option !== undefined && !CLIENTS_OPTIONS.includes(option)
    const message = `${isOwn ? errorMessage({ problem, line, column, path }) : error.message}${isUnreadable ? reason : ""}`
    return message === error.message ? error : withFields(error, { message, option: isOwn ? undefined : option })
  }
