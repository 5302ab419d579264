/** Prices the legs between positions, or between elevations, by how far they go beyond the pace around them. */
import { legsOf, median, type Sample } from "./sample.js"
import { cheapestPath, SETTLED } from "./search.js"

/** A leg may be this many times as fast as the pace around it. */
export const SURGE = 4

/** The price of a leg that is unusual but possible. Two of them, there and back, just outweigh one value. */
const UNUSUAL = 0.55

/** The legs to and from a spike are each this many times as long as the way past it. It has half the usual price. */
const SPIKE = 2

/** An impossible leg costs as much as one value, and this many more for each doubling of its length. */
const PER_DOUBLING = 4

/** What one search leaves may show more strays. It is run again up to this often. */
const MAX_ROUNDS = 3

/** Samples in a row that have one value, and the moments of the first and the last. */
export interface Stay {
  readonly samples: readonly [Sample, ...Array<Sample>]
  readonly start: number
  readonly end: number
}

/** What is judged: positions or elevations. */
export interface Quantity {
  /** How far apart two values are, in metres. */
  readonly gap: (from: Sample, to: Sample) => number
  /** The metres that any leg may have beyond what its pace allows, and those that it can just possibly have. */
  readonly slack: (from: Stay, to: Stay) => number
  readonly room: (from: Stay, to: Stay) => number
  /** The fewest metres by which strays lengthen the path. */
  readonly detour: number
  /** The price of leaving a value out. */
  readonly price: (stay: Stay, index: number, all: ReadonlyArray<Stay>) => number
  /** For how many moments a receiver may fall behind, and then catch up in one leg. */
  readonly lag: number
}

/** The moments from the middle of one stay to that of another. Times are often cut to seconds, so it is at least 1. */
export const momentsOf = (from: Stay, to: Stay): number =>
  Math.max(1, Math.abs(to.start + to.end - from.start - from.end) / 2)

/** The legs between some stays. Each is known by the index of the stay that it leaves. */
export class Legs {
  readonly lengths: ReadonlyArray<number>
  readonly speeds: ReadonlyArray<number>
  /** 1 where the next leg has much the same velocity. */
  private readonly goesOn: Uint8Array
  private readonly along: Float64Array
  /** For each stay, the speed of the nearest steady leg before it, and after it. */
  private readonly before: Float64Array
  private readonly after: Float64Array

  constructor(
    readonly stays: ReadonlyArray<Stay>,
    private readonly quantity: Quantity
  ) {
    const lengths = (this.lengths = legsOf(stays, (from, to) => quantity.gap(from.samples[0], to.samples[0])))
    const speeds = (this.speeds = legsOf(stays, (from, to, i) => (lengths[i] ?? 0) / momentsOf(from, to)))
    const { length } = lengths
    const goesOn = (this.goesOn = new Uint8Array(Math.max(0, length - 1)))
    for (let i = 0; i < length - 1; i++) {
      const a = speeds[i] ?? 0
      const b = speeds[i + 1] ?? 0
      goesOn[i] = Number(a * a + b * b - 2 * a * b * this.cosineAt(i + 1) <= Math.max(a * a, b * b) / 4)
    }
    // A leg is steady if those on both sides have much the same velocity, as wild ones next to never do.
    const isSteady = (i: number): boolean =>
      length > 1 && goesOn[Math.max(0, i - 1)] === 1 && goesOn[Math.min(i, length - 2)] === 1
    const along = (this.along = new Float64Array(length + 1))
    const before = (this.before = new Float64Array(length + 1))
    const after = (this.after = new Float64Array(length + 1))
    before[0] = after[length] = lengths.some((_, i) => isSteady(i)) ? 0 : this.usualSpeed()
    for (let i = 0, back = length - 1; i < length; i++, back--) {
      along[i + 1] = (along[i] ?? 0) + (lengths[i] ?? 0)
      before[i + 1] = (isSteady(i) && speeds[i]) || (before[i] ?? 0)
      after[back] = (isSteady(back) && speeds[back]) || (after[back + 1] ?? 0)
    }
  }

  /** The cosine of the angle by which the path turns at a stay. */
  cosineAt(index: number): number {
    const a = this.lengths[index - 1] ?? 0
    const b = this.lengths[index] ?? 0
    const past = this.gap(index - 1, index + 1)
    return (past * past - a * a - b * b) / (2 * a * b) || 0
  }

