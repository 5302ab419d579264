/** Writes GPX, a FIT course, KML, GeoJSON or CSV, by the name of the format. It is the twin of `Import`. */
import * as Stream from "effect/Stream"
import { fromBatches } from "#runtime/streams"
import * as Writer from "../codec/Writer.js"
import { withWarnings } from "../issues/warnings.js"
import type { Gpx } from "../model/Gpx.js"
import type { InvalidValue, MissingElement, WriteError } from "../model/GpxError.js"
import { checkChoice } from "../model/internal/arguments.js"
import { checkSubject, DOCUMENT, TEXT, type WithOptions, withOptions } from "../model/internal/dual.js"
import * as Csv from "./Csv.js"
import { EXPORT_OPTIONS } from "./exportOptions.js"
import * as Fit from "./Fit.js"
import type * as GeoJson from "./GeoJson.js"
import { geoJsonOf } from "./geojson/export.js"
import * as Kml from "./Kml.js"

/** A format that can be written. Each is also the usual file extension. */
export type Format = "gpx" | "fit" | "kml" | "geojson" | "csv"

/** Every format that can be written. */
export const formats: ReadonlyArray<Format> = ["gpx", "fit", "kml", "geojson", "csv"]

/** The format, and the options of all the writers. Each writer takes its own, and ignores the others. */
export interface Options
  extends Writer.Options, Omit<Fit.CourseOptions & Kml.Options & GeoJson.Options & Csv.Options, "onWarning"> {
  /** The default is `"gpx"`. */
  readonly format?: Format | undefined
}

/** What writing can fail with. A course needs a line, and fails with `MissingElement` without one. */
export type ExportError = WriteError | InvalidValue | MissingElement

interface Target {
  readonly mediaType: string
  readonly write: (gpx: Gpx, options: Options) => Stream.Stream<Uint8Array, ExportError>
}

const TARGETS: Readonly<Record<Format, Target>> = {
  gpx: { mediaType: "application/gpx+xml", write: Writer.write },
  fit: { mediaType: "application/vnd.ant.fit", write: Fit.writeCourse },
  kml: { mediaType: "application/vnd.google-earth.kml+xml", write: Kml.write },
  geojson: {
    mediaType: "application/geo+json",
    write: (gpx, options) =>
      withWarnings(options, (warn) =>
        fromBatches(() => geoJsonOf(gpx, { ...options, onWarning: options.onWarning && warn }))
      )
  },
  csv: { mediaType: "text/csv; charset=utf-8", write: Csv.write }
}

const targetOf = (format: Format = "gpx"): Target => TARGETS[checkChoice("format", format, formats)]

/**
 * Writes a document in any format. `onWarning` hears what that format leaves out.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Export, GpxFile } from "effect-gpx"
 * import { layer, readFile } from "effect-gpx/node"
 *
 * const name = "ride.kml"
 * const bytes = Export.write(await readFile("ride.gpx"), { format: Export.formatOf(name) })
 * await Effect.runPromise(Effect.provide(GpxFile.writeBytes(name, bytes), layer))
 * ```
 */
export const write: WithOptions<Gpx, Options, Stream.Stream<Uint8Array, ExportError>> = withOptions(
  DOCUMENT,
  EXPORT_OPTIONS,
  (gpx: Gpx, options: Options = {}) => targetOf(options.format).write(gpx, options),
  Stream.fail
)

/** The format that a file's name tells, or `undefined` if it tells none of these. `.json` is GeoJSON, and `.gz` is passed over. */
export const formatOf = (filename: string): Format | undefined => {
  const extension = /\.(\w+?)(\.gz)?$/.exec(checkSubject("filename", filename, TEXT).toLowerCase())?.[1]
  return extension === "json" ? "geojson" : formats.find((format) => format === extension)
}

/** The `Content-Type` of a format. */
export const mediaType = (format: Format): string => targetOf(format).mediaType
