/** The web's own sources of bytes, as streams. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { fromPull } from "#runtime/streams"
import { IoError } from "../model/GpxError.js"

/** What was thrown, as an `IoError` whose reason is its name. */
const thrownError = (cause: unknown): IoError =>
  new IoError({
    message: `Cannot read the input: ${cause instanceof Error ? cause.message : String(cause)}`,
    reason: cause instanceof Error ? cause.name : "Unknown",
    cause
  })

/** The bytes of a web stream, which is cancelled if the reading stops early. */
export const fromReadable = (open: () => ReadableStream<Uint8Array>): Stream.Stream<Uint8Array, IoError> =>
  fromPull(
    Effect.gen(function* () {
      const reader = yield* Effect.acquireRelease(
        Effect.try({ try: () => open().getReader(), catch: thrownError }),
        // A stream that has failed rejects this as well, and its error is already on its way.
        (reader) => Effect.ignore(Effect.tryPromise(() => reader.cancel()))
      )
      const next = Effect.tryPromise({ try: () => reader.read(), catch: thrownError })
      return Effect.map(next, ({ value }) => value && [value])
    })
  )

/** The bytes of a `File` or `Blob`. The stream can be run more than once. */
export const fromBlob = (blob: Blob): Stream.Stream<Uint8Array, IoError> => fromReadable(() => blob.stream())

/** The bytes of a `fetch` response. It fails for a status outside 200 to 299. */
export const fromResponse = ({ body, ok, status, url }: Response): Stream.Stream<Uint8Array, IoError> => {
  if (ok) return body === null ? Stream.empty : fromReadable(() => body)
  const message = `Cannot read ${url === "" ? "the response" : url}: status ${status}`
  return Stream.fail(new IoError({ message, reason: status === 404 ? "NotFound" : "Status" }))
}

/** The bytes of an async iterable, which is closed if the reading stops early. */
export const fromIterable = (source: AsyncIterable<Uint8Array>): Stream.Stream<Uint8Array, IoError> =>
  fromReadable(() => {
    const iterator = source[Symbol.asyncIterator]()
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      const next = await iterator.next()
      if (next.done === true) controller.close()
      else controller.enqueue(next.value)
    }
    // This does not wait, because a source that has stalled would not answer until its next chunk.
    const cancel = (): void => void Promise.resolve(iterator.return?.()).catch(() => {})
    return new ReadableStream({ pull, cancel }, { highWaterMark: 0 })
  })
