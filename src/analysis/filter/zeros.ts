/** Finds the points at 0,0 that a receiver writes when it has no fix. A ship may really pass there. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import type { LatLon } from "../../model/Coordinate.js"
import { LOOK_AHEAD } from "./lookAhead.js"
import { legsOf, type Sample, type Stage } from "./sample.js"

/** A real point at 0,0 has a neighbour this near, or else within ten times the legs around it. */
const NEAR = 100_000

const isZero = ({ lat, lon }: LatLon): boolean => lat === 0 && lon === 0

/** It looks across segments, because a receiver often gives its points with no fix a segment of their own. */
export class Zeros implements Stage {
  /** The last two points that are not at 0,0. */
  private earlier: Sample | undefined
  private last: Sample | undefined
  /** Points at 0,0, with the ones after them that they wait for. */
  private held: Array<Sample> = []
  /** Whether the last point was a stray at 0,0, so that more of those need no judging. */
  private isInRun = false

  constructor(private readonly next: Stage) {}

  add(sample: Sample): void {
    if (this.held.length === 0 && (this.isInRun || !isZero(sample))) return this.pass(sample, true)
    this.held.push(sample)
    if (this.held.length === LOOK_AHEAD || this.held.filter((it) => !isZero(it)).length === 2) this.release()
  }

  end(): void {
    this.release()
    this.next.end()
  }

  private release(): void {
    const held = this.held.splice(0)
    const around = [this.earlier, this.last, ...held].filter((it) => it !== undefined).filter((it) => !isZero(it))
    const nearest = Math.min(...around.map((it) => roughDistance(it, { lat: 0, lon: 0 })))
    const shortestLeg = Math.min(...legsOf(around, roughDistance))
    const areStray = nearest > Math.max(NEAR, 10 * shortestLeg) || held.length === LOOK_AHEAD
    for (const sample of held) this.pass(sample, areStray)
  }

  private pass(sample: Sample, isZeroStray: boolean): void {
    this.isInRun = sample.isStray = isZeroStray && isZero(sample)
    if (!isZero(sample)) {
      this.earlier = this.last
      this.last = sample
    }
    this.next.add(sample)
  }
}
