/** The fastest time over each distance, and the best power over each duration, wherever in a path they are. */
import { aboveZero, checkNumber, checkSeconds, type DurationInput } from "../../model/internal/arguments.js"
import { type Fold, runFold } from "../../runtime/fold.js"
import { millisBetween, type Sample } from "../filter/sample.js"
import { Pauses, readingsOf } from "./sensors.js"
import { isTimed } from "./timing.js"
import { type Step, stepsAlong, type Way } from "./walk.js"

/** The fastest stretch of one length. */
export interface BestTime {
  /** Its length in metres. */
  readonly distance: number
  /** Its time, without the pauses in the recording. */
  readonly seconds: number
  /** Metres from the start to where it begins. */
  readonly along: number
}

/** The strongest stretch of one duration. */
export interface BestPower {
  /** Its elapsed time. */
  readonly seconds: number
  /** Its average in watts, where a pause counts as none. */
  readonly power: number
  /** Metres from the start to where it begins. */
  readonly along: number
}

const DISTANCES = [400, 1000, 1609.344, 5000, 10_000, 21_097.5, 40_000, 42_195, 100_000]
const DURATIONS = [5, 60, 300, 1200, 3600]

/** The milliseconds of a break that parts two outings. No effort spans one. */
const OUTING = 6 * 3_600_000

/** A total that grows evenly from mark to mark. `at` never falls. */
interface Mark {
  readonly at: number
  readonly total: number
  readonly along: number
}

const between = (from: Mark, to: Mark, at: number): Mark => {
  const share = (at - from.at) / (to.at - from.at) || 0
  return {
    at,
    total: from.total + share * (to.total - from.total),
    along: from.along + share * (to.along - from.along)
  }
}

/** The stretch of this width over which the total grows most. One of its ends is at a mark, so each is tried as both. */
const bestStretch = (runs: ReadonlyArray<ReadonlyArray<Mark>>, width: number): Omit<Mark, "at"> | undefined => {
  let best: Omit<Mark, "at"> | undefined
  const consider = (start: Mark, end: Mark): void => {
    if (best === undefined || end.total - start.total > best.total + 1e-9)
      best = { total: end.total - start.total, along: start.along }
  }
  for (const marks of runs) {
    let [behind, ahead] = [0, 1]
    for (const mark of marks) {
      while ((marks[behind + 1]?.at ?? Infinity) <= mark.at - width) behind++
      while ((marks[ahead]?.at ?? Infinity) < mark.at + width) ahead++
      const [a, b, c, d] = [marks[behind], marks[behind + 1], marks[ahead - 1], marks[ahead]]
      if (a && b && a.at <= mark.at - width) consider(between(a, b, mark.at - width), mark)
      if (c && d) consider(mark, between(c, d, mark.at + width))
    }
  }
  return best
}

/** Adds a mark so much further on than the last. */
const extend = (runs: Array<Array<Mark>>, by: number, total: number, along: number): void => {
  const last = runs.at(-1)?.at(-1)
  runs.at(-1)?.push({ at: (last?.at ?? 0) + by, total: (last?.total ?? 0) + total, along })
}

export class Efforts implements Fold<Step, Efforts> {
  /** For each outing: the time that is lost over the metres, and the joules over the elapsed seconds. */
  private readonly times: Array<Array<Mark>> = []
  private readonly work: Array<Array<Mark>> = []
  private readonly pauses = new Pauses({})
  private last: Sample | undefined
  private lastFresh: Step | undefined

  add(step: Step): void {
    const { along, sample } = step
    const { last, lastFresh } = this
    if (sample.clock === undefined) return
    this.last = sample
    const isNew = last?.clock !== sample.clock || sample.time - last.time > OUTING
    if (isNew) for (const runs of [this.times, this.work]) runs.push([])
    const active = this.pauses.secondsTo(step)
    const { power } = readingsOf(sample, {})
    extend(this.work, isNew ? 0 : (sample.time - last.time) / 1000, isNew ? 0 : active * (power ?? 0), along)

    const seconds = isNew || lastFresh === undefined ? NaN : millisBetween(lastFresh.sample, sample) / 1000
    if (!isTimed(step) || seconds === 0) return
    this.lastFresh = step
    const metres = along - (lastFresh?.along ?? along)
    // A jump was not travelled, and a pause that got nowhere is no part of an effort.
    const counts =
      seconds > 0 && step.jumped === lastFresh?.jumped && (active > 0 || !this.pauses.stands(metres, seconds))
    extend(this.times, counts ? metres : 0, counts ? -seconds : 0, along)
  }

  result(): Efforts {
    return this
  }

  bestTimes(distances: ReadonlyArray<number> = DISTANCES): Array<BestTime> {
    return distances.flatMap((distance) => {
      const best = bestStretch(this.times, checkNumber("A distance", distance, aboveZero))
      return best === undefined ? [] : { distance, seconds: -best.total, along: best.along }
    })
  }

  bestPower(durations: ReadonlyArray<DurationInput> = DURATIONS): Array<BestPower> {
    return durations.flatMap((duration) => {
      const seconds = checkSeconds("A duration", duration, aboveZero)
      const best = bestStretch(this.work, seconds)
      return best === undefined || best.total === 0 ? [] : { seconds, power: best.total / seconds, along: best.along }
    })
  }
}

export const effortsOf = (way: Way): Efforts => runFold(new Efforts(), stepsAlong(way).flat())
