// Measures every GPX file in a folder, four at a time. A bad file does not stop the others.
// npm run example examples/process-folder.ts examples
import { FileSystem, Path } from "@effect/platform"
import { NodeRuntime } from "@effect/platform-node"
import { Console, Effect, Stream } from "effect"
import { GpxFile, Stats } from "effect-gpx"
import { layer } from "effect-gpx/node"

const [folder = "examples"] = process.argv.slice(2)

const program = Effect.gen(function* () {
  const [fs, path] = [yield* FileSystem.FileSystem, yield* Path.Path]
  const names = (yield* fs.readDirectory(folder)).filter((name) => name.endsWith(".gpx")).sort()
  const measure = (name: string) =>
    Effect.match(Stream.run(GpxFile.events(path.join(folder, name)), Stats.sink()), {
      onSuccess: ({ distance = 0 }) => `${name}: ${(distance / 1000).toFixed(2)} km`,
      onFailure: (error) => `${name}: ${error._tag}`
    })
  const lines = yield* Effect.forEach(names, measure, { concurrency: 4 })
  yield* Console.log(lines.join("\n"))
})

program.pipe(Effect.provide(layer), NodeRuntime.runMain)
