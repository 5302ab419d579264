/**
 * Smooths elevations as much as they are noisy, so that those of a barometer or a map stay as they are. It uses no
 * times, and is the same from both ends.
 */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import type { Sample } from "./sample.js"

/** The metres within which the ground is taken to be even. Further apart, points may really go up and down. */
const NEARBY = 50

/** The noise at a point is a mean over this many points on each side. No mean of heights takes more. */
const NEIGHBOURS = 60

/** The points on each side that a height is a mean of, for each metre of noise. */
const POINTS_PER_METRE = 7

export const smoothHeights = (line: ReadonlyArray<Sample>): void => {
  const samples = line.filter(({ ele }) => !Number.isNaN(ele))
  const { length } = samples
  const [ele, along, zigzags] = [new Float64Array(length), new Float64Array(length), new Float64Array(length + 1)]
  const bendAt = (i: number): number => (ele[i - 1] ?? NaN) - 2 * (ele[i] ?? NaN) + (ele[i + 1] ?? NaN)
  samples.forEach((sample, i) => {
    ele[i] = sample.ele
    along[i] = i === 0 ? 0 : (along[i - 1] ?? 0) + roughDistance(samples[i - 1] ?? sample, sample)
  })
  // Noise bends the profile one way and then the other. A hill, or a corner in a clean profile, does not.
  for (let i = 1; i < length; i++) {
    const isZigzag = i > 1 && i < length - 1 && bendAt(i - 1) * bendAt(i) < 0
    const counts = isZigzag && (along[i + 1] ?? 0) - (along[i - 2] ?? 0) <= 3 * NEARBY
    zigzags[i] = (zigzags[i - 1] ?? 0) + (counts ? Math.min(Math.abs(bendAt(i - 1)), Math.abs(bendAt(i))) : 0)
  }
  samples.forEach((sample, i) => {
    if (sample.isSettled) return
    const [first, last] = [Math.max(0, i - NEIGHBOURS), Math.min(length - 1, i + NEIGHBOURS)]
    sample.noise = ((zigzags[last] ?? 0) - (zigzags[first] ?? 0)) / Math.max(NEIGHBOURS, last - first)
    const width = Math.min(NEIGHBOURS, POINTS_PER_METRE * sample.noise)
    let [sum, weights] = [0, 1]
    // Points are taken in pairs, one from each side, so that an even slope stays as it is.
    for (let k = 1; k < width && k <= i && i + k < length; k++) {
      if ((along[i + k] ?? 0) - (along[i - k] ?? 0) > 2 * NEARBY) break
      const weight = 1 - k / width
      sum += weight * ((ele[i - k] ?? 0) + (ele[i + k] ?? 0) - 2 * sample.ele)
      weights += 2 * weight
    }
    sample.smoothedEle = sample.ele + sum / weights
  })
}
