/**
 * Position, elevation and time are most of a recording, so a template reads them in place and not by the field tables.
 *
 * V8 watches each literal that has fields, and if the first ones happen to outlive a collection, it makes all the later
 * ones in its old generation. That saves a document the copying of its points, but it doubles the time of a stream. So
 * only the points that are kept are such literals, and the rest start as `{}`.
 */
import { utc } from "#runtime/renamed"
import type { PointEvent } from "../../model/internal/events.js"
import { latitudes, longitudes } from "../../model/internal/ranges.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { decimalAt } from "../../text/numbers.js"
import { timeAt } from "../../text/times.js"
import type { Hole } from "../../xml/read/spelling.js"

type Draft<A> = { -readonly [K in keyof A]: A[K] }

/** Starts a point from the holes of its basic fields. It gives `undefined` unless all their values are faultless. */
export const basicsIn =
  (north: Hole, east: Hole, height: Hole | undefined, clock: Hole | undefined, isKept: boolean) =>
  (source: string): Waypoint | undefined => {
    const lat = decimalAt(source, north.start, north.end)
    const lon = decimalAt(source, east.start, east.end)
    const ele = height === undefined ? 0 : decimalAt(source, height.start, height.end)
    const millis = clock === undefined ? 0 : timeAt(source, clock.start, clock.end)
    if (!latitudes.has(lat) || !longitudes.has(lon) || !Number.isFinite(ele + millis)) return undefined
    // The fields are in the order of the file, as the frames have them.
    const isTimeFirst = clock !== undefined && (height === undefined || clock.start < height.start)
    if (isKept) {
      if (clock === undefined) return height === undefined ? { lat, lon } : { lat, lon, ele }
      const time = utc(millis)
      return height === undefined ? { lat, lon, time } : isTimeFirst ? { lat, lon, time, ele } : { lat, lon, ele, time }
    }
    // The two fields that it must have are set at once.
    const point = {} as Draft<Waypoint>
    point.lat = lat
    point.lon = lon
    if (isTimeFirst) point.time = utc(millis)
    if (height !== undefined) point.ele = ele
    if (clock !== undefined && !isTimeFirst) point.time = utc(millis)
    return point
  }

export const pointEvent = (tag: PointEvent["_tag"], point: Waypoint): PointEvent => {
  // Both its fields are set at once.
  const event = {} as Draft<PointEvent>
  event._tag = tag
  event.point = point
  return event
}
