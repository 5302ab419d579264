/** The findings of `info` as aligned text. */
import * as DateTime from "effect/DateTime"
import type { Stats } from "../../analysis/stats/summary.js"
import * as Units from "../../geo/Units.js"
import { printDecimal } from "../../text/numbers.js"
import { labelOf } from "../files/input.js"
import type { Findings, Part } from "./survey.js"
import { paint, safe, table } from "./terminal.js"

type Maybe<A> = A | undefined

/** Prints a value, or nothing if it is missing. */
const shown =
  <A>(print: (value: A) => string) =>
  (value: Maybe<A>, after = ""): Maybe<string> =>
    value === undefined ? undefined : `${print(value)}${after}`

const joined = (...parts: ReadonlyArray<Maybe<string>>): string => parts.filter((part) => part !== undefined).join(", ")

const two = (value: number): string => String(value).padStart(2, "0")
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`

const whole = shown((value: number) => String(Math.round(value) + 0))
const time = shown((value: DateTime.Utc) => `${DateTime.formatIso(value).slice(0, 19).replace("T", " ")} UTC`)
const clock = shown((seconds: number) => {
  const total = Math.round(seconds)
  return `${Math.floor(total / 3600)}:${two(Math.floor(total / 60) % 60)}:${two(total % 60)}`
})

const printersFor = (system: Units.System) => {
  const units = Units.systems[system]
  return {
    distance: shown((metres: number) => `${Units.length(metres, "m", units.distance).toFixed(2)} ${units.distance}`),
    height: shown((metres: number) => `${whole(Units.length(metres, "m", units.height))} ${units.height}`),
    speed: shown((value: number) => `${Units.speed(value, "m/s", units.speed).toFixed(1)} ${units.speed}`)
  }
}

const degrees = (value: number): string => printDecimal(Number(value.toFixed(5)))

const figures = (stats: Stats, sparkline: string, system: Units.System): Array<readonly [string, Maybe<string>]> => {
  const { distance, height, speed } = printersFor(system)
  const { extent, routes, tracks } = stats
  return [
    ["Waypoints", stats.waypoints === 0 ? undefined : String(stats.waypoints)],
    [
      "Routes",
      routes === 0
        ? undefined
        : `${routes} (${joined(counted(stats.routePoints, "point"), distance(stats.routeDistance))})`
    ],
    [
      "Tracks",
      tracks === 0 ? "0" : `${tracks} (${counted(stats.segments, "segment")}, ${counted(stats.trackPoints, "point")})`
    ],
    ["Distance", joined(distance(stats.distance), distance(stats.distance3d, " in 3D"))],
    [
      "Elevation",
      stats.minElevation === undefined ? undefined : `${height(stats.minElevation)} to ${height(stats.maxElevation)}`
    ],
    ["Climb", joined(height(stats.elevationGain, " up"), height(stats.elevationLoss, " down"))],
    ["Profile", sparkline],
    ["Start", time(stats.startTime)],
    ["End", time(stats.endTime)],
    [
      "Time",
      joined(
        clock(stats.elapsedSeconds, " elapsed"),
        clock(stats.movingSeconds, " moving"),
        clock(stats.stoppedSeconds, " stopped")
      )
    ],
    ["Speed", joined(speed(stats.averageSpeed, " average"), speed(stats.maxSpeed, " max"))],
    ["Heart rate", joined(whole(stats.averageHeartRate, " bpm average"), whole(stats.maxHeartRate, " bpm max"))],
    ["Cadence", whole(stats.averageCadence, " rpm average")],
    ["Power", joined(whole(stats.averagePower, " W average"), whole(stats.maxPower, " W max"))],
    [
      "Extent",
      extent &&
        `lat ${degrees(extent.south)} to ${degrees(extent.north)}, lon ${degrees(extent.west)} to ${degrees(extent.east)}`
    ]
  ]
}

const listings = ({ routes, tracks, waypoints }: Findings, system: Units.System): Array<string> => {
  const { distance, height } = printersFor(system)
  const partRow = ({ name, stats: fold }: Part): Array<Maybe<string>> => {
    const stats = fold.result()
    const points = counted(stats.routePoints + stats.trackPoints, "point")
    return [
      points,
      distance(stats.distance ?? stats.routeDistance),
      height(stats.elevationGain, " up"),
      clock(stats.elapsedSeconds),
      name
    ]
  }
  const section = (title: string, rows: ReadonlyArray<ReadonlyArray<Maybe<string>>>): Array<string> =>
    rows.length === 0
      ? []
      : [
          "",
          `  ${title}`,
          ...table(
            rows.map((row, i) => [`${i + 1}.`, ...row.map((cell) => safe(cell ?? ""))]),
            "    "
          )
        ]
  return [
    ...section(
      "Waypoints",
      waypoints.map((it) => [`${degrees(it.lat)}, ${degrees(it.lon)}`, height(it.ele), time(it.time), it.name])
    ),
    ...section("Routes", routes.map(partRow)),
    ...section("Tracks", tracks.map(partRow))
  ]
}

export const summaryLines = (file: string, findings: Findings, system: Units.System): Array<string> => {
  const { creator, name, partName, sparkline, stats, version } = findings
  const rows: Array<readonly [string, Maybe<string>]> = [
    ["Name", name ?? partName],
    ["Format", `GPX ${version}${creator === undefined ? "" : `, by ${creator}`}`],
    ...figures(stats, sparkline, system)
  ]
  return [
    paint(process.stdout, "bold", safe(labelOf(file))),
    ...table(rows.flatMap(([title, value]) => (value ? [[title, safe(value)]] : []))),
    ...listings(findings, system)
  ]
}
