/** GPX over HTTP with @effect/platform: request bodies and client responses in, streamed responses out. */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Stream from "effect/Stream"
import * as Either from "#runtime/Either"
import {
  apiErrors,
  type ApiErrors,
  type HttpServerResponse,
  isServerRequest,
  streamResponse,
  withStatus
} from "#runtime/http"
import { startsWithStream, transduce } from "#runtime/streams"
import * as Parser from "../codec/Parser.js"
import { checkWriteOptions } from "../codec/write/elements.js"
import * as Writer from "../codec/Writer.js"
import type { ImportOptions } from "../formats/import/options.js"
import { errorFields } from "../issues/fault.js"
import type { Gpx } from "../model/Gpx.js"
import * as Errors from "../model/GpxError.js"
import type { GpxEvent } from "../model/GpxEvent.js"
import { attempt, checkOptional, zeroOrMore } from "../model/internal/arguments.js"
import { defined } from "../model/internal/updates.js"
import { DOCUMENT, type WithOptions, withOptions } from "../runtime/dual.js"
import { usableEncoding } from "../text/decoder.js"
import { quote } from "../text/strings.js"
import { lingering } from "./internal/linger.js"
import { FormFile, parameterOf } from "./internal/multipart.js"

/** The media type of GPX. */
export const mediaType = "application/gpx+xml"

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

/** How to read a body. The options that only `Import` has count only if it is the `reader`. */
export interface ReadOptions extends ImportOptions, BodyOptions {
  /** `Import` takes every format. The default is `Parser`, which takes GPX alone. */
  readonly reader?: Pick<typeof Parser, "events" | "parse"> | undefined
}

/** What reading a body can fail with. */
export type BodyError = Errors.ReadError | Errors.IoError

type Body = Stream.Stream<Uint8Array, Errors.IoError | Errors.LimitExceeded>

const bodyOf = (message: Message, options: BodyOptions, onType: (contentType: string | undefined) => void): Body => {
  const maximum = checkOptional("maxBytes", options.maxBytes, zeroOrMore) ?? Infinity
  const wire = Stream.suspend(() => {
    let size = 0
    const body = Stream.mapError(
      isServerRequest(message) ? lingering(message.stream) : message.stream,
      (cause) => new Errors.IoError({ message: `Cannot read the body: ${cause.message}`, reason: "Transport" })
    )
    return Stream.tap(body, (chunk) => {
      size += chunk.length
      if (size <= maximum) return Effect.void
      const fields = errorFields({ problem: `The body is over ${maximum} bytes`, option: "maxBytes" })
      return Effect.fail(new Errors.LimitExceeded({ ...fields, limit: "maxBytes", maximum }))
    })
  })
  const type = message.headers?.["content-type"]
  const boundary = /^\s*multipart\/form-data/i.test(type ?? "") ? parameterOf(type, "boundary") : undefined
  onType(type)
  return boundary ? transduce(wire, () => new FormFile(boundary, options.field, onType)) : wire
}

/**
 * The bytes of a body, or of the file in it if it is a form. A broken connection gives `IoError`. A request that is
 * left early can still be answered.
 */
export const bytes: WithOptions<Message, BodyOptions, Body> = withOptions(
  ["stream"],
  (message: Message, options: BodyOptions = {}) => bodyOf(message, options, () => {})
)

/** The bytes, and the options with the charset that comes with them. A form tells that only as it is read. */
const opened = (
  message: Message,
  options: ReadOptions
): Effect.Effect<readonly [Body, ReadOptions], Errors.InvalidValue> =>
  Effect.suspend(() => {
    const withCharset = { ...options }
    const onType = (type: string | undefined): void => {
      withCharset.encoding = options.encoding ?? usableEncoding(parameterOf(type, "charset") ?? "")
    }
    return Either.toEffect(attempt(() => [bodyOf(message, options, onType), withCharset] as const))
  })

/**
 * Adds to an error what the headers say of why the body is not GPX. A client may have undone an encoding, so it is
 * tried.
 */
const explained =
  ({ headers, status = 200 }: Message) =>
  (error: BodyError): BodyError => {
    const coding = headers?.["content-encoding"] ?? "identity"
    const reason =
      status >= 400
        ? `It is the body of a response with status ${status}.`
        : /^(identity|(x-)?gzip)$/i.test(coding.trim())
          ? undefined
          : `Its Content-Encoding is ${quote(coding)}, and only gzip can be read.`
    if (reason === undefined) return error
    const message = `${error.message} ${reason}`
    if (error._tag === "NotGpx") return new Errors.NotGpx({ message, seems: error.seems })
    return error._tag === "InvalidXml"
      ? new Errors.InvalidXml(defined({ message, line: error.line, column: error.column }))
      : error
  }

