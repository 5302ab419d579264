/** An unbroken run of track points. A new segment starts where the recording was paused or lost its fix. */
import { dual } from "effect/Function"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import { InvalidCoordinate, InvalidValue } from "./GpxError.js"
import { orThrow } from "./internal/checks.js"
import { extensions } from "./internal/commonFields.js"
import { LIST, checkingArguments } from "./internal/dual.js"
import type { Update } from "./internal/updates.js"
import * as Waypoint from "./Waypoint.js"

const fields = {
  /** The points, in the order in which they were recorded. */
  points: Schema.Array(Waypoint.Waypoint),
  extensions
}

/** Points in the order in which they were recorded. */
export interface TrackSegment extends Schema.Fields<typeof fields> {}

/** The JSON encoding of a segment. */
export interface Encoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of a segment. */
export const TrackSegment: Schema.Schema<TrackSegment, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "TrackSegment",
  description: "An unbroken run of track points"
})

/** A segment of these points, or an empty one. */
export const make = (points: Iterable<Waypoint.Waypoint> = []): TrackSegment => ({ points: Array.from(points) })

const inPoint =
  (index: number) =>
  ({ _tag, message }: InvalidCoordinate | InvalidValue): InvalidCoordinate | InvalidValue =>
    new (_tag === "InvalidValue" ? InvalidValue : InvalidCoordinate)({
      message: `${message} (point ${index + 1}, at index ${index})`
    })

/**
 * Checks each point, and fails with the first that is wrong. The error says which that is.
 *
 * @example
 * ```ts
 * import { Either } from "effect"
 * import { TrackSegment } from "effect-gpx"
 *
 * const segment = TrackSegment.fromCoordinates([{ lat: 47.3, lon: 11.4 }, { lat: 47.4, lon: 11.5 }])
 * console.log(TrackSegment.pointCount(Either.getOrThrow(segment))) // => 2
 * ```
 */
export const fromCoordinates: (
  coordinates: Iterable<Waypoint.Coordinates>
) => Either.Either<TrackSegment, InvalidCoordinate | InvalidValue> = checkingArguments(
  [LIST],
  Either.left,
  (coordinates: Iterable<Waypoint.Coordinates>) =>
    Either.map(
      Either.all(Array.from(coordinates, (it, index) => Either.mapLeft(Waypoint.make(it), inPoint(index)))),
      make
    )
)

/** Like {@link fromCoordinates}, but throws. */
export const unsafeFromCoordinates = (coordinates: Iterable<Waypoint.Coordinates>): TrackSegment =>
  orThrow(fromCoordinates(coordinates))

/** Appends a point. It copies the others, so give many at once to {@link make}. */
export const addPoint: Update<TrackSegment, Waypoint.Waypoint> = dual(
  2,
  (self: TrackSegment, point: Waypoint.Waypoint) => ({ ...self, points: [...self.points, point] })
)

/** The number of points. */
export const pointCount = (self: TrackSegment): number => self.points.length
