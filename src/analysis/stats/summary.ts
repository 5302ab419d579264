import * as Schema from "#runtime/Schema"
import { Count, Decimal, Time } from "../../model/internal/scalars.js"

const fields = {
  /** The number of waypoints. */
  waypoints: Count,
  /** The number of routes. */
  routes: Count,
  /** The number of points in all routes. */
  routePoints: Count,
  /** The number of tracks. */
  tracks: Count,
  /** The number of segments in all tracks. */
  segments: Count,
  /** The number of points in all tracks. */
  trackPoints: Count,
  strayPoints: Schema.described(
    Count,
    "How many points were passed over, because their neighbours do not bear their position out"
  ),
  strayElevations: Schema.described(
    Count,
    "How many elevations were passed over, as spikes or as placeholders for unknown"
  ),
  distance: Schema.described(Decimal, "Metres along the tracks, flat, without the gaps between segments"),
  distance3d: Schema.described(Decimal, "Metres along the tracks, with the climb counted in"),
  routeDistance: Schema.described(Decimal, "Metres along the routes"),
  elevationGain: Schema.described(Decimal, "Metres climbed"),
  elevationLoss: Schema.described(Decimal, "Metres descended"),
  minElevation: Schema.described(Decimal, "The lowest elevation, in metres"),
  maxElevation: Schema.described(Decimal, "The highest elevation, in metres"),
  extent: Schema.described(
    Schema.Struct({ west: Decimal, south: Decimal, east: Decimal, north: Decimal }),
    "The smallest box around all points; west is above east if it crosses the antimeridian"
  ),
  startTime: Schema.described(Time, "The time of the first point"),
  endTime: Schema.described(Time, "The time of the last point"),
  elapsedSeconds: Schema.described(Decimal, "Seconds from start to end, gaps included"),
  overlapSeconds: Schema.described(
    Decimal,
    "Seconds that a track or segment shares with an earlier one, so that the other figures count them twice"
  ),
  movingSeconds: Schema.described(
    Decimal,
    "The seconds of the legs that get somewhere faster than the moving threshold"
  ),
  stoppedSeconds: Schema.described(Decimal, "The seconds of the other legs"),
  movingDistance: Schema.described(Decimal, "Metres of the moving legs, without jumps and the jitter of a stop"),
  averageSpeed: Schema.described(Decimal, "Metres a second while moving"),
  maxSpeed: Schema.described(Decimal, "Metres a second, as the device measured it or else kept up for 12 seconds"),
  averageHeartRate: Schema.described(Decimal, "Beats a minute"),
  maxHeartRate: Schema.described(Decimal, "Beats a minute"),
  averageCadence: Schema.described(Decimal, "Revolutions a minute"),
  averagePower: Schema.described(Decimal, "Watts"),
  maxPower: Schema.described(Decimal, "Watts")
}

/** Figures in metres and seconds. The counts are always there, and the rest where there is such data. */
export interface Stats extends Schema.Fields<typeof fields> {}

/** The JSON encoding of statistics, as `effect-gpx info --json` prints it. */
export interface Encoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of statistics. */
export const Stats: Schema.Schema<Stats, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Stats",
  description: "Counts, distances, climb, times, speeds and sensor figures"
})
