// The lists beside the map: tracks, places, splits, climbs, efforts and laps.
import { DateTime, Option } from "effect"
import { Locate, Units, type Waypoint } from "effect-gpx"
import type { List, Range, Row } from "../messages.js"
import { beats, clock, type Display, joined, percent, type Printers, printersFor, watts } from "../print.js"
import { labelOf, type Measured, RACES } from "./measure.js"

/** The metres within which the path passes a place. */
const NEAR = 50

const spanOf = (from: number, length: number): Range => ({ from, to: from + length })

/** The tracks of a file that has several, or else its routes. */
const linesOf = ({ gpx, profile, stats }: Measured, print: Printers): List => {
  const kind = stats.trackPoints > 0 ? "Track" : "Route"
  const lines = kind === "Track" ? gpx.tracks : gpx.routes
  let segment = 0
  const rows = lines.map((line, i): Row => {
    const first = profile.segmentOffsets[segment]
    const end = profile.segmentOffsets[(segment += "segments" in line ? line.segments.length : 1)]
    const distances = profile.distance.subarray(first, end)
    const [from = 0, to = 0] = [distances[0], distances.at(-1)]
    return { name: line.name || `${kind} ${i + 1}`, detail: print.length(to - from), range: { from, to } }
  })
  return [`${kind}s`, rows.length > 1 ? rows : []]
}

const placesOf = ({ gpx, isIndoors, labelled, stats }: Measured, print: Printers): [List, List] => {
  const rowOf = (point: Waypoint.Waypoint, detail: string): Row => ({
    name: labelOf(point) ?? "Waypoint",
    detail,
    position: { lat: point.lat, lon: point.lon }
  })
  const at = (passes: ReadonlyArray<{ along: number }>) =>
    `at ${passes.map((it) => print.distance(it.along)).join(", ")}`
  const beside = (point: Waypoint.Waypoint): Row => {
    const nearest = isIndoors ? undefined : Option.getOrUndefined(Locate.nearest(gpx, point))
    if (nearest === undefined) return rowOf(point, "")
    const passes = Locate.passes(gpx, point, NEAR)
    return rowOf(point, passes.length > 0 ? at(passes.slice(0, 3)) : `${print.length(nearest.offset)} away`)
  }
  // A route beside a track is its cue sheet, so each point is for the first pass after the point before it.
  let reached = -Infinity
  const inOrder = (point: Waypoint.Waypoint): Row => {
    const pass = isIndoors ? undefined : Locate.passes(gpx, point, NEAR).find(({ along }) => along > reached + 1)
    reached = pass?.along ?? reached
    return pass === undefined ? beside(point) : rowOf(point, at([pass]))
  }
  const ofRoutes = stats.trackPoints > 0 ? gpx.routes.flatMap(({ points }) => points.filter(labelOf)) : []
  // Some loggers label every point of a track, and those labels are no cues.
  const ofPath = stats.trackPoints > 20 && labelled.length > stats.trackPoints / 2 ? [] : labelled
  return [
    ["Waypoints", gpx.waypoints.map(beside)],
    ["Cues and named points", [...ofPath.map((it) => rowOf(it.point, at([it]))), ...ofRoutes.map(inOrder)]]
  ]
}

export const listsOf = (measured: Measured, display: Display): Array<List> => {
  const { clockStart, gpx, stats } = measured
  const print = printersFor(display)
  const unit = Units.systems[display.system].distance

  /** Where on the axis the recording was so many seconds after a time. */
  const reached = (time: DateTime.Utc | undefined, seconds: number | undefined): number | undefined => {
    if (time === undefined || seconds === undefined) return undefined
    const millis = DateTime.toEpochMillis(time) + Math.round(1000 * seconds)
    if (clockStart !== undefined) return (millis - clockStart) / 1000
    return Option.getOrUndefined(Locate.atTime(gpx, new Date(millis)))?.along
  }

  let end = 0
  const laps = measured.laps.map(({ distance, elapsedSeconds, startTime, ...lap }, i): Row => {
    const from = reached(startTime, 0) ?? end
    end = reached(startTime, elapsedSeconds) ?? from + (clockStart === undefined ? (distance ?? 0) : 0)
    const seconds = lap.timerSeconds ?? elapsedSeconds
    const speed = print.speed(distance && seconds ? distance / seconds : undefined)
    const detail = joined(print.length(distance), clock(seconds), speed, watts(lap.averagePower))
    return { name: `Lap ${i + 1}`, detail, range: stats.trackPoints > 0 ? { from, to: end } : undefined }
  })
  const splits = measured.splits.map(({ averageHeartRate, distance, elevationChange, speed }, i): Row => {
    const range = spanOf(i * Units.metres[unit], distance)
    const rise = print.height(elevationChange).replace(/^(?=[1-9])/, "+")
    const name = distance < Units.metres[unit] ? print.distance(range.to) : `${i + 1} ${unit}`
    return { name, detail: joined(print.speed(speed), rise, beats(averageHeartRate)), range }
  })
  const climbs = measured.climbs.map(({ along, category, distance, gain, grade }, i): Row => ({
    name: category === undefined ? `Climb ${i + 1}` : `Climb ${i + 1}, cat. ${category}`,
    detail: joined(print.length(distance), print.height(gain), percent(grade)),
    range: spanOf(along, distance)
  }))
  const times = measured.times.map(({ along, distance, seconds }): Row => ({
    name: RACES.get(distance) ?? "",
    detail: joined(clock(seconds), print.speed(distance / seconds)),
    range: spanOf(along, distance)
  }))
  const power = measured.power.map(({ along, power, seconds }): Row => {
    // An effort is placed by its distance from the start, which tells nothing indoors.
    const start = clockStart === undefined ? Option.getOrUndefined(Locate.atDistance(gpx, along)) : undefined
    const to = reached(start?.point.time, seconds)
    return { name: clock(seconds), detail: watts(power), range: to === undefined ? undefined : { from: along, to } }
  })

  const timed: List = ["Splits", stats.movingSeconds ? splits : []]
  const lists: Array<List> = [
    linesOf(measured, print),
    ...placesOf(measured, print),
    ...(display.isPace ? [timed] : []),
    ["Climbs", climbs],
    ["Best times", times],
    ["Best power", power],
    ["Laps", laps],
    ...(display.isPace ? [] : [timed])
  ]
  return lists.filter(([, rows]) => rows.length > 0)
}
