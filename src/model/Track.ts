/** A recorded path, in one or more segments. */
import { dual } from "effect/Function"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import type { InvalidCoordinate, InvalidValue } from "./GpxError.js"
import { orThrow } from "./internal/checks.js"
import { type Header, headerFields } from "./internal/commonFields.js"
import { setter, type Update } from "./internal/updates.js"
import * as TrackSegment from "./TrackSegment.js"
import type { Coordinates, Waypoint } from "./Waypoint.js"

export type { Header }

const fields = {
  ...headerFields,
  /** The unbroken runs of points. */
  segments: Schema.Array(TrackSegment.TrackSegment)
}

/** A track's description and its segments. */
export interface Track extends Schema.Fields<typeof fields> {}

/** The JSON encoding of a track. */
export interface Encoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of a track. */
export const Track: Schema.Schema<Track, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Track",
  description: "A recorded path, in segments"
})

/** A track with these fields, and no segments unless given. */
export const make = (fields: Partial<Track> = {}): Track => ({ ...fields, segments: fields.segments ?? [] })

/**
 * A track of one segment. It checks each point, and fails with the first that is wrong.
 *
 * @example
 * ```ts
 * import { Either } from "effect"
 * import { Track } from "effect-gpx"
 *
 * const track = Track.fromCoordinates([{ lat: 47.3, lon: 11.4 }, { lat: 47.4, lon: 11.5 }], { name: "Walk" })
 * console.log(Track.pointCount(Either.getOrThrow(track))) // => 2
 * ```
 */
export const fromCoordinates = (
  coordinates: Iterable<Coordinates>,
  header: Header = {}
): Either.Either<Track, InvalidCoordinate | InvalidValue> =>
  Either.map(TrackSegment.fromCoordinates(coordinates), (segment) => ({ ...header, segments: [segment] }))

/** Like {@link fromCoordinates}, but throws. */
export const unsafeFromCoordinates = (coordinates: Iterable<Coordinates>, header?: Header): Track =>
  orThrow(fromCoordinates(coordinates, header))

/** Sets `name`. */
export const withName: Update<Track, string> = setter("name")

/** Sets `desc`. */
export const withDescription: Update<Track, string> = setter("desc")

/** Appends a segment. */
export const addSegment: Update<Track, TrackSegment.TrackSegment> = dual(
  2,
  (self: Track, segment: TrackSegment.TrackSegment) => ({ ...self, segments: [...self.segments, segment] })
)

/** The points of all segments, in order. It can be iterated more than once. */
export const points = (self: Track): Iterable<Waypoint> => ({
  *[Symbol.iterator]() {
    for (const segment of self.segments) yield* segment.points
  }
})

/** The number of points in all segments. */
export const pointCount = (self: Track): number => self.segments.reduce((sum, it) => sum + it.points.length, 0)
