/** GeoJSON (RFC 7946) both ways, with the property names of @tmcw/togeojson. */
import type * as Either from "#runtime/Either"
import type { Gpx } from "../model/Gpx.js"
import { DOCUMENT, type WithOptions, withOptions } from "../model/internal/dual.js"
import { exportGpx, type ExportOptions } from "./geojson/export.js"
import { geoJsonReader, parsedReader } from "./geojson/import.js"
import { FeatureCollection } from "./geojson/types.js"
import { type ImportError, importWhole, type WholeOptions } from "./import/whole.js"

export type { Feature, Geometry, Position } from "./geojson/types.js"
export type { ExportOptions as Options, ImportError, WholeOptions as ImportOptions }
export { FeatureCollection }

/**
 * Tracks, then routes, then waypoints. Times and readings are in `coordinateProperties`, in arrays shaped like the
 * coordinates, with `null` where a point has none. Metadata and other extensions have no place in GeoJSON,
 * and `onWarning` hears of them. It returns an object for each point, which `Export.write` does not.
 *
 * @example
 * ```ts
 * import { GeoJson } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const { features } = GeoJson.fromGpx(await readFile("ride.gpx"))
 * console.log(features.length) // => 3
 * ```
 */
export const fromGpx: WithOptions<Gpx, ExportOptions, FeatureCollection> = withOptions(
  DOCUMENT,
  { cutAntimeridian: true, onWarning: true },
  exportGpx
)

/**
 * Reads a parsed collection, feature or geometry. Points become waypoints; lines and rings become tracks, or routes
 * if `_gpxType` is `"rte"`. Properties that GPX has no field for become extensions, which {@link fromGpx} restores.
 */
export const toGpx = (json: unknown, options?: WholeOptions): Either.Either<Gpx, ImportError> =>
  importWhole(parsedReader(json), "", options)

/** Like {@link toGpx}, for JSON text. */
export const parseString = (text: string, options?: WholeOptions): Either.Either<Gpx, ImportError> =>
  importWhole(geoJsonReader, text, options)
