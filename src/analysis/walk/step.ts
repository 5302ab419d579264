/** What an analysis is shown: each point of a path, with the verdicts on the way to it. */
import { type Readings, type Sensor, SENSORS } from "../../model/internal/readings.js"
import { without } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { readInto } from "../../vendors/sensors.js"
import type { Sample } from "../filter/sample.js"

/** The way from one point of a segment to the next. The legs of a path add up to its summary. */
export interface Leg {
  /** Its length in metres. */
  readonly distance: number
  /**
   * Its time, if that is known. Where points repeat a time or a stale position, or have no time, the time between the
   * true fixes around them is shared among their legs by length.
   */
  readonly seconds: number | undefined
  /** The metres that it adds to the climb. A rise is added once it has passed the threshold, and then in full. */
  readonly gain: number
  /** The metres that it adds to the descent, in the same way. */
  readonly loss: number
  /** Whether its time counts as moving time. It is `false` if it has no time. */
  readonly isMoving: boolean
  /** Whether the device was not recording. */
  readonly isPause: boolean
  /** Whether it is far too fast to be real, so that it has a length and no speed. */
  readonly isJump: boolean
}

/** A point of a path, and what is believed of it. */
export interface Step {
  /** The point as the file has it. It is never a stray. On a Garmin route it may be a point of the road. */
  readonly point: Waypoint
  /** The segment or route that it is on. It counts from 0 through all tracks. */
  readonly segment: number
  /** The metres from the start, without the gaps between segments. */
  readonly along: number
  /** Its time in milliseconds since 1970, unless it has none, a stray one or a made-up one. */
  readonly time: number | undefined
  /** Its smoothed elevation in metres, unless it has none or a stray one. */
  readonly elevation: number | undefined
  /** Its readings, without the placeholders that a sensor sends when it has no value. */
  readonly readings: Readings
  /** The way here from the last step. The first step of a segment has none. */
  readonly leg: Leg | undefined
}

/** A leg as the walk fills it in, with what only the built-in analyses use. */
export class WalkLeg implements Leg {
  seconds: number | undefined = undefined
  isMoving = false
  isPause = false
  /** Metres a second between the true fixes around it. It is `NaN` for a jump, and with no time. */
  speed = NaN
  /** The seconds for which the sensors were read. They go on while a position is stale, and stop in a pause. */
  sensorSeconds = 0

  constructor(
    readonly distance: number,
    readonly gain: number,
    readonly loss: number,
    public isJump: boolean
  ) {}
}

/** Readings with a field for every sensor. Objects of one shape are much faster to read than `Readings` of many. */
export type Measured = Record<Sensor, number | undefined>

const blank = (): Measured => ({
  heartRate: undefined,
  cadence: undefined,
  power: undefined,
  airTemperature: undefined,
  waterTemperature: undefined,
  depth: undefined,
  speed: undefined,
  course: undefined
})

export const NOTHING_MEASURED: Readonly<Measured> = blank()

const measuredAt = (point: Waypoint, isRaw: boolean): Readonly<Measured> => {
  if (point.extensions === undefined && point.speed === undefined && point.course === undefined) return NOTHING_MEASURED
  const measured = readInto(point, blank())
  if (isRaw) return measured
  // A sensor that has no reading sends the largest number that it can hold.
  if (measured.heartRate === 0xff) measured.heartRate = undefined
  if (measured.cadence === 0xff) measured.cadence = undefined
  if (measured.power === 0xffff) measured.power = undefined
  return measured
}

/** A step as the walk fills it in. A stray has one too, with no leg and the `along` of the point before it. */
export class WalkStep implements Step {
  point: Waypoint
  readonly segment: number
  time: number | undefined
  readonly elevation: number | undefined
  /** When the path was here, by the seconds of its legs. It is `NaN` outside a run of true times. */
  moment = NaN
  private found: Readonly<Measured> | undefined = undefined
  private known: Readings | undefined = undefined

  constructor(
    /** Its tag tells whether it is a point of a Garmin route's road, and so no point of the document. */
    readonly sample: Sample<boolean>,
    readonly along: number,
    readonly leg: WalkLeg | undefined,
    private readonly isRaw: boolean
  ) {
    this.point = sample.point
    this.segment = sample.line
    this.time = sample.clock === undefined ? undefined : sample.time
    this.elevation = sample.isStray || Number.isNaN(sample.smoothedEle) ? undefined : sample.smoothedEle
  }

  get isRoad(): boolean {
    return this.sample.tag
  }

  get isStray(): boolean {
    return this.sample.isStray
  }

  /** The readings in the form that the built-in analyses use. */
  get measured(): Readonly<Measured> {
    return (this.found ??= measuredAt(this.point, this.isRaw))
  }

  get readings(): Readings {
    if (this.known !== undefined) return this.known
    const { measured } = this
    const readings: { [S in Sensor]?: number } = {}
    for (const sensor of SENSORS) if (measured[sensor] !== undefined) readings[sensor] = measured[sensor]
    return (this.known = readings)
  }
}

/** The point of a step, without a time or an elevation that is a stray. */
export const believedPoint = ({ isRoad, point, sample }: WalkStep): Waypoint => {
  const believed = sample.hasStrayElevation ? without(point, "ele") : point
  return Number.isNaN(sample.time) && !isRoad ? without(believed, "time") : believed
}
