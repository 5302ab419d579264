/** A planned path: the points to steer for, in order. */
import { dual } from "effect/Function"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import type { InvalidCoordinate, InvalidValue } from "./GpxError.js"
import { orThrow } from "./internal/checks.js"
import { type Header, headerFields } from "./internal/commonFields.js"
import { setter, type Update } from "./internal/updates.js"
import * as TrackSegment from "./TrackSegment.js"
import { type Coordinates, Waypoint } from "./Waypoint.js"

export type { Header }

const fields = {
  ...headerFields,
  /** The points to steer for, in order. */
  points: Schema.Array(Waypoint)
}

/** A route's description and its points. */
export interface Route extends Schema.Fields<typeof fields> {}

/** The JSON encoding of a route. */
export interface Encoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of a route. */
export const Route: Schema.Schema<Route, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Route",
  description: "The points to steer for, in order"
})

/** A route with these fields, and no points unless given. */
export const make = (fields: Partial<Route> = {}): Route => ({ ...fields, points: fields.points ?? [] })

/**
 * Checks each point, and fails with the first that is wrong.
 *
 * @example
 * ```ts
 * import { Either } from "effect"
 * import { Route } from "effect-gpx"
 *
 * const route = Route.fromCoordinates([{ lat: 47.3, lon: 11.4 }, { lat: 47.4, lon: 11.5 }], { name: "Up" })
 * console.log(Route.pointCount(Either.getOrThrow(route))) // => 2
 * ```
 */
export const fromCoordinates = (
  coordinates: Iterable<Coordinates>,
  header: Header = {}
): Either.Either<Route, InvalidCoordinate | InvalidValue> =>
  Either.map(TrackSegment.fromCoordinates(coordinates), ({ points }) => ({ ...header, points }))

/** Like {@link fromCoordinates}, but throws. */
export const unsafeFromCoordinates = (coordinates: Iterable<Coordinates>, header?: Header): Route =>
  orThrow(fromCoordinates(coordinates, header))

/** Sets `name`. */
export const withName: Update<Route, string> = setter("name")

/** Sets `desc`. */
export const withDescription: Update<Route, string> = setter("desc")

/** Appends a point. It copies the others, so give many at once to {@link make}. */
export const addPoint: Update<Route, Waypoint> = dual(2, (self: Route, point: Waypoint) => ({
  ...self,
  points: [...self.points, point]
}))

/** The number of points. */
export const pointCount = (self: Route): number => self.points.length
