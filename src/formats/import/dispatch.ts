/** Sends the input to the reader of its format. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import * as Either from "#runtime/Either"
import { fromPull, scopedStream, toPull } from "#runtime/streams"
import type { Purpose } from "../../codec/internal/options.js"
import { type Meter, tracedEffect, tracedStream } from "../../codec/internal/tracing.js"
import { notGpx, type Sniffed, Sniffer } from "../../codec/read/sniff.js"
import { asDocument, asEvents, asPoints, readGpx, type Source } from "../../codec/read/streams.js"
import type { Gpx } from "../../model/Gpx.js"
import { NotGpx, type ReadError } from "../../model/GpxError.js"
import { attempt } from "../../model/internal/arguments.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { checkImportOptions, type ImportOptions } from "./options.js"

/** Reads input in any format. */
export type ReadAny = <E, R>(
  input: Source<E, R>,
  options: ImportOptions,
  purpose: Purpose
) => Stream.Stream<GpxEvent, E | ReadError, R>

/** Reads input that is known not to be GPX. */
export type ReadForeign = (format: Exclude<Sniffed, "gpx" | "unknown">) => ReadAny

/** The format of the input, and all of the input again. */
const peek = <E, R>(input: Source<E, R>): Effect.Effect<readonly [Sniffed, Source<E, R>], E, R | Scope.Scope> =>
  Effect.gen(function* () {
    const pull = yield* toPull(input)
    const sniffer = new Sniffer()
    const seen: Array<Uint8Array | string> = []
    for (let chunks = yield* pull; chunks !== undefined; chunks = yield* pull) {
      let format: Sniffed | undefined
      for (const chunk of chunks) {
        format ??= sniffer.see(chunk)
        // A source may fill the same buffer again when it is next pulled.
        seen.push(format === undefined && typeof chunk !== "string" ? Uint8Array.from(chunk) : chunk)
      }
      if (format !== undefined)
        return [format, Stream.concat(Stream.fromIterable(seen), fromPull(Effect.succeed(pull)))]
    }
    return [sniffer.see(undefined) ?? "unknown", Stream.fromIterable(seen)]
  })

const NO_OTHER_FORMAT = "Nor is it FIT, TCX, KML, GeoJSON or CSV."

/** `load` is run only for input that is not GPX. */
export const readAnyWith =
  (load: Effect.Effect<ReadForeign>, onFormat?: (format: string) => void): ReadAny =>
  (input, options, purpose) =>
    scopedStream(
      Effect.gen(function* () {
        yield* Either.toEffect(attempt(() => checkImportOptions(options)))
        const [sniffed, all] = yield* peek(input)
        const format = sniffed === "zip" ? sniffed : (options.format ?? sniffed)
        onFormat?.(format)
        if (format !== "unknown") options.onFormat?.(format)
        if (format !== "gpx" && format !== "unknown") return (yield* load)(format)(all, options, purpose)
        return Stream.mapError(readGpx(all, options, purpose), (error) =>
          error instanceof NotGpx && format === "unknown" ? notGpx(error.seems, NO_OTHER_FORMAT) : error
        )
      })
    )

/** The three forms in which callers get what is read, each with its span. */
export interface AnyReader {
  readonly parse: <E, R>(input: Source<E, R>, options?: ImportOptions) => Effect.Effect<Gpx, E | ReadError, R>
  readonly events: <E, R>(input: Source<E, R>, options?: ImportOptions) => Stream.Stream<GpxEvent, E | ReadError, R>
  readonly points: <E, R>(input: Source<E, R>, options?: ImportOptions) => Stream.Stream<Waypoint, E | ReadError, R>
}

export const anyReader = (load: Effect.Effect<ReadForeign>): AnyReader => {
  const read = <E, R>(meter: Meter, input: Source<E, R>, options: ImportOptions, purpose: Purpose) =>
    meter.countEvents(readAnyWith(load, (format) => (meter.format = format))(meter.countBytes(input), options, purpose))
  return {
    parse: (input, options = {}) =>
      tracedEffect("Import.parse", (meter) => asDocument(read(meter, input, options, "document"), options)),
    events: (input, options = {}) =>
      tracedStream("Import.events", (meter) => asEvents(read(meter, input, options, "stream"), options)),
    points: (input, options = {}) =>
      tracedStream("Import.points", (meter) => asPoints(read(meter, input, options, "stream"), options))
  }
}
