/** The one implementation of the statistics: a fold over events, in constant memory. */
import type { GpxEvent } from "../../model/internal/events.js"
import type { Fold } from "../../runtime/fold.js"
import { roadAfter } from "../../vendors/roads.js"
import type { LineKind } from "../filter/filter.js"
import { isZero } from "../filter/zeros.js"
import { ExtentFold } from "./extent.js"
import type { StatsOptions } from "./options.js"
import { SensorTotals } from "./sensors.js"
import type { Stats } from "./summary.js"
import { Timing } from "./timing.js"
import { type Step, Walk } from "./walk.js"

class Span {
  min = Infinity
  max = -Infinity

  add(value: number): void {
    if (value < this.min) this.min = value
    if (value > this.max) this.max = value
  }
}

/** Is shown each step of the tracks and of the routes, for figures of its own. Tracks at 0,0 come again as `indoors`. */
export type Observer = (step: Step, kind: LineKind | "indoors") => void

/** The figures of all the tracks of a document, or of all its routes. */
class Totals {
  points = 0
  strayPoints = 0
  strayElevations = 0
  /** The metres that the slopes add to the distance. */
  sloped = 0
  last: Step | undefined
  private lastWithElevation: Step | undefined
  readonly elevations = new Span()
  readonly walk: Walk
  readonly sensors: SensorTotals
  readonly timing: Timing

  constructor(kind: LineKind, options: StatsOptions, extent: ExtentFold, observer?: Observer, isIndoors?: boolean) {
    this.sensors = new SensorTotals(options)
    this.timing = new Timing(kind, options)
    this.walk = new Walk(
      kind,
      options,
      (step) => {
        if (!step.isRoad) this.points++
        if (step.sample.isStray) this.strayPoints++
        else {
          extent.add(step.sample)
          this.add(step)
        }
        observer?.(step, isIndoors ? "indoors" : kind)
      },
      isIndoors
    )
  }

  private add(step: Step): void {
    const { sample } = step
    this.last = step
    if (!Number.isNaN(sample.ele)) this.addSlope(step)
    this.elevations.add(sample.ele)
    if (sample.hasStrayElevation) this.strayElevations++
    this.timing.add(step)
    this.sensors.add(step)
  }

  /** The path rises evenly from one elevation to the next, across any points that have none. */
  private addSlope(to: Step): void {
    const from = this.lastWithElevation
    this.lastWithElevation = to
    if (from?.sample.line !== to.sample.line) return
    const run = to.along - from.along
    this.sloped += Math.sqrt(run * run + (to.sample.height - from.sample.height) ** 2) - run
  }
}

/** Leaves out what is unknown, and what overflowed because a file holds numbers near the largest there is. */
const known = (stats: Stats): Stats => {
  const copy = { ...stats }
  for (const [key, value] of Object.entries<unknown>({ ...stats })) {
    if (value === undefined || (typeof value === "number" && !Number.isFinite(value))) Reflect.deleteProperty(copy, key)
  }
  return copy
}

export class StatsFold implements Fold<GpxEvent, Stats> {
  private readonly counts = { Waypoint: 0, Route: 0, Track: 0, Segment: 0 }
  private readonly tracks: Totals
  private readonly routes: Totals
  /** The tracks once more, for as long as all their points are at 0,0. If that lasts, none of those is a stray. */
  private indoors: Totals | undefined
  private readonly waypointElevations = new Span()
  private readonly extent = new ExtentFold()

  constructor(options: StatsOptions = {}, observer?: Observer) {
    this.tracks = new Totals("track", options, this.extent, observer)
    this.routes = new Totals("route", options, this.extent, observer)
    this.indoors = new Totals("track", options, new ExtentFold(), observer, true)
  }

  /** Whether no track point so far has been anywhere but at 0,0. */
  get isIndoors(): boolean {
    return this.indoors !== undefined
  }

  add(event: GpxEvent): void {
    switch (event._tag) {
      case "TrackPoint":
        if (isZero(event.point)) this.indoors?.walk.add(event.point)
        else this.indoors = undefined
        return this.tracks.walk.add(event.point)
      case "RoutePoint":
        this.routes.walk.add(event.point)
        for (const point of roadAfter(event.point)) this.routes.walk.add(point, true)
        return
      case "Waypoint":
        this.counts.Waypoint++
        this.extent.add(event.point)
        return this.waypointElevations.add(event.point.ele ?? NaN)
      case "Route":
      case "Track":
      case "Segment":
        this.counts[event._tag]++
        if (event._tag !== "Route") this.indoors?.walk.startLine()
        return (event._tag === "Route" ? this.routes : this.tracks).walk.startLine()
    }
  }

  result(): Stats {
    const { counts, indoors, routes } = this
    const tracks = indoors ?? this.tracks
    tracks.walk.end()
    routes.walk.end()
    const main = tracks.points > 0 ? tracks : routes
    const hasElevations = ({ elevations }: Totals): boolean => elevations.min <= elevations.max
    const elevations = main.points > 0 ? main.elevations : this.waypointElevations
    const timing = main.timing.result()
    return known({
      waypoints: counts.Waypoint,
      routes: counts.Route,
      routePoints: routes.points,
      tracks: counts.Track,
      segments: counts.Segment,
      trackPoints: tracks.points,
      strayPoints: tracks.strayPoints + routes.strayPoints || undefined,
      strayElevations: tracks.strayElevations + routes.strayElevations || undefined,
      distance: tracks.points > 0 ? (tracks.last?.along ?? 0) : undefined,
      distance3d: hasElevations(tracks) ? (tracks.last?.along ?? 0) + tracks.sloped : undefined,
      routeDistance: routes.points > 0 ? (routes.last?.along ?? 0) : undefined,
      elevationGain: hasElevations(main) ? main.last?.gain : undefined,
      elevationLoss: hasElevations(main) ? main.last?.loss : undefined,
      minElevation: elevations.min,
      maxElevation: elevations.max,
      extent: this.extent.result(),
      ...timing,
      maxSpeed: main.sensors.topSpeed(timing),
      ...main.sensors.result()
    })
  }
}