  /** The price of the leg between two stays. It is 1 or more if the leg is impossible. */
  price(from: number, to: number): number {
    const start = this.stays[from]
    const end = this.stays[to]
    if (start === undefined || end === undefined) return 0
    const length = to === from + 1 ? (this.lengths[from] ?? 0) : this.gap(from, to)
    const slack = this.quantity.slack(start, end)
    const atPace = this.paceAround(from, to) * momentsOf(start, end)
    if (to === from + 1 && length <= slack + SURGE * atPace) return 0
    // Two legs that go on from each other have twice the time to gather speed, and so four times the room.
    const isBorneOut = to === from + 1 && (this.goesOn[from - 1] === 1 || this.goesOn[from] === 1)
    const excess = length / (slack + SURGE * atPace + (isBorneOut ? 4 : 1) * this.quantity.room(start, end))
    const price = length <= slack + SURGE * atPace ? 0 : excess <= 1 ? UNUSUAL : 1 + PER_DOUBLING * Math.log2(excess)
    if (to === from + 1) return price
    // What lies on the path is no stray, even if leaving it out would give a fast leg more time.
    const detour = (this.along[to] ?? 0) - (this.along[from] ?? 0) - length
    if (detour <= this.quantity.detour + Math.min(this.lengths[from] ?? 0, this.lengths[to - 1] ?? 0) / 2)
      return Infinity
    // Among wild values some are within reach by chance, so a leg past strays pays for any surge.
    return price + Math.max(0, Math.min(1, length / (slack + atPace) - 1))
  }

  /** Tells for each stay whether to believe it. */
  search(): Array<boolean> {
    const { lag, price, room, slack } = this.quantity
    if (this.lengths.every((_, i) => this.price(i, i + 1) === 0)) return this.stays.map(() => true)
    return cheapestPath({
      values: this.stays.map((stay, i, all) =>
        stay.samples[0].isSettled ? SETTLED : price(stay, i, all) / (this.isSpike(i) ? 2 : 1)
      ),
      leg: (from, to) => this.price(from, to),
      // A line may start or end at speed, which doubles the room. A leg that only catches up cuts nothing off.
      mayEnd: (inner, outer) => {
        const [from, to] = [Math.min(inner, outer), Math.max(inner, outer)]
        const [start, end, length = 0] = [this.stays[from], this.stays[to], this.lengths[from]]
        if (start === undefined || end === undefined || length <= slack(start, end) + 2 * room(start, end)) return false
        return length > lag * this.paceAround(from, to) || this.cosineAt(inner) <= 0
      }
    })
  }

  private isSpike(index: number): boolean {
    const shorter = Math.min(this.lengths[index - 1] ?? 0, this.lengths[index] ?? 0)
    // Between two values that are the very same, it may be those that are false: a fix that froze.
    const past = this.gap(index - 1, index + 1) || Infinity
    return this.stays[index]?.samples.length === 1 && shorter > SPIKE * past
  }

  /** The pace of a line with no steady leg. Where every other value is a stray, only legs that skip one show it. */
  private usualSpeed(): number {
    const { speeds, stays } = this
    const standing = stays.flatMap(({ samples }) => samples.slice(1).map(() => 0))
    const skipping = stays.slice(2).map((to, i) => this.gap(i, i + 2) / momentsOf(stays[i] ?? to, to))
    return Math.min(
      median([...speeds, ...standing]),
      SURGE * median(legsOf(skipping, (a, b) => Math.max(a, b))) || Infinity
    )
  }

  private paceAround(from: number, to: number): number {
    return Math.max(this.before[from + 1 === to ? to : from] ?? 0, this.after[from + 1 === to ? from : to] ?? 0)
  }

  private gap(from: number, to: number): number {
    const start = this.stays[from]
    const end = this.stays[to]
    return start === undefined || end === undefined ? NaN : this.quantity.gap(start.samples[0], end.samples[0])
  }
}

/** Leaves strays out until none is left, and gives the legs between the rest. */
export const withoutStrays = (
  samples: ReadonlyArray<Sample>,
  legsBetween: (samples: ReadonlyArray<Sample>) => Legs,
  search: (legs: Legs) => ReadonlyArray<boolean> = (legs) => legs.search()
): Legs => {
  let legs = legsBetween(samples)
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const isKept = search(legs)
    if (!isKept.includes(false)) break
    legs = legsBetween(legs.stays.flatMap((stay, i) => (isKept[i] ? stay.samples : [])))
  }
  return legs
}

/** Those of some samples that are in no stay of these legs. */
export const leftOut = (samples: ReadonlyArray<Sample>, { stays }: Legs): Array<Sample> => {
  if (stays.reduce((count, stay) => count + stay.samples.length, 0) === samples.length) return []
  const kept = new Set(stays.flatMap((stay) => stay.samples))
  return samples.filter((sample) => !sample.isSettled && !kept.has(sample))
}
