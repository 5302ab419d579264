/** The figures that a device worked out itself, as Garmin's TrackStatsExtension and as Cluetrust's laps. */
import * as Option from "effect/Option"
import { attribute, children, type Extension, textContent } from "../model/Extension.js"
import { GARMIN_SCHEMAS } from "../model/internal/readings.js"
import { parseLooseNumber, printDecimal } from "../text/numbers.js"
import { isWritableTime, parseLooseTime, TimePrinter } from "../text/times.js"
import type { Declaration } from "../xml/tree.js"
import { cluetrust } from "./cluetrust.js"
import { garmin } from "./garmin.js"

/** How each figure of several parts makes that of their whole. A mean goes by their times. */
const COMBINED = {
  startTime: "min",
  distance: "sum",
  elapsedSeconds: "sum",
  timerSeconds: "sum",
  movingSeconds: "sum",
  stoppedSeconds: "sum",
  averageSpeed: "mean",
  maxSpeed: "max",
  elevationGain: "sum",
  elevationLoss: "sum",
  minElevation: "min",
  maxElevation: "max",
  calories: "sum",
  averageHeartRate: "mean",
  maxHeartRate: "max",
  averageCadence: "mean",
  averagePower: "mean",
  maxPower: "max"
} as const

export type Figure = keyof typeof COMBINED

/** The figures of an activity or a lap, in metres, seconds and watts. `startTime` is milliseconds since 1970. */
export type Totals = { [F in Figure]?: number }

const isFigure = (name: string): name is Figure => Object.hasOwn(COMBINED, name)

export const FIGURES: ReadonlyArray<Figure> = Object.keys(COMBINED).filter(isFigure)

/** What each kind of figure stays below, even in an airliner or under a balloon. */
const CEILINGS: ReadonlyArray<readonly [RegExp, number]> = [
  [/Speed/, 700],
  [/HeartRate|Cadence/, 255],
  [/Power/, 5000],
  [/Elevation/, 60_000],
  [/Seconds/, 1e9],
  [/distance/, 1e10],
  [/elevation|calories/, 1e8]
]

const CEILING: Totals = Object.fromEntries(FIGURES.map((it) => [it, CEILINGS.find(([kind]) => kind.test(it))?.[1]]))

/** A top speed above this many metres a second is not believed if it covers the whole distance in one second. */
const FAST = 100

const isGiven = (figure: Figure, value: number): boolean =>
  figure === "startTime"
    ? isWritableTime(value)
    : Number.isFinite(value) &&
      (figure.endsWith("Elevation") || (figure.endsWith("HeartRate") ? value > 0 : value >= 0))

/**
 * The figures that have a possible value. Devices write a heart rate of 0 when they have none. `onUntrue` hears of
 * those that are too large to be true.
 */
export const totalsOf = (
  valueOf: (figure: Figure) => number | undefined,
  onUntrue?: (figure: Figure) => void
): Totals => {
  const totals: Totals = {}
  for (const figure of FIGURES) {
    const value = valueOf(figure)
    if (value === undefined || !isGiven(figure, value)) continue
    const isTooFast = figure === "maxSpeed" && value > Math.max(FAST, totals.distance || Infinity)
    if (isTooFast || Math.abs(value) >= (CEILING[figure] ?? Infinity)) onUntrue?.(figure)
    else totals[figure] = Math.round(value * 1000) / 1000 + 0
  }
  return totals
}

/** Adds up the totals of parts that follow one another. */
export class TotalsSum {
  count = 0
  private readonly values: Totals = {}
  private readonly weights: Totals = {}

  add(part: Totals): void {
    const { values, weights } = this
    const seconds = part.timerSeconds ?? part.elapsedSeconds ?? 1
    this.count++
    for (const figure of FIGURES) {
      const [value, before, how] = [part[figure], values[figure], COMBINED[figure]]
      if (value === undefined) continue
      if (how === "min" || how === "max") values[figure] = Math[how](before ?? value, value)
      else values[figure] = (before ?? 0) + value * (how === "mean" ? seconds : 1)
      if (how === "mean") weights[figure] = (weights[figure] ?? 0) + seconds
    }
  }

  result(): Totals {
    return totalsOf((figure) => (this.values[figure] ?? NaN) / (this.weights[figure] ?? 1))
  }
}

const TRACK_STATS = { prefix: "gpxtrkx", uri: `${GARMIN_SCHEMAS}/TrackStatsExtension/v1` }
const GPX_DATA = { prefix: "gpxdata", uri: "http://www.cluetrust.com/XML/GPXDATA/1/0" }

export const TOTALS_NAMESPACES: ReadonlyArray<Declaration> = [TRACK_STATS, GPX_DATA]

const element = ({ prefix, uri }: Declaration, name: string, content: Extension["content"]): Extension => ({
  namespace: uri,
  prefix,
  name,
  content
})

