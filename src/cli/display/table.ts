/** The table of `info`: a line for each file or each period, and their totals. */
import * as Arr from "effect/Array"
import { millisOf } from "#runtime/renamed"
import { sortedBy } from "../../edit/internal/time.js"
import { labelOf } from "../files/input.js"
import { clock, counted, type Printers } from "./printers.js"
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
}

/** A workout with no positions has only the figures of its device. */
export const rowOf = (file: string, { labels: { name, partName, type }, recorded, sport, stats }: Findings): Row => {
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
    name: name ?? partName,
    sport: sport ?? type,
    startTime: startTime ?? stats.startTime,
    distance,
    elevationGain,
    movingSeconds,
    averageSpeed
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
