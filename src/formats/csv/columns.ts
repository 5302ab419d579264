/** The columns of a table of points. */
import * as Sensors from "../../analysis/Sensors.js"
import type { PointEvent } from "../../model/internal/events.js"

export const KINDS: Readonly<Record<PointEvent["_tag"], string>> = {
  Waypoint: "waypoint",
  RoutePoint: "route",
  TrackPoint: "track"
}

export const TEXTS = ["name", "cmt", "desc", "src", "sym", "type", "fix"] as const

export const NUMBERS = ["sat", "hdop", "vdop", "pdop", "magvar", "geoidheight", "ageofdgpsdata", "dgpsid"] as const

export const COLUMNS: ReadonlyArray<string> = [
  ...["kind", "part", "partName", "segment", "lat", "lon", "ele", "time"],
  ...TEXTS,
  ...Sensors.all,
  ...NUMBERS
]
