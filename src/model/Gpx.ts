/** A whole GPX document. */
import * as DateTime from "effect/DateTime"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import { millisOf } from "#runtime/renamed"
import * as Schema from "#runtime/Schema"
import * as Bounds from "./Bounds.js"
import { InvalidValue } from "./GpxError.js"
import { checkChoice } from "./internal/arguments.js"
import { invalidValue, orThrow } from "./internal/checks.js"
import { extensions } from "./internal/commonFields.js"
import { type Root, rootFields, Version } from "./internal/root.js"
import { isRecord, setter, type Update, without } from "./internal/updates.js"
import { Metadata } from "./Metadata.js"
import { Route } from "./Route.js"
import * as Track from "./Track.js"
import { Waypoint } from "./Waypoint.js"

export { type Root, Version }
export type { Declaration } from "../xml/tree.js"

const fields = {
  ...rootFields,
  /** The name, author and time of the file. */
  metadata: Schema.optional(Metadata),
  /** Single places. */
  waypoints: Schema.Array(Waypoint),
  /** Planned ways. */
  routes: Schema.Array(Route),
  /** Recorded ways. */
  tracks: Schema.Array(Track.Track),
  extensions
}

/** A document of either version. The writer uses `version` unless it is given another. */
export interface Gpx extends Schema.Fields<typeof fields> {}

/** The JSON encoding of a document. */
export interface Encoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of a document. */
export const Gpx: Schema.Schema<Gpx, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Gpx",
  description: "A GPX 1.0 or 1.1 document"
})

/**
 * A document with these fields. It is GPX 1.1 and empty unless they say otherwise.
 *
 * @example
 * ```ts
 * import { Gpx, Waypoint } from "effect-gpx"
 *
 * const gpx = Gpx.make({ creator: "my-app", waypoints: [Waypoint.unsafeMake([47.3, 11.4])] })
 * console.log(gpx.version, Gpx.pointCount(gpx)) // => 1.1 1
 * ```
 */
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
export const withVersion: Update<Gpx, Version> = dual(2, (self: Gpx, version: Version) => ({
  ...self,
  version: checkChoice("version", version, ["1.0", "1.1"])
}))

/** Makes stored bounds take in points that were just added, without a look at the others. */
const widenBounds = (self: Gpx, added: Iterable<Waypoint>): Gpx => {
  const { maxlat, maxlon, minlat, minlon } = self.metadata?.bounds ?? {}
  if (minlat === undefined || minlon === undefined || maxlat === undefined || maxlon === undefined) return self
  const points = [...added]
  if (minlat > maxlat || minlon > maxlon || pointCount(self) === points.length) return storeBounds(self)
  const bounds = Bounds.fromPoints([{ lat: minlat, lon: minlon }, { lat: maxlat, lon: maxlon }, ...points])
  return withMetadata(self, { ...self.metadata, bounds: Option.getOrUndefined(bounds) })
}

/** Appends a waypoint, and widens stored bounds to take it in. */
export const addWaypoint: Update<Gpx, Waypoint> = dual(2, (self: Gpx, waypoint: Waypoint) =>
  widenBounds({ ...self, waypoints: [...self.waypoints, waypoint] }, [waypoint])
)

/** Appends a route, and widens stored bounds to take it in. */
export const addRoute: Update<Gpx, Route> = dual(2, (self: Gpx, route: Route) =>
  widenBounds({ ...self, routes: [...self.routes, route] }, route.points)
)

/** Appends a track, and widens stored bounds to take it in. */
export const addTrack: Update<Gpx, Track.Track> = dual(2, (self: Gpx, track: Track.Track) =>
  widenBounds({ ...self, tracks: [...self.tracks, track] }, Track.points(track))
)

/**
 * The document in plain values, for `JSON.stringify`, `postMessage` or a database. It throws `InvalidValue` if the
 * document breaks its schema. It returns an object for each point.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Gpx, Waypoint } from "effect-gpx"
 *
 * const gpx = Gpx.make({ creator: "me", waypoints: [Waypoint.unsafeMake({ lat: 47, lon: 11, time: new Date(0) })] })
 * const copy = Effect.runSync(Gpx.fromJson(structuredClone(Gpx.toJson(gpx))))
 * console.log(Gpx.equals(copy, gpx)) // => true
 * ```
 */
export const toJson = (self: Gpx): Encoded => orThrow(Either.mapLeft(Schema.encode(Gpx)(self), invalidValue))

/** Checks what {@link toJson} gave, or JSON text of it or of a document, and makes it a document again. */
export const fromJson = (json: unknown): Either.Either<Gpx, InvalidValue> =>
  Either.flatMap(
    Either.try({
      try: (): unknown => (typeof json === "string" ? JSON.parse(json) : json),
      catch: (error) => new InvalidValue({ message: `This is not JSON: ${String(error)}` })
    }),
    (value) => Either.mapLeft(Schema.decode(Gpx)(value), invalidValue)
  )

const isAbsent = (value: unknown): boolean => value === undefined || (Array.isArray(value) && value.length === 0)

const areEqual = (a: unknown, b: unknown): boolean => {
  if (a === b || (isAbsent(a) && isAbsent(b))) return true
  if (DateTime.isDateTime(a) || DateTime.isDateTime(b)) {
    return DateTime.isDateTime(a) && DateTime.isDateTime(b) && millisOf(a) === millisOf(b)
  }
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((it, i) => areEqual(it, b[i]))
  if (!isRecord(a) || !isRecord(b)) return Object.is(a, b)
  return (
    Object.keys(a).every((key) => areEqual(a[key], b[key])) &&
    Object.keys(b).every((key) => key in a || isAbsent(b[key]))
  )
}

/** Whether two documents hold the same. A field that is `undefined` or an empty list counts as absent. */
export const equals: {
  (that: Gpx): (self: Gpx) => boolean
  (self: Gpx, that: Gpx): boolean
} = dual(2, areEqual)
