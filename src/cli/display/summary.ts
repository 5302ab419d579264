/** The findings of `info` as aligned text. */
import type { Split } from "../../analysis/stats/splits.js"
import type { Stats } from "../../analysis/stats/summary.js"
import { labelOf } from "../files/input.js"
import { clock, counted, degrees, type Printers, whole } from "./printers.js"
import type { Findings, Part } from "./survey.js"
import { paint, safe, table } from "./terminal.js"

type Cell = string | undefined

const joined = (...parts: ReadonlyArray<Cell>): string => parts.filter((part) => part !== undefined).join(", ")

/** Whether a recording was made on foot: by its type if that names a sport, and else by its speeds. */
const isOnFoot = ({ stats: { averageSpeed = 0, maxSpeed = 0 }, type = "" }: Findings): boolean =>
  /run|walk|hik|jog|foot/i.test(type) ||
  (!/bik|cycl|ride|ski|swim|row|paddl|kayak|sail|boat|driv/i.test(type) && averageSpeed < 4.5 && maxSpeed < 7)

const straysOf = ({ strayElevations, strayPoints }: Stats): Cell => {
  const parts = [strayPoints && counted(strayPoints, "point"), strayElevations && counted(strayElevations, "elevation")]
  const found = parts.filter((part) => typeof part === "string")
  return found.length === 0
    ? undefined
    : `${found.join(" and ")} passed over (validate lists them, --raw counts them in)`
}

/** The time that no leg covers: that between segments. */
const pausedIn = ({ elapsedSeconds = 0, movingSeconds, segments, stoppedSeconds = 0 }: Stats): number | undefined => {
  const seconds = elapsedSeconds - (movingSeconds ?? NaN) - stoppedSeconds
  return segments > 1 && seconds >= 0.5 ? seconds : undefined
}

const figures = (findings: Findings, print: Printers): Array<readonly [string, Cell]> => {
  const { distance, height, pace, speed, time } = print
  const { stats } = findings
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
    ["Strays", straysOf(stats)],
    [
      "Jumps",
      findings.jumped > 0.02 * (stats.distance ?? 0)
        ? distance(findings.jumped, " of the distance is far too fast to be real")
        : undefined
    ],
    ["Clock", findings.hasMadeUpTimes ? "made-up times give no speed (--raw believes them)" : undefined],
    ["Overlap", clock(stats.overlapSeconds, " is recorded more than once, and counts each time (validate says where)")],
    ["Distance", joined(distance(stats.distance), distance(stats.distance3d, " in 3D"))],
    ["Elevation", height(stats.minElevation, ` to ${height(stats.maxElevation)}`)],
    ["Climb", joined(height(stats.elevationGain, " up"), height(stats.elevationLoss, " down"))],
    ["Profile", findings.sparkline],
    ["Start", time(stats.startTime)],
    ["End", time(stats.endTime)],
    [
      "Time",
      joined(
        clock(stats.elapsedSeconds, " elapsed"),
        clock(stats.movingSeconds, " moving"),
        clock(stats.stoppedSeconds, " stopped"),
        clock(pausedIn(stats), " paused")
      )
    ],
    ["Speed", joined(speed(stats.averageSpeed, " average"), speed(stats.maxSpeed, " max"))],
    ["Pace", isOnFoot(findings) ? pace(stats.averageSpeed) : undefined],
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

const numbered = (title: string, rows: ReadonlyArray<ReadonlyArray<Cell>>): Array<string> =>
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

const listings = ({ routes, splits = [], splitUnit, tracks, waypoints }: Findings, print: Printers): Array<string> => {
  const { distance, height, pace, speed, time } = print
  const partRow = ({ name, stats: fold }: Part): Array<Cell> => {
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
  const splitRow = (split: Split): Array<Cell> => [
    distance(split.distance),
    clock(split.seconds),
    pace(split.speed, splitUnit),
    speed(split.speed),
    height(split.elevationGain, " up"),
    height(split.elevationLoss, " down")
  ]
  return [
    ...numbered("Splits", splits.map(splitRow)),
    ...numbered(
      "Waypoints",
      waypoints.map((it) => [`${degrees(it.lat)}, ${degrees(it.lon)}`, height(it.ele), time(it.time), it.name])
    ),
    ...numbered("Routes", routes.map(partRow)),
    ...numbered("Tracks", tracks.map(partRow))
  ]
}

export const summaryLines = (file: string, findings: Findings, print: Printers): Array<string> => {
  const { creator, name, partName, version } = findings
  const rows: Array<readonly [string, Cell]> = [
    ["Name", name ?? partName],
    ["Format", `GPX ${version}${creator === undefined ? "" : `, by ${creator}`}`],
    ...figures(findings, print)
  ]
  return [
    paint(process.stdout, "bold", safe(labelOf(file))),
    ...table(rows.flatMap(([title, value]) => (value ? [[title, safe(value)]] : []))),
    ...listings(findings, print)
  ]
}

/** One line for each file, and one with their totals. */
export const tableLines = (rows: ReadonlyArray<readonly [file: string, Stats]>, print: Printers): Array<string> => {
  const sum = (get: (stats: Stats) => number | undefined): number | undefined => {
    const values = rows.flatMap(([, stats]) => get(stats) ?? [])
    return values.length === 0 ? undefined : values.reduce((a, b) => a + b)
  }
  const lengthOf = (stats: Stats): number | undefined => stats.distance ?? stats.routeDistance
  const moving = sum((it) => it.movingSeconds)
  const movingMetres = sum((it) => (it.averageSpeed ?? 0) * (it.movingSeconds ?? 0)) ?? 0
  const line = (
    label: string,
    start: Cell,
    [length, gain, seconds, speed]: ReadonlyArray<number | undefined>
  ): Array<string> =>
    [safe(label), start, print.distance(length), print.height(gain), clock(seconds), print.speed(speed)].map(
      (it) => it ?? ""
    )
  return table(
    [
      ["File", "Start", "Distance", "Climb", "Moving", "Speed"],
      ...rows.map(([file, it]) =>
        line(labelOf(file), print.time(it.startTime), [
          lengthOf(it),
          it.elevationGain,
          it.movingSeconds,
          it.averageSpeed
        ])
      ),
      line(`Total of ${counted(rows.length, "file")}`, "", [
        sum(lengthOf),
        sum((it) => it.elevationGain),
        moving,
        moving ? movingMetres / moving : undefined
      ])
    ],
    ""
  )
}
