/** What `info` finds out about a file, in one pass. */
import type { LineKind } from "../../analysis/filter/filter.js"
import { type Climb, Climbs } from "../../analysis/stats/climbs.js"
import { type BestPower, type BestTime, Efforts } from "../../analysis/stats/efforts.js"
import { StatsFold } from "../../analysis/stats/fold.js"
import type { StatsOptions } from "../../analysis/stats/options.js"
import { type Recorded, RecordedFold } from "../../analysis/stats/recorded.js"
import { type Split, type SplitOptions, Splits } from "../../analysis/stats/splits.js"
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
  /** The format of the input, such as `fit`. */
  readonly format: string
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
  readonly recorded: Recorded | undefined
  /** These are there if they were asked for. */
  readonly laps: ReadonlyArray<Recorded> | undefined
  readonly climbs: ReadonlyArray<Climb> | undefined
  readonly bestTimes: ReadonlyArray<BestTime> | undefined
  readonly bestPower: ReadonlyArray<BestPower> | undefined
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
  readonly every: SplitOptions["every"]
  readonly lists: Readonly<Record<"laps" | "climbs" | "best", boolean | undefined>>
  readonly listsParts: boolean
}

/** The figures along the tracks, or along the routes. */
const alongWay = (options: SurveyOptions) => ({
  sparkline: new Sparkline(),
  splits: options.every === undefined ? undefined : new Splits(options),
  climbs: options.lists.climbs ? new Climbs() : undefined,
  efforts: options.lists.best ? new Efforts() : undefined
})

export class Survey implements Fold<GpxEvent, Findings> {
  format = "gpx"
  private readonly stats: StatsFold
  private readonly device = new RecordedFold()
  private readonly ways: Readonly<Record<LineKind | "indoors", ReturnType<typeof alongWay>>>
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
    this.ways = { route: alongWay(options), track: alongWay(options), indoors: alongWay(options) }
    this.stats = new StatsFold(options, (step, kind) => {
      const { climbs, efforts, sparkline, splits } = this.ways[kind]
      if (!step.sample.isStray && !Number.isNaN(step.sample.height)) sparkline.add(step.along, step.sample.height)
      splits?.add(step)
      climbs?.add(step)
      efforts?.add(step)
      if (kind === "route") return
      this.jumped = step.jumped
      this.hasMadeUpTimes ||= step.sample.hasMadeUpTime
    })
  }

  add(event: GpxEvent): void {
    this.stats.add(event)
    this.device.add(event)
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
    const { climbs, efforts, sparkline, splits } =
      this.ways[stats.trackPoints === 0 ? "route" : this.stats.isIndoors ? "indoors" : "track"]
    const { laps, recorded } = this.device.result()
    return {
      format: this.format,
      recorded,
      laps: this.options.lists.laps ? laps : undefined,
      climbs: climbs?.result(),
      bestTimes: efforts?.bestTimes(),
      bestPower: efforts?.bestPower(),
      version: root.version,
      creator: root.creator || undefined,
      name,
      partName,
      type,
      stats,
      jumped: this.jumped,
      hasMadeUpTimes: this.hasMadeUpTimes,
      sparkline: sparkline.result(),
      splits: splits?.result(),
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
