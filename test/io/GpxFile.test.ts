import { Error as PlatformError, FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Deferred, Effect, Fiber, Stream, Tracer } from "effect"
import { EditStream, Gpx, GpxEvent, GpxFile } from "effect-gpx"
import { layer } from "effect-gpx/node"
import { execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import * as fs from "node:fs"
import { join } from "node:path"
import { gunzipSync } from "node:zlib"
import { everything, fixture, read, recording, root, tempFolder, write } from "../support/index.js"

const test = (name, body) =>
  it.live(name, () =>
    Effect.gen(function* () {
      const folder = tempFolder()
      const path = join(folder, "ä b.gpx")
      fs.writeFileSync(path, "old")
      const expectUntouched = () =>
        expect([fs.readdirSync(folder), fs.readFileSync(path, "utf8")]).toEqual([["ä b.gpx"], "old"])
      yield* body({ folder, path, expectUntouched })
    }).pipe(Effect.provide(layer))
  )

/** Runs an effect with some of the file system's methods replaced. */
const patched = (patch) =>
  Effect.updateService(FileSystem.FileSystem, (real) => FileSystem.make({ ...real, ...patch(real) }))
const patchedFiles = (patch) =>
  patched((real) => ({
    open: (path, options) => Effect.map(real.open(path, options), (file) => Object.create(file, patch(file, path)))
  }))
const noSpace = Effect.fail(
  new PlatformError.SystemError({
    module: "FileSystem",
    method: "write",
    reason: "Unknown",
    description: "ENOSPC: no space left on device, write"
  })
)
const started = Stream.take(GpxEvent.fromGpx(everything()), 5)

test("writes several blocks whole, from a source that uses its buffer again", function* ({ path }) {
  const buffer = new Uint8Array(100_000)
  const fills = Array.from({ length: 13 }, (_, i) => i)
  yield* GpxFile.writeBytes(
    path,
    Stream.mapEffect(Stream.fromIterable(fills), (i) => Effect.succeed(buffer.fill(i)))
  )
  const read = Buffer.concat([...(yield* Stream.runCollect(GpxFile.bytes(path)))])
  expect(read.equals(Buffer.concat(fills.map((i) => Buffer.alloc(buffer.length, i))))).toBe(true)
})

test("writes and reads, gzipped if the name says so", function* ({ folder, path }) {
  yield* Effect.flatMap(Effect.succeed(everything()), GpxFile.write(path))
  yield* GpxFile.write(`${path}.gz`, everything())
  expect([fs.readFileSync(path), gunzipSync(fs.readFileSync(`${path}.gz`))]).toEqual(
    Array(2).fill(fixture("everything-1.1.gpx"))
  )
  expect(yield* GpxFile.read(`${path}.gz`)).toEqual(everything())
  expect(Buffer.concat([...(yield* Stream.runCollect(GpxFile.bytes(path)))])).toEqual(fs.readFileSync(path))
  expect(yield* Effect.flip(GpxFile.read(join(folder, "no.gpx")))).toMatchObject({
    _tag: "IoError",
    reason: "NotFound"
  })
})

test("streams a file onto itself", function* ({ path }) {
  const source = recording("activity", 5000)
  fs.writeFileSync(`${path}.gz`, source)
  yield* GpxFile.events(`${path}.gz`).pipe(EditStream.shiftTimes({ seconds: 0 }), GpxFile.writeEvents(`${path}.gz`))
  expect(
    gunzipSync(fs.readFileSync(`${path}.gz`))
      .toString()
      .split("<trkpt ")
  ).toHaveLength(5001)
})

test("keeps permissions, and follows links, dangling ones too", function* ({ folder, path }) {
  fs.chmodSync(path, 0o640)
  fs.mkdirSync(join(folder, "sub"))
  for (const [link, target] of [
    ["sub/a.gpx", "ä b.gpx"],
    ["sub/b.gpx", "new.gpx"]
  ]) {
    fs.symlinkSync(`../${target}`, join(folder, link))
    yield* GpxFile.write(join(folder, link), everything())
    expect([fs.lstatSync(join(folder, link)).isSymbolicLink(), fs.readFileSync(join(folder, target), "utf8")]).toEqual([
      true,
      write(everything())
    ])
  }
  expect(fs.statSync(path).mode & 0o777).toBe(0o640)
})

test("syncs before it renames", function* ({ path }) {
  const calls = []
  yield* GpxFile.write(path, everything()).pipe(
    patchedFiles((file, name) => ({
      sync: { value: Effect.tap(file.sync, () => calls.push(name.endsWith(".tmp") ? "sync" : "sync folder")) }
    })),
    patched((real) => ({ rename: (from, to) => Effect.tap(real.rename(from, to), () => calls.push("rename")) }))
  )
  expect(calls).toEqual(["sync", "rename", "sync folder"])
})

test("does without chmod and fsync where there are none, but fails if they go wrong", function* ({ path }) {
  const failing = (code) => {
    const error = new PlatformError.SystemError({
      module: "FileSystem",
      method: "m",
      reason: "Unknown",
      description: `${code}: no`
    })
    return GpxFile.writeWithBackup(path, everything()).pipe(
      patchedFiles(() => ({ sync: { value: Effect.fail(error) } })),
      patched(() => ({ chmod: () => Effect.fail(error) }))
    )
  }
  expect([(yield* Effect.flip(failing("EIO")))._tag, fs.readFileSync(path, "utf8")]).toEqual(["IoError", "old"])
  expect([yield* failing("ENOTSUP"), fs.readFileSync(path, "utf8")]).toEqual([`${path}.bak`, write(everything())])
})

test("records to a pipe", function* ({ folder }) {
  const pipe = join(folder, "pipe")
  execFileSync("mkfifo", [pipe])
  const heard = fs.promises.readFile(pipe, "utf8")
  yield* GpxFile.record(pipe, GpxEvent.fromGpx(everything()))
  expect(read(yield* Effect.promise(() => heard)).doc).toEqual(everything())
})

test("never overwrites a backup, even when writers race", function* ({ folder, path }) {
  const named = (name) => GpxFile.writeWithBackup(path, Gpx.withName(everything(), name))
  expect([yield* named("a"), yield* named("b")]).toEqual([`${path}.bak`, `${path}.bak.1`])
  expect(new Set(yield* Effect.forEach(["c", "d", "e"], named, { concurrency: 3 })).size).toBe(3)
  expect([fs.readFileSync(`${path}.bak`, "utf8"), (yield* GpxFile.read(`${path}.bak.1`)).metadata.name]).toEqual([
    "old",
    "a"
  ])
  expect(yield* GpxFile.writeWithBackup(join(folder, "new.gpx"), everything())).toBeUndefined()
})

test("stops reading and closes the file after take", function* ({ path }) {
  fs.writeFileSync(path, recording("plain", 20_000))
  const seen = { reads: 0, closed: false }
  const points = yield* Stream.runCollect(Stream.take(GpxFile.points(path), 2)).pipe(
    patchedFiles((file) => ({ readAlloc: { value: (size) => Effect.tap(file.readAlloc(size), () => seen.reads++) } })),
    patched((real) => ({
      open: (...args) =>
        Effect.zipLeft(
          real.open(...args),
          Effect.addFinalizer(() => Effect.sync(() => (seen.closed = true)))
        )
    }))
  )
  expect([points.length, seen.closed, seen.reads > 0 && seen.reads < 8]).toEqual([2, true, true])
})

test("has tracing spans", function* ({ path }) {
  const names = []
  const tracer = yield* Tracer.tracerWith(Effect.succeed)
  const spy = Tracer.make({ context: tracer.context, span: (...args) => (names.push(args[0]), tracer.span(...args)) })
  yield* Effect.withTracer(
    Effect.all([GpxFile.write(path, everything()), GpxFile.read(path), Stream.runDrain(GpxFile.events(path))]),
    spy
  )
  expect(names).toEqual([
    "GpxFile.write",
    "Writer.write",
    "GpxFile.read",
    "Parser.parse",
    "GpxFile.events",
    "Parser.events"
  ])
})

describe("the old file is whole", () => {
  test("after a full disk, in the new file or in the backup", function* ({ expectUntouched, path }) {
    for (const ending of [".tmp", ".bak"]) {
      const full = patchedFiles((file, name) =>
        name.endsWith(ending)
          ? { writeAll: { value: (bytes) => Effect.zipRight(file.writeAll(bytes.subarray(0, 2)), noSpace) } }
          : {}
      )
      expect((yield* Effect.flip(full(GpxFile.writeWithBackup(path, everything())))).message).toBe(
        `Cannot write ${path}: no space left on device`
      )
      expectUntouched()
    }
  })

  test("after a failing source, a failing rename or a failed validation", function* ({ expectUntouched, path }) {
    const inverted = Gpx.withMetadata(everything(), { bounds: { minlat: 2, maxlat: 1, minlon: 0, maxlon: 0 } })
    expect(yield* Effect.flip(GpxFile.writeEvents(path, Stream.concat(started, Stream.fail("gone"))))).toBe("gone")
    expect(
      (yield* Effect.flip(patched(() => ({ rename: () => noSpace }))(GpxFile.writeWithBackup(path, everything()))))._tag
    ).toBe("IoError")
    expect((yield* Effect.flip(GpxFile.write(path, inverted, { validate: true })))._tag).toBe("ValidationError")
    expectUntouched()
  })

  test("after an interrupt", function* ({ expectUntouched, folder, path }) {
    const midway = yield* Deferred.make()
    const stalled = Stream.concat(
      started,
      Stream.execute(Effect.zipRight(Deferred.succeed(midway, true), Effect.never))
    )
    const fiber = yield* Effect.fork(GpxFile.writeEvents(path, stalled))
    yield* midway
    expect(fs.readdirSync(folder)).toHaveLength(2)
    yield* Fiber.interrupt(fiber)
    expectUntouched()
  })

  test("after the process is killed in mid-write", function* ({ folder, path }) {
    const program = `
      import { Effect, Stream } from "effect"
      import { GpxFile } from "effect-gpx"
      import { layer } from "effect-gpx/node"
      const stalled = Stream.concat(Stream.make(Buffer.from("new")), Stream.execute(Effect.andThen(Effect.log("midway"), Effect.sleep("1 minute"))))
      Effect.runFork(Effect.provide(GpxFile.writeBytes(process.argv[1], stalled), layer))`
    const child = spawn(process.execPath, ["--input-type=module", "-e", program, path], { cwd: root })
    yield* Effect.promise(() => once(child.stdout, "data"))
    child.kill("SIGKILL")
    yield* Effect.promise(() => once(child, "exit"))
    expect(
      fs
        .readdirSync(folder)
        .sort()
        .map((name) => fs.readFileSync(join(folder, name), "utf8"))
    ).toEqual(["new", "old"])
  })
})
