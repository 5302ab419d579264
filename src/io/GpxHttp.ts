/** GPX over HTTP with @effect/platform: request bodies and client responses in, streamed responses out. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Either from "#runtime/Either"
import { apiErrors, type ApiErrors, type HttpServerResponse, streamResponse, withStatus } from "#runtime/http"
import { fromPull, toPull } from "#runtime/streams"
import { uploadLimits, WRITE_OPTIONS } from "../codec/internal/options.js"
import * as Parser from "../codec/Parser.js"
import { checkWriteOptions } from "../codec/write/elements.js"
import * as Writer from "../codec/Writer.js"
import * as Export from "../formats/Export.js"
import { EXPORT_OPTIONS } from "../formats/exportOptions.js"
import { LazyImport } from "../formats/import/lazy.js"
import { type Format, IMPORT_OPTIONS, type ImportOptions, type PlainImportOptions } from "../formats/import/options.js"
import type { Gpx } from "../model/Gpx.js"
import * as Errors from "../model/GpxError.js"
import type { GpxEvent } from "../model/GpxEvent.js"
import { attempt, checkOptional, zeroOrMore } from "../model/internal/arguments.js"
import { DOCUMENT, having, STREAM, type WithOptions, withOptions } from "../model/internal/dual.js"
import { usableEncoding } from "../text/decoder.js"
import {
  type Body,
  type BodyError as AnyBodyError,
  bodyOf,
  type BodyOptions,
  explained,
  type Message
} from "./internal/body.js"
import { type FormOptions, parameterOf } from "./internal/form.js"

export type { BodyOptions, Message }

/** The media type of GPX. */
export const mediaType = "application/gpx+xml"

/** How to read a body. The options that only `Import` has count only if it is the `reader`. */
export interface ReadOptions extends PlainImportOptions, BodyOptions {
  /** `Import` takes every format. The default is `Parser`, which takes GPX alone. */
  readonly reader?: Pick<typeof Parser, "events" | "parse"> | undefined
}

/** What reading a body can fail with. */
export type BodyError = AnyBodyError

const MESSAGE = having("an HTTP request or response", "stream")
const BODY_OPTIONS = { maxBytes: true, field: true } as const
const READ_OPTIONS = { ...IMPORT_OPTIONS, ...BODY_OPTIONS, reader: true } as const

/**
 * The bytes of a body, or of the file in it if it is a form. A broken connection gives `IoError`. A request that is
 * left early can still be answered.
 */
export const bytes: WithOptions<Message, BodyOptions, Body> = withOptions(
  MESSAGE,
  BODY_OPTIONS,
  (message: Message, options: BodyOptions = {}) =>
    Stream.mapError(bodyOf(message, options, { onFile: () => {} }), explained(message)),
  Stream.fail
)

/** The bytes, and the options with the charset that comes with them. A form tells that only as it is read. */
const opened = (
  message: Message,
  options: ReadOptions,
  { fields, onFile }: Partial<FormOptions> = {}
): Effect.Effect<readonly [Body, ReadOptions], Errors.InvalidValue> =>
  Effect.suspend(() => {
    const withCharset = { ...options }
    const hear: FormOptions["onFile"] = (type, filename) => {
      withCharset.encoding = options.encoding ?? usableEncoding(parameterOf(type, "charset") ?? "")
      onFile?.(type, filename)
    }
    return Either.toEffect(attempt(() => [bodyOf(message, options, { fields, onFile: hear }), withCharset] as const))
  })

/**
 * The events of a body, in flat memory. A byte-order mark decides its encoding, then its charset, then its declaration.
 */
export const events: WithOptions<Message, ReadOptions, Stream.Stream<GpxEvent, BodyError>> = withOptions(
  MESSAGE,
  READ_OPTIONS,
  (message: Message, options: ReadOptions = {}) =>
    Stream.unwrap(Effect.map(opened(message, options), (it) => (options.reader?.events ?? Parser.events)(...it))).pipe(
      Stream.mapError(explained(message)),
      Stream.withSpan("GpxHttp.events")
    ),
  Stream.fail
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
  MESSAGE,
  READ_OPTIONS,
  (message: Message, options: ReadOptions = {}) =>
    Effect.flatMap(opened(message, options), (it) => (options.reader?.parse ?? Parser.parse)(...it)).pipe(
      Effect.mapError(explained(message)),
      Effect.withSpan("GpxHttp.read")
    ),
  Effect.fail
)

