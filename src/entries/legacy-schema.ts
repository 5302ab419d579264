/** The model's schemas as values of `@effect/schema`, for programs that are still on it. The types are the same. */
import type * as LegacyAST from "@effect/schema/AST"
import * as Legacy from "@effect/schema/Schema"
import * as Arbitrary from "effect/Arbitrary"
import * as Schema from "effect/Schema"
import * as Model from "../index.js"

/** The schema of `@effect/schema` with the types of `S`. */
export type Of<S> = Legacy.Schema<Schema.Schema.Type<S>, Schema.Schema.Encoded<S>>

/** The old package looks for annotations under its own keys, so it is given those that it cannot do without. */
const legacy = <A, I>(schema: Schema.Schema<A, I>): Legacy.Schema<A, I> => {
  // The two packages' trees have the same nodes. Their types differ only in being declared twice.
  const ast = schema.ast as unknown as LegacyAST.AST
  return Legacy.make<A, I>(ast).annotations({
    arbitrary: () => Arbitrary.makeLazy(schema),
    equivalence: () => Schema.equivalence(schema)
  })
}

/** `Coordinate.Latitude` for `@effect/schema`. */
export const Latitude: Of<typeof Model.Coordinate.Latitude> = legacy(Model.Coordinate.Latitude)

/** `Coordinate.Longitude` for `@effect/schema`. */
export const Longitude: Of<typeof Model.Coordinate.Longitude> = legacy(Model.Coordinate.Longitude)

/** `Coordinate.Degrees` for `@effect/schema`. */
export const Degrees: Of<typeof Model.Coordinate.Degrees> = legacy(Model.Coordinate.Degrees)

/** `Coordinate.DgpsStation` for `@effect/schema`. */
export const DgpsStation: Of<typeof Model.Coordinate.DgpsStation> = legacy(Model.Coordinate.DgpsStation)

/** `Bounds.Bounds` for `@effect/schema`. */
export const Bounds: Of<typeof Model.Bounds.Bounds> = legacy(Model.Bounds.Bounds)

/** `Link.Link` for `@effect/schema`. */
export const Link: Of<typeof Model.Link.Link> = legacy(Model.Link.Link)

/** `Metadata.Email` for `@effect/schema`. */
export const Email: Of<typeof Model.Metadata.Email> = legacy(Model.Metadata.Email)

/** `Metadata.Person` for `@effect/schema`. */
export const Person: Of<typeof Model.Metadata.Person> = legacy(Model.Metadata.Person)

/** `Metadata.Copyright` for `@effect/schema`. */
export const Copyright: Of<typeof Model.Metadata.Copyright> = legacy(Model.Metadata.Copyright)

/** `Metadata.Metadata` for `@effect/schema`. */
export const Metadata: Of<typeof Model.Metadata.Metadata> = legacy(Model.Metadata.Metadata)

/** `Extension.Extension` for `@effect/schema`. */
export const Extension: Of<typeof Model.Extension.Extension> = legacy(Model.Extension.Extension)

/** `Waypoint.Fix` for `@effect/schema`. */
export const Fix: Of<typeof Model.Waypoint.Fix> = legacy(Model.Waypoint.Fix)

/** `Waypoint.Waypoint` for `@effect/schema`. */
export const Waypoint: Of<typeof Model.Waypoint.Waypoint> = legacy(Model.Waypoint.Waypoint)

/** `Route.Route` for `@effect/schema`. */
export const Route: Of<typeof Model.Route.Route> = legacy(Model.Route.Route)

/** `TrackSegment.TrackSegment` for `@effect/schema`. */
export const TrackSegment: Of<typeof Model.TrackSegment.TrackSegment> = legacy(Model.TrackSegment.TrackSegment)

/** `Track.Track` for `@effect/schema`. */
export const Track: Of<typeof Model.Track.Track> = legacy(Model.Track.Track)

/** `Gpx.Gpx` for `@effect/schema`. */
export const Gpx: Of<typeof Model.Gpx.Gpx> = legacy(Model.Gpx.Gpx)

/** `Issue.Issue` for `@effect/schema`. */
export const Issue: Of<typeof Model.Issue.Issue> = legacy(Model.Issue.Issue)
