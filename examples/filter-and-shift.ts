// Keeps the points above 800 m and moves their times back two hours, from stream to stream.
// npm run example examples/filter-and-shift.ts examples/ride.gpx high.gpx
import { NodeRuntime } from "@effect/platform-node"
import { Console, Effect } from "effect"
import { EditStream, GpxFile } from "effect-gpx"
import { layer } from "effect-gpx/node"

const [input = "examples/ride.gpx", output = "high.gpx"] = process.argv.slice(2)

GpxFile.events(input).pipe(
  EditStream.filterPoints(({ ele }) => ele !== undefined && ele > 800),
  EditStream.shiftTimes({ seconds: -2 * 3600 }),
  GpxFile.writeEvents(output),
  Effect.andThen(Console.log(`Wrote ${output}`)),
  Effect.provide(layer),
  NodeRuntime.runMain
)
