/** Decides which point a reading belongs to, when all that they share is a clock. */
import { firstIndex } from "../../runtime/search.js"

/** A reading joins a point that is at most so many milliseconds from it. */
const REACH = 3000

export class Joining {
  private readonly byTime: Array<number> = []
  /** For each point and sensor, how far off the reading was that it took. */
  private readonly gaps: Uint16Array

  /** `times` are those of the points, in any order, and `NaN` for none. Points and sensors are known by their indexes. */
  constructor(
    private readonly times: ArrayLike<number>,
    private readonly sensors: number,
    private readonly hasReading: (point: number, sensor: number) => boolean
  ) {
    for (let i = 0; i < times.length; i++) if (!Number.isNaN(times[i])) this.byTime.push(i)
    this.byTime.sort((a, b) => this.timeOf(a) - this.timeOf(b))
    this.gaps = new Uint16Array(times.length * sensors)
  }

  /** The point that is to take a reading: the nearest in time, unless that has its own or a nearer one. */
  pointFor(time: number, sensor: number): number | undefined {
    const { byTime, gaps } = this
    const low = firstIndex(byTime.length - 1, (i) => this.timeOf(byTime[i]) >= time)
    const isEarlier = time - this.timeOf(byTime[low - 1]) <= this.timeOf(byTime[low]) - time
    const point = byTime[isEarlier ? low - 1 : low] ?? NaN
    const [cell, gap] = [point * this.sensors + sensor, Math.abs(this.timeOf(point) - time)]
    if (!(gap <= REACH) || (this.hasReading(point, sensor) && gap >= (gaps[cell] ?? 0))) return undefined
    gaps[cell] = gap
    return point
  }

  private timeOf(point = NaN): number {
    return this.times[point] ?? NaN
  }
}
