import { FetchHttpClient, HttpClient } from "@effect/platform"
import { NodeHttpClient } from "@effect/platform-node"
import { Clock, Duration, Effect, Layer } from "effect"
import { Gpx, Terrain } from "effect-gpx"
import { layer } from "effect-gpx/node"
import { zipSync } from "fflate"
import { once } from "node:events"
import { mkdirSync, readdirSync, writeFileSync } from "node:fs"
import { createServer } from "node:http"
import { dirname, join } from "node:path"
import { gzipSync } from "node:zlib"
import { describe, expect, it, onTestFinished } from "vitest"
import { tempFolder } from "../support/index.js"
import { atSpeeds, fix, times, trackOf } from "../support/recordings.js"

/** A slope that runs on across tiles: 1,200 m for each degree north, and 2,400 m for each degree east. */
const slope = (lat, lon) => 1200 * lat + 2400 * lon

const tile = (south, west, { side = 1201, height = slope } = {}) => {
  const bytes = Buffer.alloc(2 * side ** 2)
  for (let i = 0; i < side ** 2; i++) {
    const [lat, lon] = [south + 1 - Math.floor(i / side) / (side - 1), west + (i % side) / (side - 1)]
    bytes.writeInt16BE(Math.round(height(lat, lon)), 2 * i)
  }
  return bytes
}

const folderOf = (files) => {
  const folder = tempFolder()
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), bytes)
  }
  return Terrain.layerFolder(folder)
}

const places = (...pairs) => Gpx.make({ creator: "t", waypoints: pairs.map(([lat, lon, ele]) => ({ lat, lon, ele })) })
const run = (effect, terrain) =>
  Effect.runPromise(Effect.provide(effect, Layer.provide(terrain, Layer.merge(layer, FetchHttpClient.layer))))

const filled = async (terrain, gpx, options = {}) => {
  const warnings = []
  const doc = await run(Terrain.fill(gpx, { ...options, onWarning: ({ message }) => warnings.push(message) }), terrain)
  return { elevations: Array.from(Gpx.points(doc), ({ ele }) => ele), warnings }
}
const refusal = (terrain) => run(Effect.flip(Terrain.fill(places([0.5, 0.5]))), terrain)

