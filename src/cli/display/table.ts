/** The table of `info`: a line for each file or each period, and their totals. */
import * as Arr from "effect/Array"
import { millisOf } from "#runtime/renamed"
import { sortedBy } from "../../edit/internal/time.js"
import { labelOf } from "../files/input.js"
import { clock, counted, type Printers } from "./printers.js"
import { isOnFoot, numbered, powerCells, timeCells } from "./summary.js"
import type { Findings } from "./survey.js"
import { safe, table } from "./terminal.js"

/** What the table keeps of a file. */
export interface Row extends Pick<
  Findings["stats"],
  "startTime" | "distance" | "elevationGain" | "movingSeconds" | "averageSpeed"
> {
  readonly file: string
  readonly name: string | undefined
  readonly sport: string | undefined
  readonly hasPace: boolean
  readonly bestTimes: Findings["bestTimes"]
  readonly bestPower: Findings["bestPower"]
}

/** A workout with no positions has only the figures of its device. */
export const rowOf = (file: string, findings: Findings): Row => {
  const { bestPower, bestTimes, labels, recorded, sport, stats } = findings
  const { averageSpeed, distance, elevationGain, movingSeconds, startTime } =
    stats.extent === undefined && recorded !== undefined
      ? { ...recorded, movingSeconds: recorded.movingSeconds ?? recorded.timerSeconds ?? recorded.elapsedSeconds }
      : {
          ...stats,
          distance: stats.distance ?? stats.routeDistance,
          movingSeconds: stats.trackPoints + stats.routePoints === 0 ? stats.elapsedSeconds : stats.movingSeconds
        }
  return {
    file,
    name: labels.name ?? labels.partName,
    sport: sport ?? labels.type,
    hasPace: isOnFoot(findings),
    bestTimes,
    bestPower,
    startTime: startTime ?? stats.startTime,
    distance,
    elevationGain,
    movingSeconds,
    averageSpeed: averageSpeed ?? (distance && movingSeconds ? distance / movingSeconds : undefined)
  }
}

const MAX_NAME = 32

const shortened = (text = ""): string => {
  const characters = Array.from(text.slice(0, 4 * MAX_NAME))
  return characters.length > MAX_NAME ? `${characters.slice(0, MAX_NAME - 1).join("")}…` : text
}

export const tableLines = (unsorted: ReadonlyArray<Row>, print: Printers, period?: "month" | "year"): Array<string> => {
  const rows = sortedBy(
    unsorted,
    (it) => millisOf(it.startTime),
    (a, b) => a - b
  )
  const figuresOf = (some: ReadonlyArray<Row>): Array<string | undefined> => {
    const sum = (get: (row: Row) => number | undefined): number | undefined => {
      const values = some.flatMap((row) => get(row) ?? [])
      return values.length === 0 ? undefined : values.reduce((a, b) => a + b)
    }
    const paced = sum((it) => it.averageSpeed && it.movingSeconds)
    const metres = sum((it) => (it.averageSpeed ?? 0) * (it.movingSeconds ?? 0)) ?? 0
    return [
      print.distance(sum((it) => it.distance)),
      print.height(sum((it) => it.elevationGain)),
      clock(sum((it) => it.movingSeconds)),
      print.speed(paced ? metres / paced : undefined)
    ]
  }
  const FIGURES = ["Distance", "Climb", "Moving", "Speed"]
  const periodOf = (row: Row): string => print.time(row.startTime)?.slice(0, period === "year" ? 4 : 7) ?? "No date"
  const cells =
    period === undefined
      ? [
          ["File", "Start", "Sport", ...FIGURES, "Name"],
          ...rows.map((it) => [
            labelOf(it.file),
            print.time(it.startTime),
            shortened(it.sport),
            ...figuresOf([it]),
            shortened(it.name)
          ]),
          [`Total of ${counted(rows.length, "file")}`, "", "", ...figuresOf(rows)]
        ]
      : [
          [period === "year" ? "Year" : "Month", "Files", ...FIGURES],
          ...Object.entries({ ...Arr.groupBy(rows, periodOf), Total: rows }).map(([label, some]) => [
            label,
            String(some.length),
            ...figuresOf(some)
          ])
        ]
  return table(
    cells.map((row) => row.map((cell) => safe(cell ?? ""))),
    ""
  )
}

/** For each distance or duration, in rising order, the effort with the highest score, and the row that has it. */
const records = <A>(
  rows: ReadonlyArray<Row>,
  effortsOf: (row: Row) => ReadonlyArray<A> | undefined,
  sizeAndScore: (effort: A) => readonly [number, number]
): Array<readonly [A, Row]> => {
  const best = new Map<number, readonly [A, Row]>()
  for (const row of rows) {
    for (const effort of effortsOf(row) ?? []) {
      const [size, score] = sizeAndScore(effort)
      const [holder] = best.get(size) ?? []
      if (holder === undefined || score > sizeAndScore(holder)[1]) best.set(size, [effort, row])
    }
  }
  return [...best].sort(([a], [b]) => a - b).map(([, record]) => record)
}

/** The best efforts of all files, for each sport, since a ride would hold every record of the runs. */
export const recordLines = (rows: ReadonlyArray<Row>, print: Printers): Array<string> =>
  [...new Set(rows.map((it) => it.sport))].flatMap((sport) => {
    const some = rows.filter((it) => it.sport === sport)
    const source = (row: Row): Array<string | undefined> => [print.time(row.startTime)?.slice(0, 10), labelOf(row.file)]
    const times = records(
      some,
      (it) => it.bestTimes,
      (it) => [it.distance, -it.seconds]
    )
    const power = records(
      some,
      (it) => it.bestPower,
      (it) => [it.seconds, it.power]
    )
    return [
      ["Best times", times.map(([it, row]) => [...timeCells(it, row.hasPace, print), ...source(row)])] as const,
      ["Best power", power.map(([it, row]) => [...powerCells(it), ...source(row)])] as const
    ].flatMap(([title, cells]) =>
      cells.length === 0 ? [] : numbered(sport === undefined ? title : `${title}, ${safe(shortened(sport))}`, cells)
    )
  })