/** The children of a TrackStatsExtension, in Garmin's order. */
const STATS_TAGS: ReadonlyArray<readonly [Figure, tag: string]> = [
  ["distance", "Distance"],
  ["timerSeconds", "TimerTime"],
  ["elapsedSeconds", "TotalElapsedTime"],
  ["movingSeconds", "MovingTime"],
  ["stoppedSeconds", "StoppedTime"],
  ["averageSpeed", "MovingSpeed"],
  ["maxSpeed", "MaxSpeed"],
  ["maxElevation", "MaxElevation"],
  ["minElevation", "MinElevation"],
  ["elevationGain", "Ascent"],
  ["elevationLoss", "Descent"],
  ["calories", "Calories"],
  ["averageHeartRate", "AvgHeartRate"],
  ["averageCadence", "AvgCadence"]
]

/** The children of a lap, in Cluetrust's order. */
const LAP_TAGS: ReadonlyArray<readonly [Figure, tag: string]> = [
  ["startTime", "startTime"],
  ["elapsedSeconds", "elapsedTime"],
  ["calories", "calories"],
  ["distance", "distance"]
]

/** A lap's other figures are summaries. Their names are free, and the first four are those that converters use. */
const SUMMARIES: ReadonlyArray<readonly [Figure, name: string]> = [
  ["averageSpeed", "AverageSpeed"],
  ["maxSpeed", "MaximumSpeed"],
  ["averageHeartRate", "AverageHeartRateBpm"],
  ["maxHeartRate", "MaximumHeartRateBpm"],
  ["averageCadence", "AverageCadence"],
  ["averagePower", "AveragePower"],
  ["maxPower", "MaximumPower"],
  ["timerSeconds", "TimerTime"],
  ["elevationGain", "Ascent"],
  ["elevationLoss", "Descent"]
]

const printed = (
  names: ReadonlyArray<readonly [Figure, string]>,
  totals: Totals,
  make: (name: string, text: string) => Extension
): Array<Extension> =>
  names.flatMap(([figure, name]) => {
    const value = totals[figure]
    if (value === undefined) return []
    if (figure === "startTime") return make(name, new TimePrinter().print(value))
    return make(name, printDecimal(figure === "calories" ? Math.round(value) : value))
  })

/** The totals as extensions of a track: one, or none if Garmin has a place for none of them. */
export const trackStats = (totals: Totals): Array<Extension> => {
  // Garmin's devices write whole seconds, beats and turns.
  const whole = totalsOf((it) => (/Seconds|HeartRate|Cadence/.test(it) ? Math.round(totals[it] ?? NaN) : totals[it]))
  const content = printed(STATS_TAGS, whole, (tag, text) => element(TRACK_STATS, tag, text))
  return content.length === 0 ? [] : [element(TRACK_STATS, "TrackStatsExtension", content)]
}

const summary = (name: string, text: string): Extension => ({
  ...element(GPX_DATA, "summary", text),
  attributes: [
    { namespace: "", prefix: "", name: "name", value: name },
    // Cluetrust has no kind for a total, which is the highest that a count got.
    { namespace: "", prefix: "", name: "kind", value: name.startsWith("Average") ? "avg" : "max" }
  ]
})

/** A lap as an extension of a document. It holds no position, so it gives away none that an edit hides. */
export const lap = (index: number, totals: Totals): Extension =>
  element(GPX_DATA, "lap", [
    element(GPX_DATA, "index", String(index)),
    ...printed(LAP_TAGS, totals, (tag, text) => element(GPX_DATA, tag, text)),
    ...printed(SUMMARIES, totals, summary)
  ])

const readAs = (names: ReadonlyArray<readonly [Figure, string]>) => {
  const byFigure = new Map(names)
  return (holder: Extension): Totals => {
    const nameOf = (child: Extension): string => Option.getOrElse(attribute(child, "name"), () => child.name)
    const texts = new Map(children(holder).map((child) => [nameOf(child), textContent(child)]))
    return totalsOf((figure) => {
      const text = texts.get(byFigure.get(figure) ?? "")
      return text === undefined ? undefined : figure === "startTime" ? parseLooseTime(text) : parseLooseNumber(text)
    })
  }
}

const readTrackStats = readAs(STATS_TAGS)
const readLap = readAs([...LAP_TAGS, ...SUMMARIES])

/** The totals among the extensions of a part. */
export const trackStatsIn = (extensions: ReadonlyArray<Extension> = []): Array<Totals> =>
  extensions
    .filter((it) => it.name === "TrackStatsExtension" && garmin.namespaces.test(it.namespace))
    .map(readTrackStats)

/** The laps among the extensions of a part. */
export const lapsIn = (extensions: ReadonlyArray<Extension> = []): Array<Totals> =>
  extensions.filter((it) => it.name === "lap" && cluetrust.namespaces.test(it.namespace)).map(readLap)
