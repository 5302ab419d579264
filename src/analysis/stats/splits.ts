/** Figures for each kilometre, mile or other length. */
import { metres } from "../../geo/Units.js"
import { aboveZero, checkChoice, checkNumber } from "../../model/internal/arguments.js"
import type { StatsOptions } from "./options.js"
import { walkAlong, type Way } from "./profile.js"
import { ByClock, millisBetween } from "./timing.js"
import type { Step } from "./walk.js"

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
}

/** How long a split is. */
export interface SplitOptions extends StatsOptions {
  /** `"km"` (the default), `"mi"`, `"nmi"`, or metres from 1 up. */
  readonly every?: "km" | "mi" | "nmi" | number | undefined
}

/** Spreads a quantity that is known at some points evenly over the way between them. */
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

/** The times of each split, and the metres and seconds of those of its legs that have a speed. */
class SplitTimes {
  readonly seconds: Spread
  readonly pacedMetres: Spread
  readonly pacedSeconds: Spread
  private last: Step | undefined

  constructor(
    size: number,
    private readonly options: StatsOptions
  ) {
    this.seconds = new Spread(size)
    this.pacedMetres = new Spread(size)
    this.pacedSeconds = new Spread(size)
  }

  add(step: Step): void {
    const { last } = this
    const seconds = last === undefined ? NaN : millisBetween(last, step, this.options) / 1000
    if (seconds === 0) return
    this.last = step
    if (last === undefined || Number.isNaN(seconds)) return
    this.seconds.add(last, step, seconds)
    if (step.jumped !== last.jumped) return
    this.pacedMetres.add(last, step, step.along - last.along)
    this.pacedSeconds.add(last, step, seconds)
  }
}

export class Splits {
  private readonly size: number
  private readonly times: ByClock<SplitTimes>
  private readonly rises: Spread
  private readonly gains: Spread
  private readonly losses: Spread
  private lastWithElevation: Step | undefined
  private distance = 0

  constructor(options: SplitOptions) {
    const { every = "km" } = options
    if (typeof every === "string") checkChoice<string>("every", every, Object.keys(metres))
    else checkNumber("every", every, aboveZero)
    const size = typeof every === "string" ? metres[every] : every >= 1 ? Math.min(every, Number.MAX_VALUE) : 1
    this.size = size
    this.times = new ByClock(() => new SplitTimes(size, options))
    this.rises = new Spread(size)
    this.gains = new Spread(size)
    this.losses = new Spread(size)
  }

  add(step: Step): void {
    const { lastWithElevation: last } = this
    const { ele, isStray, line, time } = step.sample
    if (isStray) return
    this.distance = step.along
    if (!Number.isNaN(time)) this.times.at(time).add(step)
    if (Number.isNaN(ele)) return
    this.lastWithElevation = step
    if (last?.sample.line !== line) return
    this.rises.add(last, step, ele - last.sample.ele)
    this.gains.add(last, step, step.gain - last.gain)
    this.losses.add(last, step, step.loss - last.loss)
  }

  result(hasTrueTimes: boolean): Array<Split> {
    const { distance, size } = this
    const times = hasTrueTimes ? this.times.believed : undefined
    return Array.from({ length: Math.ceil(distance / size) }, (_, i) => {
      const seconds = times?.pacedSeconds.at(i)
      return {
        distance: Math.min(size, distance - i * size),
        seconds: times?.seconds.at(i),
        speed: seconds === undefined || seconds === 0 ? undefined : (times?.pacedMetres.at(i) ?? 0) / seconds,
        elevationChange: this.rises.at(i),
        elevationGain: this.gains.at(i),
        elevationLoss: this.losses.at(i)
      }
    })
  }
}

export const splitsOf = (way: Way, options: SplitOptions = {}): Array<Split> => {
  const splits = new Splits(options)
  return splits.result(walkAlong(way, options, (step) => splits.add(step)))
}
