// One program, for both layers: write, back up, stream, edit, and read again.
import { FileSystem } from "@effect/platform"
import { Effect, Stream } from "effect"
import { Edit, EditStream, Gpx, GpxFile, Parser } from "effect-gpx"

export const program = (folder, text) =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    const path = `${folder}/ride.gpx`
    const gpx = yield* Parser.parseString(text)
    yield* fs.makeDirectory(folder, { recursive: true })
    yield* GpxFile.write(path, gpx)
    yield* GpxFile.writeWithBackup(path, Gpx.withName(gpx, "Zweite Fahrt ☀"))
    yield* GpxFile.events(path).pipe(EditStream.shiftTimes({ seconds: 60 }), GpxFile.writeEvents(path))
    yield* GpxFile.write(`${path}.gz`, yield* GpxFile.read(path))
    yield* GpxFile.writeWithBackup(path, Edit.simplify(yield* GpxFile.read(`${path}.gz`), 20), { version: "1.0" })
    const failed = yield* Effect.flip(
      GpxFile.writeEvents(path, Stream.concat(GpxFile.events(`${path}.bak`), Stream.fail("gone")))
    )
    const missing = yield* Effect.flip(GpxFile.read(`${folder}/none.gpx`))
    const files = {}
    for (const name of yield* fs.readDirectory(folder)) files[name] = (yield* fs.readFile(`${folder}/${name}`)).join()
    return { files, errors: [failed, missing.reason] }
  })

/** Writes to one name at once, and replaces a file in the middle of reading it. */
export const overlaps = Effect.gen(function* () {
  const filled = (byte) => Stream.make(new Uint8Array(300_000).fill(byte))
  yield* Effect.forEach([1, 2, 3, 4, 5, 6], (byte) => GpxFile.writeBytes("f", filled(byte)), {
    concurrency: "unbounded"
  })
  yield* GpxFile.writeBytes("f", filled(7))
  const chunks = yield* Stream.runCollect(Stream.tap(GpxFile.bytes("f"), () => GpxFile.writeBytes("f", filled(8))))
  const bytes = [...chunks].flatMap((chunk) => [...chunk])
  return [bytes.length, ...new Set(bytes)]
})
