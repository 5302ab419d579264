/** What `info` finds out about a file, in one pass. */
import * as Analysis from "../../analysis/Analysis.js"
import { isZero } from "../../analysis/filter/zeros.js"
import type { Stats } from "../../analysis/stats/summary.js"
import { analysis, ofEvents } from "../../analysis/walk/analysis.js"
import { Runner } from "../../analysis/walk/runner.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import type { Fold } from "../../runtime/fold.js"
import { Sparkline } from "./sparkline.js"

/** The thresholds, and what to list. There are splits if they have a length. */
export interface SurveyOptions extends Analysis.Options, Analysis.SplitLength {
  readonly laps: boolean | undefined
  readonly climbs: boolean | undefined
  readonly best: boolean | undefined
  readonly listsParts: boolean
}

/** A route or a track. */
export interface Part {
  readonly name: string | undefined
  readonly stats: Stats
}

/** What a file says of itself. */
class Labels implements Fold<GpxEvent, Labels> {
  version = ""
  creator: string | undefined
  /** The document's own name. */
  name: string | undefined
  /** The name and the type of the first route or track that has one. The type is often the sport. */
  partName: string | undefined
  type: string | undefined
  /** Whether some track point is not at 0,0. */
  isPlaced = false
  readonly warnings: Array<Issue> = []

  add(event: GpxEvent): void {
    if (event._tag === "TrackPoint") this.isPlaced ||= !isZero(event.point)
    else if (event._tag === "Warning") this.warnings.push(event.issue)
    else if (event._tag === "Document")
      [this.version, this.creator] = [event.root.version, event.root.creator || undefined]
    else if (event._tag === "Metadata") this.name = event.metadata.name
    else if ("header" in event) {
      this.partName ??= event.header.name
      this.type ??= event.header.type
    }
  }

  result(): Labels {
    return this
  }
}

/** Each waypoint, and the figures of each route and track. */
class Parts implements Fold<GpxEvent, Parts> {
  readonly waypoints: Array<Waypoint> = []
  readonly routes: Array<Part> = []
  readonly tracks: Array<Part> = []
  private open: { name?: string | undefined; readonly list: Array<Part>; readonly runner: Runner<Stats> } | undefined

  constructor(private readonly options: Analysis.Options) {}

  add(event: GpxEvent): void {
    if (event._tag === "Waypoint") return void this.waypoints.push(event.point)
    if (event._tag === "Route" || event._tag === "Track") {
      const list = this.result()[event._tag === "Route" ? "routes" : "tracks"]
      this.open = { list, runner: new Runner(Analysis.summary, this.options) }
    }
    if (this.open !== undefined && "header" in event) this.open.name = event.header.name
    this.open?.runner.add(event)
  }

  result(): Parts {
    this.open?.list.push({ name: this.open.name, stats: this.open.runner.result() })
    this.open = undefined
    return this
  }
}

/** What is odd about the tracks: the metres of their jumps, their clock, and their segments of one point. */
const oddities = analysis(({ kind }) => {
  const found = { jumpMetres: 0, hasMadeUpTimes: false, loneSegments: 0 }
  let isAtStart = false
  return {
    add: ({ leg, sample }) => {
      if (kind === "route") return
      if (leg?.isJump) found.jumpMetres += leg.distance
      found.hasMadeUpTimes ||= sample.hasMadeUpTime
      found.loneSegments += leg === undefined ? 1 : isAtStart ? -1 : 0
      isAtStart = leg === undefined
    },
    result: () => found
  }
})

const nothing = analysis(() => ({ result: () => undefined }))

const partsOf = (options: SurveyOptions) => {
  const when = <A>(isWanted: unknown, wanted: Analysis.Analysis<A>): Analysis.Analysis<A | undefined> =>
    isWanted ? wanted : nothing
  return {
    labels: ofEvents(() => new Labels()),
    oddities,
    sport: Analysis.sport,
    stats: Analysis.summary,
    sparkline: Analysis.make(() => new Sparkline()),
    recorded: Analysis.recorded,
    laps: when(options.laps, Analysis.laps),
    splits: when(options.every, Analysis.splits(options)),
    climbs: when(options.climbs, Analysis.climbs),
    bestTimes: when(options.best, Analysis.bestTimes()),
    bestPower: when(options.best, Analysis.bestPower()),
    parts: when(
      options.listsParts,
      ofEvents(() => new Parts(options))
    )
  }
}

type Survey = Analysis.Results<ReturnType<typeof partsOf>>

export const survey = (options: SurveyOptions): Analysis.Analysis<Survey> => Analysis.all(partsOf(options))

export interface Findings extends Survey {
  /** The format of the input, such as `fit`. */
  readonly format: string
  readonly splitUnit: SurveyOptions["every"]
}
