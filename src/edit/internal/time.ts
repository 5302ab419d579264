/** Edits of times. */
import type * as DateTime from "effect/DateTime"
import { dual } from "effect/Function"
import { millisOf, utc } from "#runtime/renamed"
import type { Gpx } from "../../model/Gpx.js"
import { type Update, without } from "../../model/internal/updates.js"
import { mapPoints, type PointKind } from "./traverse.js"

/** How far to move times, and which. */
export interface Shift {
  /** A finite number. It is negative for earlier. */
  readonly seconds: number
  /** By default every time moves, the metadata's too. */
  readonly only?: "tracks" | "routes" | "waypoints" | undefined
}

const KINDS = { tracks: "TrackPoint", routes: "RoutePoint", waypoints: "Waypoint" } as const

/** Moves the time of a point or of metadata, if the shift is meant for its kind. */
export const shifted = <A extends { readonly time?: DateTime.Utc | undefined }>(
  holder: A,
  kind: PointKind | "Metadata",
  { only, seconds }: Shift
): A =>
  holder.time === undefined || (only !== undefined && KINDS[only] !== kind)
    ? holder
    : { ...holder, time: utc(millisOf(holder.time) + Math.round(seconds * 1000)) }

/** Moves times, as for a device whose clock or zone was wrong. Times inside extensions stay as they are. */
export const shiftTimes: Update<Gpx, Shift> = dual(2, (gpx: Gpx, shift: Shift) =>
  mapPoints(
    gpx.metadata === undefined ? gpx : { ...gpx, metadata: shifted(gpx.metadata, "Metadata", shift) },
    (point, kind) => shifted(point, kind, shift)
  )
)

/** Takes the time from every point and from the metadata. Times inside extensions stay. */
export const stripTimes = (gpx: Gpx): Gpx =>
  mapPoints(gpx.metadata === undefined ? gpx : { ...gpx, metadata: without(gpx.metadata, "time") }, (point) =>
    without(point, "time")
  )
