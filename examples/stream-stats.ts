// Measures a file of any size in flat memory.
// npm run example examples/stream-stats.ts examples/ride.gpx
import { NodeRuntime } from "@effect/platform-node"
import { Console, Effect, Stream } from "effect"
import { GpxFile, Stats } from "effect-gpx"
import { layer } from "effect-gpx/node"

const [input = "examples/ride.gpx"] = process.argv.slice(2)

GpxFile.events(input).pipe(
  Stream.run(Stats.sink()),
  Effect.flatMap(({ distance = 0, elevationGain = 0, trackPoints }) =>
    Console.log(`${trackPoints} points, ${(distance / 1000).toFixed(1)} km, ${Math.round(elevationGain)} m of climb`)
  ),
  Effect.provide(layer),
  NodeRuntime.runMain
)