/** How to read an upload. Unless these say otherwise, it may be in any format, and is held to `uploadLimits`. */
export interface UploadOptions extends ReadOptions {
  /** The most bytes of all the text fields of a form together, with their headers. The default is 65,536. */
  readonly maxFieldBytes?: number | undefined
}

/** A file that was uploaded, and what came with it. */
export interface Upload {
  readonly gpx: Gpx
  /** The format that the file was in. */
  readonly format: Format
  /** The client's name for the file, without folders. It is a stranger's text, and no safe path. */
  readonly filename: string | undefined
  /** The text fields of the form, from before and after the file. Of several with one name, the last counts. */
  readonly fields: Readonly<Record<string, string>>
}

const uploaded = (request: Message, options: UploadOptions = {}): Effect.Effect<Upload, BodyError> => {
  const maxBytes = checkOptional("maxFieldBytes", options.maxFieldBytes, zeroOrMore) ?? 65_536
  const limits = { ...uploadLimits, ...options.limits }
  return Effect.gen(function* () {
    const found: { format: Format; filename?: string | undefined } = { format: "gpx" }
    const fields = new Map<string, string>()
    const onFormat: ImportOptions["onFormat"] = (format) => {
      if (format !== "zip") found.format = format
      options.onFormat?.(format)
    }
    const [body, reading] = yield* opened(
      request,
      { ...options, limits, onFormat, maxBytes: options.maxBytes ?? limits.documentBytes },
      {
        fields: { maxBytes, add: (name, text) => fields.set(name, text) },
        onFile: (_, name) => (found.filename = name)
      }
    )
    // A reader may stop before the end of the file, and the fields after it are still wanted.
    let hasEnded = false
    const pull = Effect.tap(yield* toPull(body), (chunks) => Effect.sync(() => (hasEnded = chunks === undefined)))
    const gpx = yield* (options.reader ?? LazyImport).parse(fromPull(Effect.succeed(pull)), reading)
    while (!hasEnded) yield* pull
    return { gpx, format: found.format, filename: found.filename, fields: Object.fromEntries(fields) }
  }).pipe(Effect.scoped, Effect.mapError(explained(request)), Effect.withSpan("GpxHttp.upload"))
}

/**
 * The document in a request from a stranger, with the name of its file and the other fields of its form.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Gpx, GpxHttp } from "effect-gpx"
 * import { HttpServerRequest } from "@effect/platform"
 *
 * export const route = HttpServerRequest.HttpServerRequest.pipe(
 *   Effect.flatMap(GpxHttp.upload()),
 *   Effect.map(({ fields, gpx }) => GpxHttp.response(Gpx.withName(gpx, fields.title ?? "Untitled")))
 * )
 * ```
 */
export const upload: WithOptions<Message, UploadOptions, Effect.Effect<Upload, BodyError>> = withOptions(
  MESSAGE,
  { ...READ_OPTIONS, maxFieldBytes: true },
  uploaded,
  Effect.fail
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

const RESPONSE_OPTIONS = { ...WRITE_OPTIONS, filename: true } as const

const respond = <E>(
  body: Stream.Stream<Uint8Array, E>,
  options: ResponseOptions = {},
  format: Export.Format = "gpx"
): HttpServerResponse => {
  // Once the status is sent, a bad option could only break the connection.
  checkWriteOptions(options)
  const { filename } = options
  return streamResponse(Stream.withSpan(body, "GpxHttp.response"), {
    contentType: Export.mediaType(format),
    headers: {
      "x-content-type-options": "nosniff",
      ...(filename !== undefined && { "content-disposition": attachment(filename) })
    }
  })
}

/**
 * A response that writes a document while it is sent, as GPX or in the `format` that is given. A document that the
 * format cannot take, such as a course with no line, can only break the connection.
 */
export const response: WithOptions<Gpx, ResponseOptions & Export.Options, HttpServerResponse> = withOptions(
  DOCUMENT,
  { ...EXPORT_OPTIONS, filename: true },
  (gpx: Gpx, options?: ResponseOptions & Export.Options) =>
    respond(Export.write(gpx, options), options, options?.format)
)

/** A response that writes events while it is sent. An error after the first byte can only break the connection. */
export const eventsResponse: WithOptions<
  Stream.Stream<GpxEvent, unknown>,
  ResponseOptions,
  HttpServerResponse
> = withOptions(STREAM, RESPONSE_OPTIONS, (events: Stream.Stream<GpxEvent, unknown>, options?: ResponseOptions) =>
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
