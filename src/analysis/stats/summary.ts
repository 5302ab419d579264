import * as Schema from "effect/Schema"
import { Count, Decimal, optional, Time } from "../../model/internal/scalars.js"

const fields = {
  waypoints: Count,
  routes: Count,
  routePoints: Count,
  tracks: Count,
  segments: Count,
  trackPoints: Count,
  distance: optional(Decimal, "Metres along the tracks, flat and unfiltered, without the gaps between segments"),
  distance3d: optional(Decimal, "The same with the climb counted in"),
  routeDistance: optional(Decimal, "Metres along the routes"),
  elevationGain: optional(Decimal, "Metres climbed"),
  elevationLoss: optional(Decimal, "Metres descended"),
  minElevation: optional(Decimal, "Metres"),
  maxElevation: optional(Decimal, "Metres"),
  extent: optional(
    Schema.Struct({ west: Decimal, south: Decimal, east: Decimal, north: Decimal }),
    "The smallest box around all points; west is above east if it crosses the antimeridian"
  ),
  startTime: Schema.optional(Time),
  endTime: Schema.optional(Time),
  elapsedSeconds: optional(Decimal, "From start to end, gaps included"),
  movingSeconds: optional(Decimal, "The time of the legs above the moving threshold"),
  stoppedSeconds: optional(Decimal, "The time of the other legs"),
  averageSpeed: optional(Decimal, "Metres a second while moving"),
  maxSpeed: optional(Decimal, "Metres a second, unaffected by a stray fix"),
  averageHeartRate: optional(Decimal, "Beats a minute"),
  maxHeartRate: optional(Decimal, "Beats a minute"),
  averageCadence: optional(Decimal, "Revolutions a minute"),
  averagePower: optional(Decimal, "Watts"),
  maxPower: optional(Decimal, "Watts")
}

/** Figures in metres and seconds. The counts are always there, and the rest where there is such data. */
export interface Stats extends Schema.Struct.Type<typeof fields> {}

/** The JSON encoding of statistics, as `effect-gpx info --json` prints it. */
export interface Encoded extends Schema.Struct.Encoded<typeof fields> {}

/** The schema of statistics. */
export const Stats: Schema.Schema<Stats, Encoded> = Schema.Struct(fields).annotations({
  identifier: "Stats",
  description: "Counts, distances, climb, times, speeds and sensor figures"
})
