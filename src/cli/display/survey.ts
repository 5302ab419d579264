/** What `info` finds out about a file, in one pass. */
import { StatsFold } from "../../analysis/stats/fold.js"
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
  readonly stats: Stats
  readonly sparkline: string
  readonly warnings: ReadonlyArray<Issue>
  /** These three are empty unless the parts are listed. */
  readonly waypoints: ReadonlyArray<Waypoint>
  readonly routes: ReadonlyArray<Part>
  readonly tracks: ReadonlyArray<Part>
}

export class Survey implements Fold<GpxEvent, Findings> {
  private readonly stats = new StatsFold()
  private readonly profiles = { RoutePoint: new Sparkline(), TrackPoint: new Sparkline() }
  private readonly lists = {
    warnings: new Array<Issue>(),
    waypoints: new Array<Waypoint>(),
    routes: new Array<Part>(),
    tracks: new Array<Part>()
  }
  private root = { version: "", creator: "" }
  private name: string | undefined
  private partName: string | undefined
  private part: Part | undefined

  constructor(private readonly listsParts: boolean) {}

  add(event: GpxEvent): void {
    this.stats.add(event)
    if (event._tag === "TrackPoint" || event._tag === "RoutePoint") {
      const { ele } = event.point
      if (ele !== undefined) this.profiles[event._tag].add(this.stats.along(event._tag), ele)
    } else if (event._tag === "Warning") this.lists.warnings.push(event.issue)
    else if (event._tag === "Document") this.root = event.root
    else if (event._tag === "Metadata") this.name = event.metadata.name
    else if ("header" in event) this.partName ??= event.header.name
    if (this.listsParts) this.list(event)
  }

  result(): Findings {
    const { lists, name, partName, root } = this
    const stats = this.stats.result()
    const sparkline = this.profiles[stats.trackPoints > 0 ? "TrackPoint" : "RoutePoint"].result()
    return { version: root.version, creator: root.creator || undefined, name, partName, stats, sparkline, ...lists }
  }

  private list(event: GpxEvent): void {
    if (event._tag === "Waypoint") return void this.lists.waypoints.push(event.point)
    if (event._tag === "Route" || event._tag === "Track") {
      this.part = { name: undefined, stats: new StatsFold() }
      this.lists[event._tag === "Route" ? "routes" : "tracks"].push(this.part)
    }
    if (this.part !== undefined && "header" in event) this.part.name = event.header.name
    this.part?.stats.add(event)
  }
}
