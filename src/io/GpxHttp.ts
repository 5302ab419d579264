/** GPX over HTTP with @effect/platform: request bodies and client responses in, streamed responses out. */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Stream from "effect/Stream"
import { type HttpServerResponse, isServerRequest, streamResponse, withStatus } from "#runtime/http"
import * as Schema from "#runtime/Schema"
import { startsWithStream } from "#runtime/streams"
import * as Parser from "../codec/Parser.js"
import * as Writer from "../codec/Writer.js"
import { errorFields } from "../issues/fault.js"
import type { Gpx } from "../model/Gpx.js"
import * as Errors from "../model/GpxError.js"
import type { GpxEvent } from "../model/GpxEvent.js"
import { type WithOptions, withOptions } from "../runtime/dual.js"
import { lingering } from "./internal/linger.js"

/** The media type of GPX. */
export const mediaType = "application/gpx+xml"

/** An `HttpServerRequest` or an `HttpClientResponse`. A response's status is not looked at. */
export interface Message {
  readonly stream: Stream.Stream<Uint8Array, { readonly message: string }>
}

/** A bound on a body. */
export interface BodyOptions {
  /** The most bytes to take, as they come over the wire. By default there is no such limit. */
  readonly maxBytes?: number | undefined
}

/** How to read a body. */
export interface ReadOptions extends Parser.Options, BodyOptions {}

/** What reading a body can fail with. */
export type BodyError = Errors.ReadError | Errors.IoError

/** The bytes of a body. A broken connection gives `IoError`. A request that is left early can still be answered. */
export const bytes: WithOptions<
  Message,
  BodyOptions,
  Stream.Stream<Uint8Array, Errors.IoError | Errors.LimitExceeded>
> = withOptions("stream", (message: Message, { maxBytes: maximum = Infinity }: BodyOptions = {}) =>
  Stream.suspend(() => {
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
)

/** `Parser.events` of a body, in flat memory. */
export const events: WithOptions<Message, ReadOptions, Stream.Stream<GpxEvent, BodyError>> = withOptions(
  "stream",
  (message: Message, options?: ReadOptions) =>
    Stream.withSpan(Parser.events(bytes(message, options), options), "GpxHttp.events")
)

/** `Parser.parse` of a body. */
export const read: WithOptions<Message, ReadOptions, Effect.Effect<Gpx, BodyError>> = withOptions(
  "stream",
  (message: Message, options?: ReadOptions) =>
    Effect.withSpan(Parser.parse(bytes(message, options), options), "GpxHttp.read")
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

const respond = <E>(body: Stream.Stream<Uint8Array, E>, { filename }: ResponseOptions = {}): HttpServerResponse =>
  streamResponse(Stream.withSpan(body, "GpxHttp.response"), {
    contentType: mediaType,
    headers: {
      "x-content-type-options": "nosniff",
      ...(filename !== undefined && { "content-disposition": attachment(filename) })
    }
  })

/** A response that writes a document while it is sent. */
export const response: WithOptions<Gpx, ResponseOptions, HttpServerResponse> = withOptions(
  "tracks",
  (gpx: Gpx, options?: ResponseOptions) => respond(Writer.write(gpx, options), options)
)

/** A response that writes events while it is sent. An error after the first byte can only break the connection. */
export const eventsResponse: WithOptions<Stream.Stream<GpxEvent, unknown>, ResponseOptions, HttpServerResponse> = dual(
  startsWithStream,
  (events: Stream.Stream<GpxEvent, unknown>, options?: ResponseOptions) =>
    respond(Writer.encode(events, options), options)
)

const bodyErrors = Schema.Union(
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

/** For `addError` in an `HttpApi`: 400 for what is not GPX or not whole, 413 past a limit, 422 for bad content. */
export const BodyError: Schema.Schema<BodyError, typeof bodyErrors.Encoded> = bodyErrors
