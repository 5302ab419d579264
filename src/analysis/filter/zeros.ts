/** Finds the points at 0,0 that a receiver writes when it has no fix. A ship may really pass there. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import type { LatLon } from "../../model/Coordinate.js"
import { legsOf, runsOf, type Sample } from "./sample.js"

/** A real point at 0,0 has a neighbour within these metres, or else within this many times the legs around it. */
const NEAR = { metres: 100_000, times: 10 }

export const isZero = ({ lat, lon }: LatLon): boolean => lat === 0 && lon === 0

/** It looks across lines, because a receiver often gives its points with no fix a segment of their own. */
export const judgeZeros = (samples: ReadonlyArray<Sample>): void => {
  if (!samples.some(isZero)) return
  runsOf(samples, (a, b) => isZero(a) === isZero(b)).forEach((run, i, runs) => {
    if (!isZero(run[0])) return
    const around = [...(runs[i - 1]?.slice(-2) ?? []), ...(runs[i + 1]?.slice(0, 2) ?? [])]
    const nearest = Math.min(...around.map((it) => roughDistance(it, run[0])))
    const reach = Math.max(NEAR.metres, NEAR.times * Math.min(...legsOf(around, roughDistance)))
    const isReal = around.length > 0 && nearest <= reach && (around.length > 1 || run.length === 1)
    for (const sample of run) if (!sample.isSettled) sample.isStray = !isReal && nearest > NEAR.metres
  })
}
