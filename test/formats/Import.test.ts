import { Effect, Stream } from "effect"
import { GpxEvent, Import, Writer } from "effect-gpx"
import { parse } from "effect-gpx/promise"
import { zipSync } from "fflate"
import { execFileSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { gzipSync } from "node:zlib"
import { describe, expect, it } from "vitest"
import { imported, importError, kml, SAMPLES, tcx, trackpoint } from "../support/imports.js"
import { bin, chunked, gpx, read, readError, sample, tempFolder, wpt } from "../support/index.js"
import { BATCH, batches, mutant, randomFor } from "../support/mutate.js"

const zip = (files, level = 6) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, it]) => [name, Buffer.from(it)])), { level })

describe.each(Object.entries({ ...SAMPLES, gpx: gpx(wpt("<name>Hütte</name>")) }))("%s", (format, input) => {
  it("is told by its content, however it is packed and cut", async () => {
    const { doc } = await imported(input)
    const formats = []
    const packed = [
      gzipSync(input),
      zip({ "a/ride": input, "__MACOSX/._ride": "x" }, 0),
      zip({ [`r.${format}.gz`]: gzipSync(input), "read me.txt": "a, b" })
    ]
    for (const bytes of [input, ...packed])
      expect((await imported(bytes, { onFormat: (it) => formats.push(it) }, 1)).doc).toEqual(doc)
    expect(formats).toEqual([format, format, "zip", format, "zip", format])
    expect(await parse(format === "fit" ? Buffer.from(input) : input, { onWarning() {} })).toEqual(doc)
    if (format !== "fit") expect((await imported(Buffer.from(`\uFEFF${input}`, "utf16le"))).doc).toEqual(doc)
  })

  it("gives events that the writer takes as they come, and that make the same document", async () => {
    const events = chunked(input).pipe(Import.events())
    const text = Buffer.concat([
      ...(await Effect.runPromise(Stream.runCollect(Writer.encode(events, { onWarning() {} }))))
    ])
    const { doc } = await imported(input)
    expect(await Effect.runPromise(Stream.run(events, GpxEvent.toGpx))).toEqual(doc)
    expect(read(text, { mode: "strict" }).doc).toEqual(doc)
  })

  it("is held to the limits after inflating", async () => {
    for (const bytes of [gzipSync(input), zip({ ride: input })]) {
      for (const limits of [{ documentBytes: 100 }, { documentElements: 1 }])
        expect(await importError(bytes, { limits })).toMatchObject({
          _tag: "LimitExceeded",
          limit: Object.keys(limits)[0]
        })
    }
  })

  it.each(batches(BATCH))("gives valid GPX or a typed error for mutants, batch %i", async (batch) => {
    const below = randomFor(batch)
    const sources = [Buffer.from(input).toString("latin1"), Buffer.from(zip({ ride: input }, 0)).toString("latin1")]
    let documents = 0
    for (let i = 0; i < BATCH; i++) {
      const bytes = mutant([sources[Number(below(8) === 0)]], below)
      const options = { mode: ["lenient", "recover"][below(2)], onWarning() {} }
      const exit = await Effect.runPromiseExit(Effect.either(Import.parse(chunked(bytes, 1 + below(500)), options)))
      expect(exit._tag, `${Buffer.from(bytes).toString("latin1")} ${exit.cause}`).toBe("Success")
      if (exit.value._tag === "Left") continue
      documents++
      read(Effect.runSync(Writer.writeString(exit.value.right, { onWarning() {} })), { mode: "strict" })
    }
    expect(documents).toBeGreaterThan(20)
  })
})

it("leaves Parser to GPX, which names Import", () => {
  for (const input of Object.values(SAMPLES))
    expect(readError(input)).toMatchObject({ _tag: "NotGpx", message: expect.stringContaining("Import") })
})

it.each([
  [zip({ "a.gpx": "", "b.fit": "" }), "InvalidValue", /2 files .* "a.gpx", "b.fit"/],
  [zip({ "a.txt": "a, b", "b.png": "" }), "NotGpx", /"a.txt", "b.png"/],
  [zip({ "xl/workbook.xml": "<a/>", b: "" }), "NotGpx", /save it as CSV/],
  [zip({ "a.csv": SAMPLES.csv }).subarray(0, 200), "InvalidValue", /cut short/],
  [
    Buffer.from(
      Buffer.from(zip({ "a.csv": SAMPLES.csv }, 0))
        .toString("latin1")
        .replace("47,1", "48,1"),
      "latin1"
    ),
    "InvalidValue",
    /damaged/
  ],
  [zip({ a: zip({ b: zip({ c: SAMPLES.csv }) }) }), "NotGpx", /too deep/],
  ["<html></html>", "NotGpx", /HTML. Nor is it FIT/],
  ['{"error": "Not found"}', "NotGpx", /not GeoJSON/],
  ['{"type":\n"Point",\n}', "InvalidValue", /not JSON.*line 3/],
  ["a,b\n1,2", "NotGpx", /lat and lon. It starts with "a,b"/],
  ["", "NotGpx", /empty/]
])("says what is wrong with input %#", async (input, _tag, message) =>
  expect(await importError(input)).toMatchObject({ _tag, message: expect.stringMatching(message) })
)

