/**
 * Splits a document into several. Each track point is in exactly one, and each has the metadata, with bounds of its
 * own. Waypoints, routes and the document's extensions go with the first.
 */
import * as DateTime from "effect/DateTime"
import { dual } from "effect/Function"
import { millisOf, utc } from "#runtime/renamed"
import { distance } from "../../geo/Geodesy.js"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import { without } from "../../model/internal/updates.js"
import type { Track } from "../../model/Track.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { type WithOptions, withOptions } from "../../runtime/dual.js"
import { isUnsetTime } from "../../text/times.js"

const documents = (gpx: Gpx, groups: ReadonlyArray<ReadonlyArray<Track>>): Array<Gpx> => {
  const later = { ...without(gpx, "extensions"), waypoints: [], routes: [] }
  return groups.length === 0 ? [gpx] : groups.map((tracks, i) => refreshBounds({ ...(i === 0 ? gpx : later), tracks }))
}

/** Starts a new document before each point for which `isCut` holds. `last` is the point before it in its segment. */
const splitWhere = (gpx: Gpx, isCut: (point: Waypoint, last: Waypoint | undefined) => boolean): Array<Gpx> => {
  let tracks: Array<Track> = []
  const groups = [tracks]
  for (const track of gpx.tracks) {
    let segments: Array<TrackSegment> = []
    for (const segment of track.segments) {
      const { points } = segment
      let start = 0
      const upTo = (end: number): TrackSegment => ({ ...(start === 0 && segment), points: points.slice(start, end) })
      points.forEach((point, i) => {
        if (!isCut(point, points[i - 1])) return
        if (i > start) segments.push(upTo(i))
        if (segments.length > 0) tracks.push({ ...track, segments })
        groups.push((tracks = []))
        segments = []
        start = i
      })
      segments.push(upTo(points.length))
    }
    tracks.push({ ...track, segments })
  }
  return documents(gpx, groups)
}

/** Cuts by the times of neighbouring points. One from a clock that was never set does not count beside a real one. */
const splitByTimes = (gpx: Gpx, isCut: (before: number, after: number) => boolean): Array<Gpx> => {
  let last: number | undefined
  return splitWhere(gpx, ({ time }) => {
    const [before, after] = [last, millisOf(time)]
    if (after === undefined) return false
    const isMixed = before !== undefined && isUnsetTime(before) !== isUnsetTime(after)
    if (!isMixed || !isUnsetTime(after)) last = after
    return before !== undefined && !isMixed && isCut(before, after)
  })
}

/** A document for each track. */
export const splitByTrack = (gpx: Gpx): Array<Gpx> =>
  documents(
    gpx,
    gpx.tracks.map((track) => [track])
  )

/** Whose midnight ends a day. The default is UTC. */
export interface DayOptions {
  readonly timeZone?: DateTime.TimeZone | undefined
}

const QUARTER_HOUR = 900_000

/** A new document wherever the date changes. */
export const splitByDay: WithOptions<Gpx, DayOptions, Array<Gpx>> = withOptions(
  "tracks",
  (gpx: Gpx, { timeZone = DateTime.zoneMakeOffset(0) }: DayOptions = {}) => {
    const dateOf = (millis: number): string => DateTime.formatIsoDate(DateTime.setZone(utc(millis), timeZone))
    // Looking up a zone is slow, and every zone's midnight is on a quarter hour.
    const quarter = (millis: number): number => Math.floor(millis / QUARTER_HOUR)
    return splitByTimes(gpx, (before, after) => quarter(before) !== quarter(after) && dateOf(before) !== dateOf(after))
  }
)

/** A split that takes one number. */
export interface SplitBy {
  (amount: number): (gpx: Gpx) => Array<Gpx>
  (gpx: Gpx, amount: number): Array<Gpx>
}

/** A new document wherever more than so many seconds pass between two points. */
export const splitByGap: SplitBy = dual(2, (gpx: Gpx, seconds: number) =>
  splitByTimes(gpx, (before, after) => after - before > seconds * 1000)
)

/** A new document at the first point past each multiple of so many metres. */
export const splitByDistance: SplitBy = dual(2, (gpx: Gpx, metres: number) => {
  let along = 0
  return splitWhere(gpx, (point, last) => {
    const before = along
    along += last === undefined ? 0 : distance(last, point)
    return Math.floor(along / metres) > Math.floor(before / metres)
  })
})
