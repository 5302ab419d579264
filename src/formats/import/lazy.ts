/** Like `Import`, for programs that mostly read GPX. The importers are loaded only when the input is something else. */
import * as Effect from "effect/Effect"
import type * as Stream from "effect/Stream"
import { asDocument, asEvents, asPoints, type Source } from "../../codec/read/streams.js"
import type { Gpx } from "../../model/Gpx.js"
import type { ReadError } from "../../model/GpxError.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { readAnyWith } from "./dispatch.js"
import type { ImportOptions } from "./options.js"

const read = readAnyWith(Effect.promise(async () => (await import("./foreign.js")).readForeign))

export const parseAny = <E, R>(input: Source<E, R>, options: ImportOptions): Effect.Effect<Gpx, E | ReadError, R> =>
  asDocument(read(input, options, "document"), options)

export const eventsOfAny = <E, R>(
  input: Source<E, R>,
  options: ImportOptions
): Stream.Stream<GpxEvent, E | ReadError, R> => asEvents(read(input, options, "stream"), options)

export const pointsOfAny = <E, R>(
  input: Source<E, R>,
  options: ImportOptions
): Stream.Stream<Waypoint, E | ReadError, R> => asPoints(read(input, options, "stream"), options)
