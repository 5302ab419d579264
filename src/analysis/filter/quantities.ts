/** How positions and elevations are judged. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { FACTOR, type Quantity, secondsOf } from "./outliers.js"
import { legsOf, median, type Sample } from "./sample.js"

/**
 * The metres that a leg may cover beyond the usual pace, for each second squared. Going somewhere and coming back
 * unseen is unlikely, so `stray` allows little. `jump` is what a vehicle covers that starts and stops at 2 m/s², and
 * `drive` allows for a brisker one where the next leg bears it out.
 */
const ROOM = { stray: 0.05, jump: 0.5, drive: 1 }

/** The metres from the rest beyond which a fix at an end is loose, if it is also long before or after them. */
const FAR = 1000

export const positions: Quantity = {
  // With no time, any leg may be real: a plan has legs of all lengths.
  needs: "time",
  gap: roughDistance,
  noise: 30,
  slack: (from, to) => ROOM.stray * secondsOf(from, to) ** 2,
  minNeighbours: 1,
  reject: (sample) => {
    sample.isStray = true
  },
  // A fix that was cached yesterday, or that was added back at home, has time enough for its distance.
  isLoose: (from, to, neighbours) => {
    const gap = roughDistance(from, to)
    if (gap < FAR || neighbours.length <= FACTOR) return false
    const speed = median(legsOf(neighbours, (a, b) => roughDistance(a, b) / secondsOf(a, b)))
    const ratio = gap / secondsOf(from, to) / speed
    const isLongGap = secondsOf(from, to) > 10 * median(legsOf(neighbours, secondsOf))
    return isLongGap && (ratio > FACTOR || ratio < 1 / FACTOR)
  },
  room: (from, to, goesOn) => ((goesOn ? ROOM.drive : ROOM.jump) - ROOM.stray) * secondsOf(from, to) ** 2
}

export const rejectElevation = (sample: Sample): void => {
  sample.ele = NaN
  sample.hasStrayElevation = true
}

export const elevations: Quantity = {
  needs: "ele",
  gap: (from, to) => Math.abs(to.ele - from.ele),
  noise: 25,
  // The ground may be as steep as 45°, and a lift or a balloon rises a metre a second.
  slack: (from, to) => roughDistance(from, to) + secondsOf(from, to),
  minNeighbours: 3,
  reject: rejectElevation
}
