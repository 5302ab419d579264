/** The averages and maximums of the sensors. */
import { without } from "../../model/internal/updates.js"
import { millisBetween, type Sample } from "../filter/sample.js"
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

/** The share by which speeds may add up to another distance, and how many times a lasting speed their peak may be. */
const AGREEMENT = 0.2
const PEAK = 2

const NO_READINGS: Sensors.Readings = {}

/** A sensor that has no reading sends the largest number that it can hold. */
const LARGEST = [
  ["heartRate", 0xff],
  ["cadence", 0xff],
  ["power", 0xffff]
] as const

/** The true readings of a point. */
export const readingsOf = ({ point }: Sample, { raw }: StatsOptions): Sensors.Readings => {
  if (point.extensions === undefined && point.speed === undefined) return NO_READINGS
  const readings = Sensors.read(point)
  if (raw === true || !LARGEST.some(([sensor, value]) => readings[sensor] === value)) return readings
  return LARGEST.reduce((left, [sensor, value]) => (left[sensor] === value ? without(left, sensor) : left), readings)
}

/** A leg is a pause if it takes this many times as long as the one before, and either stands or takes these seconds. */
const PAUSE = { times: 5, seconds: 60 }

/** Tells the legs during which the device was not recording. */
export class Pauses {
  private last: Sample | undefined
  private lastSeconds = 0

  constructor(private readonly options: StatsOptions) {}

  stands(metres: number, seconds: number): boolean {
    return metres <= seconds * (this.options.movingThreshold ?? DEFAULT_MOVING_THRESHOLD)
  }

  /** The seconds of the leg to a step, or 0 if it is a pause or has no time. */
  secondsTo({ leg, sample }: Step): number {
    const { last, lastSeconds } = this
    this.last = sample
    const seconds = last === undefined ? NaN : millisBetween(last, sample) / 1000
    if (!(seconds > 0)) return 0
    this.lastSeconds = seconds
    if (seconds <= PAUSE.times * Math.max(lastSeconds, 2)) return seconds
    return this.stands(leg, seconds) || (seconds > PAUSE.seconds && lastSeconds > 0) ? 0 : seconds
  }
}

export class SensorTotals {
  private readonly heartRate = new Series()
  private readonly cadence = new Series()
  private readonly power = new Series()
  private readonly speed = new Series()
  private readonly pauses: Pauses
  private along = 0

  constructor(private readonly options: StatsOptions) {
    this.pauses = new Pauses(options)
  }

  add(step: Step): void {
    const seconds = this.pauses.secondsTo(step)
    const { cadence, heartRate, power, speed } = readingsOf(step.sample, this.options)
    this.along = step.along
    this.heartRate.add(heartRate, seconds)
    // Bike computers leave coasting out of the cadence, and keep it in the power.
    this.cadence.add(cadence === 0 ? undefined : cadence, seconds)
    this.power.add(power, seconds)
    this.speed.add(speed, seconds)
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
    const isBorneOut = Math.abs(total / this.along - 1) <= AGREEMENT && max <= PEAK * (maxSpeed ?? 0)
    return isBorneOut && !this.options.raw ? Math.max(max, averageSpeed) : maxSpeed
  }
}
