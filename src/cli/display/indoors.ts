/** The findings of a workout with no positions, whose samples `info` reads as points at 0,0. */
import type { Findings } from "./survey.js"

/** Keeps the times and the sensors of such a workout. Its samples are no track points, and tell of no distance. */
export const withoutPlaces = (findings: Findings): Findings => {
  const { bestTimes, climbs, format, splits, stats } = findings
  if (!/^(fit|tcx)$/.test(format) || stats.trackPoints === 0 || findings.labels.isPlaced) return findings
  const { averageCadence, averageHeartRate, averagePower, elapsedSeconds, endTime, maxHeartRate, maxPower } = stats
  const { routePoints, routes, startTime, tracks, waypoints } = stats
  return {
    ...findings,
    stats: {
      ...{ waypoints, routes, routePoints, tracks, segments: 0, trackPoints: 0, startTime, endTime, elapsedSeconds },
      ...{ averageHeartRate, maxHeartRate, averageCadence, averagePower, maxPower }
    },
    oddities: { ...findings.oddities, loneSegments: 0 },
    sparkline: "",
    splits: splits && [],
    climbs: climbs && [],
    bestTimes: bestTimes && [],
    parts: undefined
  }
}