/**
 * The events of a body, in flat memory. A byte-order mark decides its encoding, then its charset, then its declaration.
 */
export const events: WithOptions<Message, ReadOptions, Stream.Stream<GpxEvent, BodyError>> = withOptions(
  ["stream"],
  (message: Message, options: ReadOptions = {}) =>
    Stream.unwrap(Effect.map(opened(message, options), (it) => (options.reader?.events ?? Parser.events)(...it))).pipe(
      Stream.mapError(explained(message)),
      Stream.withSpan("GpxHttp.events")
    )
)

/**
 * The document in a body, read as by {@link events}.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { GpxHttp, Import } from "effect-gpx"
 * import { HttpServerRequest } from "@effect/platform"
 *
 * export const route = HttpServerRequest.HttpServerRequest.pipe(
 *   Effect.flatMap(GpxHttp.read({ reader: Import, maxBytes: 1e7 })),
 *   Effect.map(GpxHttp.response({ filename: "converted.gpx" }))
 * )
 * ```
 */
export const read: WithOptions<Message, ReadOptions, Effect.Effect<Gpx, BodyError>> = withOptions(
  ["stream"],
  (message: Message, options: ReadOptions = {}) =>
    Effect.flatMap(opened(message, options), (it) => (options.reader?.parse ?? Parser.parse)(...it)).pipe(
      Effect.mapError(explained(message)),
      Effect.withSpan("GpxHttp.read")
    )
)

/** A `Content-Disposition` that makes any text a harmless download name (RFC 6266). */
export const attachment = (filename: string): string => {
  const harmless = filename.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}/\\]/gu, "_").replace(/^[.\s]+/, "")
  const characters = Array.from(harmless === "" ? "download.gpx" : harmless)
  const name = (characters.length > 120 ? [...characters.slice(0, 110), ...characters.slice(-10)] : characters).join("")
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (it) => `%${it.charCodeAt(0).toString(16).toUpperCase()}`)
  return `attachment; filename="${name.replace(/[^ -~]|["%;]/gu, "_")}"; filename*=UTF-8''${encoded}`
}

/** How to answer. */
export interface ResponseOptions extends Writer.Options {
  /** The name to save it under. Without one, the response is not marked as a download. */
  readonly filename?: string | undefined
}

const respond = <E>(body: Stream.Stream<Uint8Array, E>, options: ResponseOptions = {}): HttpServerResponse => {
  // Once the status is sent, a bad option could only break the connection.
  checkWriteOptions(options)
  const { filename } = options
  return streamResponse(Stream.withSpan(body, "GpxHttp.response"), {
    contentType: mediaType,
    headers: {
      "x-content-type-options": "nosniff",
      ...(filename !== undefined && { "content-disposition": attachment(filename) })
    }
  })
}

/** A response that writes a document while it is sent. */
export const response: WithOptions<Gpx, ResponseOptions, HttpServerResponse> = withOptions(
  DOCUMENT,
  (gpx: Gpx, options?: ResponseOptions) => respond(Writer.write(gpx, options), options)
)

/** A response that writes events while it is sent. An error after the first byte can only break the connection. */
export const eventsResponse: WithOptions<Stream.Stream<GpxEvent, unknown>, ResponseOptions, HttpServerResponse> = dual(
  startsWithStream,
  (events: Stream.Stream<GpxEvent, unknown>, options?: ResponseOptions) =>
    respond(Writer.encode(events, options), options)
)

const bodyErrors = apiErrors(
  withStatus(400, Errors.InvalidXml),
  withStatus(400, Errors.NotGpx),
  withStatus(400, Errors.IoError),
  withStatus(413, Errors.LimitExceeded),
  withStatus(422, Errors.InvalidCoordinate),
  withStatus(422, Errors.InvalidValue),
  withStatus(422, Errors.MissingAttribute),
  withStatus(422, Errors.UnexpectedElement),
  withStatus(422, Errors.ValidationError)
)

/**
 * The errors of an `HttpApi` that reads bodies: 400 for what is not GPX or not whole, 413 past a limit, 422 for bad
 * content.
 */
export const BodyError: ApiErrors<BodyError, Extract<Errors.Encoded, Pick<BodyError, "_tag">>> = bodyErrors
