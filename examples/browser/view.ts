// Works out what the page shows of a document. It runs in the worker.
import { DateTime, Option } from "effect"
import { Analysis, Columns, Gpx, Locate, type Stats, Units } from "effect-gpx"
import type { Stretch, View } from "./messages.js"

type Print = (value: number) => string

const whole: Print = (value) => Math.round(value).toLocaleString("en")
const metres: Print = (value) => `${whole(value)} m`
const length: Print = (value) => (value < 1000 ? metres(value) : `${(value / 1000).toFixed(2)} km`)
const speed: Print = (value) => `${Units.speed(value, "m/s", "km/h").toFixed(1)} km/h`
const watts: Print = (value) => `${whole(value)} W`
const percent: Print = (value) => `${(100 * value).toFixed(1)}%`
const clock: Print = (value) => {
  const seconds = Math.round(value)
  const rest = new Date((seconds % 3600) * 1000).toISOString().slice(14, 19)
  return seconds < 3600 ? rest.replace(/^0/, "") : `${Math.floor(seconds / 3600)}:${rest}`
}

const shown = (print: Print, value: number | undefined): string | undefined =>
  value === undefined ? undefined : print(value)
const joined = (...parts: ReadonlyArray<string | undefined>): string => parts.filter(Boolean).join(" · ")

const figuresOf = (stats: Stats.Stats, device: Stats.Recorded = {}): View["figures"] => {
  const rows: ReadonlyArray<readonly [string, Print, ours: number | undefined, its?: number | undefined]> = [
    ["Distance", length, stats.distance ?? stats.routeDistance, device.distance],
    ["Climb", metres, stats.elevationGain, device.elevationGain],
    ["Moving time", clock, stats.movingSeconds, device.movingSeconds ?? device.timerSeconds],
    ["Elapsed time", clock, stats.elapsedSeconds, device.elapsedSeconds],
    ["Average speed", speed, stats.averageSpeed, device.averageSpeed],
    ["Top speed", speed, stats.maxSpeed, device.maxSpeed],
    ["Heart rate", (beats) => `${whole(beats)} bpm`, stats.averageHeartRate, device.averageHeartRate],
    ["Power", watts, stats.averagePower, device.averagePower],
    ["Highest point", metres, stats.maxElevation],
    ["Points", whole, stats.trackPoints + stats.routePoints + stats.waypoints],
    ["Strays", whole, (stats.strayPoints ?? 0) + (stats.strayElevations ?? 0) || undefined]
  ]
  return rows.flatMap(([label, print, ours, its]) =>
    (ours ?? its) === undefined ? [] : [[label, shown(print, ours) ?? "–", shown(print, its)] as const]
  )
}

const PARTS = {
  stats: Analysis.summary,
  recorded: Analysis.recorded,
  laps: Analysis.laps,
  climbs: Analysis.climbs,
  times: Analysis.bestTimes(),
  power: Analysis.bestPower(),
  profile: Analysis.columns({ sensors: ["heartRate", "power"] })
}

const listsOf = (gpx: Gpx.Gpx, found: Analysis.Results<typeof PARTS>): View["lists"] => {
  /** The metres to where the ride was so many seconds after a time, or else to a guess. */
  const reached = (time: DateTime.Utc | undefined, seconds: number, guess: number): number =>
    (time &&
      Option.getOrUndefined(Locate.atTime(gpx, DateTime.add(time, { millis: Math.round(1000 * seconds) })))?.along) ??
    guess
  let end = 0
  const laps = found.laps.map(({ distance = 0, elapsedSeconds, startTime, ...lap }, i): Stretch => {
    const from = reached(startTime, 0, end)
    end = reached(elapsedSeconds === undefined ? undefined : startTime, elapsedSeconds ?? 0, from + distance)
    const detail = joined(
      length(distance),
      shown(clock, lap.timerSeconds ?? elapsedSeconds),
      shown(watts, lap.averagePower)
    )
    return { name: `Lap ${i + 1}`, detail, from, to: end }
  })
  const climbs = found.climbs.map(({ along, category, distance, gain, grade }, i) => ({
    name: category === undefined ? `Climb ${i + 1}` : `Climb ${i + 1}, cat. ${category}`,
    detail: joined(length(distance), metres(gain), percent(grade)),
    from: along,
    to: along + distance
  }))
  const times = found.times.map(({ along, distance, seconds }) => ({
    name: length(distance),
    detail: joined(clock(seconds), speed(distance / seconds)),
    from: along,
    to: along + distance
  }))
  const power = found.power.map(({ along, power, seconds }) => {
    const start = Option.getOrUndefined(Locate.atDistance(gpx, along))?.point.time
    return { name: clock(seconds), detail: watts(power), from: along, to: reached(start, seconds, along) }
  })
  return [
    ["Climbs", climbs],
    ["Best times", times],
    ["Best power", power],
    ["Laps", laps]
  ]
}

export const viewOf = (gpx: Gpx.Gpx, filename: string): View => {
  const found = Analysis.run(gpx, Analysis.all(PARTS))
  const { profile, recorded, stats } = found
  const [line] = [...gpx.tracks, ...gpx.routes]
  const date = stats.startTime && DateTime.formatLocal(stats.startTime, { dateStyle: "long", timeStyle: "short" })
  const name = gpx.metadata?.name || line?.name
  return {
    title: name || filename,
    about: joined(date, line?.type, name && filename),
    figures: figuresOf(stats, recorded),
    lists: listsOf(gpx, found).filter(([, stretches]) => stretches.length > 0),
    profile,
    plan: Gpx.trackPointCount(gpx) > 0 ? Columns.profile({ ...gpx, tracks: [] }) : undefined,
    waypoints: gpx.waypoints.map(({ lat, lon, name = "Waypoint" }) => ({ lat, lon, name }))
  }
}