describe("a folder of tiles", () => {
  it("interpolates in every hemisphere and on every edge, however its tiles are packed", async () => {
    const terrain = folderOf({
      "N00E000.hgt": tile(0, 0),
      "n00w001.hgt.gz": gzipSync(tile(0, -1), { level: 1 }),
      "S01E000.SRTMGL3.hgt.zip": zipSync({ "S01E000.hgt": tile(-1, 0) }, { level: 1 }),
      "S01/S01W001.hgt": tile(-1, -1)
    })
    const degrees = [-1, -0.7654, -0.0001, 0, 0.0001, 0.3217, 1]
    const pairs = degrees.flatMap((lat) => degrees.map((lon) => [lat, lon]))
    expect(await filled(terrain, places(...pairs))).toEqual({
      elevations: pairs.map(([lat, lon]) => expect.closeTo(slope(lat, lon), 0.9)),
      warnings: []
    })
  })

  it("reads 1 arc second, and finds the antimeridian in the tile west of it", async () => {
    const terrain = folderOf({ "S17E179.hgt": tile(-17, 179, { side: 3601, height: (_, lon) => 3600 * (lon - 179) }) })
    expect((await filled(terrain, places([-16.5, 179.25], [-16.5, -180]))).elevations).toEqual([900, 3600])
  })

  it("gives no elevation for a void or a missing tile, and one warning for each tile", async () => {
    const terrain = folderOf({ "N00E000.hgt": tile(0, 0, { height: (lat) => (lat > 0.5 ? -32_768 : 7) }) })
    expect(await filled(terrain, places([0.5, 0.5], [0.5004, 0.5], [5.5, -3.5], [0.9, 0.9], [5.6, -3.5, 40]))).toEqual({
      elevations: [7, undefined, undefined, undefined, 40],
      warnings: [
        "The terrain tile N00E000 has a void, so 2 points got no elevation",
        "The terrain tile N05W004 is missing, so 1 point got no elevation"
      ]
    })
  })

  it.each([-32_743, -9999, 9500])("takes a cell of %i for a void", async (metres) => {
    const terrain = folderOf({ "N00E000.hgt": tile(0, 0, { height: (lat) => (lat > 0.5 ? metres : -400) }) })
    expect((await filled(terrain, places([0.5, 0.5], [0.5004, 0.5]))).elevations).toEqual([-400, undefined])
  })

  it("finds tiles under their publishers' names, and in the zip of a region", async () => {
    const level = (metres) => tile(0, 0, { height: () => metres })
    const zip = (files) => zipSync(files, { level: 0 })
    const terrain = folderOf({
      "NASADEM_HGT_n00e000.zip": zip({ "n00e000.num": Buffer.alloc(9), "n00e000.hgt": level(1) }),
      "N00E001.SRTMGL1N.num.zip": zip({ "N00E001.num": Buffer.alloc(9) }),
      "N00E001.zip": zip({ "N00E001.HGT": level(2) }),
      "._N00E002.hgt": Buffer.alloc(9),
      "more/A31.zip": zip({ "A31/N00E002.hgt": level(3), "A31/N00E003.hgt": level(4) }),
      "photos.zip": Buffer.from("no zip")
    })
    expect(await filled(terrain, places(...[0, 1, 2, 3, 4].map((west) => [0.5, west + 0.5])))).toEqual({
      elevations: [1, 2, 3, 4, undefined],
      warnings: [expect.stringContaining("N00E004 is missing")]
    })
  })

  it("fails for a file that is no tile, and for a folder that is not there", async () => {
    const cut = gzipSync(tile(0, 0), { level: 1 }).subarray(0, 5000)
    for (const bytes of [Buffer.from("<html/>"), cut, zipSync({ "a.txt": Buffer.alloc(1) })])
      expect(await refusal(folderOf({ "N00E000.hgt": bytes }))).toMatchObject({
        _tag: "IoError",
        reason: "InvalidData"
      })
    expect(await refusal(Terrain.layerFolder(join(tempFolder(), "none")))).toMatchObject({ reason: "NotFound" })
  })
})

describe("filling", () => {
  const plateau = Layer.succeed(Terrain.Terrain, { elevations: (all) => Effect.succeed(all.map(() => 600)) })

  it("keeps recorded elevations unless it is told to replace them", async () => {
    const gpx = places([1, 1], [1, 1, 0])
    expect((await filled(plateau, gpx)).elevations).toEqual([600, 0])
    expect((await filled(plateau, gpx, { replace: true })).elevations).toEqual([600, 600])
  })

  it("warns of legs that are long enough to hide a hill", async () => {
    const warningsAt = async (metres) => (await filled(plateau, trackOf([fix(0, 0), fix(metres, 0)]))).warnings
    expect([await warningsAt(900), await warningsAt(1100)]).toEqual([[], [expect.stringContaining("hills between")]])
  })

  it.each([
    ["a steep road", [0, 15, 30, 45, 60], []],
    ["a polder", [0, -6, -6, 0], []],
    ["a sea floor", [5, -20, -90, -20, 5], [/90 m below sea level at 0.00090,7.00000\. /]],
    ["a ridge", [0, 0, 0, 25, 50, 50, 50, 50, 30, 10], [/grade of 50% at 0.00181,7.00000, the worst of 2 /]]
  ])("names the place of doubtful heights, if any, on %s", async (_, heights, expected) => {
    const terrain = Layer.succeed(Terrain.Terrain, { elevations: () => Effect.succeed(heights) })
    const { elevations, warnings } = await filled(
      terrain,
      trackOf(heights.map((_, i) => ({ lat: i * 0.0004523, lon: 7 })))
    )
    expect([elevations, warnings]).toEqual([heights, expected.map((it) => expect.stringMatching(it))])
  })

  it("asks nothing for 0,0, where a device with no fix puts its points", async () => {
    expect((await filled(plateau, trackOf(times(3, { lat: 0, lon: 0 })))).elevations).toEqual(times(3, undefined))
  })

  it("asks nothing for a stray", async () => {
    const points = atSpeeds(times(20, 5))
    const gpx = trackOf(points.with(10, { ...points[10], lat: 12 }))
    expect((await filled(plateau, gpx)).elevations).toEqual(times(21, 600).with(10, undefined))
  })
})

