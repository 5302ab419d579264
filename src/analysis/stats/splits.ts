/** Figures for each kilometre, mile or other length. */
import * as Schema from "#runtime/Schema"
import { metres } from "../../geo/Units.js"
import { aboveZero, checkChoice, checkNumber, refuse } from "../../model/internal/arguments.js"
import { Decimal } from "../../model/internal/scalars.js"
import { defined } from "../../model/internal/updates.js"
import type { StepFold } from "../walk/analysis.js"
import { NOTHING_MEASURED, type WalkStep } from "../walk/step.js"
import { Pace, Tally } from "./tally.js"

const fields = {
  /** Its length in metres. */
  distance: Decimal,
  seconds: Schema.described(Decimal, "Its time, with stops and without the gaps between segments"),
  movingSeconds: Schema.described(Decimal, "Its share of the moving time"),
  speed: Schema.described(Decimal, "Metres a second over its timed part, stops included"),
  elevationChange: Schema.described(Decimal, "The net metres up, or down if negative"),
  elevationGain: Schema.described(Decimal, "Its share of the metres climbed"),
  elevationLoss: Schema.described(Decimal, "Its share of the metres descended"),
  averageHeartRate: Schema.described(Decimal, "Beats a minute"),
  averagePower: Schema.described(Decimal, "Watts")
}

/** The JSON encoding of a split. */
export interface SplitEncoded extends Schema.EncodedFields<typeof fields> {}

/** One stretch of equal length. The last may be shorter. */
export interface Split extends Schema.Fields<typeof fields> {
  readonly seconds: number | undefined
  readonly speed: number | undefined
  readonly elevationChange: number | undefined
}

/** The schema of a split. */
export const Split: Schema.Schema<Split, SplitEncoded> =
  // JSON leaves out the three fields above if they are `undefined`, and a field that is left out reads as `undefined`.
  Schema.labelled(Schema.Struct(fields), {
    identifier: "Split",
    description: "The figures of one kilometre, mile or other length"
  }) as unknown as Schema.Schema<Split, SplitEncoded>

/** How long a split is. */
export interface SplitLength {
  /** `"km"` (the default), `"mi"`, `"nmi"`, or metres from 1 up. */
  readonly every?: "km" | "mi" | "nmi" | number | undefined
}

/** More splits than this would fill the memory. */
const MAX_SPLITS = 1_000_000

type Rise = "elevationChange" | "elevationGain" | "elevationLoss"
type Draft = Omit<Split, Rise> & Record<Rise, number | undefined>

export class Splits implements StepFold<Array<Split>> {
  private readonly size: number
  /** Those that are complete. An elevation may still come that adds to their rise. */
  private readonly splits: Array<Draft> = []
  /** The sums of the split that the path is in. */
  private tally = new Tally()
  private pace = new Pace()
  private rise: Pick<Draft, Rise> = Splits.level()
  private along = 0
  private measured = NOTHING_MEASURED
  private lastWithElevation: WalkStep | undefined

  constructor({ every = "km" }: SplitLength) {
    if (typeof every === "string") checkChoice<string>("every", every, Object.keys(metres))
    else checkNumber("every", every, aboveZero)
    this.size = typeof every === "string" ? metres[every] : every >= 1 ? Math.min(every, Number.MAX_VALUE) : 1
  }

  private static level(): Pick<Draft, Rise> {
    return { elevationChange: undefined, elevationGain: undefined, elevationLoss: undefined }
  }

  add(step: WalkStep): void {
    const { along: to, leg, measured } = step
    const { along: from, size, splits } = this
    this.along = to
    if (to > MAX_SPLITS * size) return
    while (leg !== undefined) {
      const share = this.shareOf(splits.length, from, to)
      if (share > 0) this.tally.addLeg(leg, this.measured, measured, share)
      this.pace.add(leg, share)
      // What happens without moving, at the very end of a split, belongs to that split.
      if (to <= (splits.length + 1) * size) break
      splits.push(this.current(size))
      this.tally = new Tally()
      this.pace = new Pace()
      this.rise = Splits.level()
    }
    this.tally.addPoint(measured)
    this.measured = measured
    this.addRise(step)
  }

  result(): Array<Split> {
    const { along, size, splits } = this
    if (along > MAX_SPLITS * size) refuse("every", `long enough to give at most ${MAX_SPLITS} splits`, size)
    return along === 0 ? [] : [...splits, this.current(along - splits.length * size)]
  }

  /** The share of the path between two distances that is in one split. */
  private shareOf(index: number, from: number, to: number): number {
    if (from === to) return 1
    return (Math.min(to, (index + 1) * this.size) - Math.max(from, index * this.size)) / (to - from)
  }

  private current(distance: number): Draft {
    const { heartRate, isTimed, movingSeconds, power, stoppedSeconds } = this.tally
    return {
      distance,
      seconds: isTimed ? movingSeconds + stoppedSeconds : undefined,
      speed: this.pace.speed,
      ...this.rise,
      ...defined({
        movingSeconds: isTimed ? movingSeconds : undefined,
        averageHeartRate: heartRate.value,
        averagePower: power.value
      })
    }
  }

  /** The path rises evenly from one elevation to the next, across any points that have none. */
  private addRise(to: WalkStep): void {
    const from = this.lastWithElevation
    if (to.elevation === undefined) return
    this.lastWithElevation = to
    if (from?.elevation === undefined || from.segment !== to.segment || to.leg === undefined) return
    for (let index = this.splits.length; index >= 0; index--) {
      const split = index === this.splits.length ? this.rise : (this.splits[index] ?? this.rise)
      const share = this.shareOf(index, from.along, to.along)
      split.elevationChange = (split.elevationChange ?? 0) + share * (to.elevation - from.elevation)
      split.elevationGain = (split.elevationGain ?? 0) + share * to.leg.gain
      split.elevationLoss = (split.elevationLoss ?? 0) + share * to.leg.loss
      if (index * this.size <= from.along) return
    }
  }
}
