/** The events of a read as a stream, and the three forms in which callers get them. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { foldSink, mapBatches, tapBatches, transduce } from "#runtime/streams"
import { checkingOptions } from "../../issues/thrown.js"
import { notify, withWarnings } from "../../issues/warnings.js"
import type { Gpx } from "../../model/Gpx.js"
import type { ReadError } from "../../model/GpxError.js"
import { DocumentBuilder, type GpxEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { type Service, Tokenizer } from "../../xml/Tokenizer.js"
import type { Purpose, ReadOptions } from "../internal/options.js"
import { byteIntake } from "./byteIntake.js"
import { gpxReader } from "./gpx.js"
import { type Intake, type Reader, ReadMachine, textIntake } from "./reader.js"

/** Bytes, or one whole string. */
export type Source<E, R> = Stream.Stream<Uint8Array | string, E, R>

/** Runs the input through a reader that is made anew for each run. */
export const readWith = <I, E, R>(
  input: Stream.Stream<I, E, R>,
  intakeOf: (reader: Reader) => Intake<I>,
  make: (tokenizer: Service) => Reader
): Stream.Stream<GpxEvent, E | ReadError, R> =>
  Stream.unwrap(
    Effect.map(Tokenizer, (tokenizer) =>
      transduce(input, () => checkingOptions(() => new ReadMachine(make(tokenizer), intakeOf)))
    )
  )

export const readGpx = <E, R>(
  input: Source<E, R>,
  options: ReadOptions,
  purpose: Purpose
): Stream.Stream<GpxEvent, E | ReadError, R> =>
  readWith(input, byteIntake, (tokenizer) => gpxReader(options, purpose, tokenizer))

export const readGpxText = (input: Stream.Stream<string>, options: ReadOptions): Stream.Stream<GpxEvent, ReadError> =>
  readWith(input, textIntake, (tokenizer) => gpxReader(options, "document", tokenizer))

const issuesIn = (events: ReadonlyArray<GpxEvent>): Array<Issue> => {
  const issues: Array<Issue> = []
  for (const event of events) if (event._tag === "Warning") issues.push(event.issue)
  return issues
}

/** Keeps what `pick` gives for each batch, and hands the warnings to the caller. */
const select = <A, E, R>(
  events: Stream.Stream<GpxEvent, E, R>,
  options: ReadOptions,
  pick: (batch: ReadonlyArray<GpxEvent>) => ReadonlyArray<A>
): Stream.Stream<A, E, R> =>
  withWarnings(options, (warn) =>
    mapBatches(events, (batch) => {
      for (const issue of issuesIn(batch)) warn(issue)
      return pick(batch)
    })
  )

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
  select(events, options, (batch) => batch.filter((event) => event._tag === "TrackPoint").map(({ point }) => point))

export const asDocument = <E, R>(
  events: Stream.Stream<GpxEvent, E, R>,
  options: ReadOptions
): Effect.Effect<Gpx, E, R> =>
  Stream.run(
    select(events, options, (batch) => batch),
    foldSink(() => new DocumentBuilder())
  )
