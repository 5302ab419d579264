/** The columns of a table of points. */
import * as Sensors from "../../analysis/Sensors.js"
import type { PointEvent } from "../../model/internal/events.js"
import { NUMBER_KEYS, TEXT_KEYS } from "../import/fields.js"

export const KINDS: Readonly<Record<PointEvent["_tag"], string>> = {
  Waypoint: "waypoint",
  RoutePoint: "route",
  TrackPoint: "track"
}

export const TEXTS = [...TEXT_KEYS, "fix"] as const

export const COLUMNS: ReadonlyArray<string> = [
  ...["kind", "part", "partName", "segment", "lat", "lon", "ele", "time"],
  ...TEXTS,
  ...Sensors.all,
  ...NUMBER_KEYS
]
