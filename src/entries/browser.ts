/** The services for a browser, and ways between streams and the browser's own files, responses and downloads. */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Layer from "effect/Layer"
import * as Stream from "effect/Stream"
import { browserLayer } from "#runtime/browser"
import type { Services } from "../io/GpxFile.js"

export { fromBlob, fromResponse } from "./sources.js"

/** The `FileSystem` and `Path` that `GpxFile` needs, on the origin's private storage. It needs a secure context. */
export const layer: Layer.Layer<Services> = browserLayer

/** Collects a stream in a `Blob` of this media type, which the browser may keep on disk. */
export const toBlob: {
  (type: string): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Effect.Effect<Blob, E, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, type: string): Effect.Effect<Blob, E, R>
} = dual(2, <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, type: string) =>
  Stream.map(bytes, (chunk) => new Blob([new Uint8Array(chunk)])).pipe(
    Stream.runCollect,
    Effect.map((parts) => new Blob([...parts], { type }))
  )
)

/** Browsers start a download some time after the click, and need its URL until then. */
const URL_LIFETIME = 60_000

/**
 * Saves a stream as a download with this name. Nothing is saved if the stream fails. It needs a page, not a worker.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Gpx, Writer } from "effect-gpx"
 * import { download } from "effect-gpx/browser"
 *
 * export const save = (gpx: Gpx.Gpx) => Effect.runPromise(download(Writer.write(gpx), "ride.gpx"))
 * ```
 */
export const download: {
  (filename: string): <E, R>(bytes: Stream.Stream<Uint8Array, E, R>) => Effect.Effect<void, E, R>
  <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, filename: string): Effect.Effect<void, E, R>
} = dual(2, <E, R>(bytes: Stream.Stream<Uint8Array, E, R>, filename: string) =>
  Effect.map(toBlob(bytes, "application/octet-stream"), (blob) => {
    const href = URL.createObjectURL(blob)
    Object.assign(document.createElement("a"), { href, download: filename }).click()
    setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME)
  })
)