describe("a server of tiles", () => {
  const packed = gzipSync(tile(0, 0, { height: () => 250 }), { level: 1 })
  const send = (response) => response.end(packed)
  const status =
    (code, headers = {}) =>
    (response) =>
      response.writeHead(code, headers).end()

  /** It gives these answers in turn, and then the last again. */
  const serve = async (...answers) => {
    const [asked, heard] = [[], []]
    const server = createServer(({ headers, url }, response) => {
      heard.push(headers)
      return (answers[asked.push(url) - 1] ?? answers.at(-1))(response)
    })
    await once(server.listen(0, "127.0.0.1"), "listening")
    onTestFinished(() => (server.closeAllConnections(), void server.close()))
    return { asked, heard, url: `http://127.0.0.1:${server.address().port}` }
  }

  it("is asked once for each tile, however often a line returns to it", async () => {
    const { asked, url } = await serve(send)
    const bytes = new Map()
    const pairs = times(12, 0).map((_, i) => [-0.5, (i % 6) + 0.5])
    const terrain = Terrain.layerUrl(`${url}/skadi/`, { onProgress: (name, count) => bytes.set(name, count) })
    expect((await filled(terrain, places(...pairs))).elevations).toEqual(times(12, 250))
    expect(asked).toEqual(times(6, 0).map((_, i) => `/skadi/S01/S01E00${i}.hgt.gz`))
    expect([...bytes.values()]).toEqual(times(6, packed.length))
  })

  it("holds the last few tiles between calls, and no more", async () => {
    const { asked, url } = await serve(send)
    const visit = (west) => Terrain.fill(places([0.5, west + 0.5]))
    await run(Effect.forEach([0, 1, 0, 2, 3, 4, 0, 1], visit), Terrain.layerUrl(`${url}/{tile}`))
    expect(asked.map((it) => it.at(-1)).join("")).toBe("012341")
  })

  it("is not asked again for a tile in the cache, nor for points that have an elevation", async () => {
    const { asked, url } = await serve(send)
    const cache = join(tempFolder(), "tiles")
    for (const _ of [1, 2]) {
      const { elevations } = await filled(Terrain.layerUrl(url, { cache }), places([0.5, 0.5], [9.5, 9.5, 1]))
      expect(elevations).toEqual([250, 1])
    }
    expect([asked.length, readdirSync(cache)]).toEqual([1, ["N00E000.hgt"]])
  })

  it("is tried again after a fault that may pass, and takes 404 for a missing tile", async () => {
    const broken = (response) => response.write(packed.subarray(0, 100), () => response.destroy())
    const { asked, url } = await serve(status(503), broken, send, status(404))
    expect(await filled(Terrain.layerUrl(url), places([0.5, 0.5], [1.5, 0.5]))).toEqual({
      elevations: [250, undefined],
      warnings: [expect.stringContaining("N01E000 is missing")]
    })
    expect(asked).toHaveLength(4)
  })

  it("takes a 403 for open sea if any other tile is given, before or after it", async () => {
    const { url } = await serve(status(403), send, status(403))
    expect(await filled(Terrain.layerUrl(url), places([0.5, 0.5], [1.5, 0.5], [2.5, 0.5]))).toEqual({
      elevations: [undefined, 250, undefined],
      warnings: [expect.stringContaining("N00E000 is missing"), expect.stringContaining("N02E000 is missing")]
    })
  })

  it.each([
    ["fetch", FetchHttpClient.layer, (client) => client],
    ["Node's client", NodeHttpClient.layer, (client) => client],
    ["a client that fails on any other status than 200", NodeHttpClient.layer, HttpClient.filterStatusOk]
  ])("is followed elsewhere by %s, without the password or a trace", async (_, base, change) => {
    const other = await serve(send)
    const { asked, heard, url } = await serve(
      status(302, { location: "/moved" }),
      status(307, { location: other.url }),
      status(404)
    )
    const client = Layer.provide(Layer.effect(HttpClient.HttpClient, Effect.map(HttpClient.HttpClient, change)), base)
    const terrain = Layer.provide(Terrain.layerUrl(`${url.replace("//", "//me:p%40ß@")}/skadi?key=a%2Fb`), client)
    expect((await filled(terrain, places([0.5, 0.5], [1.5, 0.5]))).elevations).toEqual([250, undefined])
    expect(asked).toEqual(["/skadi/N00/N00E000.hgt.gz?key=a%2Fb", "/moved", "/skadi/N01/N01E000.hgt.gz?key=a%2Fb"])
    const basic = `Basic ${Buffer.from("me:p@ß").toString("base64")}`
    expect([...heard, ...other.heard].map((it) => it.authorization)).toEqual([basic, basic, basic, undefined])
    expect(heard.flatMap(Object.keys).filter((name) => /trace|b3/.test(name))).toEqual([])
  })

  it.each(["7", new Date(7000).toUTCString()])("is left alone for a Retry-After of %s", async (header) => {
    const { url } = await serve(status(429, { "retry-after": header }), send)
    const waits = []
    const clock = Object.assign(Clock.make(), {
      currentTimeMillis: Effect.succeed(0),
      // The timeout of an attempt never comes.
      sleep: (time) =>
        Duration.toMillis(time) > 1e5 ? Effect.never : Effect.sync(() => waits.push(Duration.toMillis(time)))
    })
    const { waypoints } = await run(Effect.withClock(Terrain.fill(places([0.5, 0.5])), clock), Terrain.layerUrl(url))
    expect([waypoints[0].ele, waits]).toEqual([250, [7000]])
  })

  it.each([
    ["asks for a long wait", status(503, { "retry-after": "3600" }), {}, "wait 3600 s", 1],
    ["redirects to a file", status(302, { location: "file:///tile" }), { retries: 0 }, "Cannot fetch", 1],
    ["refuses", status(403), {}, "status 403", 1],
    ["stays busy", status(429), { retries: 1 }, "status 429", 2],
    ["never answers", () => {}, { retries: 0, timeout: "1 second" }, "too long", 1],
    ["sends too much", (response) => response.end(Buffer.alloc(30e6)), {}, "too large", 1],
    ["sends a bomb", (response) => response.end(gzipSync(Buffer.alloc(60e6))), {}, "too large", 1]
  ])("fails when it %s, and shows no key", async (_, answer, options, words, count) => {
    const { asked, url } = await serve(answer)
    const { _tag, message } = await refusal(
      Terrain.layerUrl(`${url.replace("//", "//me:secret@")}/{tile}?key=secret`, options)
    )
    expect([_tag, message, asked.length]).toEqual(["IoError", expect.stringContaining(words), count])
    expect(message).not.toContain("secret")
  })

  it.each(["ftp://127.0.0.1/{tile}", "http://me:secret@127.0.0.1/{z}/{x}/{y}.png"])("cannot be at %s", async (url) => {
    await expect(refusal(Terrain.layerUrl(url))).rejects.toThrow(/^The URL must be(?!.*secret)/)
  })
})
