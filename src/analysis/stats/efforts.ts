/** The fastest time over each distance, and the best power over each duration, wherever in a path they are. */
import * as Schema from "#runtime/Schema"
import { aboveZero, checkNumber, checkSeconds, type DurationInput } from "../../model/internal/arguments.js"
import { checkSubject, type Subject } from "../../model/internal/dual.js"
import { Decimal } from "../../model/internal/scalars.js"
import { Column } from "../column.js"
import type { StepFold } from "../walk/analysis.js"
import type { StatsOptions } from "../walk/options.js"
import type { WalkStep } from "../walk/step.js"
import { Speeds } from "./topSpeed.js"

const timeFields = {
  /** Its length in metres. */
  distance: Decimal,
  /** Its time, without the pauses in the recording. */
  seconds: Decimal,
  /** Metres from the start to where it begins. */
  along: Decimal
}

/** The fastest stretch of one length. */
export interface BestTime extends Schema.Fields<typeof timeFields> {}

/** The schema of a best time. */
export const BestTime: Schema.Schema<BestTime> = Schema.labelled(Schema.Struct(timeFields), {
  identifier: "BestTime",
  description: "The fastest stretch of one length"
})

const powerFields = {
  /** Its elapsed time. */
  seconds: Decimal,
  /** Its average in watts, where a pause counts as none. */
  power: Decimal,
  /** Metres from the start to where it begins. */
  along: Decimal
}

/** The strongest stretch of one duration. */
export interface BestPower extends Schema.Fields<typeof powerFields> {}

/** The schema of a best power. */
export const BestPower: Schema.Schema<BestPower> = Schema.labelled(Schema.Struct(powerFields), {
  identifier: "BestPower",
  description: "The strongest stretch of one duration"
})

const DISTANCES = [400, 1000, 1609.344, 5000, 10_000, 21_097.5, 40_000, 42_195, 100_000]
const DURATIONS = [5, 60, 300, 1200, 3600]

const ARRAY: Subject = { expected: "an array", is: Array.isArray }

/** The seconds of a break that parts two outings. No effort spans one. */
const OUTING = 6 * 3600

/** A total that grows evenly from mark to mark, over metres or over seconds. */
class Marks {
  readonly at = new Column()
  readonly total = new Column()
  private readonly along = new Column()
  /** The index of the first mark of each outing. */
  private readonly starts: Array<number> = []
  private clock: number | undefined
  private moment = NaN
  private wasIdle = false

  /** Gives the seconds from the last step with a known time to this one. It is `NaN` at the start of an outing. */
  secondsTo({ along, leg, moment, sample }: WalkStep): number {
    const isSameClock = leg?.seconds !== undefined || sample.clock === this.clock
    const seconds = isSameClock ? (moment - this.moment) / 1000 : NaN
    this.clock = sample.clock ?? this.clock
    this.moment = moment
    if (seconds <= OUTING) return seconds
    this.starts.push(this.at.length)
    this.extend(0, 0, along)
    return NaN
  }

  /** Adds a mark so much further on than the last. Idle stretches in a row share one mark. */
  extend(by: number, growth: number, along: number, isIdle = false): void {
    const { at, total } = this
    const last = at.length - 1
    if (isIdle && this.wasIdle) at.length = total.length = this.along.length = last
    this.wasIdle = isIdle
    at.push(last < 0 ? 0 : (at.values[last] ?? 0) + by)
    total.push(last < 0 ? 0 : (total.values[last] ?? 0) + growth)
    this.along.push(along)
  }

