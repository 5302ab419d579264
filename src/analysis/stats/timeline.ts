/** Times and speeds, from recordings whose clocks and fixes cannot all be trusted. */
import { distance } from "../../geo/Geodesy.js"
import type { LatLon } from "../../model/Coordinate.js"
import { isUnsetTime } from "../../text/times.js"
import { DEFAULT_TIME_JUMP, type StatsOptions } from "./options.js"

/** A point with its time in milliseconds, and the metres travelled up to it. */
export interface Fix {
  readonly point: LatLon
  readonly time: number
  readonly along: number
}

/** Times are in milliseconds. */
export interface Timing {
  start: number
  end: number
  moving: number
  stopped: number
  movingDistance: number
  /** It is -1 until there is a leg that took time. */
  maxSpeed: number
}

const speedOf = (from: Fix, to: Fix): number => ((to.along - from.along) * 1000) / (to.time - from.time)

/** A leg this long is an average already, so it needs no second one to bear it out. */
const LONG_LEG = 60_000

/** The fixes of one segment whose times are near enough to be from one clock. */
class Era {
  count = 0
  readonly timing: Timing = { start: Infinity, end: -Infinity, moving: 0, stopped: 0, movingDistance: 0, maxSpeed: -1 }
  /** The last accepted fixes, the newest last, with rising times. */
  private recent: Array<Fix> = []

  constructor(
    /** The newest fix. It is accepted when the next one shows that its time is no stray. */
    public held: Fix,
    private readonly options: StatsOptions
  ) {}

  add(next: Fix): void {
    const before = this.recent.at(-1)?.time ?? Infinity
    const isStray = before <= next.time && (this.held.time < before || this.held.time > next.time)
    if (!isStray) this.accept(this.held)
    this.held = next
    this.count++
  }

  finish(): Timing {
    this.accept(this.held)
    const [a, b, c] = this.recent
    if (a !== undefined && b !== undefined && c === undefined && this.timing.maxSpeed < 0) this.raise(speedOf(a, b))
    return this.timing
  }

  private accept(fix: Fix): void {
    const { recent, timing } = this
    timing.start = Math.min(timing.start, fix.time)
    timing.end = Math.max(timing.end, fix.time)
    const last = recent.at(-1)
    // The distance to a repeated time goes into the next leg.
    if (last?.time === fix.time) return
    if (last === undefined || fix.time < last.time) {
      this.recent = [fix]
      return
    }
    if (speedOf(last, fix) > (this.options.movingThreshold ?? 1 / 3.6)) {
      timing.moving += fix.time - last.time
      timing.movingDistance += fix.along - last.along
    } else timing.stopped += fix.time - last.time
    this.checkSpeed(recent.at(-3), recent.at(-2), last, fix)
    if (recent.push(fix) > 3) recent.shift()
  }

  /** A stray fix makes the legs on both sides of it fast, but not the straight line past it. */
  private checkSpeed(a: Fix | undefined, b: Fix | undefined, c: Fix, d: Fix): void {
    if (b === undefined) return
    const slower = Math.min(speedOf(b, c), speedOf(c, d))
    if (slower > this.timing.maxSpeed) this.raise(Math.min(slower, (this.chord(b, d) * 1000) / (d.time - b.time)))
    if (a === undefined || c.time - b.time < LONG_LEG || speedOf(b, c) <= this.timing.maxSpeed) return
    if (Math.min(this.chord(a, c), this.chord(b, d)) >= 0.9 * (c.along - b.along)) this.raise(speedOf(b, c))
  }

  private chord(from: Fix, to: Fix): number {
    return distance(from.point, to.point, this.options)
  }

  private raise(speed: number): void {
    this.timing.maxSpeed = Math.max(this.timing.maxSpeed, speed)
  }
}

const sum = (a: Timing | undefined, b: Timing): Timing =>
  a === undefined
    ? b
    : {
        start: Math.min(a.start, b.start),
        end: Math.max(a.end, b.end),
        moving: a.moving + b.moving,
        stopped: a.stopped + b.stopped,
        movingDistance: a.movingDistance + b.movingDistance,
        maxSpeed: Math.max(a.maxSpeed, b.maxSpeed)
      }

const MAX_ERAS = 8

const isUnset = (era: Era): boolean => isUnsetTime(era.held.time)

/** The most believable first: a clock that was set, and then the one with the most points. */
const byTrust = (a: Era, b: Era): number => Number(isUnset(a)) - Number(isUnset(b)) || b.count - a.count

/** Believes one clock in each segment, and clocks that were never set only if there is no other. */
export class Timeline {
  private eras: Array<Era> = []
  private set: Timing | undefined
  private unset: Timing | undefined

  constructor(private readonly options: StatsOptions) {}

  add(fix: Fix): void {
    const jump = (this.options.maxTimeJump ?? DEFAULT_TIME_JUMP) * 1000
    for (const era of this.eras) if (Math.abs(era.held.time - fix.time) <= jump) return era.add(fix)
    if (this.eras.length === MAX_ERAS) this.eras.sort(byTrust).pop()
    this.eras.push(new Era(fix, this.options))
  }

  endSegment(): void {
    const [era] = this.eras.sort(byTrust)
    if (era === undefined) return
    this.eras = []
    if (isUnset(era)) this.unset = sum(this.unset, era.finish())
    else this.set = sum(this.set, era.finish())
  }

  result(): Timing | undefined {
    this.endSegment()
    return this.set ?? this.unset
  }
}
