/** The events of a read as a stream, and the three forms in which callers get them. */
import type * as Effect from "effect/Effect"
import type * as Stream from "effect/Stream"
import { foldStream, mapBatches, streamWith, tapBatches, transduce } from "#runtime/streams"
import { checkingOptions } from "../../issues/thrown.js"
import { notify, withWarnings } from "../../issues/warnings.js"
import type { Gpx } from "../../model/Gpx.js"
import type { ReadError } from "../../model/GpxError.js"
import { DocumentBuilder, type GpxEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { type Service, Tokenizer } from "../../xml/Tokenizer.js"
import type { Purpose, ReadOptions } from "../internal/options.js"
import { gpxReader } from "./gpx.js"
import type { Reader } from "./reader.js"

/** Bytes, or one whole string. */
export type Source<E, R> = Stream.Stream<Uint8Array | string, E, R>

/** Runs the input through a reader that is made anew for each run. */
export const readWith = <E, R>(
  input: Source<E, R>,
  make: (tokenizer: Service) => Reader
): Stream.Stream<GpxEvent, E | ReadError, R> =>
  streamWith(Tokenizer, (tokenizer) => transduce(input, () => checkingOptions(() => make(tokenizer))))

export const readGpx = <E, R>(
  input: Source<E, R>,
  options: ReadOptions,
  purpose: Purpose
): Stream.Stream<GpxEvent, E | ReadError, R> => readWith(input, (tokenizer) => gpxReader(options, purpose, tokenizer))

/** Keeps what `pick` gives for each event, and hands the warnings to the caller. */
const select = <A, E, R>(
  events: Stream.Stream<GpxEvent, E, R>,
  options: ReadOptions,
  pick: (event: GpxEvent) => A | undefined
): Stream.Stream<A, E, R> =>
  withWarnings(options, (warn) =>
    mapBatches(events, (batch) => {
      const picked: Array<A> = []
      for (const event of batch) {
        if (event._tag === "Warning") warn(event.issue)
        const value = pick(event)
        if (value !== undefined) picked.push(value)
      }
      return picked
    })
  )

const issuesIn = (events: ReadonlyArray<GpxEvent>): Array<Issue> =>
  events.flatMap((event) => (event._tag === "Warning" ? event.issue : []))

/** Warnings stay among the events, so nothing is logged. */
export const asEvents = <E, R>(
  events: Stream.Stream<GpxEvent, E, R>,
  { onWarning }: ReadOptions
): Stream.Stream<GpxEvent, E, R> =>
  onWarning === undefined ? events : tapBatches(events, (batch) => notify(issuesIn(batch), onWarning))

export const asPoints = <E, R>(
  events: Stream.Stream<GpxEvent, E, R>,
  options: ReadOptions
): Stream.Stream<Waypoint, E, R> =>
  select(events, options, (event) => (event._tag === "TrackPoint" ? event.point : undefined))

export const asDocument = <E, R>(
  events: Stream.Stream<GpxEvent, E, R>,
  options: ReadOptions
): Effect.Effect<Gpx, E, R> =>
  foldStream(
    select(events, options, (event) => event),
    () => new DocumentBuilder()
  )