  /** The stretch of this width over which the total grows most. One of its ends is at a mark, so only those are tried. */
  best(width: number): { readonly growth: number; readonly along: number } | undefined {
    const [at, total] = [this.at.values, this.total.values]
    let [most, bestIndex, bestPlace] = [-Infinity, 0, 0]
    for (const [outing, first] of this.starts.entries()) {
      const end = this.starts[outing + 1] ?? this.at.length
      for (let behind = first, ahead = first + 1, place = at[first] ?? 0; ;) {
        while (ahead < end && (at[ahead] ?? 0) - width < place) ahead++
        if (ahead === end) break
        while (behind + 1 < ahead && (at[behind + 1] ?? 0) <= place) behind++
        const growth = valueAt(at, total, ahead - 1, place + width) - valueAt(at, total, behind, place)
        if (growth > most + 1e-9) {
          most = growth
          bestIndex = behind
          bestPlace = place
        }
        while (ahead < end && (at[ahead] ?? 0) - width <= place) ahead++
        if (ahead === end) break
        place = Math.min(at[behind + 1] ?? 0, (at[ahead] ?? 0) - width)
      }
    }
    return Number.isFinite(most)
      ? { growth: most, along: valueAt(at, this.along.values, bestIndex, bestPlace) }
      : undefined
  }
}

/** The value of a column at a place between the mark at an index and the next. */
const valueAt = (at: Float64Array, values: Float64Array, index: number, place: number): number => {
  const from = at[index] ?? 0
  const low = values[index] ?? 0
  return low + (((values[index + 1] ?? 0) - low) * (place - from)) / ((at[index + 1] ?? 0) - from)
}

export class BestTimes implements StepFold<Array<BestTime>> {
  /** The seconds over the metres, negated so that the largest total is the fastest. */
  private readonly marks = new Marks()
  private readonly speeds: Speeds

  constructor(
    options: StatsOptions,
    private readonly distances: ReadonlyArray<number> = DISTANCES
  ) {
    for (const distance of checkSubject("distances", distances, ARRAY)) checkNumber("A distance", distance, aboveZero)
    this.speeds = new Speeds(options)
  }

  add(step: WalkStep): void {
    const { along, leg } = step
    this.speeds.add(step)
    if (Number.isNaN(step.moment) || Number.isNaN(this.marks.secondsTo(step))) return
    // A jump was not travelled, and a pause that got nowhere is no part of an effort.
    if (leg?.seconds === undefined || leg.isJump || (leg.isPause && !leg.isMoving)) this.marks.extend(0, 0, along)
    else this.marks.extend(leg.distance, -leg.seconds, along)
  }

  result(): Array<BestTime> {
    const { marks } = this
    const [metres, time, top] = [marks.at.view(), marks.total.view(), this.speeds.top]
    // A fix may leap ahead, but whoever carries it arrives no sooner than the top speed allows.
    for (let i = 1; i < time.length; i++)
      time[i] = Math.min(time[i] ?? 0, (time[i - 1] ?? 0) - (((metres[i] ?? 0) - (metres[i - 1] ?? 0)) / top || 0))
    return this.distances.flatMap((distance) => {
      const best = marks.best(distance)
      return best === undefined ? [] : { distance, seconds: -best.growth, along: best.along }
    })
  }
}

export class BestPowers implements StepFold<Array<BestPower>> {
  /** The joules over the elapsed seconds. */
  private readonly marks = new Marks()
  private readonly durations: ReadonlyArray<number>

  constructor(durations: ReadonlyArray<DurationInput> = DURATIONS) {
    this.durations = checkSubject("durations", durations, ARRAY).map((it) => checkSeconds("A duration", it, aboveZero))
  }

  add(step: WalkStep): void {
    const { along, leg, measured } = step
    const elapsed = Number.isNaN(step.moment) ? NaN : this.marks.secondsTo(step)
    if (Number.isNaN(elapsed)) return
    const seconds = leg?.seconds === undefined || leg.isPause ? elapsed : leg.sensorSeconds
    this.marks.extend(seconds, (leg?.sensorSeconds ?? 0) * (measured.power ?? 0), along, measured.power === undefined)
  }

  result(): Array<BestPower> {
    return this.durations.flatMap((seconds) => {
      const best = this.marks.best(seconds)
      return best === undefined || best.growth === 0 ? [] : { seconds, power: best.growth / seconds, along: best.along }
    })
  }
}
