/** What `info` finds out about a file, in one pass. */
import type { LineKind } from "../../analysis/filter/filter.js"
import { StatsFold } from "../../analysis/stats/fold.js"
import type { StatsOptions } from "../../analysis/stats/options.js"
import { type Split, Splits } from "../../analysis/stats/splits.js"
import type { Stats } from "../../analysis/stats/summary.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import type { Fold } from "../../runtime/fold.js"
import { Sparkline } from "./sparkline.js"

/** A route or a track. */
export interface Part {
  name: string | undefined
  readonly stats: StatsFold
}

export interface Findings {
  readonly version: string
  readonly creator: string | undefined
  /** The document's own name. */
  readonly name: string | undefined
  /** The name of its first route or track that has one. */
  readonly partName: string | undefined
  /** The type of its first route or track that has one, which is often the sport. */
  readonly type: string | undefined
  readonly stats: Stats
  /** The metres of the distance that are jumps. */
  readonly jumped: number
  readonly hasMadeUpTimes: boolean
  readonly sparkline: string
  readonly splits: ReadonlyArray<Split> | undefined
  readonly splitUnit: SurveyOptions["every"]
  readonly warnings: ReadonlyArray<Issue>
  /** These three are empty unless the parts are listed. */
  readonly waypoints: ReadonlyArray<Waypoint>
  readonly routes: ReadonlyArray<Part>
  readonly tracks: ReadonlyArray<Part>
}

export interface SurveyOptions extends StatsOptions {
  /** The length of the splits, if any are wanted. */
  readonly every: "km" | "mi" | "nmi" | undefined
  readonly listsParts: boolean
}

export class Survey implements Fold<GpxEvent, Findings> {
  private readonly stats: StatsFold
  private readonly sparklines = { route: new Sparkline(), track: new Sparkline() }
  private readonly splits: Readonly<Record<LineKind, Splits>> | undefined
  private readonly lists = {
    warnings: new Array<Issue>(),
    waypoints: new Array<Waypoint>(),
    routes: new Array<Part>(),
    tracks: new Array<Part>()
  }
  private root = { version: "", creator: "" }
  private name: string | undefined
  private partName: string | undefined
  private type: string | undefined
  private jumped = 0
  private hasMadeUpTimes = false
  private part: Part | undefined

  constructor(private readonly options: SurveyOptions) {
    this.splits = options.every && { route: new Splits(options), track: new Splits(options) }
    this.stats = new StatsFold(options, (step, kind) => {
      if (!step.sample.isStray && !Number.isNaN(step.sample.height))
        this.sparklines[kind].add(step.along, step.sample.height)
      this.splits?.[kind].add(step)
      if (kind === "route") return
      this.jumped = step.jumped
      this.hasMadeUpTimes ||= step.sample.hasMadeUpTime
    })
  }

  add(event: GpxEvent): void {
    this.stats.add(event)
    if (this.options.listsParts) this.list(event)
    if (event._tag === "TrackPoint") return
    if (event._tag === "Warning") this.lists.warnings.push(event.issue)
    else if (event._tag === "Document") this.root = event.root
    else if (event._tag === "Metadata") this.name = event.metadata.name
    else if ("header" in event) {
      this.partName ??= event.header.name
      this.type ??= event.header.type
    }
  }

  result(): Findings {
    const { lists, name, partName, root, type } = this
    const stats = this.stats.result()
    const kind = stats.trackPoints > 0 ? "track" : "route"
    return {
      version: root.version,
      creator: root.creator || undefined,
      name,
      partName,
      type,
      stats,
      jumped: this.jumped,
      hasMadeUpTimes: this.hasMadeUpTimes,
      sparkline: this.sparklines[kind].result(),
      splits: this.splits?.[kind].result(),
      splitUnit: this.options.every,
      ...lists
    }
  }

  private list(event: GpxEvent): void {
    if (event._tag === "Waypoint") {
      this.lists.waypoints.push(event.point)
      return
    }
    if (event._tag === "Route" || event._tag === "Track") {
      this.part = { name: undefined, stats: new StatsFold(this.options) }
      this.lists[event._tag === "Route" ? "routes" : "tracks"].push(this.part)
    }
    if (this.part !== undefined && "header" in event) this.part.name = event.header.name
    this.part?.stats.add(event)
  }
}
