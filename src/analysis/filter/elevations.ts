/** Decides which elevations to believe. It uses no times, so that new ones cannot change the climb. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { leftOut, Legs, type Quantity, type Stay, withoutStrays } from "./outliers.js"
import { runsOf, type Sample, someLeg } from "./sample.js"

/** What devices write for unknown: zero, -1, runs of nines, the limits of 16 bits, and those of FIT. */
const PLACEHOLDERS = new Set([0, -1, -500, -777, -999, -1000, 9999, -9999, 12_607, 32_767, -32_767, -32_768])

/** No balloon has been higher, and no sea is deeper. */
const [LOWEST, HIGHEST] = [-12_000, 60_000]

/**
 * The metres by which an elevation may be off, the steepest usual slope to it, and the further slope that is just
 * possible. Sea level must be reached gently.
 */
const LEEWAY = { measured: { noise: 25, slope: 0.5, more: 0.5 }, placeholder: { noise: 5, slope: 0.2, more: 0 } }

const isPlaceholder = ({ samples: [{ ele }] }: Stay): boolean => PLACEHOLDERS.has(ele)

const leewayOf = (from: Stay, to: Stay): typeof LEEWAY.measured =>
  isPlaceholder(from) || isPlaceholder(to) ? LEEWAY.placeholder : LEEWAY.measured

const runOf = (from: Stay, to: Stay): number => roughDistance(from.samples.at(-1) ?? from.samples[0], to.samples[0])

const elevation: Quantity = {
  gap: (from, to) => Math.abs(to.ele - from.ele),
  slack: (from, to) => leewayOf(from, to).noise + leewayOf(from, to).slope * runOf(from, to),
  room: (from, to) => leewayOf(from, to).more * runOf(from, to),
  price: (stay) => (isPlaceholder(stay) ? 0.5 : stay.samples.length),
  detour: 2 * LEEWAY.placeholder.noise,
  lag: 0
}

const legsBetween = (samples: ReadonlyArray<Sample>): Legs =>
  new Legs(
    runsOf(samples, (a, b) => a.ele === b.ele).map((run, i) => ({ samples: run, start: i, end: i })),
    elevation
  )

const reject = (sample: Sample): void => {
  sample.ele = sample.smoothedEle = NaN
  sample.hasStrayElevation = true
}

export const judgeElevations = (line: ReadonlyArray<Sample>): void => {
  const isKnown = line.some(
    ({ ele }) => Math.abs(ele) <= 1 || (ele >= LOWEST && ele <= HIGHEST && !PLACEHOLDERS.has(ele))
  )
  for (const sample of line) {
    if (sample.ele < LOWEST || sample.ele > HIGHEST || !(isKnown || Number.isNaN(sample.ele))) reject(sample)
  }
  const samples = line.filter(({ ele }) => !Number.isNaN(ele))
  if (!someLeg(samples, (from, to) => elevation.gap(from, to) > LEEWAY.placeholder.noise)) return
  leftOut(samples, withoutStrays(samples, legsBetween)).forEach(reject)
}
