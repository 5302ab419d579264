/** The namespace URIs that this library knows. */
import { XSI_NAMESPACE } from "../../xml/syntax.js"
import type { Version } from "./root.js"

export const GPX_10 = "http://www.topografix.com/GPX/1/0"
export const GPX_11 = "http://www.topografix.com/GPX/1/1"
export const TRACK_POINT_V1 = "http://www.garmin.com/xmlschemas/TrackPointExtension/v1"
export const TRACK_POINT_V2 = "http://www.garmin.com/xmlschemas/TrackPointExtension/v2"
export const GARMIN_V3 = "http://www.garmin.com/xmlschemas/GpxExtensions/v3"
export const POWER = "http://www.garmin.com/xmlschemas/PowerExtension/v1"
export const CLUETRUST = "http://www.cluetrust.com/XML/GPXDATA/1/0"
export const GPX_STYLE = "http://www.topografix.com/GPX/gpx_style/0/2"

export const namespaceOf = (version: Version): string => (version === "1.0" ? GPX_10 : GPX_11)

/** Given to extensions that have no namespace of their own, because both GPX schemas demand one. */
export const UNQUALIFIED = "urn:effect-gpx:unqualified"

/** Whether this is the namespace of either GPX version, or none. GPX allows no extension in those. */
export const isGpxOrNone = (namespace: string): boolean =>
  namespace === "" || namespace === GPX_11 || namespace === GPX_10

/** Whether an extension in this namespace is known by its bare name alone. */
export const isBare = (namespace: string): boolean => namespace === UNQUALIFIED || isGpxOrNone(namespace)

const USUAL = new Map([
  ["gpxtpx", TRACK_POINT_V1],
  ["ns3", TRACK_POINT_V1],
  ["gpxx", GARMIN_V3],
  ["gpxpx", POWER],
  ["pwr", POWER],
  ["gpxdata", CLUETRUST],
  ["gpx_style", GPX_STYLE],
  ["gpxtrkx", "http://www.garmin.com/xmlschemas/TrackStatsExtension/v1"],
  ["wptx1", "http://www.garmin.com/xmlschemas/WaypointExtension/v1"],
  ["osmand", "https://osmand.net"],
  ["locus", "http://www.locusmap.eu"],
  ["xsi", XSI_NAMESPACE]
])

/** The URI for a prefix that a file uses and never declares. */
export const usualNamespace = (prefix: string): string =>
  USUAL.get(prefix) ?? `urn:effect-gpx:undeclared:${encodeURIComponent(prefix)}`
