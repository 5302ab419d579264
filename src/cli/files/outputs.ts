/** What is known of an output before it is written. */
import { basename } from "node:path"
import type { Gpx } from "../../model/Gpx.js"

/** What a command writes. */
export type OutputFormat = "gpx" | "geojson" | "csv" | "kml" | "fit" | "svg"

const FILE_EXTENSIONS: ReadonlyArray<readonly [extension: RegExp, format: string, advice: string]> = [
  [/^gpx$/, "gpx", 'For GPX, use "format".'],
  [/^(geo)?json$/, "geojson", 'For GeoJSON, use "export" with --format geojson.'],
  [/^csv$/, "csv", 'For CSV, use "export" with --format csv.'],
  [/^kml$/, "kml", 'For KML, use "export" with --format kml.'],
  [/^fit$/, "fit", 'For a FIT course, use "export" with --format fit.'],
  [/^svg$/, "svg", 'For a picture, use "plot".'],
  [/^(tcx|kmz|zip|png|jpe?g|pdf|xlsx)$/, "other", "That format cannot be written."]
]

/** The extension of a file's name in lower case, without `.gz`. */
export const fileExtensionOf = (file: string): string =>
  /\.(\w+)$/.exec(file.replace(/\.gz$/i, ""))?.[1]?.toLowerCase() ?? ""

/** The name of a file, without its folder and its extension. */
export const stemOf = (file: string): string => basename(file).replace(/(\.\w+)?(\.gz)?$/i, "")

/** The name to show for a document that has none of its own: that of its file. */
export const fallbackName = (gpx: Gpx, file: string): string | undefined =>
  file === "-" || [gpx.metadata, gpx.tracks[0], gpx.routes[0]].some((it) => it?.name !== undefined)
    ? undefined
    : stemOf(file)

export const formatName = (format: string): string => (format === "geojson" ? "GeoJSON" : format.toUpperCase())

const promiseOf = (file: string) => FILE_EXTENSIONS.find(([extension]) => extension.test(fileExtensionOf(file)))

/** The format that the name of a file promises, if any. */
export const formatNamedBy = (file: string): string | undefined => promiseOf(file)?.[1]

/** A warning, if the name of an output promises another format than it gets. */
export const misnamed = (file: string, format: OutputFormat): string | undefined => {
  const [, named, advice] = promiseOf(file) ?? []
  return named === undefined || named === format
    ? undefined
    : `${file} is written as ${formatName(format)}, despite its file extension. ${advice}`
}
