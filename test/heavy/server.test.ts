import { check } from "@placemarkio/check-geojson"
import { Gpx } from "effect-gpx"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { request } from "node:http"
import { json } from "node:stream/consumers"
import { gzipSync } from "node:zlib"
import { afterAll, beforeAll, expect, it } from "vitest"
import { SAMPLES } from "../support/imports.js"
import { gpx, read, recording, sample, trk, trkpt, wpt } from "../support/index.js"
import { serve } from "../support/process.js"

// Loaded into the server, to tell what it holds. V8 frees dead buffers in the background after a collection, and only
// the next one waits for that.
const PROBE = `process.on("message", () => {
  gc()
  gc()
  const { arrayBuffers, heapUsed } = process.memoryUsage()
  const sockets = process.getActiveResourcesInfo().filter((it) => it === "TCPSocketWrap").length
  process.send({ megabytes: (heapUsed + arrayBuffers) / 1e6, sockets })
})`

let server
beforeAll(
  async () =>
    (server = await serve("examples/server/main.ts", [
      "--expose-gc",
      "--import",
      `data:text/javascript,${encodeURIComponent(PROBE)}`
    ]))
)
afterAll(() => server?.child.kill())

const probe = async () => (server.child.send("?"), (await once(server.child, "message"))[0])
const post = (path, body) => fetch(server.url + path, { method: "POST", body })

const [HEAD, TAIL] = gpx(trk("|")).split("|")
const MEGABYTE = trkpt(1, `<ele>1</ele>${" ".repeat(55)}`)
  .padEnd(100)
  .repeat(10_000)

/** An upload that the test feeds by hand. */
const upload = (path) => {
  const outgoing = request(server.url + path, { method: "POST", agent: false }).on("error", () => {})
  const answer = new Promise((resolve) => outgoing.on("response", (response) => resolve(json(response))))
  const send = (text) => new Promise((resolve) => outgoing.write(text, resolve))
  outgoing.write(HEAD)
  return { send, hangUp: () => outgoing.destroy(), finish: () => (outgoing.end(TAIL), answer) }
}

it("frees everything when clients hang up", async () => {
  const before = await probe()
  const uploads = ["/geojson", "/simplify", "/stats", "/validate"].map(upload)
  for (let i = 0; i < 20; i++) await Promise.all(uploads.map(({ send }) => send(MEGABYTE)))
  await expect.poll(async () => (await probe()).megabytes, { timeout: 60_000 }).toBeGreaterThan(before.megabytes + 20)
  expect((await probe()).sockets).toBe(4)
  for (const { hangUp } of uploads) hangUp()
  await expect.poll(async () => (await probe()).sockets, { timeout: 60_000 }).toBe(0)
  await expect.poll(async () => (await probe()).megabytes, { timeout: 60_000 }).toBeLessThan(before.megabytes + 10)
})

it("answers each route, and describes them", async () => {
  const ride = readFileSync(sample)
  expect(await (await post("/stats", gzipSync(ride))).json()).toMatchObject({
    trackPoints: 421,
    startTime: "2024-06-01T07:30:00.000Z"
  })
  expect(await (await post("/validate", gpx(wpt("<x/>")))).json()).toMatchObject({
    isValid: false,
    issues: [{ code: "unknown-element" }]
  })
  expect(check(await (await post("/geojson", ride)).text()).features).toHaveLength(3)
  const simplified = await post("/simplify?tolerance=500", ride)
  expect(simplified.headers.get("content-disposition")).toContain("Morning%20loop.gpx")
  expect(Gpx.pointCount(read(await simplified.text()).doc)).toBeLessThan(30)
  const { components, paths } = await (await fetch(`${server.url}/openapi.json`)).json()
  expect(Object.keys(paths["/stats"].post.responses)).toEqual(["200", "400", "413", "422"])
  expect(Object.keys(components.schemas)).toEqual(expect.arrayContaining(["Stats", "Issue", "NotGpx", "LimitExceeded"]))
})

it.each([
  ["/stats", () => `<html>${MEGABYTE.repeat(8)}`, 400, "NotGpx"],
  ["/stats", () => HEAD, 400, "InvalidXml"],
  ["/geojson", () => HEAD + MEGABYTE.repeat(45), 413, "LimitExceeded"],
  ["/simplify", () => gzipSync(HEAD + MEGABYTE.repeat(85)), 413, "LimitExceeded"],
  ["/stats?mode=strict", () => gpx(trk(trkpt(91))), 422, "InvalidCoordinate"]
])("%s refuses with a typed error, also while the upload goes on (%#)", async (path, body, status, _tag) => {
  const response = await post(path, body())
  expect([response.status, await response.json()]).toMatchObject([status, { _tag }])
})

it.each(Object.entries(SAMPLES))("takes %s, as the body and in a form", async (format, content) => {
  const form = new FormData()
  form.set("file", new Blob([content]), `ride.${format}`)
  for (const body of [content, form]) expect((await (await post("/stats", body)).json()).trackPoints).toBeGreaterThan(1)
})

it("reports what it skipped, and has a page of documentation", async () => {
  const body = gpx(trk(trkpt(1) + trkpt(91) + trkpt(2)))
  expect((await (await post("/stats", body)).json()).warnings).toMatchObject([{ code: "invalid-point" }])
  expect((await post("/geojson", body)).headers.get("gpx-warnings")).toContain("A point was skipped")
  expect(await (await fetch(`${server.url}/docs`)).text()).toContain("GPX uploads")
})

it("does not mix concurrent uploads", async () => {
  const sizes = [3000, 3001, 3002, 3003, 3004, 3005]
  const bodies = sizes.map((size) => recording("activity", size))
  const answers = await Promise.all(bodies.map(async (body) => (await post("/stats", body)).json()))
  expect(answers.map((it) => it.trackPoints)).toEqual(sizes)
})

it.each([
  ["/stats", { trackPoints: 1_000_000 }],
  ["/validate", { isValid: true }]
])("%s takes 100 MB in flat memory, and answers others meanwhile", async (path, expected) => {
  const before = await probe()
  const large = upload(path)
  let sent = 0
  const sending = (async () => {
    for (; sent < 100; sent++) await large.send(MEGABYTE)
  })()
  await expect.poll(() => sent, { interval: 5, timeout: 60_000 }).toBeGreaterThan(5)
  expect([(await post("/stats", gpx(wpt()))).status, sent < 100]).toEqual([200, true])
  await sending
  expect((await probe()).megabytes - before.megabytes).toBeLessThan(15)
  expect(await large.finish()).toMatchObject(expected)
})
