/**
 * Finds the positions, or the elevations, that their neighbours do not bear out. A leg is a break if it goes much
 * further than the legs around it would in its time. What follows a break is a stray if the way soon comes back from it
 * by another break. So are a few values that a break cuts off at the start or the end of a line.
 */
import { type Judge, LOOK_AHEAD } from "./lookAhead.js"
import { legsOf, median, type Sample } from "./sample.js"

/** A leg may be this many times as fast as the legs around it. */
export const FACTOR = 4

/** How many legs on each side tell what is usual. */
const NEIGHBOURS = 9

/** How many different values can be cut off at an end, and how many samples an excursion can have. */
const FEW = 3
const MAX_EXCURSION = 32

/** What is judged: positions or elevations. */
export interface Quantity {
  readonly needs: Judge["needs"]
  /** How far apart two samples are, in metres. */
  readonly gap: (from: Sample, to: Sample) => number
  /** The metres by which a value may be off. */
  readonly noise: number
  /** The further gap that is always allowed, for a change of pace. */
  readonly slack: (from: Sample, to: Sample) => number
  /** The least number of neighbouring legs that can judge one. */
  readonly minNeighbours: number
  reject(sample: Sample): void
  /** Whether the leg to the first or the last few samples cuts them off, although it is no break. */
  readonly isLoose?: (from: Sample, to: Sample, neighbours: ReadonlyArray<Sample>) => boolean
  /**
   * For positions: the metres beyond the slack that a vehicle could cover. A break that is longer, and that the way
   * does not come back from, is a jump. `goesOn` says that the leg before or after it is much the same.
   */
  readonly room?: (from: Sample, to: Sample, goesOn: boolean) => number
}

/** The seconds of a leg. Times are often cut to whole seconds, so it is at least one, as it is with no times. */
export const secondsOf = (from: Sample, to: Sample): number => Math.max(1, Math.abs(to.time - from.time) / 1000) || 1

export class Outliers implements Judge {
  readonly needs: Judge["needs"]
  /** The latest samples that are believed, with the newest last. */
  private readonly believed: Array<Sample> = []

  constructor(private readonly quantity: Quantity) {
    this.needs = quantity.needs
  }

  judge(sample: Sample, queue: ReadonlyArray<Sample>, index: number, isAll: boolean): void {
    const { believed, quantity } = this
    // It may have been rejected together with an earlier one.
    if (sample.isStray || (this.needs === "ele" && sample.hasStrayElevation)) return
    const last = believed[believed.length - 1]
    const isNearEnd = isAll && queue.length - index <= MAX_EXCURSION
    if (last === undefined || isNearEnd || !this.isPlainlyUsual(last, sample)) {
      const ahead = queue.slice(index, index + LOOK_AHEAD)
      const strays = last === undefined ? this.straysAtStart(ahead) : this.straysAfter(last, sample, ahead, isNearEnd)
      for (const stray of ahead.slice(0, strays)) quantity.reject(stray)
      if (strays > 0) return
    }
    if (believed.push(sample) > LOOK_AHEAD) believed.splice(0, LOOK_AHEAD - NEIGHBOURS)
  }

  /** Nearly every leg is within the slack, or close to the pace of the one before, and needs no closer look. */
  private isPlainlyUsual(last: Sample, sample: Sample): boolean {
    if (this.quantity.gap(last, sample) <= this.quantity.noise) return true
    return this.excess(last, sample, 0) <= 0 || this.excess(last, sample, this.paceUpTo(last)) <= 0
  }

  /** The usual rate that the leg to the last believed sample vouches for, which lets the next be twice as fast. */
  private paceUpTo(last: Sample): number {
    const before = this.believed[this.believed.length - 2]
    return before === undefined || last.isJump ? 0 : (2 * this.rateOf(before, last)) / FACTOR
  }

  private rateOf(from: Sample, to: Sample): number {
    return this.quantity.gap(from, to) / secondsOf(from, to)
  }

  /**
   * The metres a second that are usual before or after a leg, whichever is more. It is `NaN` if too little is known.
   */
  private usualRate(before: ReadonlyArray<Sample>, after: ReadonlyArray<Sample>): number {
    if (Math.max(0, before.length - 1) + Math.max(0, after.length - 1) < this.quantity.minNeighbours) return NaN
    const rateAlong = (side: ReadonlyArray<Sample>): number => median(legsOf(side, (from, to) => this.rateOf(from, to)))
    // Where every other sample is a stray, all the legs are wild, but those that skip one are not.
    const rateOn = (side: ReadonlyArray<Sample>): number =>
      Math.min(
        rateAlong(side) || 0,
        side.length > FACTOR ? 2 * rateAlong(side.filter((_, i) => i % 2 === 0)) : Infinity
      )
    return Math.max(rateOn(before), rateOn(after))
  }

  /** The metres by which a leg goes beyond what is usual. It is above 0 for a break. */
  private excess(from: Sample, to: Sample, rate: number): number {
    const { gap, noise, slack } = this.quantity
    return gap(from, to) - (noise + slack(from, to)) - FACTOR * rate * secondsOf(from, to)
  }

