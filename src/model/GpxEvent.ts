/** A document as a stream of small events, which is what the parser gives and the writer takes. */
import type * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import * as Schema from "#runtime/Schema"
import { foldSink, fromBatches } from "#runtime/streams"
import { inBatches } from "../runtime/machine.js"
import { Extension } from "./Extension.js"
import type { Gpx } from "./Gpx.js"
import { Header } from "./internal/commonFields.js"
import * as Events from "./internal/events.js"
import { reorder } from "./internal/reorder.js"
import { Root } from "./internal/root.js"
import { Issue } from "./Issue.js"
import { Metadata } from "./Metadata.js"
import { Waypoint } from "./Waypoint.js"

export type { PointEvent } from "./internal/events.js"

/** One step through a document. Events are plain objects, such as `{ _tag: "TrackPoint", point }`. */
export type GpxEvent = Events.GpxEvent

const union = Schema.Union(
  Schema.TaggedStruct("Document", { root: Root }),
  Schema.TaggedStruct("Metadata", { metadata: Metadata }),
  Schema.TaggedStruct("Waypoint", { point: Waypoint }),
  Schema.TaggedStruct("Route", { header: Header }),
  Schema.TaggedStruct("RoutePoint", { point: Waypoint }),
  Schema.TaggedStruct("RouteUpdate", { header: Header }),
  Schema.TaggedStruct("Track", { header: Header }),
  Schema.TaggedStruct("Segment", {}),
  Schema.TaggedStruct("TrackPoint", { point: Waypoint }),
  Schema.TaggedStruct("SegmentExtensions", { extensions: Schema.Array(Extension) }),
  Schema.TaggedStruct("TrackUpdate", { header: Header }),
  Schema.TaggedStruct("DocumentExtensions", { extensions: Schema.Array(Extension) }),
  Schema.TaggedStruct("Warning", { issue: Issue })
)

/** The JSON encoding of an event. */
export type Encoded = typeof union.Encoded

/** The schema of an event. */
export const GpxEvent: Schema.Schema<GpxEvent, Encoded> = Schema.labelled(union, {
  identifier: "GpxEvent",
  description: "One step through a GPX document"
})

/** Whether an event carries a waypoint, a route point or a track point. */
export const isPoint = (self: GpxEvent): self is Events.PointEvent => "point" in self

/**
 * The events of a document, in the order in which GPX writes them.
 *
 * @example
 * ```ts
 * import { Effect, Stream } from "effect"
 * import { GpxEvent } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const points = Stream.filter(GpxEvent.fromGpx(await readFile("ride.gpx")), GpxEvent.isPoint)
 * console.log(Effect.runSync(Stream.runCount(points))) // => 423
 * ```
 */
export const fromGpx = (gpx: Gpx): Stream.Stream<GpxEvent> => fromBatches(() => inBatches(Events.eventsOf(gpx)))

/** Collects events, in any order, into a document. Warnings are passed over. */
export const toGpx: Sink.Sink<Gpx, GpxEvent> = foldSink(() => new Events.DocumentBuilder())

/**
 * Puts the events of an untidy file in the order that the writer needs, without holding its points. It runs the
 * stream up to four times, so the source must give the same events each time, as a file does. Warnings come first.
 */
export const inSchemaOrder = <E, R>(self: Stream.Stream<GpxEvent, E, R>): Stream.Stream<GpxEvent, E, R> =>
  Stream.suspend(() => reorder(self))
