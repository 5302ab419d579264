// Two analyses of one's own, run beside a built-in one in a single pass over a stream.
// npm run example examples/zones.ts examples/ride.gpx
import { NodeRuntime } from "@effect/platform-node"
import { Console, Effect, Stream } from "effect"
import { Analysis, GpxFile, Import, Units } from "effect-gpx"
import { layer } from "effect-gpx/node"

/** The moving seconds in each zone, given the heart rates at which the zones start. */
const timeInZones = (starts: ReadonlyArray<number>) =>
  Analysis.make(() => {
    const zones = starts.map((from) => ({ from, seconds: 0 }))
    return {
      add: ({ leg, readings: { heartRate = NaN } }) => {
        const zone = zones.findLast(({ from }) => heartRate >= from)
        if (zone !== undefined && leg?.isMoving) zone.seconds += leg.seconds ?? 0
      },
      result: () => zones
    }
  })

/** The mean speed on the moving legs whose grade passes a test. */
const speedWhere = (counts: (grade: number) => boolean) =>
  Analysis.make(() => {
    let [metres, seconds, lastElevation] = [0, 0, NaN]
    return {
      add: ({ elevation = NaN, leg }) => {
        if (leg?.isMoving && !leg.isJump && counts((elevation - lastElevation) / leg.distance)) {
          metres += leg.distance
          seconds += leg.seconds ?? 0
        }
        lastElevation = elevation
      },
      result: () => (seconds > 0 ? metres / seconds : undefined)
    }
  })

const report = Analysis.all({
  stats: Analysis.summary,
  zones: timeInZones([0, 120, 140, 160]),
  uphill: speedWhere((grade) => grade > 0.02),
  downhill: speedWhere((grade) => grade < -0.02)
})

const minutes = (seconds = 0) => `${Math.round(seconds / 60)} min`
const kmh = (speed?: number) => (speed === undefined ? "none" : `${Units.speed(speed, "m/s", "km/h").toFixed(1)} km/h`)

const [input = "examples/ride.gpx"] = process.argv.slice(2)

Import.events(GpxFile.bytes(input)).pipe(
  Stream.run(Analysis.sink(report)),
  Effect.flatMap(({ downhill, stats, uphill, zones }) =>
    Console.log(
      [
        `Moving: ${minutes(stats.movingSeconds)}`,
        ...zones.map(({ from, seconds }) => `From ${from} bpm: ${minutes(seconds)}`),
        `Uphill: ${kmh(uphill)}`,
        `Downhill: ${kmh(downhill)}`
      ].join("\n")
    )
  ),
  Effect.provide(layer),
  NodeRuntime.runMain
)
