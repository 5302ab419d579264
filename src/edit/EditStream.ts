/**
 * The point-wise edits, on a stream of events. Bounds are written before the points that they are of, so an edit
 * that can move or drop points takes them out.
 */
import { dual } from "effect/Function"
import * as Stream from "effect/Stream"
import * as Either from "#runtime/Either"
import { mapBatches, transduce } from "#runtime/streams"
import type { InvalidValue } from "../model/GpxError.js"
import { type GpxEvent, isPoint } from "../model/GpxEvent.js"
import { attempt, type DurationInput } from "../model/internal/arguments.js"
import { OBJECT, STREAM, checkingArguments } from "../model/internal/dual.js"
import { without } from "../model/internal/updates.js"
import type { Waypoint } from "../model/Waypoint.js"
import { type Shift, shifting } from "./internal/time.js"
import type { PointKind } from "./internal/traverse.js"

type Events<E, R> = Stream.Stream<GpxEvent, E, R>

/** An edit of a stream that also works in `pipe`. */
export interface StreamEdit<Argument> {
  (argument: Argument): <E, R>(events: Events<E, R>) => Events<E, R>
  <E, R>(events: Events<E, R>, argument: Argument): Events<E, R>
}

/** A function of a point and of where it stands. */
export type OnPoint<Result> = (point: Waypoint, kind: PointKind) => Result

/** Replaces every point, of every kind, by any number. */
export const flatMapPoints: StreamEdit<OnPoint<ReadonlyArray<Waypoint>>> = dual(
  2,
  checkingArguments([STREAM], Stream.fail, <E, R>(events: Events<E, R>, f: OnPoint<ReadonlyArray<Waypoint>>) =>
    mapBatches(events, (batch) =>
      batch.flatMap<GpxEvent>((event) => {
        if (isPoint(event)) return f(event.point, event._tag).map((point) => ({ _tag: event._tag, point }))
        return event._tag === "Metadata" ? { ...event, metadata: without(event.metadata, "bounds") } : event
      })
    )
  )
)

/** Changes every point, of every kind. */
export const mapPoints: StreamEdit<OnPoint<Waypoint>> = dual(2, <E, R>(events: Events<E, R>, f: OnPoint<Waypoint>) =>
  flatMapPoints(events, (point, kind) => [f(point, kind)])
)

/**
 * Keeps the points, of every kind, that pass.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { EditStream, GpxFile } from "effect-gpx"
 * import { layer } from "effect-gpx/node"
 *
 * const high = EditStream.filterPoints(GpxFile.events("ride.gpx"), ({ ele = 0 }) => ele > 800)
 * await Effect.runPromise(Effect.provide(GpxFile.writeEvents("high.gpx", high), layer))
 * ```
 */
export const filterPoints: StreamEdit<OnPoint<boolean>> = dual(2, <E, R>(events: Events<E, R>, f: OnPoint<boolean>) =>
  flatMapPoints(events, (point, kind) => (f(point, kind) ? [point] : []))
)

/** Like `Edit.shiftTimes`. Bounds stay. */
export const shiftTimes: StreamEdit<Shift<DurationInput>> = dual<
  StreamEdit<Shift<DurationInput>>,
  <E, R>(events: Events<E, R>, shift: Shift<DurationInput>) => Events<E | InvalidValue, R>
>(
  2,
  checkingArguments([STREAM, OBJECT], Stream.fail, <E, R>(events: Events<E, R>, shift: Shift<DurationInput>) => {
    const shifted = shifting(shift)
    const change = (event: GpxEvent): GpxEvent => {
      if (isPoint(event)) return { _tag: event._tag, point: shifted(event.point, event._tag) }
      if ("header" in event)
        return { ...event, header: shifted(event.header, event._tag.startsWith("Route") ? "RoutePoint" : "TrackPoint") }
      if ("extensions" in event) return shifted(event, event._tag === "SegmentExtensions" ? "TrackPoint" : "Document")
      return event._tag === "Metadata" ? { ...event, metadata: shifted(event.metadata, "Metadata") } : event
    }
    // A time that would leave the calendar is found only as it passes.
    return transduce(events, () => ({
      *write(batch) {
        const changed = attempt(() => batch.map(change))
        yield Either.getOrElse(changed, () => [])
        return Either.match(changed, { onLeft: (error) => error, onRight: () => undefined })
      },
      *end() {
        yield []
        return undefined
      }
    }))
  })
)
