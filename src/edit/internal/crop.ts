/** Edits that cut points out by time or place. */
import type * as DateTime from "effect/DateTime"
import { dual } from "effect/Function"
import type { LineKind } from "../../analysis/filter/filter.js"
import { linesOf, mapLines } from "../../analysis/walk/lines.js"
import type { WalkStep } from "../../analysis/walk/step.js"
import * as Bounds from "../../model/Bounds.js"
import type { Gpx } from "../../model/Gpx.js"
import {
  checkNumber,
  checkOptions,
  checkTime,
  checkZone,
  refuse,
  type TimeInput,
  timeOf,
  type ZoneInput
} from "../../model/internal/arguments.js"
import { type Box, edgesOf } from "../../model/internal/box.js"
import type { Update } from "../../model/internal/updates.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { DAY } from "../../text/times.js"
import { LocalClock } from "../../text/zones.js"
import { intoRoad, isOnRoad } from "../../vendors/roads.js"
import { settle } from "./settle.js"

type Points = ReadonlyArray<Waypoint>

/** The unbroken runs of kept points, so that no line is drawn, and no distance counted, across what was cut. */
const runs = (segment: TrackSegment, isKept: ReadonlyArray<boolean> = []): Array<TrackSegment> => {
  if (segment.points.length === 0) return [segment]
  const found: Array<Array<Waypoint>> = []
  segment.points.forEach((point, i) => {
    if (isKept[i] !== true) return
    if (isKept[i - 1] === true) found.at(-1)?.push(point)
    else found.push([point])
  })
  return found.map((points, i) => (i === 0 ? { ...segment, points } : { points }))
}

/** Keeps the points that pass, and drops the parts that this empties. `judge` may decide for whole lines at once. */
export const cut = (
  gpx: Gpx,
  keep: (point: Waypoint) => boolean,
  judge: (lines: ReadonlyArray<Points>, kind: LineKind) => ReadonlyArray<ReadonlyArray<boolean>> = (lines) =>
    lines.map((line) => line.map(keep))
): Gpx => {
  const roads = linesOf(gpx, "route")
  const [ofRoutes, ofSegments] = [judge(roads, "route"), judge(linesOf(gpx, "track"), "track")]
  let next = 0
  return settle(gpx, {
    ...gpx,
    waypoints: gpx.waypoints.filter(keep),
    routes: gpx.routes.flatMap((route, i) => {
      const points = roads[i]?.filter((_, j) => ofRoutes[i]?.[j]) ?? []
      return points.length === roads[i]?.length
        ? route
        : points.length === 0
          ? []
          : { ...route, points: intoRoad(points) }
    }),
    tracks: gpx.tracks.flatMap((track) => {
      const segments = track.segments.flatMap((segment) => runs(segment, ofSegments[next++]))
      return segments.length === 0 && track.segments.length > 0 ? [] : { ...track, segments }
    })
  })
}

/** A span of time with both ends in it. Either may be left open. */
export interface TimeSpan<Time extends TimeInput = DateTime.DateTime, Zone extends ZoneInput = DateTime.TimeZone> {
  readonly from?: Time | undefined
  readonly to?: Time | undefined
  /** One whole day, such as `2024-06-01`. */
  readonly on?: string | undefined
  /** Whose midnight starts that day. The default is UTC. */
  readonly timeZone?: Zone | undefined
}

/** The first and the last millisecond of a span. */
const endsOf = ({ from, on, timeZone, to }: TimeSpan<TimeInput, ZoneInput>): readonly [number, number] => {
  const start = from === undefined ? -Infinity : checkTime("from", from)
  const end = to === undefined ? Infinity : checkTime("to", to)
  if (start > end) refuse("to", "no earlier than from", to)
  if (on === undefined) return [start, end]
  const day = /^\d{4}-\d\d-\d\d$/.test(on) ? checkTime("on", on) : refuse("on", "a date such as 2024-06-01", on)
  const clock = new LocalClock(checkZone(timeZone))
  return [Math.max(start, clock.instantAt(day)), Math.min(end, clock.instantAt(day + DAY) - 1)]
}

/**
 * Keeps the points within a span. A track point with no time, or a stray one, goes with the nearest timed point before
 * it, or else after it. Other points with no time stay.
 *
 * @example
 * ```ts
 * import { Edit, Gpx } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const late = Edit.cropByTime(await readFile("ride.gpx"), { from: "2024-06-01T08:30:00Z" })
 * console.log(Gpx.trackPointCount(late) < 421) // => true
 * ```
 */
export const cropByTime: Update<Gpx, TimeSpan<TimeInput, ZoneInput>> = dual(
  2,
  (gpx: Gpx, span: TimeSpan<TimeInput, ZoneInput>) => {
    const [start, end] = endsOf(checkOptions(span))
    const isWithin = (time: number | undefined): boolean => time === undefined || (start <= time && time <= end)
    const keep = (point: Waypoint): boolean => isWithin(timeOf(point))
    const ofSegment = (steps: Iterable<WalkStep>): Array<boolean> => {
      const times = Array.from(steps, ({ sample }) => sample.time)
      let last = times.find((time) => !Number.isNaN(time))
      return times.map((time) => isWithin((last = Number.isNaN(time) ? last : time)))
    }
    /** A road stays if the route points at both its ends do. */
    const ofRoute = (points: Points): Array<boolean> => {
      const carried = (list: Points): Array<boolean> => {
        let isKept = true
        return list.map((point) => (isKept = isOnRoad(point) ? isKept : keep(point)))
      }
      const ahead = carried(points.toReversed()).reverse()
      return carried(points).map((isKept, i) => isKept && ahead[i] === true)
    }
    return cut(gpx, keep, (lines, kind) => (kind === "track" ? mapLines(lines, kind, ofSegment) : lines.map(ofRoute)))
  }
)

/** Keeps the points in a box, or in the `extent` of some statistics. A track that comes back gets a new segment. */
export const cropByBox: Update<Gpx, Box> = dual(2, (gpx: Gpx, given: Box) => {
  const box = edgesOf(checkOptions(given))
  for (const edge of ["minlat", "minlon", "maxlat", "maxlon"] as const) checkNumber(edge, box[edge])
  if (box.minlat > box.maxlat) refuse("maxlat", "no less than minlat", box.maxlat)
  return cut(gpx, (point) => Bounds.contains(box, point))
})