  /** The number of different values, where a value that is repeated counts once. */
  private variety(samples: ReadonlyArray<Sample>): number {
    return samples.filter((it, i) => i === 0 || this.quantity.gap(samples[i - 1] ?? it, it) > 0).length
  }

  /** Whether these are only a few values, and the rest of the line outweighs them. */
  private isMinor(samples: ReadonlyArray<Sample>, rest: ReadonlyArray<Sample>): boolean {
    const variety = this.variety(samples)
    return variety <= FEW && (this.variety(rest) > variety || rest.length > FACTOR * samples.length)
  }

  /** The index at which the way comes back to `from` by a break, or -1. */
  private returnTo(from: Sample, ahead: ReadonlyArray<Sample>, rate: number): number {
    const { quantity } = this
    const out = quantity.gap(from, ahead[0] ?? from)
    let travelled = out
    return ahead.slice(0, MAX_EXCURSION + 1).findIndex((sample, i) => {
      const before = ahead[i - 1]
      if (before === undefined) return false
      const back = quantity.gap(before, sample)
      travelled += back
      // Two jumps the same way are no detour, however much time there was for both.
      const isDetour = travelled - quantity.gap(from, sample) > Math.min(out, back)
      // The longer the way was gone, the further it may have got meanwhile, so then it must at least come nearer.
      const reach = i > FEW ? quantity.gap(from, before) : out / 2 + FACTOR * rate * secondsOf(from, sample)
      const isBack = quantity.gap(from, sample) <= reach
      const isBreak = back > out / FACTOR && this.excess(before, sample, rate) > 0
      return isDetour && isBack && isBreak && this.excess(from, sample, rate) <= 0
    })
  }

  /** Whether two legs go on the same way at much the same pace, as a short drive does and a stray does not. */
  private goesOn(a: Sample | undefined, b: Sample, c: Sample | undefined): boolean {
    if (a === undefined || c === undefined) return false
    const { gap } = this.quantity
    const [first, second] = [this.rateOf(a, b), this.rateOf(b, c)]
    const isOnward = gap(a, c) > Math.max(gap(a, b), gap(b, c)) + Math.min(gap(a, b), gap(b, c)) / 2
    return isOnward && Math.max(first, second) < FACTOR * Math.min(first, second)
  }

  /** Whether a leg parts the few samples at an end of a line from the rest, of which `neighbours` are the nearest. */
  private cutsOff(from: Sample, to: Sample, neighbours: ReadonlyArray<Sample>): boolean {
    const { gap, isLoose, room } = this.quantity
    const isBreak =
      this.excess(from, to, this.usualRate(neighbours, [])) > (room?.(from, to, true) ?? 0) ||
      isLoose?.(from, to, neighbours) === true
    return isBreak && gap(from, to) > FACTOR * median(legsOf(neighbours, gap))
  }

  /** How many samples are strays, from the first of a line on. */
  private straysAtStart(ahead: ReadonlyArray<Sample>): number {
    for (let count = 1; this.variety(ahead.slice(0, count)) <= FEW; count++) {
      const [last, next] = [ahead[count - 1], ahead[count]]
      if (last === undefined || next === undefined) break
      const rest = ahead.slice(count)
      const neighbours = rest.slice(0, NEIGHBOURS + 1)
      if (!this.cutsOff(last, next, neighbours)) continue
      if (this.goesOn(last, next, rest[1])) break
      // If the way comes back here and stays, it is the samples in between that are strays.
      const rate = this.usualRate(neighbours, [])
      const back = this.returnTo(last, rest, rate)
      const stay = back === -1 ? 0 : this.returnTo(rest[back - 1] ?? last, rest.slice(back), rate)
      const stays = stay === -1 || stay > Math.max(back, 1)
      return !stays && this.isMinor(ahead.slice(0, count), rest) ? count : 0
    }
    return 0
  }

  /** How many samples are strays, from `sample` on. */
  private straysAfter(last: Sample, sample: Sample, ahead: ReadonlyArray<Sample>, endsLine: boolean): number {
    const { believed, quantity } = this
    const before = believed.slice(-NEIGHBOURS - 1)
    // The leg after a stray is as wild as the one to it, and so says nothing of what is usual.
    const after = ahead.length > NEIGHBOURS / 2 ? ahead.slice(1, NEIGHBOURS + 2) : []
    const rate = Math.max(this.usualRate(before, after), this.paceUpTo(last))
    const excess = this.excess(last, sample, rate)
    const goesOn = this.goesOn(last, sample, ahead[1]) || (!last.isJump && this.goesOn(before.at(-2), last, sample))
    const isPossible = excess <= (quantity.room?.(last, sample, goesOn) ?? 0) || (goesOn && before.length === 1)
    const back = excess > 0 && !(isPossible && goesOn) ? this.returnTo(last, ahead, rate) : -1
    // A visit that there was time for, and that lasts, is real.
    if (back !== -1 && (!isPossible || back <= FEW)) return back
    if (endsLine && !goesOn && this.cutsOff(last, sample, before) && this.isMinor(ahead, believed)) return ahead.length
    if (excess > 0 && !isPossible && quantity.room !== undefined) sample.isJump = true
    return 0
  }
}
