// Writes an extension of your own and reads it back, through your own Schema.
// npm run example examples/custom-extension.ts
import { NodeRuntime } from "@effect/platform-node"
import { Console, Effect, Schema } from "effect"
import { ExtensionSchema, Gpx, Parser, Waypoint, Writer } from "effect-gpx"

const Hut = ExtensionSchema.make(
  { namespace: "https://example.org/huts", prefix: "hut", name: "details" },
  Schema.Struct({ "@staffed": Schema.Boolean, beds: Schema.Int, service: Schema.Array(Schema.String) })
)

const program = Effect.gen(function* () {
  const place = yield* Waypoint.make({ lat: 47.31, lon: 11.38, name: "Saddle hut" })
  const hut = yield* ExtensionSchema.set(place, Hut, { "@staffed": true, beds: 24, service: ["water", "meals"] })
  const xml = yield* Writer.writeString(Gpx.make({ creator: "example", waypoints: [hut] }))
  yield* Console.log(xml)

  for (const waypoint of (yield* Parser.parseString(xml)).waypoints) {
    const { beds } = yield* Effect.flatten(ExtensionSchema.get(waypoint, Hut))
    yield* Console.log(`${waypoint.name} has ${beds} beds`)
  }
})

NodeRuntime.runMain(program)
