// Builds a track and saves it.
// npm run example examples/build-track.ts walk.gpx
import { NodeRuntime } from "@effect/platform-node"
import { Console, Effect } from "effect"
import { Gpx, GpxFile, Track } from "effect-gpx"
import { layer } from "effect-gpx/node"

const [output = "walk.gpx"] = process.argv.slice(2)

const program = Effect.gen(function* () {
  const track = yield* Track.fromCoordinates(
    [
      { lat: 47.2692, lon: 11.4041, ele: 574, time: "2024-06-01T06:00:00Z" },
      { lat: 47.2701, lon: 11.4052, ele: 581, time: "2024-06-01T06:02:00Z" },
      { lat: 47.2713, lon: 11.4049, ele: 590, time: "2024-06-01T06:04:10Z" }
    ],
    { name: "Morning walk" }
  )
  yield* GpxFile.write(output, Gpx.make({ creator: "example", tracks: [track] }))
  yield* Console.log(`Saved ${Track.pointCount(track)} points in ${output}`)
})

program.pipe(Effect.provide(layer), NodeRuntime.runMain)
