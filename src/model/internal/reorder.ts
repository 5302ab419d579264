/** Puts events in GPX's order by running their stream once to index it, and once for each kind of part. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { foldSink, mapBatches } from "#runtime/streams"
import type { Header } from "./commonFields.js"
import type { GpxEvent } from "./events.js"

type Tag = GpxEvent["_tag"]

/** The events of each kind of part, led by the one that starts it. */
const PARTS: ReadonlyArray<ReadonlyArray<Tag>> = [
  ["Waypoint"],
  ["Route", "RoutePoint"],
  ["Track", "Segment", "TrackPoint", "SegmentExtensions"]
]

/** All that must be known before the first event can go out. */
class EventIndex {
  readonly seen = new Map<Tag, number>()
  readonly warnings: Array<GpxEvent> = []
  readonly closing: Array<GpxEvent> = []
  readonly latest = new Map<Tag, GpxEvent>()
  /** The late fields of routes and tracks, by keys such as `Track 2`. */
  readonly updates = new Map<string, Header>()

  add(event: GpxEvent): void {
    this.seen.set(event._tag, (this.seen.get(event._tag) ?? 0) + 1)
    if (event._tag === "Warning") this.warnings.push(event)
    else if (event._tag === "DocumentExtensions") this.closing.push(event)
    else if (event._tag === "Document" || event._tag === "Metadata") this.latest.set(event._tag, event)
    else if (event._tag === "RouteUpdate") this.updates.set(`Route ${this.seen.get("Route")}`, event.header)
    else if (event._tag === "TrackUpdate") this.updates.set(`Track ${this.seen.get("Track")}`, event.header)
  }

  result(): this {
    return this
  }
}

const replay = <E, R>(
  events: Stream.Stream<GpxEvent, E, R>,
  tags: ReadonlyArray<Tag>,
  updates: ReadonlyMap<string, Header>
): Stream.Stream<GpxEvent, E, R> =>
  Stream.suspend(() => {
    let count = 0
    const withLateFields = (event: GpxEvent): GpxEvent =>
      event._tag === "Route" || event._tag === "Track"
        ? { _tag: event._tag, header: updates.get(`${event._tag} ${++count}`) ?? event.header }
        : event
    return mapBatches(events, (batch) => batch.filter(({ _tag }) => tags.includes(_tag)).map(withLateFields))
  })

export const reorder = <E, R>(events: Stream.Stream<GpxEvent, E, R>): Stream.Stream<GpxEvent, E, R> =>
  Stream.run(
    events,
    foldSink(() => new EventIndex())
  ).pipe(
    Effect.map(({ closing, latest, seen, updates, warnings }) => {
      const opening = [latest.get("Document"), latest.get("Metadata")].filter((event) => event !== undefined)
      const present = PARTS.filter((tags) => tags.some((tag) => seen.has(tag)))
      return Stream.fromIterable([...warnings, ...opening]).pipe(
        Stream.concat(Stream.flatMap(Stream.fromIterable(present), (tags) => replay(events, tags, updates))),
        Stream.concat(Stream.fromIterable(closing))
      )
    }),
    Stream.unwrap
  )
