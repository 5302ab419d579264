/** Smooths elevations over time, as much as they are noisy. Those of a barometer or a map then stay as they are. */
import type { Sample } from "../filter/sample.js"

/** Points that are more seconds apart tell nothing of noise, since the ground itself may have gone up and down. */
const NEARBY = 15

/** The noise is a mean over about this many points. */
const MEMORY = 60

/** The seconds of smoothing for each metre of noise. */
const SECONDS_PER_METRE = 30

/** Less noise than this, in metres, is only the rounding of the numbers. */
const ROUNDING = 0.1

export class Smoother {
  private noise = 0
  private count = 0
  private last: Sample | undefined
  /** The last rise, and how much it differed from the one before. */
  private rise = NaN
  private bend = NaN
  private smoothed = NaN

  /** The smoothed elevation of the next sample that has one. */
  next(sample: Sample): number {
    const { last } = this
    this.last = sample
    const seconds = last?.line === sample.line ? (sample.time - last.time) / 1000 : NaN
    const rise = sample.ele - (last?.ele ?? NaN)
    this.measure(seconds >= 0 && seconds <= NEARBY ? rise : NaN)
    const span = this.noise < ROUNDING ? 0 : this.noise * SECONDS_PER_METRE
    const lag = span > 0 && seconds >= 0 ? Math.exp(-seconds / span) * (this.smoothed - sample.ele) : 0
    return (this.smoothed = sample.ele + lag)
  }

  /** Noise bends the profile one way and then the other. A hill, or a corner in a clean profile, does not. */
  private measure(rise: number): void {
    const bend = rise - this.rise
    if (!Number.isNaN(bend + this.bend)) {
      const zigzag = bend * this.bend < 0 ? Math.min(Math.abs(bend), Math.abs(this.bend)) : 0
      this.noise += (zigzag - this.noise) / Math.min(MEMORY, ++this.count + MEMORY / 6)
    }
    this.rise = rise
    this.bend = bend
  }
}
