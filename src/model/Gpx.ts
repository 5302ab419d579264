/** A whole GPX document. */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Schema from "#runtime/Schema"
import * as Bounds from "./Bounds.js"
import { extensions } from "./internal/commonFields.js"
import { type Root, rootFields, Version } from "./internal/root.js"
import { setter, type Update, without } from "./internal/updates.js"
import { Metadata } from "./Metadata.js"
import { Route } from "./Route.js"
import * as Track from "./Track.js"
import { Waypoint } from "./Waypoint.js"

export { type Root, Version }

const fields = {
  ...rootFields,
  metadata: Schema.optional(Metadata),
  waypoints: Schema.Array(Waypoint),
  routes: Schema.Array(Route),
  tracks: Schema.Array(Track.Track),
  extensions
}

/** A document of either version. The writer uses `version` unless it is given another. */
export interface Gpx extends Schema.Struct.Type<typeof fields> {}

/** The JSON encoding of a document. */
export interface Encoded extends Schema.Struct.Encoded<typeof fields> {}

/** The schema of a document. */
export const Gpx: Schema.Schema<Gpx, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Gpx",
  description: "A GPX 1.0 or 1.1 document"
})

/** A document with these fields. It is GPX 1.1 and empty unless they say otherwise. */
export const make = (fields: Pick<Gpx, "creator"> & Partial<Gpx>): Gpx => ({
  ...fields,
  version: fields.version ?? "1.1",
  waypoints: fields.waypoints ?? [],
  routes: fields.routes ?? [],
  tracks: fields.tracks ?? []
})

/** The points of all tracks, in order. It can be iterated more than once. */
export const trackPoints = (self: Gpx): Iterable<Waypoint> => ({
  *[Symbol.iterator]() {
    for (const track of self.tracks) for (const segment of track.segments) yield* segment.points
  }
})

/** Every point: waypoints, then route points, then track points. It can be iterated more than once. */
export const points = (self: Gpx): Iterable<Waypoint> => ({
  *[Symbol.iterator]() {
    yield* self.waypoints
    for (const route of self.routes) yield* route.points
    yield* trackPoints(self)
  }
})

/** The number of points in all tracks. */
export const trackPointCount = (self: Gpx): number => self.tracks.reduce((sum, it) => sum + Track.pointCount(it), 0)

/** The number of waypoints, route points and track points together. */
export const pointCount = (self: Gpx): number =>
  self.routes.reduce((sum, route) => sum + route.points.length, self.waypoints.length + trackPointCount(self))

/** The bounds of every point, worked out afresh. The stored ones are `metadata.bounds`. */
export const bounds = (self: Gpx): Option.Option<Bounds.Bounds> => Bounds.fromPoints(points(self))

/** Stores the bounds of every point in the metadata. With no points, it takes stored bounds away. */
export const storeBounds = (self: Gpx): Gpx =>
  Option.match(bounds(self), {
    onNone: () => (self.metadata === undefined ? self : { ...self, metadata: without(self.metadata, "bounds") }),
    onSome: (bounds) => ({ ...self, metadata: { ...self.metadata, bounds } })
  })

/** Brings stored bounds up to date. A document that stores none is left as it is. */
export const refreshBounds = (self: Gpx): Gpx => (self.metadata?.bounds === undefined ? self : storeBounds(self))

/** Replaces the metadata. */
export const withMetadata: Update<Gpx, Metadata> = setter("metadata")

/** Sets the name in the metadata. */
export const withName: Update<Gpx, string> = dual(2, (self: Gpx, name: string) =>
  withMetadata(self, { ...self.metadata, name })
)

/** Sets the version that the document is written in. */
export const withVersion: Update<Gpx, Version> = setter("version")

/** Appends a waypoint, and keeps stored bounds true. */
export const addWaypoint: Update<Gpx, Waypoint> = dual(2, (self: Gpx, waypoint: Waypoint) =>
  refreshBounds({ ...self, waypoints: [...self.waypoints, waypoint] })
)

/** Appends a route, and keeps stored bounds true. */
export const addRoute: Update<Gpx, Route> = dual(2, (self: Gpx, route: Route) =>
  refreshBounds({ ...self, routes: [...self.routes, route] })
)

/** Appends a track, and keeps stored bounds true. */
export const addTrack: Update<Gpx, Track.Track> = dual(2, (self: Gpx, track: Track.Track) =>
  refreshBounds({ ...self, tracks: [...self.tracks, track] })
)
