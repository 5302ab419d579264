/** The findings of `info` as aligned text. */
import type { Climb } from "../../analysis/stats/climbs.js"
import type { BestPower, BestTime } from "../../analysis/stats/efforts.js"
import type { Recorded } from "../../analysis/stats/recorded.js"
import type { Split } from "../../analysis/stats/splits.js"
import type { Stats } from "../../analysis/stats/summary.js"
import { labelOf } from "../files/input.js"
import { formatName } from "../files/outputs.js"
import { clock, counted, degrees, type Printers, whole } from "./printers.js"
import type { Findings, Part } from "./survey.js"
import { paint, safe, table } from "./terminal.js"

type Cell = string | undefined

const joined = (...parts: ReadonlyArray<Cell>): string => parts.filter((part) => part !== undefined).join(", ")

const ON_FOOT = ["running", "walking", "hiking", "mountaineering", "snowshoeing"]

/** Whether a recording was made on foot: by its sport if it has one, and else by its speeds. */
export const isOnFoot = ({ sport, stats: { averageSpeed = 0, maxSpeed = 0 } }: Findings): boolean =>
  sport === undefined ? averageSpeed < 4.5 && maxSpeed < 7 : ON_FOOT.includes(sport)

/** Devices count the strides of one foot, and runners count the steps of both. A few apps write steps. */
const cadenceOf = (cadence: number | undefined, findings: Findings): Cell =>
  cadence !== undefined && ON_FOOT.includes(findings.sport ?? "")
    ? whole(cadence < MOST_STRIDES ? 2 * cadence : cadence, " steps/min average")
    : whole(cadence, " rpm average")

const MOST_STRIDES = 125

const lonePointsOf = ({ oddities: { loneSegments }, stats: { segments } }: Findings): Cell =>
  loneSegments > Math.max(1, segments / 2)
    ? `${loneSegments} have one point each, and so no distance (edit --merge-segments joins them)`
    : undefined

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

/** The share by which a device's figure must differ from ours to be shown beside it. */
const DIFFERENCE = 0.03

const figures = (findings: Findings, print: Printers): Array<readonly [string, Cell]> => {
  const { distance, height, pace, speed, time } = print
  const { oddities, recorded = {} } = findings
  // A workout with no positions has only the figures of its device.
  const stats = findings.stats.extent === undefined ? { ...findings.stats, ...recorded } : findings.stats
  const { extent, routes, tracks } = stats
  const beside = (key: "distance" | "elevationGain" | "maxSpeed", show: Printers["speed"], what: string): Cell => {
    const [ours = 0, its] = [stats[key], recorded[key]]
    return its !== undefined && Math.abs(ours - its) > DIFFERENCE * its && show(ours) !== show(its)
      ? `${show(its, what)} by the device`
      : undefined
  }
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
    ["Segments", lonePointsOf(findings)],
    ["Strays", straysOf(stats)],
    [
      "Jumps",
      oddities.jumpMetres > 0.02 * (stats.distance ?? 0)
        ? distance(oddities.jumpMetres, " of the distance is far too fast to be real")
        : undefined
    ],
    ["Clock", oddities.hasMadeUpTimes ? "made-up times give no speed (--raw believes them)" : undefined],
    ["Overlap", clock(stats.overlapSeconds, " is recorded more than once, and counts each time (validate says where)")],
    [
      "Distance",
      joined(distance(stats.distance), distance(stats.distance3d, " in 3D"), beside("distance", distance, ""))
    ],
    ["Elevation", height(stats.minElevation, ` to ${height(stats.maxElevation)}`)],
    [
      "Climb",
      joined(
        height(stats.elevationGain, " up"),
        height(stats.elevationLoss, " down"),
        beside("elevationGain", height, " up")
      )
    ],
    ["Profile", findings.sparkline],
    ["Start", time(stats.startTime)],
    ["End", time(stats.endTime)],
    [
      "Time",
      joined(
        clock(stats.elapsedSeconds, " elapsed"),
        clock(extent === undefined ? recorded.timerSeconds : undefined, " on the timer"),
        clock(stats.movingSeconds, " moving"),
        clock(stats.stoppedSeconds, " stopped"),
        clock(pausedIn(stats), " paused")
      )
    ],
    [
      "Speed",
      joined(speed(stats.averageSpeed, " average"), speed(stats.maxSpeed, " max"), beside("maxSpeed", speed, " max"))
    ],
    ["Pace", isOnFoot(findings) ? pace(stats.averageSpeed) : undefined],
    ["Heart rate", joined(whole(stats.averageHeartRate, " bpm average"), whole(stats.maxHeartRate, " bpm max"))],
    ["Cadence", cadenceOf(stats.averageCadence, findings)],
    ["Power", joined(whole(stats.averagePower, " W average"), whole(stats.maxPower, " W max"))],
    [
      "Extent",
      extent &&
        `lat ${degrees(extent.south)} to ${degrees(extent.north)}, lon ${degrees(extent.west)} to ${degrees(extent.east)}`
    ]
  ]
}

