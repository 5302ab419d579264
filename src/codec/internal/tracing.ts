/** The spans of reading and writing, which tell how much went through. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Span } from "effect/Tracer"
import { mapBatches } from "#runtime/streams"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"

/** Counts what passes in one run. */
export class Meter {
  format = "gpx"
  private bytes = 0
  private points = 0
  private warnings = 0

  /** Text that is already decoded counts by its characters. */
  countBytes<A extends { readonly length: number }, E, R>(stream: Stream.Stream<A, E, R>): Stream.Stream<A, E, R> {
    return mapBatches(stream, (chunks) => {
      for (const { length } of chunks) this.bytes += length
      return chunks
    })
  }

  /** A writer hands on the warnings among its events as its own, and so counts only their points. */
  countEvents<E, R>(stream: Stream.Stream<GpxEvent, E, R>, what?: "points"): Stream.Stream<GpxEvent, E, R> {
    return mapBatches(stream, (events) => {
      for (const event of events) {
        if (event._tag === "TrackPoint" || "point" in event) this.points++
        else if (event._tag === "Warning" && what === undefined) this.countWarning(event.issue)
      }
      return events
    })
  }

  countWarning({ count = 1 }: Issue): void {
    this.warnings += count
  }

  annotate(span: Span): Effect.Effect<void> {
    return Effect.sync(() => {
      for (const name of ["format", "bytes", "points", "warnings"] as const) span.attribute(`gpx.${name}`, this[name])
    })
  }
}

/** Runs some work with a new meter, and with the effect that puts its counts on the current span. */
const metered = <A, E, R>(
  run: (meter: Meter, annotate: Effect.Effect<void>) => Effect.Effect<A, E, R>
): Effect.Effect<A, E, R> =>
  Effect.matchEffect(Effect.currentSpan, {
    onFailure: () => run(new Meter(), Effect.void),
    onSuccess: (span) => {
      const meter = new Meter()
      return run(meter, meter.annotate(span))
    }
  })

const SPAN = { captureStackTrace: false }

export const tracedEffect = <A, E, R>(
  name: string,
  work: (meter: Meter) => Effect.Effect<A, E, R>
): Effect.Effect<A, E, R> =>
  Effect.withSpan(
    metered((meter, annotate) => Effect.ensuring(work(meter), annotate)),
    name,
    SPAN
  )

export const tracedStream = <A, E, R>(
  name: string,
  work: (meter: Meter) => Stream.Stream<A, E, R>
): Stream.Stream<A, E, R> =>
  Stream.withSpan(
    Stream.unwrap(metered((meter, annotate) => Effect.succeed(Stream.ensuring(work(meter), annotate)))),
    name,
    SPAN
  )
