// Works out what the page shows of a document.
import { DateTime } from "effect"
import { Columns, Gpx } from "effect-gpx"
import type { View } from "../messages.js"
import { beats, clock, type Display, joined, type Print, printersFor, watts, whole } from "../print.js"
import { listsOf } from "./lists.js"
import type { Measured } from "./measure.js"

type Figure = readonly [label: string, print: Print, ours: number | undefined, device?: number | undefined]

export const figuresOf = ({ isIndoors, recorded: device = {}, stats }: Measured, display: Display): View["figures"] => {
  const { height, length, speed } = printersFor(display)
  // The samples of an indoor workout are no track points, and tell nothing of moving.
  const moved: Partial<typeof stats> = isIndoors ? {} : stats
  // Where nothing but the device can tell the speed, its distance and its time do.
  const own = moved.averageSpeed === undefined ? (device.distance || NaN) / (device.timerSeconds ?? NaN) : undefined
  const figures: ReadonlyArray<Figure> = [
    ["Distance", length, moved.distance ?? stats.routeDistance, device.distance],
    ["Climb", height, stats.elevationGain, device.elevationGain],
    ["Moving time", clock, moved.movingSeconds, device.movingSeconds ?? device.timerSeconds],
    ["Elapsed time", clock, stats.elapsedSeconds, device.elapsedSeconds],
    [display.isPace ? "Average pace" : "Average speed", speed, moved.averageSpeed, device.averageSpeed ?? own],
    [display.isPace ? "Best pace" : "Top speed", speed, moved.maxSpeed, device.maxSpeed],
    ["Heart rate", beats, stats.averageHeartRate, device.averageHeartRate],
    ["Power", watts, stats.averagePower, device.averagePower],
    ["Highest point", height, stats.maxElevation],
    ["Points", whole, (moved.trackPoints ?? 0) + stats.routePoints + stats.waypoints || undefined],
    ["Strays", whole, (stats.strayPoints ?? 0) + (stats.strayElevations ?? 0) || undefined]
  ]
  return figures.flatMap(([label, print, ...values]): View["figures"] => {
    const [ours, its] = values.map(print)
    return ours ? [[label, ours, its && `device: ${its}`]] : its ? [[label, its, "from the device"]] : []
  })
}

export const viewOf = (measured: Measured, filename: string, display: Display): View => {
  const { clockStart, gpx, isIndoors, profile, recorded, sport, stats } = measured
  const lines = [...gpx.tracks, ...gpx.routes]
  const name = gpx.metadata?.name || lines[0]?.name
  const start = stats.startTime ?? recorded?.startTime
  const date = start && DateTime.formatLocal(start, { dateStyle: "long", timeStyle: "short" })
  let latest = 0
  return {
    title: name || filename,
    about: joined(date, sport?.replaceAll("_", " ") ?? lines[0]?.type, name && filename),
    display,
    figures: figuresOf(measured, display),
    lists: listsOf(measured, display),
    profile,
    // An axis must never run backwards, though a clock may.
    axis:
      clockStart === undefined
        ? profile.distance
        : profile.time.map((it) => (latest = Math.max(latest, (it - clockStart) / 1000 || 0))),
    isOverTime: clockStart !== undefined,
    isIndoors,
    hasPositions: Gpx.pointCount(gpx) > (isIndoors ? Gpx.trackPointCount(gpx) : 0),
    plan: stats.trackPoints > 0 ? Columns.profile({ ...gpx, tracks: [] }) : undefined
  }
}
