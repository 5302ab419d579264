import { GpxError } from "effect-gpx"
import { readFile, writeFile } from "effect-gpx/node"
import * as Promised from "effect-gpx/promise"
import { createReadStream, existsSync } from "node:fs"
import { join } from "node:path"
import { Readable } from "node:stream"
import { expect, it, vi } from "vitest"
import { everything, fixture, fixturePath, gpx, tempFolder, trk, trkpt } from "../support/index.js"

const bytes = new Uint8Array(fixture("everything-1.1.gpx"))

/** A source that gives two points and then stalls. */
const stalled = (cancel) =>
  new ReadableStream({ start: (it) => it.enqueue(Buffer.from(gpx(trk(trkpt() + trkpt())).slice(0, -21))), cancel })

it("reads every kind of source", async () => {
  const text = Buffer.from(bytes).toString()
  const file = createReadStream(fixturePath("everything-1.1.gpx"), { highWaterMark: 99 })
  for (const source of [
    text,
    bytes,
    bytes.buffer,
    new Blob([bytes]),
    new Response(bytes),
    new Blob([bytes]).stream(),
    file
  ]) {
    expect(await Promised.parse(source)).toEqual(everything())
  }
  expect(Promised.writeString(Promised.parseString(text))).toBe(text)
})

it("iterates over events and over written chunks", async () => {
  const events = await Readable.from(Promised.events(Promised.write(everything()))).toArray()
  expect(events).toHaveLength(13)
})

it("throws the tagged errors, unwrapped", async () => {
  expect(() => Promised.parseString("<kml/>")).toThrow(GpxError.NotGpx)
  await expect(Promised.points(Buffer.from("<gpx>")).next()).rejects.toBeInstanceOf(GpxError.InvalidXml)
  await expect(Promised.parse(new Response("", { status: 404 }))).rejects.toMatchObject({
    _tag: "IoError",
    reason: "NotFound"
  })
  await expect(readFile(join(tempFolder(), "no.gpx"))).rejects.toBeInstanceOf(GpxError.IoError)
})

it("closes the source when the loop is left, or the signal aborts", async () => {
  const cancel = vi.fn()
  for await (const point of Promised.points(stalled(cancel))) if (point.lat === 1) break
  expect(cancel).toHaveBeenCalledTimes(1)

  const controller = new AbortController()
  const pending = Promised.parse(stalled(cancel), { signal: controller.signal })
  setImmediate(() => controller.abort(new Error("enough")))
  await expect(pending).rejects.toThrow("enough")
  expect(cancel).toHaveBeenCalledTimes(2)
})

it("writes and reads files", async () => {
  const path = join(tempFolder(), "a.gpx")
  await expect(writeFile(path, everything(), { signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: "AbortError"
  })
  expect(existsSync(path)).toBe(false)
  await writeFile(path, everything())
  expect(await readFile(path)).toEqual(everything())
})
