// Measures a document, in one pass.
import { Analysis, type Gpx, type Waypoint } from "effect-gpx"
import type { Display } from "../print.js"

/** The distances of the best times, in metres, with the names that runners give them. */
export const RACES: ReadonlyMap<number, string> = new Map([
  [400, "400 m"],
  [1000, "1 km"],
  [1609.344, "1 mile"],
  [5000, "5 km"],
  [10_000, "10 km"],
  [21_097.5, "Half marathon"],
  [40_000, "40 km"],
  [42_195, "Marathon"],
  [100_000, "100 km"]
])

/** Planners put the text of a cue in any of these fields. */
export const labelOf = ({ cmt, desc, name, sym, type }: Waypoint.Waypoint): string | undefined =>
  name || desc || cmt || type || sym

/** An analysis of our own: the points of the path that have a label, each with its distance from the start. */
const labelled = Analysis.make(() => {
  const found: Array<Pick<Analysis.Step, "along" | "point">> = []
  return { add: ({ along, point }) => void (labelOf(point) && found.push({ along, point })), result: () => found }
})

const partsIn = (system: Display["system"]) => ({
  stats: Analysis.summary,
  sport: Analysis.sport,
  recorded: Analysis.recorded,
  laps: Analysis.laps,
  splits: Analysis.splits({ every: system === "metric" ? "km" : "mi" }),
  climbs: Analysis.climbs,
  times: Analysis.bestTimes([...RACES.keys()]),
  power: Analysis.bestPower(),
  profile: Analysis.columns({ sensors: ["heartRate", "power", "cadence", "speed"] }),
  labelled
})

export interface Measured extends Analysis.Results<ReturnType<typeof partsIn>> {
  readonly gpx: Gpx.Gpx
  /** An indoor workout has no positions, and its samples are read as points at 0,0. */
  readonly isIndoors: boolean
  /** A recording that gets nowhere is charted over time. This is then when it starts, in milliseconds since 1970. */
  readonly clockStart: number | undefined
}

export const measure = (gpx: Gpx.Gpx, system: Display["system"]): Measured => {
  const found = Analysis.run(gpx, Analysis.all(partsIn(system)))
  const { distance, lat, length, lon, time } = found.profile
  const isIndoors = length > 0 && lat.every((it, i) => it === 0 && lon[i] === 0)
  return { ...found, gpx, isIndoors, clockStart: distance.at(-1) ? undefined : time.find(Number.isFinite) }
}