export const numbered = (title: string, rows: ReadonlyArray<ReadonlyArray<Cell>> | undefined): Array<string> =>
  rows === undefined || rows.length === 0
    ? rows === undefined
      ? []
      : ["", `  ${title}: none`]
    : [
        "",
        `  ${title}`,
        ...table(
          rows.map((row, i) => [
            `${i + 1}.`,
            ...row.filter((_, k) => rows.some((it) => it[k] !== undefined)).map((cell) => safe(cell ?? ""))
          ]),
          "    "
        )
      ]

const percent = (grade: number): string => `${(100 * grade).toFixed(1)}%`

export const timeCells = ({ distance, seconds }: BestTime, hasPace: boolean, print: Printers): Array<Cell> => [
  print.distance(distance),
  clock(seconds),
  (hasPace ? print.pace : print.speed)(distance / seconds)
]

export const powerCells = ({ power, seconds }: BestPower): Array<Cell> => [clock(seconds), whole(power, " W")]

const listings = (findings: Findings, print: Printers): Array<string> => {
  const { bestPower, bestTimes, climbs, laps, parts, splits, splitUnit } = findings
  const { distance, height, pace, speed, time } = print
  const partRow = ({ name, stats }: Part): Array<Cell> => {
    const points = counted(stats.routePoints + stats.trackPoints, "point")
    return [
      points,
      distance(stats.distance ?? stats.routeDistance),
      height(stats.elevationGain, " up"),
      clock(stats.elapsedSeconds),
      name
    ]
  }
  const stretchRow = (it: Split | (Recorded & Pick<Split, "seconds" | "speed">)): Array<Cell> => [
    distance(it.distance),
    clock(it.seconds),
    pace(it.speed, typeof splitUnit === "string" ? splitUnit : undefined),
    speed(it.speed),
    height(it.elevationGain, " up"),
    height(it.elevationLoss, " down"),
    whole(it.averageHeartRate, " bpm"),
    whole(it.averagePower, " W")
  ]
  const lapRow = (lap: Recorded): Array<Cell> => {
    const seconds = lap.timerSeconds ?? lap.elapsedSeconds
    return stretchRow({
      ...lap,
      seconds,
      speed: lap.averageSpeed ?? (seconds && lap.distance ? lap.distance / seconds : undefined)
    })
  }
  const climbRow = ({ along, category, gain, grade, maxGrade, ...climb }: Climb): Array<Cell> => [
    `from ${distance(along)}`,
    distance(climb.distance, " long"),
    height(gain, " up"),
    `${percent(grade)} average`,
    `${percent(maxGrade)} steepest`,
    category && `category ${category}`
  ]
  const listed = <A>(items: ReadonlyArray<A> = []): ReadonlyArray<A> | undefined =>
    items.length === 0 ? undefined : items
  return [
    ...numbered("Splits", splits?.filter(({ distance }) => distance >= 0.5).map(stretchRow)),
    ...numbered("Laps", laps?.map(lapRow)),
    ...numbered("Climbs", climbs?.map(climbRow)),
    ...numbered(
      "Best times",
      bestTimes?.map((it) => [...timeCells(it, isOnFoot(findings), print), `from ${distance(it.along)}`])
    ),
    ...numbered(
      "Best power",
      listed(bestPower)?.map((it) => [...powerCells(it), findings.stats.extent && `from ${distance(it.along)}`])
    ),
    ...numbered(
      "Waypoints",
      listed(parts?.waypoints)?.map((it) => [
        `${degrees(it.lat)}, ${degrees(it.lon)}`,
        height(it.ele),
        time(it.time),
        it.name
      ])
    ),
    ...numbered("Routes", listed(parts?.routes)?.map(partRow)),
    ...numbered("Tracks", listed(parts?.tracks)?.map(partRow))
  ]
}

export const summaryLines = (file: string, findings: Findings, print: Printers): Array<string> => {
  const { format, labels } = findings
  const { creator, name, partName, type, version } = labels
  const rows: Array<readonly [string, Cell]> = [
    ["Name", name ?? partName],
    ["Format", format === "gpx" ? joined(`GPX ${version}`, creator && `by ${creator}`) : formatName(format)],
    ["Sport", findings.sport ?? type],
    ...figures(findings, print)
  ]
  return [
    paint(process.stdout, "bold", safe(labelOf(file))),
    ...table(rows.flatMap(([title, value]) => (value ? [[title, safe(value)]] : []))),
    ...listings(findings, print)
  ]
}
