/** Figures for each kilometre, mile or other length. */
import { metres } from "../../geo/Units.js"
import { aboveZero, checkChoice, checkNumber } from "../../model/internal/arguments.js"
import { defined } from "../../model/internal/updates.js"
import { type Fold, runFold } from "../../runtime/fold.js"
import { millisBetween } from "../filter/sample.js"
import type { StatsOptions } from "./options.js"
import { Pauses, readingsOf } from "./sensors.js"
import { isTimed } from "./timing.js"
import { type Step, stepsAlong, type Way } from "./walk.js"

/** One stretch of equal length. The last may be shorter. */
export interface Split {
  /** Its length in metres. */
  readonly distance: number
  /** Its time, stops included and gaps between segments not. */
  readonly seconds: number | undefined
  /** Metres a second over its timed part. */
  readonly speed: number | undefined
  /** The net metres up, or down if negative. */
  readonly elevationChange: number | undefined
  /** Its share of the metres climbed, if there are elevations. */
  readonly elevationGain?: number | undefined
  /** Its share of the metres descended, if there are elevations. */
  readonly elevationLoss?: number | undefined
  /** Beats a minute, and watts, if there are such readings. */
  readonly averageHeartRate?: number | undefined
  readonly averagePower?: number | undefined
}

/** How long a split is. */
export interface SplitOptions extends StatsOptions {
  /** `"km"` (the default), `"mi"`, `"nmi"`, or metres from 1 up. */
  readonly every?: "km" | "mi" | "nmi" | number | undefined
}

/** Spreads a quantity that is known at some points evenly over the path between them. */
class Spread {
  private readonly totals: Array<number | undefined> = []

  constructor(private readonly size: number) {}

  add({ along: from }: Step, { along: to }: Step, amount: number): void {
    // What happens without moving, at the very end of a split, belongs to that split.
    const first = from === to ? Math.max(0, Math.ceil(to / this.size) - 1) : Math.floor(from / this.size)
    for (let i = first; i === first || i * this.size < to; i++) {
      const overlap = Math.min(to, (i + 1) * this.size) - Math.max(from, i * this.size)
      this.totals[i] = (this.totals[i] ?? 0) + (to === from ? amount : (amount * overlap) / (to - from))
    }
  }

  at(index: number): number | undefined {
    return this.totals[index]
  }
}

export class Splits implements Fold<Step, Array<Split>> {
  private readonly size: number
  /** `paced` are the legs that have a speed, which a jump has not. */
  private readonly sums: Readonly<Record<"seconds" | "pacedMetres" | "pacedSeconds" | "rise" | "gain" | "loss", Spread>>
  /** For each sensor: its readings times their seconds, and those seconds. */
  private readonly means: Readonly<Record<"heartRate" | "power", readonly [sum: Spread, seconds: Spread]>>
  private readonly pauses: Pauses
  private last: Step | undefined
  private lastTimed: Step | undefined
  private lastWithHeight: Step | undefined
  private distance = 0

  constructor(private readonly options: SplitOptions) {
    const { every = "km" } = options
    if (typeof every === "string") checkChoice<string>("every", every, Object.keys(metres))
    else checkNumber("every", every, aboveZero)
    this.size = typeof every === "string" ? metres[every] : every >= 1 ? Math.min(every, Number.MAX_VALUE) : 1
    const sum = (): Spread => new Spread(this.size)
    this.sums = { seconds: sum(), pacedMetres: sum(), pacedSeconds: sum(), rise: sum(), gain: sum(), loss: sum() }
    this.means = { heartRate: [sum(), sum()], power: [sum(), sum()] }
    this.pauses = new Pauses(options)
  }

  add(step: Step): void {
    if (step.sample.isStray) return
    this.distance = step.along
    this.addReadings(step)
    if (isTimed(step)) this.addTime(step)
    if (!Number.isNaN(step.sample.height)) this.addHeight(step)
  }

  result(): Array<Split> {
    const { distance, size, sums } = this
    const meanOf = (sensor: keyof typeof this.means, i: number): number | undefined => {
      const [sum, seconds] = this.means[sensor].map((it) => it.at(i))
      return sum === undefined || seconds === undefined ? undefined : sum / seconds
    }
    return Array.from({ length: Math.ceil(distance / size) }, (_, i) => {
      const seconds = sums.pacedSeconds.at(i)
      return {
        distance: Math.min(size, distance - i * size),
        seconds: sums.seconds.at(i),
        speed: seconds === undefined || seconds === 0 ? undefined : (sums.pacedMetres.at(i) ?? 0) / seconds,
        elevationChange: sums.rise.at(i),
        elevationGain: sums.gain.at(i),
        elevationLoss: sums.loss.at(i),
        ...defined({ averageHeartRate: meanOf("heartRate", i), averagePower: meanOf("power", i) })
      }
    })
  }

  private addReadings(step: Step): void {
    const [last, seconds, readings] = [this.last, this.pauses.secondsTo(step), readingsOf(step.sample, this.options)]
    this.last = step
    for (const sensor of ["heartRate", "power"] as const) {
      const [value, [sum, weight]] = [readings[sensor], this.means[sensor]]
      if (last === undefined || seconds === 0 || value === undefined) continue
      sum.add(last, step, value * seconds)
      weight.add(last, step, seconds)
    }
  }

  private addTime(step: Step): void {
    const { lastTimed: last, sums } = this
    const seconds = last === undefined ? NaN : millisBetween(last.sample, step.sample) / 1000
    if (seconds === 0) return
    this.lastTimed = step
    if (last === undefined || Number.isNaN(seconds)) return
    sums.seconds.add(last, step, seconds)
    if (step.jumped !== last.jumped) return
    sums.pacedMetres.add(last, step, step.along - last.along)
    sums.pacedSeconds.add(last, step, seconds)
  }

  private addHeight(step: Step): void {
    const { lastWithHeight: last, sums } = this
    this.lastWithHeight = step
    if (last?.sample.line !== step.sample.line) return
    sums.rise.add(last, step, step.sample.height - last.sample.height)
    sums.gain.add(last, step, step.gain - last.gain)
    sums.loss.add(last, step, step.loss - last.loss)
  }
}

export const splitsOf = (way: Way, options: SplitOptions = {}): Array<Split> =>
  runFold(new Splits(options), stepsAlong(way, options).flat())
