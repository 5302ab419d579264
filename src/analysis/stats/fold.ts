/** The one implementation of the statistics: a fold over events, in constant memory. */
import { millisOf, utc } from "#runtime/renamed"
import { distance } from "../../geo/Geodesy.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Waypoint } from "../../model/Waypoint.js"
import type { Fold } from "../../runtime/fold.js"
import * as Sensors from "../Sensors.js"
import { Climb } from "./climb.js"
import { ExtentFold } from "./extent.js"
import type { StatsOptions } from "./options.js"
import type { Stats } from "./summary.js"
import { Timeline, type Timing } from "./timeline.js"

class Series {
  count = 0
  private sum = 0
  private low = Infinity
  private high = -Infinity

  add(value: number | undefined): void {
    if (value === undefined) return
    this.count++
    this.sum += value
    this.low = Math.min(this.low, value)
    this.high = Math.max(this.high, value)
  }

  get figures(): { readonly mean: number; readonly min: number; readonly max: number } | undefined {
    return this.count === 0 ? undefined : { mean: this.sum / this.count, min: this.low, max: this.high }
  }
}

/** All the tracks of a document, or all its routes. */
class Paths {
  points = 0
  distance = 0
  distance3d = 0
  readonly elevations = new Series()
  readonly heartRates = new Series()
  readonly cadences = new Series()
  readonly powers = new Series()
  readonly climb: Climb
  readonly timeline: Timeline
  private last: Waypoint | undefined

  constructor(private readonly options: StatsOptions) {
    this.climb = new Climb(options.climbThreshold ?? 3)
    this.timeline = new Timeline(options)
  }

  add(point: Waypoint): void {
    const { ele, time } = point
    const { last } = this
    if (last !== undefined) {
      const flat = distance(last, point, this.options)
      const rise = ele === undefined || last.ele === undefined ? 0 : ele - last.ele
      this.distance += flat
      this.distance3d += Math.sqrt(flat * flat + rise * rise)
    }
    this.points++
    this.last = point
    this.elevations.add(ele)
    if (ele !== undefined) this.climb.add(ele)
    if (time !== undefined) this.timeline.add({ point, time: millisOf(time), along: this.distance })
    if (point.extensions === undefined) return
    const { cadence, heartRate, power } = Sensors.read(point)
    this.heartRates.add(heartRate)
    this.cadences.add(cadence)
    this.powers.add(power)
  }

  restart(): void {
    this.last = undefined
    this.climb.restart()
    this.timeline.endSegment()
  }
}

const timesOf = ({ end, maxSpeed, moving, movingDistance, start, stopped }: Timing): Partial<Stats> => ({
  startTime: utc(start),
  endTime: utc(end),
  elapsedSeconds: (end - start) / 1000,
  ...(moving + stopped > 0 && {
    movingSeconds: moving / 1000,
    stoppedSeconds: stopped / 1000,
    averageSpeed: moving === 0 ? 0 : (movingDistance * 1000) / moving,
    maxSpeed: maxSpeed < 0 ? undefined : maxSpeed
  })
})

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
  private readonly tracks: Paths
  private readonly routes: Paths
  private readonly waypointElevations = new Series()
  private readonly extent = new ExtentFold()

  constructor(options: StatsOptions = {}) {
    this.tracks = new Paths(options)
    this.routes = new Paths(options)
  }

  /** The metres so far, along the tracks or along the routes. */
  along(kind: "TrackPoint" | "RoutePoint"): number {
    return (kind === "TrackPoint" ? this.tracks : this.routes).distance
  }

  add(event: GpxEvent): void {
    switch (event._tag) {
      case "TrackPoint":
      case "RoutePoint":
        this.extent.add(event.point)
        return (event._tag === "TrackPoint" ? this.tracks : this.routes).add(event.point)
      case "Waypoint":
        this.counts.Waypoint++
        this.extent.add(event.point)
        return this.waypointElevations.add(event.point.ele)
      case "Route":
      case "Track":
      case "Segment":
        this.counts[event._tag]++
        return (event._tag === "Route" ? this.routes : this.tracks).restart()
    }
  }

  result(): Stats {
    const { counts, routes, tracks } = this
    const main = tracks.points > 0 ? tracks : routes
    const hasClimb = main.elevations.count > 0
    const elevations = (main.points > 0 ? main.elevations : this.waypointElevations).figures
    const timing = main.timeline.result()
    return known({
      waypoints: counts.Waypoint,
      routes: counts.Route,
      routePoints: routes.points,
      tracks: counts.Track,
      segments: counts.Segment,
      trackPoints: tracks.points,
      distance: tracks.points > 0 ? tracks.distance : undefined,
      distance3d: tracks.elevations.count > 0 ? tracks.distance3d : undefined,
      routeDistance: routes.points > 0 ? routes.distance : undefined,
      elevationGain: hasClimb ? main.climb.gain : undefined,
      elevationLoss: hasClimb ? main.climb.loss : undefined,
      minElevation: elevations?.min,
      maxElevation: elevations?.max,
      extent: this.extent.result(),
      ...(timing && timesOf(timing)),
      averageHeartRate: main.heartRates.figures?.mean,
      maxHeartRate: main.heartRates.figures?.max,
      averageCadence: main.cadences.figures?.mean,
      averagePower: main.powers.figures?.mean,
      maxPower: main.powers.figures?.max
    })
  }
}
