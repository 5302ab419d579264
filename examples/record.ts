// Logs a position five times a second until Ctrl-C, and leaves a valid file.
// npm run example examples/record.ts walk.gpx [POINTS]
import { NodeRuntime } from "@effect/platform-node"
import { Effect, Schedule, Stream } from "effect"
import { type GpxEvent, GpxFile, Waypoint } from "effect-gpx"
import { layer } from "effect-gpx/node"

const [path = "walk.gpx", count = "Infinity"] = process.argv.slice(2)

const opening = Stream.fromIterable<GpxEvent.GpxEvent>([
  { _tag: "Document", root: { version: "1.1", creator: "my-logger" } },
  { _tag: "Track", header: { name: "Walk" } },
  { _tag: "Segment" }
])

// A real logger would read its receiver here.
const fixes = Stream.fromSchedule(Schedule.spaced("200 millis")).pipe(
  Stream.takeWhile((i) => i < Number(count)),
  Stream.mapEffect((i) => Waypoint.make({ lat: 47.27 + i * 3e-6, lon: 11.39, time: new Date(), heartRate: 95 })),
  Stream.map((point): GpxEvent.GpxEvent => ({ _tag: "TrackPoint", point }))
)

// runMain turns Ctrl-C into an interrupt, on which record closes the document.
GpxFile.record(path, Stream.concat(opening, fixes)).pipe(
  Effect.andThen(Effect.sync(() => console.log(`Recorded ${path}`))),
  Effect.provide(layer),
  NodeRuntime.runMain
)
