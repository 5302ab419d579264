/** The events, and the plain synchronous ways between them and a document. */
import type { Extension } from "../Extension.js"
import type { Gpx } from "../Gpx.js"
import type { Issue } from "../Issue.js"
import type { Metadata } from "../Metadata.js"
import type { Waypoint } from "../Waypoint.js"
import type { Header } from "./commonFields.js"
import type { Root } from "./root.js"

/** The creator of documents that name none. */
export const DEFAULT_CREATOR = "effect-gpx"

/** An event that carries a point. A route or track point belongs to the last `Route` or `Segment` before it. */
export interface PointEvent {
  readonly _tag: "Waypoint" | "RoutePoint" | "TrackPoint"
  readonly point: Waypoint
}

/**
 * One step through a document. Parts have no end events: each lasts until the next of its kind.
 *
 * Only files that break GPX's order give `RouteUpdate`, `TrackUpdate` or a second `Metadata`. Each replaces the
 * fields of the last route, track or metadata.
 */
export type GpxEvent =
  | { readonly _tag: "Document"; readonly root: Root }
  | { readonly _tag: "Metadata"; readonly metadata: Metadata }
  | { readonly _tag: "Waypoint"; readonly point: Waypoint }
  | { readonly _tag: "Route"; readonly header: Header }
  | { readonly _tag: "RoutePoint"; readonly point: Waypoint }
  | { readonly _tag: "RouteUpdate"; readonly header: Header }
  | { readonly _tag: "Track"; readonly header: Header }
  | { readonly _tag: "Segment" }
  | { readonly _tag: "TrackPoint"; readonly point: Waypoint }
  | { readonly _tag: "SegmentExtensions"; readonly extensions: ReadonlyArray<Extension> }
  | { readonly _tag: "TrackUpdate"; readonly header: Header }
  | { readonly _tag: "DocumentExtensions"; readonly extensions: ReadonlyArray<Extension> }
  | { readonly _tag: "Warning"; readonly issue: Issue }

/** The events of a document, in the order in which GPX writes them. A list that plain JavaScript left out is empty. */
export function* eventsOf(gpx: Gpx): Generator<GpxEvent> {
  const { extensions, metadata, routes = [], tracks = [], waypoints = [], ...root } = gpx
  yield { _tag: "Document", root }
  if (metadata !== undefined) yield { _tag: "Metadata", metadata }
  for (const point of waypoints) yield { _tag: "Waypoint", point }
  for (const { points = [], ...header } of routes) {
    yield { _tag: "Route", header }
    for (const point of points) yield { _tag: "RoutePoint", point }
  }
  for (const { segments = [], ...header } of tracks) {
    yield { _tag: "Track", header }
    for (const { extensions, points = [] } of segments) {
      yield { _tag: "Segment" }
      for (const point of points) yield { _tag: "TrackPoint", point }
      if (extensions !== undefined) yield { _tag: "SegmentExtensions", extensions }
    }
  }
  if (extensions !== undefined) yield { _tag: "DocumentExtensions", extensions }
}

interface SegmentDraft {
  readonly points: Array<Waypoint>
  extensions?: ReadonlyArray<Extension>
}

/** Folds events, in any order, into a document. A point with no part to join starts one. */
export class DocumentBuilder {
  private root: Root = { version: "1.1", creator: DEFAULT_CREATOR }
  private readonly rest: { metadata?: Metadata; extensions?: ReadonlyArray<Extension> } = {}
  private readonly waypoints: Array<Waypoint> = []
  private readonly routes: Array<{ header: Header; readonly points: Array<Waypoint> }> = []
  private readonly tracks: Array<{ header: Header; readonly segments: Array<SegmentDraft> }> = []
  private segment: SegmentDraft | undefined

  add(event: GpxEvent): void {
    switch (event._tag) {
      case "TrackPoint":
        this.currentSegment().points.push(event.point)
        return
      case "Waypoint":
        this.waypoints.push(event.point)
        return
      case "RoutePoint":
        this.route().points.push(event.point)
        return
      case "Document":
        this.root = event.root
        return
      case "Metadata":
        this.rest.metadata = event.metadata
        return
      case "Route":
        this.routes.push({ header: event.header, points: [] })
        return
      case "RouteUpdate":
        this.route().header = event.header
        return
      case "Track":
        this.segment = undefined
        this.tracks.push({ header: event.header, segments: [] })
        return
      case "TrackUpdate":
        this.track().header = event.header
        return
      case "Segment":
        this.newSegment()
        return
      case "SegmentExtensions":
        return append(this.currentSegment(), event.extensions)
      case "DocumentExtensions":
        return append(this.rest, event.extensions)
      case "Warning":
        return
    }
  }

  result(): Gpx {
    return {
      ...this.root,
      ...this.rest,
      waypoints: this.waypoints,
      routes: this.routes.map(({ header, points }) => ({ ...header, points })),
      tracks: this.tracks.map(({ header, segments }) => ({ ...header, segments }))
    }
  }

  private route(): (typeof this.routes)[number] {
    return this.routes.at(-1) ?? pushed(this.routes, { header: {}, points: [] })
  }

  private track(): (typeof this.tracks)[number] {
    return this.tracks.at(-1) ?? pushed(this.tracks, { header: {}, segments: [] })
  }

  private currentSegment(): SegmentDraft {
    return this.segment ?? this.newSegment()
  }

  private newSegment(): SegmentDraft {
    return (this.segment = pushed(this.track().segments, { points: [] }))
  }
}

const pushed = <A>(list: Array<A>, item: A): A => {
  list.push(item)
  return item
}

const append = (holder: { extensions?: ReadonlyArray<Extension> }, extensions: ReadonlyArray<Extension>): void => {
  holder.extensions = holder.extensions?.concat(extensions) ?? extensions
}
