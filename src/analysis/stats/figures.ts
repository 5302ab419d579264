/** The summary of a document, in constant memory. */
import { utc } from "#runtime/renamed"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Run, StepFold } from "../walk/analysis.js"
import { maxTimeJumpOf } from "../walk/options.js"
import { NOTHING_MEASURED, type WalkStep } from "../walk/step.js"
import { ExtentFold } from "./extent.js"
import { Periods } from "./periods.js"
import type { Stats } from "./summary.js"
import { Tally, toMillis } from "./tally.js"
import { Speeds } from "./topSpeed.js"

class MinMax {
  min = Infinity
  max = -Infinity

  add(value: number): void {
    if (value < this.min) this.min = value
    if (value > this.max) this.max = value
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

export class Figures implements StepFold<Stats> {
  private readonly counts = { Waypoint: 0, Route: 0, Track: 0, Segment: 0 }
  private readonly extent = new ExtentFold()
  private readonly elevations = new MinMax()
  private readonly waypointElevations = new MinMax()
  private readonly tally = new Tally()
  private readonly speeds: Speeds
  private readonly periods: Periods
  private gain = 0
  private loss = 0
  /** The metres that the slopes add to the distance. */
  private sloped = 0
  /** The seconds of all the legs of this line, the most that any line has, and the milliseconds that lines share. */
  private inLine = 0
  private longestLine = 0
  private overlap = 0
  private measured = NOTHING_MEASURED
  private lastWithElevation: WalkStep | undefined

  constructor(private readonly run: Run) {
    this.speeds = new Speeds(run.options)
    this.periods = new Periods((_, millis) => (this.overlap += millis), maxTimeJumpOf(run.options))
    run.onEvent((event) => this.count(event))
    run.onPosition((position) => this.extent.add(position))
  }

  add(step: WalkStep): void {
    const { leg, measured, sample } = step
    this.elevations.add(sample.ele)
    this.addSlope(step)
    // Made-up times still date a track. Those of a route are only the dates on which its points were made.
    if (this.run.kind === "track" || !sample.hasMadeUpTime) this.periods.add(sample)
    this.speeds.add(step)
    this.tally.addPoint(measured)
    if (leg === undefined) this.inLine = 0
    else {
      this.tally.addLeg(leg, this.measured, measured)
      this.gain += leg.gain
      this.loss += leg.loss
      this.longestLine = Math.max(this.longestLine, (this.inLine += leg.seconds ?? 0))
    }
    this.measured = measured
  }

  result(): Stats {
    const { counts, run, speeds, tally } = this
    const { route: routes, track: tracks } = run.walks
    const hasElevations = this.lastWithElevation !== undefined
    const elevations = run.walks[run.kind].points > 0 ? this.elevations : this.waypointElevations
    this.periods.endLine()
    const { whole } = this.periods
    return known({
      waypoints: counts.Waypoint,
      routes: counts.Route,
      routePoints: routes.points,
      tracks: counts.Track,
      segments: counts.Segment,
      trackPoints: tracks.points,
      strayPoints: tracks.strayPoints + routes.strayPoints || undefined,
      strayElevations: tracks.strayElevations + routes.strayElevations || undefined,
      distance: tracks.points > 0 ? tracks.along : undefined,
      distance3d: hasElevations && run.kind === "track" ? tracks.along + this.sloped : undefined,
      routeDistance: routes.points > 0 ? routes.along : undefined,
      ...(hasElevations && { elevationGain: this.gain, elevationLoss: this.loss }),
      minElevation: elevations.min,
      maxElevation: elevations.max,
      extent: this.extent.result(),
      ...(whole && {
        startTime: utc(whole.start),
        endTime: utc(whole.end),
        // A clock that was set back repeats some times, and the line still took as long as its legs did.
        elapsedSeconds: Math.max((whole.end - whole.start) / 1000, toMillis(this.longestLine)),
        overlapSeconds: this.overlap / 1000 || undefined
      }),
      ...(tally.isTimed && {
        movingSeconds: toMillis(tally.movingSeconds),
        stoppedSeconds: toMillis(tally.stoppedSeconds),
        movingDistance: speeds.moving.metres,
        averageSpeed: speeds.moving.speed ?? 0,
        maxSpeed: speeds.top
      }),
      averageHeartRate: tally.heartRate.value,
      maxHeartRate: tally.heartRate.max,
      averageCadence: tally.cadence.value,
      averagePower: tally.power.value,
      maxPower: tally.power.max
    })
  }

  private count(event: GpxEvent): void {
    const { _tag: tag } = event
    if (tag === "Waypoint" || tag === "Route" || tag === "Track" || tag === "Segment") this.counts[tag]++
    if (event._tag !== "Waypoint") return
    this.extent.add(event.point)
    this.waypointElevations.add(event.point.ele ?? NaN)
  }

  /** The path rises evenly from one elevation to the next, across any points that have none. */
  private addSlope(to: WalkStep): void {
    const from = this.lastWithElevation
    if (to.elevation === undefined) return
    this.lastWithElevation = to
    if (from?.elevation === undefined || from.segment !== to.segment) return
    const run = to.along - from.along
    this.sloped += Math.sqrt(run * run + (to.elevation - from.elevation) ** 2) - run
  }
}
