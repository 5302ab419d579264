import { Effect, Either, Stream } from "effect"
import { Import } from "effect-gpx"
import { Zip, ZipDeflate, ZipPassThrough, zipSync } from "fflate"
import { readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { SAMPLES } from "../support/imports.js"
import { chunked, collect, failure, gpx, sample, wpt } from "../support/index.js"
import { workspace } from "../support/workspace.js"

/** A zip as a server writes it, with the sizes of each file after its data. */
const streamed = (files, File = ZipDeflate) => {
  const chunks = []
  const zip = new Zip((_, chunk) => chunks.push(chunk))
  for (const [name, bytes] of Object.entries(files)) {
    const file = new File(name)
    zip.add(file)
    file.push(bytes, true)
  }
  zip.end()
  return Buffer.concat(chunks)
}

const contentOf = (bytes) =>
  Either.match(Effect.runSync(Effect.either(Stream.runCollect(bytes))), {
    onRight: (chunks) => Buffer.concat([...chunks]),
    onLeft: (error) => error.limit ?? error.message
  })
const filesOf = (zip, options = {}, size = Infinity) =>
  Object.fromEntries(
    collect(Import.entries(chunked(zip, size), options)).map(({ bytes, name }) => [name, contentOf(bytes)])
  )

const ride = readFileSync(sample)
const FILES = {
  "a/ride.gpx": ride,
  empty: Buffer.alloc(0),
  "inner.zip": streamed({ x: ride }, ZipPassThrough),
  "é.fit": SAMPLES.fit
}
const CLUTTER = { "a/": Buffer.alloc(0), "__MACOSX/a/._ride.gpx": Buffer.from("x") }

describe.each([
  ["with the sizes first", (files) => Buffer.from(zipSync(files))],
  ["with the sizes last", streamed],
  ["that is not compressed", (files) => streamed(files, ZipPassThrough)]
])("a zip %s", (_, zipOf) => {
  const zip = zipOf({ ...CLUTTER, ...FILES })

  it.each([Infinity, 1000, 7])("gives its files from chunks of %d bytes", (size) =>
    expect(filesOf(zip, {}, size)).toEqual(FILES)
  )

  it("fails only the files that are too large", () =>
    expect(filesOf(zip, { limits: { documentBytes: 1000 } }, 100)).toEqual({
      ...FILES,
      "a/ride.gpx": "documentBytes",
      "inner.zip": "documentBytes"
    }))

  it("fails only the file that is damaged", () =>
    expect(filesOf(Buffer.from(zip).fill(0, 500, 510))).toEqual({
      ...FILES,
      "a/ride.gpx": expect.stringMatching(/"a.ride.gpx" in the zip is/)
    }))

  it.each([
    ["maxFiles", 6],
    ["maxTotalBytes", Buffer.concat(Object.values(FILES)).length + 1]
  ])("is held to %s", (limit, needed) => {
    expect(filesOf(zip, { [limit]: needed })).toEqual(FILES)
    expect(failure(Stream.runDrain(Import.entries(chunked(zip), { [limit]: needed - 1 })))).toMatchObject({
      _tag: "LimitExceeded",
      limit
    })
  })

  it("gives the files before a cut, and then fails", () => {
    const cut = zip.subarray(0, zip.indexOf("inner.zip") + 50)
    const found = collect(Stream.either(Import.entries(chunked(cut))))
    expect(found.map((it) => Either.merge(it)).map((it) => it.problem ?? it.name)).toEqual([
      "a/ride.gpx",
      "empty",
      "The zip is damaged or cut short"
    ])
  })
})

it.each([
  ["of Zip64", true, 8],
  ["with no signature", false, 4],
  ["of Zip64 with no signature", false, 8]
])("knows the sizes after a file in a descriptor %s", (_, isSigned, width) => {
  const zip = streamed({ a: ride })
  const at = zip.indexOf("PK\x07\x08")
  const size = (offset) => Buffer.concat([zip.subarray(at + offset, at + offset + 4)], width)
  const descriptor = [zip.subarray(isSigned ? at : at + 4, at + 8), size(8), size(12)]
  expect(filesOf(Buffer.concat([zip.subarray(0, at), ...descriptor, zip.subarray(at + 16)]))).toEqual({ a: ride })
})

it("reads no further than the file that is asked for", () => {
  let pulled = 0
  const zip = Stream.tap(
    Stream.rechunk(chunked(streamed({ a: ride, b: ride, c: ride }, ZipPassThrough), 1000), 1),
    () => Effect.sync(() => pulled++)
  )
  expect(collect(Stream.take(Import.entries(zip), 1))).toHaveLength(1)
  expect(pulled).toBeLessThan(ride.length / 1000 + 3)
})

it("gives no more than a file claims, and refuses what is no zip", () => {
  const zip = Buffer.from(zipSync({ bomb: Buffer.alloc(1e6) }))
  zip.writeUInt32LE(10, 22)
  expect(filesOf(zip, { maxTotalBytes: 100 })).toEqual({ bomb: expect.stringContaining("larger than it claims") })
  expect(failure(Stream.runDrain(Import.entries(chunked(ride)))).message).toContain("This is no zip")
})

describe("on the command line", () => {
  const bulk = streamed({
    "activities.csv": Buffer.from("Activity ID,Name\n1,Run\n"),
    "places.csv": Buffer.from("name,lat,lon\nHut,1,2\n"),
    "media/1.jpg": Buffer.alloc(99),
    "../../1.gpx": ride,
    "sleep.kml": Buffer.from("<kml/>"),
    "part.zip": streamed({ "2.gpx": Buffer.from(gpx(wpt())) })
  })

  it("a zip stands for its recordings, and names what someone might miss", () => {
    const { status, stderr, stdout } = workspace({ "all.zip": bulk }).run("info all.zip --json")
    expect([status, stdout.match(/(?<="file":")[^"]+/g)]).toEqual([
      0,
      ["all.zip/../../1.gpx", "all.zip/part.zip/2.gpx"]
    ])
    expect(stderr.match(/all\.zip\S+/g)).toEqual(["all.zip/places.csv", "all.zip/sleep.kml"])
  })

  it("merge takes it, and a folder without its own output", () => {
    const { doc, names, run } = workspace({ "all.zip": streamed({ "a.gpx": ride, "b.gpx": ride }) })
    for (const flags of ["", " --precision 5"]) run(`merge . all.zip -o out.gpx${flags}`)
    expect([doc("out.gpx").tracks.length, names()]).toEqual([3, ["all.zip", "out.gpx", "ride.gpx"]])
  })

  it("its outputs stay in their folder", () => {
    const { names, run } = workspace({ "all.zip": bulk })
    expect([run("export all.zip --format csv --output-dir out").status, names()]).toEqual([
      0,
      ["all.zip", "out", "out/1.csv", "out/2.csv", "ride.gpx"]
    ])
  })

  it("a zip that is cut short gives what it has, and fails", () => {
    const { status, stderr, stdout } = workspace({ "all.zip": bulk.subarray(0, bulk.indexOf("part.zip")) }).run(
      "info all.zip --table"
    )
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringContaining("1.gpx"),
      expect.stringContaining("all.zip: The zip is damaged")
    ])
  })
})
