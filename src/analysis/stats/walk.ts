/** Follows the tracks of a document, or its routes, through the filter, and adds up distance and climb on the way. */
import { legLength } from "../../geo/internal/legLength.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { roadAfter } from "../../vendors/roads.js"
import { Filter, type LineKind } from "../filter/filter.js"
import type { Sample } from "../filter/sample.js"
import { Climb } from "./climb.js"
import { checkStatsOptions, DEFAULT_CLIMB_THRESHOLD, type StatsOptions } from "./options.js"
import { Smoother } from "./smoother.js"

/** A point on the way, with the totals up to it. For a stray point they are those of the point before. */
export interface Step {
  readonly sample: Sample
  /** Whether it is a point of a Garmin route's road, and so no point of the document. */
  readonly isRoad: boolean
  /** The metres of the leg that ends here. It is 0 at the start of a line. */
  readonly leg: number
  readonly along: number
  /** The metres so far that were jumps, and so count for no speed. */
  readonly jumped: number
  /** The smoothed elevation, or `NaN`. */
  readonly height: number
  readonly gain: number
  readonly loss: number
}

/** The metres a second between which the times of a route are taken for a journey. No airliner is faster. */
const SLOWEST_ROUTE = 0.1
const FASTEST_ROUTE = 350

export class Walk {
  private readonly filter: Filter<boolean>
  private readonly climb: Climb
  private readonly smoother: Smoother | undefined
  private last: Sample | undefined
  private along = 0
  private jumped = 0
  private lastTimed: Step | undefined
  private readonly journey = { metres: 0, seconds: 0, isPlausible: true }

  constructor(
    private readonly kind: LineKind,
    private readonly options: StatsOptions,
    private readonly visit: (step: Step) => void
  ) {
    checkStatsOptions(options)
    this.filter = new Filter(kind, options, (sample) => this.accept(sample))
    this.climb = new Climb(options.climbThreshold ?? DEFAULT_CLIMB_THRESHOLD)
    this.smoother = options.raw === true ? undefined : new Smoother()
  }

  /** Whether the times are those of a journey. A route's are often the dates on which its points were made. */
  get hasTrueTimes(): boolean {
    const { isPlausible, metres, seconds } = this.journey
    if (this.kind === "track" || this.options.raw === true) return true
    return isPlausible && seconds > 0 && metres >= SLOWEST_ROUTE * seconds
  }

  startLine(): void {
    this.filter.startLine()
  }

  /** Adds a point, and the road after it if it is a route's. */
  add(point: Waypoint): void {
    this.addAlone(point)
    if (this.kind === "route") for (const next of roadAfter(point)) this.filter.add(next, true)
  }

  addAlone(point: Waypoint): void {
    this.filter.add(point, false)
  }

  end(): void {
    this.filter.end()
  }

  private accept(sample: Sample<boolean>): void {
    const { climb, last } = this
    let leg = 0
    let height = NaN
    if (!sample.isStray) {
      if (last?.line === sample.line) leg = legLength(last, sample, this.options)
      else climb.restart()
      this.last = sample
      this.along += leg
      if (sample.isJump) this.jumped += leg
      if (!Number.isNaN(sample.ele)) climb.add((height = this.smoother?.next(sample) ?? sample.ele))
    }
    const { along, jumped } = this
    const step = { sample, isRoad: sample.tag, leg, along, jumped, height, gain: climb.gain, loss: climb.loss }
    if (this.kind === "route" && !sample.isStray && !Number.isNaN(sample.time)) this.checkJourney(step)
    this.visit(step)
  }

  private checkJourney(step: Step): void {
    const { journey, lastTimed } = this
    this.lastTimed = step
    if (lastTimed?.sample.line !== step.sample.line) return
    const [metres, seconds] = [step.along - lastTimed.along, (step.sample.time - lastTimed.sample.time) / 1000]
    journey.metres += metres
    journey.seconds += seconds
    journey.isPlausible &&= seconds >= 0 && metres <= FASTEST_ROUTE * Math.max(seconds, 0.1)
  }
}

/**
 * The step of each point of some lines, in the shape of the lines. The lines of routes must have their roads in them.
 */
export const stepsOf = (lines: ReadonlyArray<ReadonlyArray<Waypoint>>, kind: LineKind): Array<Array<Step>> => {
  const steps = lines.map(() => new Array<Step>())
  const walk = new Walk(kind, {}, (step) => steps[step.sample.line]?.push(step))
  for (const points of lines) {
    for (const point of points) walk.addAlone(point)
    walk.startLine()
  }
  walk.end()
  return steps
}