const link = (href) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`
const place = (name) => `<Placemark><name>${name}</name><Point><coordinates>1,2</coordinates></Point></Placemark>`

it("follows each link of a KMZ once, and none that leaves it", async () => {
  const links = ["files/My%20list.kml", "../out.kml", "/out.kml", "http://127.0.0.1/out.kml", "files/My list.kml"]
  const files = {
    "top.kml": kml(links.map(link).join("")),
    "files/My list.kml": kml(place("a") + link("../top.kml") + link("b.kml")),
    "files/b.kml": Buffer.from(`<?xml version="1.0" encoding="latin1"?>${kml(place("ü"))}`, "latin1"),
    "files/out.kml": kml(place("out"))
  }
  const { points, warnings } = await imported(zip(files))
  expect(points.map(({ name }) => name)).toEqual(["a", "ü"])
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/never followed, the file "files.out.kml"/) }])
  const cut = zip({ ...files, "files/My list.kml": files["files/My list.kml"].replace("</Document>", "") })
  expect((await importError(cut))._tag).toBe("InvalidXml")
  expect((await imported(cut, { mode: "recover" })).points).toHaveLength(2)
})

it.each(["see the <gpx> file", '"a\n<kml xmlns=""x"">"'])("takes a table with %j in a cell for a table", async (cell) =>
  expect((await imported(`lat,lon,desc\n1,2,${cell}`)).points).toHaveLength(1)
)

it.each(["lat,lon\n", '{"type":"FeatureCollection","features":[]}', kml(""), tcx("")])(
  "finds no point in %j",
  async (input) => expect((await importError(input, { allowIndoor: true })).message).toMatch(/no point/)
)

it("reads the main file of a KMZ, and GPX that follows other text", async () => {
  expect(await imported(zip({ "files/b.kml": kml(""), "doc.kml": SAMPLES.kml }))).toMatchObject({
    points: { length: 3 },
    codes: ["skipped-content", "kept-as-extension"]
  })
  expect((await imported(`Date: Mon, 1 Jan\n\n${gpx(wpt())}`)).codes).toEqual(["outside-root"])
})

it.each([{ as: "line" }, { dateOrder: "DMY" }, { timeZone: "Mars" }, { format: "nmea" }])(
  "refuses the option %j",
  async (options) =>
    expect((await importError(SAMPLES.csv, options)).message).toMatch(`${Object.keys(options)[0]} must be`)
)

it.each([
  ["lat,lon\n", "47.1,11.2\n".repeat(1000)],
  [tcx("<Activities><Activity><Lap><Track>").replace(/<\/Tr.*/, ""), trackpoint(47).repeat(100)],
  ["<kml>", "<Placemark><Point><coordinates>1,2</coordinates></Point></Placemark>"]
])("gives points of an endless %j", (head, body) => {
  const bytes = Stream.encodeText(Stream.concat(Stream.make(head), Stream.forever(Stream.make(body))))
  expect(
    Effect.runSync(Stream.runCount(Stream.take(Stream.filter(Import.events(bytes), GpxEvent.isPoint), 2000)))
  ).toBe(2000)
})

it("loads no importer for GPX", () => {
  const folder = tempFolder()
  const hooks = join(folder, "hooks.mjs")
  const load = "export const load = (url, context, next) => (process._rawDebug(url), next(url, context))"
  writeFileSync(
    hooks,
    `import { register } from "node:module"; register(${JSON.stringify(`data:text/javascript,${load}`)})`
  )
  const loaded = (input) => {
    writeFileSync(join(folder, "input"), input)
    const command = `"${process.execPath}" --import "${hooks}" "${bin}" info input 2>&1`
    const output = execFileSync("sh", ["-c", command], { cwd: folder, encoding: "utf8" })
    return /foreign/.test(output)
  }
  expect([readFileSync(sample), SAMPLES.kml, SAMPLES.fit].map(loaded)).toEqual([false, true, true])
})
