/** The metres that a climb must pass, and those more for the root of each metre of noise. */
const THRESHOLD = { least: 3, perNoise: 1.5 }

/** Sums climbs and descents from turning point to turning point, so that noise adds nothing and a climb is whole. */
export class Ascent {
  gain = 0
  loss = 0
  private direction: "up" | "down" | undefined
  // The extremes since the last turning point.
  private low = Infinity
  private high = -Infinity

  constructor(private readonly threshold: number | undefined) {}

  add(ele: number, noise: number): void {
    // The margin keeps a step of exactly the threshold, such as 125.3 to 128.3, from passing by a rounding error.
    const threshold = (this.threshold ?? THRESHOLD.least + THRESHOLD.perNoise * Math.sqrt(noise)) + 1e-6
    if (this.direction === "up" && ele > this.high) this.gain += ele - this.high
    if (this.direction === "down" && ele < this.low) this.loss += this.low - ele
    this.low = Math.min(this.low, ele)
    this.high = Math.max(this.high, ele)
    if (this.direction !== "up" && ele - this.low > threshold) {
      this.gain += ele - this.low
      this.turn("up", ele)
    } else if (this.direction !== "down" && this.high - ele > threshold) {
      this.loss += this.high - ele
      this.turn("down", ele)
    }
  }

  /** Starts on a new segment. The step to it is not counted. */
  restart(): void {
    this.direction = undefined
    this.low = Infinity
    this.high = -Infinity
  }

  private turn(direction: "up" | "down", ele: number): void {
    this.direction = direction
    this.low = this.high = ele
  }
}
