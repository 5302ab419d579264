// A strict program on the build for Effect 4, which checks what the type checker cannot.
import { NodeHttpServer } from "@effect/platform-node"
import { Arbitrary, Effect, Fiber, Layer, Result, Schema, Stream } from "effect"
import { Gpx, GpxEvent, GpxFile, GpxHttp, Import, Parser, Stats, Validation, Waypoint, Writer } from "effect-gpx"
import { layer, readFile } from "effect-gpx/node"
import { parseString, writeString } from "effect-gpx/promise"
import { HttpClient, HttpClientRequest, HttpRouter } from "effect/http"
import { HttpApi, HttpApiBuilder, HttpApiEndpoint, HttpApiGroup, OpenApi } from "effect/http-api"
import assert from "node:assert/strict"
import { execFileSync, spawn } from "node:child_process"
import { readdirSync, readFileSync } from "node:fs"
import { test } from "node:test"

const text = readFileSync("ride.gpx", "utf8")
const ride = parseString(text)
const run = <A, E>(effect: Effect.Effect<A, E, GpxFile.Services>) => Effect.runPromise(Effect.provide(effect, layer))

await test("gives a Result, and the errors of files", async () => {
  const point: Result.Result<Waypoint.Waypoint, unknown> = Waypoint.make([91, 0])
  assert(Result.isFailure(point))
  const error = await run(Effect.flip(GpxFile.read("none.gpx")))
  assert.deepEqual(
    [error._tag === "IoError" && error.reason, error.message],
    ["NotFound", "Cannot read none.gpx: no such file or directory"]
  )
  execFileSync("mkfifo", ["pipe"])
  spawn("sh", ["-c", "cat ride.gpx > pipe"])
  assert(Gpx.equals(await readFile("pipe"), ride))
})

await test("an HttpApi answers 200, 400, 413 and 422 over a socket", async () => {
  const endpoint = HttpApiEndpoint.post("stats", "/stats", { success: Stats.Stats, error: GpxHttp.BodyError })
  const whole = HttpApiEndpoint.post("json", "/json", { success: Gpx.Gpx, error: GpxHttp.BodyError })
  const api = HttpApi.make("gpx").add(HttpApiGroup.make("uploads").add(endpoint, whole))
  const handlers = HttpApiBuilder.group(api, "uploads", (group) =>
    group
      .handleRaw("stats", ({ request }) =>
        Stream.run(GpxHttp.events(request, { mode: "strict", maxBytes: 500_000 }), Stats.sink())
      )
      .handleRaw("json", ({ request }) => GpxHttp.read(request, { reader: Import }))
  )
  const routes = Layer.provide(HttpApiBuilder.layer(api), handlers)
  const server = Layer.provideMerge(
    HttpRouter.serve(routes, { disableLogger: true, disableListenLog: true }),
    NodeHttpServer.layerTest
  )
  const post = (path: string, body: string) =>
    HttpClient.execute(HttpClientRequest.bodyText(HttpClientRequest.post(path), body))
  await Effect.gen(function* () {
    const bodies = [text, "<html/>", text + " ".repeat(5_000_000), text.replace(/ lat="/, ' lat="9')]
    const answers = yield* Effect.forEach(bodies, (body) => post("/stats", body))
    assert.deepEqual(
      answers.map(({ status }) => status),
      [200, 400, 413, 422]
    )
    assert.doesNotMatch((yield* Effect.forEach(answers, (it) => it.text)).join(), /null/)
    assert(Gpx.equals(yield* Effect.fromResult(Gpx.fromJson(yield* (yield* post("/json", text)).text)), ride))
  }).pipe(Effect.provide(server), Effect.runPromise)
  assert.match(JSON.stringify(OpenApi.fromApi(api)), /"413".*"maximum":90/s)
})

await test("an interrupted write leaves the old file, and an interrupted recording a valid one", async () => {
  const stalled = Stream.concat(GpxEvent.fromGpx(Gpx.withName(ride, "New")), Stream.never)
  const before = readdirSync(".")
  await run(
    Effect.gen(function* () {
      const fiber = yield* Effect.forkChild(
        Effect.all([GpxFile.writeEvents("ride.gpx", stalled), GpxFile.record("log.gpx", stalled)], { concurrency: 2 })
      )
      while (
        readdirSync(".").length < before.length + 2 ||
        readFileSync("log.gpx", "utf8").split("</trkpt>").length <= 421
      )
        yield* Effect.sleep(10)
      yield* Fiber.interrupt(fiber)
    })
  )
  assert.deepEqual([readFileSync("ride.gpx", "utf8"), readdirSync(".")], [text, [...before, "log.gpx"].sort()])
  assert.equal(Gpx.trackPointCount(await readFile("log.gpx", { mode: "strict" })), 421)
})

await test("a timeout ends a read of memory, and long work still runs synchronously", async () => {
  const many = '<wpt lat="1" lon="2"><name>&amp;</name></wpt>'.repeat(200_000)
  const error = await Effect.runPromise(
    Effect.flip(Effect.timeout(Parser.parseString(`<gpx>${many}</gpx>`, { onWarning() {} }), 1))
  )
  assert.equal(error._tag, "TimeoutError")
  assert.equal(parseString(`<gpx>${many}</gpx>`, { onWarning() {} }).waypoints.length, 200_000)
})

await test("the Arbitrary gives documents that can be written", async () => {
  const documents = await Effect.runPromise(Arbitrary.sampleEffect(Arbitrary.schema(Gpx.Gpx), { count: 50 }))
  assert(documents.some((it) => Gpx.pointCount(it) > 0))
  for (const gpx of documents) {
    assert.equal(
      Gpx.pointCount(parseString(Effect.runSync(Writer.writeString(gpx, { onWarning() {} })), { onWarning() {} })),
      Gpx.pointCount(gpx)
    )
    assert(Validation.errors(gpx).every(({ code }) => code === "inverted-bounds"))
  }
  assert(Schema.toEquivalence(Gpx.Gpx)(ride, parseString(writeString(ride))))
})
