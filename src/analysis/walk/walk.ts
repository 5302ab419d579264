/** The one place that judges a leg. It follows some lines through the filter, and gives a step for each point. */
import { utc } from "#runtime/renamed"
import { legLength } from "../../geo/internal/legLength.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { Filter, type LineKind } from "../filter/filter.js"
import type { Sample } from "../filter/sample.js"
import { Ascent } from "./ascent.js"
import { Motion } from "./motion.js"
import { checkStatsOptions, DEFAULT_MOVING_THRESHOLD, maxTimeJumpOf, type StatsOptions } from "./options.js"
import { WalkLeg, WalkStep } from "./step.js"

/** A leg is a pause if it takes this many times as long as the one before, and either stands or takes these seconds. */
const PAUSE = { times: 5, seconds: 60 }

/** The most points in a row that wait for a true time. Legs among more than that have no time. */
const MAX_UNTIMED = 50_000

/** A **fix** here is a step whose position is fresh, and whose time is true and later than that of the last fix. */
export class Walk {
  /** How many lines were started, and the totals of the points that were given back. */
  lines = 0
  points = 0
  strayPoints = 0
  strayElevations = 0
  along = 0

  private readonly filter: Filter<boolean>
  private readonly ascent: Ascent
  private readonly motion: Motion
  private last: Sample | undefined
  private lastFix: WalkStep | undefined
  /** The seconds between the last two times. */
  private interval = 0
  /** The steps from `first` on wait for their verdicts, and those from `open` on come after the last fix. */
  private readonly waiting: Array<WalkStep> = []
  private first = 0
  private open = 0

  constructor(
    kind: LineKind,
    private readonly options: StatsOptions,
    private readonly visit: (step: WalkStep) => void,
    isIndoors = false
  ) {
    checkStatsOptions(options)
    const settings = { raw: options.raw, maxJump: maxTimeJumpOf(options), isIndoors }
    this.filter = new Filter(kind, settings, (sample) => this.accept(sample))
    this.ascent = new Ascent(options.climbThreshold)
    this.motion = new Motion(options, (fix, isMoving) => this.releaseUpTo(fix, isMoving))
  }

  startLine(): void {
    if (this.lines++ > 0) this.filter.startLine()
  }

  add(point: Waypoint, isRoad = false): void {
    this.filter.add(point, isRoad)
  }

  end(): void {
    this.filter.end()
    this.endRun()
  }

  private accept(sample: Sample<boolean>): void {
    const before = this.lastFix?.sample
    if (before !== undefined && (before.line !== sample.line || before.clock !== (sample.clock ?? before.clock)))
      this.endRun()
    const step = this.stepTo(sample)
    const { lastFix, waiting } = this
    const isFix = sample.clock !== undefined && !sample.isStale && sample.time !== lastFix?.time
    if (lastFix === undefined) {
      if (isFix) step.moment = sample.time
      this.visit(step)
    } else waiting.push(step)
    if (isFix) {
      if (lastFix !== undefined) this.shareTime(lastFix, step)
      this.lastFix = step
      this.open = waiting.length
      this.motion.add(step)
    } else if (waiting.length - this.open > MAX_UNTIMED) this.endRun()
  }

  private stepTo(sample: Sample<boolean>): WalkStep {
    const { ascent, last, options } = this
    let leg: WalkLeg | undefined
    if (!sample.tag) this.points++
    if (sample.isStray) this.strayPoints++
    else {
      if (sample.hasStrayElevation) this.strayElevations++
      if (last?.line !== sample.line) ascent.restart()
      const rise = Number.isNaN(sample.smoothedEle) ? 0 : ascent.add(sample.smoothedEle, sample.noise)
      if (last?.line === sample.line) {
        const distance = legLength(last, sample, options)
        leg = new WalkLeg(distance, Math.max(0, rise), Math.max(0, -rise), sample.arrival === "jump")
        this.along += distance
      }
      this.last = sample
    }
    return new WalkStep(sample, this.along, leg, options.raw === true)
  }

  /** Shares the time between two fixes among the legs between them, which nearly always are one. */
  private shareTime(from: WalkStep, to: WalkStep): void {
    const { interval, open, waiting } = this
    const seconds = (to.sample.time - from.sample.time) / 1000
    const metres = to.along - from.along
    let legs = 0
    let isJump = false
    let isStale = false
    for (let i = open; i < waiting.length; i++) {
      const { leg, sample } = waiting[i] ?? to
      if (leg !== undefined) legs++
      isJump ||= leg?.isJump === true
      isStale ||= sample.isStale
    }
    const stands = metres <= seconds * (this.options.movingThreshold ?? DEFAULT_MOVING_THRESHOLD)
    const isLate = !isStale && seconds > PAUSE.times * Math.max(interval, 2)
    const isPause = isLate && (stands || (seconds > PAUSE.seconds && interval > 0))
    let moment = from.moment
    let time = from.sample.time
    for (let i = open; i < waiting.length; i++) {
      const step = waiting[i] ?? to
      const { leg } = step
      if (leg === undefined) continue
      leg.seconds = legs === 1 || metres === 0 ? seconds / legs : (seconds * leg.distance) / metres
      leg.speed = isJump ? NaN : metres / seconds
      leg.isJump = isJump
      leg.isPause = isPause
      leg.sensorSeconds = isPause ? 0 : isStale ? ((step.time ?? time) - time) / 1000 : leg.seconds
      time = step.time ?? time
      step.moment = moment = step === to ? time : Math.min(moment + 1000 * leg.seconds, to.sample.time)
      if (step.isRoad) step.point = { ...step.point, time: utc((step.time = Math.round(moment))) }
    }
    this.interval = isStale ? seconds / legs : seconds
  }

  private releaseUpTo(fix: WalkStep, isMoving: boolean): void {
    const { waiting } = this
    for (let step; step !== fix;) {
      step = waiting[this.first++] ?? fix
      if (step.leg !== undefined) step.leg.isMoving = isMoving
      this.visit(step)
    }
    if (this.first < 256) return
    waiting.splice(0, this.first)
    this.open -= this.first
    this.first = 0
  }

  /** Ends a run of true times. The steps after its last fix have no time. */
  private endRun(): void {
    this.motion.end()
    for (const step of this.waiting.splice(0).slice(this.first)) this.visit(step)
    this.first = this.open = 0
    this.lastFix = undefined
  }
}
