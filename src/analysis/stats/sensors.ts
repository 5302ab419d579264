/** The averages and maximums of the sensors. */
import { millisBetween } from "../filter/sample.js"
import * as Sensors from "../Sensors.js"
import { DEFAULT_MOVING_THRESHOLD, type StatsOptions } from "./options.js"
import type { Stats } from "./summary.js"
import type { Step } from "./walk.js"

class Series {
  max: number | undefined
  private last: number | undefined
  private readonly byTime = { sum: 0, weight: 0 }
  private readonly byPoint = { sum: 0, weight: 0 }

  /** Without times, each point weighs the same. */
  get mean(): number | undefined {
    const { sum, weight } = this.byTime.weight > 0 ? this.byTime : this.byPoint
    return weight === 0 ? undefined : sum / weight
  }

  /** The sum of each reading times its seconds. */
  get total(): number {
    return this.byTime.sum / 2
  }

  /** The readings at both ends of a leg each stand for half its time. */
  add(value: number | undefined, seconds: number): void {
    const { byPoint, byTime, last } = this
    this.last = value
    byTime.sum += ((last ?? 0) + (value ?? 0)) * seconds
    byTime.weight += (Number(last !== undefined) + Number(value !== undefined)) * seconds
    if (value === undefined) return
    byPoint.sum += value
    byPoint.weight++
    if (this.max === undefined || value > this.max) this.max = value
  }
}

/** A leg is a pause if it takes this many times as long as the one before, and either stands or takes over a minute. */
const PAUSE_FACTOR = 5

/** The share by which speeds may add up to another distance, and how many times a lasting speed their peak may be. */
const AGREEMENT = 0.2
const PEAK = 2

const NO_READINGS: Sensors.Readings = {}

export class SensorTotals {
  private readonly heartRate = new Series()
  private readonly cadence = new Series()
  private readonly power = new Series()
  private readonly speed = new Series()
  private last: Step | undefined
  private lastSeconds = 0

  constructor(private readonly options: StatsOptions) {}

  add(step: Step): void {
    const { point } = step.sample
    const seconds = this.secondsTo(step)
    const { cadence, heartRate, power, speed } =
      point.extensions === undefined && point.speed === undefined ? NO_READINGS : Sensors.read(point)
    this.speed.add(speed, seconds)
    const isRaw = this.options.raw === true
    // Sensors send the largest number that they can hold when they have no reading.
    this.heartRate.add(heartRate === 0xff && !isRaw ? undefined : heartRate, seconds)
    // Bike computers leave coasting out of the cadence, and keep it in the power.
    this.cadence.add(cadence === 0 || (cadence === 0xff && !isRaw) ? undefined : cadence, seconds)
    this.power.add(power === 0xffff && !isRaw ? undefined : power, seconds)
  }

  result(): Partial<Stats> {
    const { cadence, heartRate, power } = this
    return {
      averageHeartRate: heartRate.mean,
      maxHeartRate: heartRate.max,
      averageCadence: cadence.mean,
      averagePower: power.mean,
      maxPower: power.max
    }
  }

  /**
   * The highest speed that the device measured, if the positions bear its readings out, and else their own. A
   * receiver knows its speed better than its fixes show, but apps also write other units, and edits leave old values.
   */
  topSpeed({ averageSpeed = 0, maxSpeed }: Partial<Stats>): number | undefined {
    const { max = NaN, total } = this.speed
    const isBorneOut = Math.abs(total / (this.last?.along ?? 0) - 1) <= AGREEMENT && max <= PEAK * (maxSpeed ?? 0)
    return isBorneOut && !this.options.raw ? Math.max(max, averageSpeed) : maxSpeed
  }

  /** The weight of the leg to a step. */
  private secondsTo(step: Step): number {
    const { last, lastSeconds } = this
    this.last = step
    const seconds = last === undefined ? NaN : millisBetween(last.sample, step.sample) / 1000
    if (!(seconds > 0)) return 0
    this.lastSeconds = seconds
    if (seconds <= PAUSE_FACTOR * Math.max(lastSeconds, 2)) return seconds
    const stands = step.leg <= seconds * (this.options.movingThreshold ?? DEFAULT_MOVING_THRESHOLD)
    return stands || (seconds > 60 && lastSeconds > 0) ? 0 : seconds
  }
}
