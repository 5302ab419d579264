/** The metres that a climb must pass, and those more for the root of each metre of noise. */
const THRESHOLD = { least: 3, perNoise: 1.5 }

/** Counts climbs and descents from turning point to turning point, so that noise adds nothing and a climb is whole. */
export class Ascent {
  private direction: "up" | "down" | undefined
  // The extremes since the last turning point.
  private low = Infinity
  private high = -Infinity

  constructor(private readonly threshold: number | undefined) {}

  /** Gives the metres that an elevation adds to the climb, or to the descent as a negative number. */
  add(ele: number, noise: number): number {
    const { direction, high, low } = this
    // The margin keeps a step of exactly the threshold, such as 125.3 to 128.3, from passing by a rounding error.
    const threshold = (this.threshold ?? THRESHOLD.least + THRESHOLD.perNoise * Math.sqrt(noise)) + 1e-6
    if (direction !== "up" && ele - low > threshold) return this.turn("up", ele) - low
    if (direction !== "down" && high - ele > threshold) return this.turn("down", ele) - high
    this.low = Math.min(low, ele)
    this.high = Math.max(high, ele)
    return direction === "up" && ele > high ? ele - high : direction === "down" && ele < low ? ele - low : 0
  }

  /** Starts on a new segment. The step to it is not counted. */
  restart(): void {
    this.direction = undefined
    this.low = Infinity
    this.high = -Infinity
  }

  private turn(direction: "up" | "down", ele: number): number {
    this.direction = direction
    return (this.low = this.high = ele)
  }
}
