// Prints a GPX 1.0 file as 1.1. Speed and course move to Garmin's extension, and url becomes a link.
// npm run example examples/upgrade-version.ts examples/old.gpx
import { NodeRuntime } from "@effect/platform-node"
import { Console, Effect } from "effect"
import { GpxFile, Writer } from "effect-gpx"
import { layer } from "effect-gpx/node"

const [input = "examples/old.gpx"] = process.argv.slice(2)

GpxFile.read(input).pipe(
  Effect.flatMap(Writer.writeString({ version: "1.1" })),
  Effect.flatMap(Console.log),
  Effect.provide(layer),
  NodeRuntime.runMain
)
