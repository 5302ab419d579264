/**
 * The namespaces that vendors' usual prefixes stand for. The reader needs these, and nothing else that is known of them.
 */
import { GARMIN_SCHEMAS, POWER } from "../model/internal/readings.js"
import { XSI_NAMESPACE } from "../xml/syntax.js"
import { GPX_STYLE } from "./others.js"

const TRACK_POINT_V1 = `${GARMIN_SCHEMAS}/TrackPointExtension/v1`

const USUAL = new Map([
  ["gpxtpx", TRACK_POINT_V1],
  ["ns3", TRACK_POINT_V1],
  ["gpxx", `${GARMIN_SCHEMAS}/GpxExtensions/v3`],
  ["gpxpx", POWER],
  ["pwr", POWER],
  ["gpxtrkx", `${GARMIN_SCHEMAS}/TrackStatsExtension/v1`],
  ["wptx1", `${GARMIN_SCHEMAS}/WaypointExtension/v1`],
  ["gpx_style", GPX_STYLE],
  ["osmand", "https://osmand.net"],
  ["locus", "http://www.locusmap.eu"],
  ["gpxdata", "http://www.cluetrust.com/XML/GPXDATA/1/0"],
  ["xsi", XSI_NAMESPACE]
])

/** The URI for a prefix that a file uses and never declares. */
export const usualNamespace = (prefix: string): string =>
  USUAL.get(prefix) ?? `urn:effect-gpx:undeclared:${encodeURIComponent(prefix)}`
