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
  /** How many points were passed over, because their neighbours do not bear their position out. */
  strayPoints: Schema.described(
    Count,
    "How many points were passed over, because their neighbours do not bear their position out"
  ),
  /** How many elevations were passed over, as spikes or as placeholders for unknown. */
  strayElevations: Schema.described(
    Count,
    "How many elevations were passed over, as spikes or as placeholders for unknown"
  ),
  /** Metres along the tracks, flat, without the gaps between segments. */
  distance: Schema.described(Decimal, "Metres along the tracks, flat, without the gaps between segments"),
  /** Metres along the tracks, with the climb counted in. */
  distance3d: Schema.described(Decimal, "Metres along the tracks, with the climb counted in"),
  /** Metres along the routes. */
  routeDistance: Schema.described(Decimal, "Metres along the routes"),
  /** Metres climbed. */
  elevationGain: Schema.described(Decimal, "Metres climbed"),
  /** Metres descended. */
  elevationLoss: Schema.described(Decimal, "Metres descended"),
  /** The lowest elevation, in metres. */
  minElevation: Schema.described(Decimal, "The lowest elevation, in metres"),
  /** The highest elevation, in metres. */
  maxElevation: Schema.described(Decimal, "The highest elevation, in metres"),
  /** The smallest box around all points; west is above east if it crosses the antimeridian. */
  extent: Schema.described(
    Schema.Struct({ west: Decimal, south: Decimal, east: Decimal, north: Decimal }),
    "The smallest box around all points; west is above east if it crosses the antimeridian"
  ),
  /** The time of the first point. */
  startTime: Schema.described(Time, "The time of the first point"),
  /** The time of the last point. */
  endTime: Schema.described(Time, "The time of the last point"),
  /** Seconds from start to end, gaps included. */
  elapsedSeconds: Schema.described(Decimal, "Seconds from start to end, gaps included"),
  /** Seconds that a track or segment shares with an earlier one, so that the other figures count them twice. */
  overlapSeconds: Schema.described(Decimal, "Seconds that a track or segment shares with an earlier one"),
  /** The seconds of the legs that get somewhere faster than the moving threshold. */
  movingSeconds: Schema.described(
    Decimal,
    "The seconds of the legs that get somewhere faster than the moving threshold"
  ),
  /** The seconds of the other legs. */
  stoppedSeconds: Schema.described(Decimal, "The seconds of the other legs"),
  /** Metres a second while moving. */
  averageSpeed: Schema.described(Decimal, "Metres a second while moving"),
  /** Metres a second, as the device measured it or else kept up for 12 seconds. */
  maxSpeed: Schema.described(Decimal, "Metres a second, as the device measured it or else kept up for 12 seconds"),
  /** Beats a minute. */
  averageHeartRate: Schema.described(Decimal, "Beats a minute"),
  /** Beats a minute. */
  maxHeartRate: Schema.described(Decimal, "Beats a minute"),
  /** Revolutions a minute. */
  averageCadence: Schema.described(Decimal, "Revolutions a minute"),
  /** Watts. */
  averagePower: Schema.described(Decimal, "Watts"),
  /** Watts. */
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
