/** The GeoJSON that this library writes, and the names that it shares with @tmcw/togeojson. */
import * as Schema from "#runtime/Schema"
import type { Sensor } from "../../model/internal/readings.js"

/** `[lon, lat]`, with the elevation if there is one. */
export type Position = Array<number>

/** The geometries that GPX gives. */
export type Geometry =
  | { readonly type: "Point"; readonly coordinates: Position }
  | { readonly type: "LineString"; readonly coordinates: Array<Position> }
  | { readonly type: "MultiLineString"; readonly coordinates: Array<Array<Position>> }

/** A waypoint, route or track. One with no points has no geometry. */
export interface Feature {
  readonly type: "Feature"
  readonly properties: Record<string, unknown>
  readonly geometry: Geometry | null
}

/** A document. */
export interface FeatureCollection {
  readonly type: "FeatureCollection"
  readonly features: Array<Feature>
}

const list = <A>(item: Schema.Schema<A>): Schema.Schema<Array<A>> => Schema.mutable(Schema.Array(item))
const position = list(Schema.Number)

/** The schema of what `GeoJson.fromGpx` gives. */
export const FeatureCollection: Schema.Schema<FeatureCollection> = Schema.labelled(
  Schema.Struct({
    type: Schema.Literal("FeatureCollection"),
    features: list(
      Schema.Struct({
        type: Schema.Literal("Feature"),
        properties: Schema.Record({ key: Schema.String, value: Schema.Unknown }),
        geometry: Schema.NullOr(
          Schema.Union(
            Schema.Struct({ type: Schema.Literal("Point"), coordinates: position }),
            Schema.Struct({ type: Schema.Literal("LineString"), coordinates: list(position) }),
            Schema.Struct({ type: Schema.Literal("MultiLineString"), coordinates: list(list(position)) })
          )
        )
      })
    )
  }),
  { identifier: "FeatureCollection", description: "A GeoJSON feature collection (RFC 7946)" }
)

/** The key in `coordinateProperties` of each sensor. */
export const SERIES: ReadonlyArray<readonly [Sensor, string]> = [
  ["heartRate", "heart"],
  ["cadence", "cads"],
  ["power", "powers"],
  ["airTemperature", "atemps"],
  ["waterTemperature", "wtemps"],
  ["depth", "depths"],
  ["speed", "speeds"],
  ["course", "courses"]
]

/** The fields of a point that go into `coordinateProperties`, under their name and an `s`. */
export const TEXT_FIELDS = ["name", "cmt", "desc", "sym"] as const
