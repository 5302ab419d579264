// The statistics that the viewer shows, as a label and a value each.
import { type Stats, Units } from "effect-gpx"

export const count = (value: number): string => Math.round(value).toLocaleString("en")

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 3600)}:${new Date(seconds * 1000).toISOString().slice(14, 19)}`

const speed = (value: number): string => `${Units.speed(value, "m/s", "km/h").toFixed(1)} km/h`

export const figuresOf = (stats: Stats.Encoded): Array<readonly [string, string]> => {
  const row = (label: string, value: number | undefined, print: (value: number) => string) =>
    value === undefined ? [] : [[label, print(value)] as const]
  return [
    ...row("Distance", stats.distance ?? stats.routeDistance, (metres) => `${(metres / 1000).toFixed(2)} km`),
    ...row("Climb", stats.elevationGain, (metres) => `${count(metres)} m`),
    ...row("Moving time", stats.movingSeconds, clock),
    ...row("Elapsed time", stats.elapsedSeconds, clock),
    ...row("Average speed", stats.averageSpeed, speed),
    ...row("Top speed", stats.maxSpeed, speed),
    ...row("Highest point", stats.maxElevation, (metres) => `${count(metres)} m`),
    ...row("Heart rate", stats.averageHeartRate, (beats) => `${count(beats)} bpm`),
    ...row("Power", stats.averagePower, (watts) => `${count(watts)} W`),
    ...row("Track points", stats.trackPoints, count),
    ...row("Stray points left out", stats.strayPoints, count),
    ...row("Stray elevations left out", stats.strayElevations, count),
    ...row("Waypoints", stats.waypoints, count)
  ]
}
