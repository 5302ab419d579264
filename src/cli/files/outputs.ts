/** What is known of an output before it is written. */
import { basename } from "node:path"

/** What a command writes. */
export type OutputFormat = "gpx" | "geojson" | "csv" | "svg"

const FILE_EXTENSIONS: ReadonlyArray<readonly [extension: RegExp, format: string, advice: string]> = [
  [/^gpx$/, "gpx", 'For GPX, use "format".'],
  [/^(geo)?json$/, "geojson", 'For GeoJSON, use "export" with --format geojson.'],
  [/^csv$/, "csv", 'For CSV, use "export" with --format csv.'],
  [/^svg$/, "svg", 'For a picture, use "plot".'],
  [/^(fit|tcx|kml|kmz|zip|png|jpe?g|pdf|xlsx)$/, "other", "That format cannot be written."]
]

/** The extension of a file's name in lower case, without `.gz`. */
export const fileExtensionOf = (file: string): string =>
  /\.(\w+)$/.exec(file.replace(/\.gz$/i, ""))?.[1]?.toLowerCase() ?? ""

/** The name of a file, without its folder and its extension. */
export const stemOf = (file: string): string => basename(file).replace(/(\.\w+)?(\.gz)?$/i, "")

export const formatName = (format: string): string => (format === "geojson" ? "GeoJSON" : format.toUpperCase())

/** A warning, if the name of an output promises another format than it gets. */
export const misnamed = (file: string, format: OutputFormat): string | undefined => {
  const [, named, advice] = FILE_EXTENSIONS.find(([extension]) => extension.test(fileExtensionOf(file))) ?? []
  return named === undefined || named === format
    ? undefined
    : `${file} is written as ${formatName(format)}, despite its file extension. ${advice}`
}
