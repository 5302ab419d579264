/** The sums over a stretch of path. The summary is one such stretch, and each split is another. */
import type { Measured, WalkLeg } from "../walk/step.js"

/** The mean of a sensor by time. With no times, each point weighs the same. */
export class Mean {
  max = -Infinity
  /** The sum of each reading times its seconds. */
  total = 0
  private seconds = 0
  private sum = 0
  private count = 0

  get value(): number | undefined {
    return this.seconds > 0 ? this.total / this.seconds : this.count > 0 ? this.sum / this.count : undefined
  }

  addPoint(value: number | undefined): void {
    if (value === undefined) return
    this.sum += value
    this.count++
    if (value > this.max) this.max = value
  }

  /** The readings at both ends of a leg each stand for half its time. */
  addLeg(from: number | undefined, to: number | undefined, seconds: number): void {
    if (from === undefined && to === undefined) return
    this.total += (((from ?? 0) + (to ?? 0)) * seconds) / 2
    this.seconds += from === undefined || to === undefined ? seconds / 2 : seconds
  }
}

/** Times are known to the millisecond, and further digits of their sums are rounding errors. */
export const toMillis = (seconds: number): number => Math.round(seconds * 1000) / 1000

/** Some metres, and the seconds that they took. */
export class Pace {
  metres = 0
  seconds = 0

  get speed(): number | undefined {
    return this.seconds > 0 ? this.metres / this.seconds : undefined
  }

  add({ distance, isJump, seconds }: WalkLeg, share = 1): void {
    if (isJump || seconds === undefined) return
    this.metres += share * distance
    this.seconds += share * seconds
  }
}

export class Tally {
  isTimed = false
  movingSeconds = 0
  stoppedSeconds = 0
  readonly heartRate = new Mean()
  readonly cadence = new Mean()
  readonly power = new Mean()

  addPoint({ cadence, heartRate, power }: Measured): void {
    this.heartRate.addPoint(heartRate)
    // Bike computers leave coasting out of the cadence, and keep it in the power.
    this.cadence.addPoint(cadence || undefined)
    this.power.addPoint(power)
  }

  /** Adds a share of a leg, which has these readings at its ends. */
  addLeg(leg: WalkLeg, from: Measured, to: Measured, share = 1): void {
    if (leg.seconds === undefined) return
    this.isTimed = true
    if (leg.isMoving) this.movingSeconds += share * leg.seconds
    else this.stoppedSeconds += share * leg.seconds
    const seconds = share * leg.sensorSeconds
    this.heartRate.addLeg(from.heartRate, to.heartRate, seconds)
    this.cadence.addLeg(from.cadence || undefined, to.cadence || undefined, seconds)
    this.power.addLeg(from.power, to.power, seconds)
  }
}
