import { Effect, Stream } from "effect"
import { Import, Parser } from "effect-gpx"
import { zipSync } from "fflate"
import { gzipSync } from "node:zlib"
import { expect, it } from "vitest"
import { imported, importError, SAMPLES } from "../support/imports.js"
import { chunked, collect, failure, gpx, read, readError, trk, trkpt, wpt } from "../support/index.js"

const extension = (body) => gpx(wpt(`<extensions>${body}</extensions>`), ' xmlns:x="urn:x"')
const attributes = (n) => Array.from({ length: n }, (_, i) => ` a${i}=""`).join("")
const MIB = 1024 * 1024

it.each([
  ["depth", 64, (n) => extension("<x:a>".repeat(n - 3) + "</x:a>".repeat(n - 3))],
  ["attributes", 256, (n) => extension(`<x:a${attributes(n)}/>`)],
  ["textLength", 16 * MIB, (n) => gpx(wpt(`<desc>${"a".repeat(n)}</desc>`))],
  ["textLength", 16 * MIB, (n) => gpx(wpt(`<desc><![CDATA[${"a".repeat(n)}]]></desc>`))],
  ["textLength", 16 * MIB, (n) => gpx(wpt(`<link href="${"a".repeat(n)}"/>`))],
  ["extensionElements", 1e6, (n) => extension("<x:a/>".repeat(n))]
])("%s allows %i and no more", (limit, maximum, make) => {
  expect(read(make(maximum)).warnings).toEqual([])
  const error = readError(make(maximum + 1), { mode: "recover" })
  expect(error).toMatchObject({
    _tag: "LimitExceeded",
    limit,
    maximum,
    message: expect.stringContaining(`limits.${limit}`)
  })
  expect(read(make(maximum + 1), { limits: { [limit]: maximum + 1 } }).doc.waypoints).toHaveLength(1)
})

it.each([
  ["depth", "", () => "<a>"],
  ["attributes", "<wpt", (i) => ` a${i}=""`],
  ["textLength", "<wpt a='", () => "a".repeat(999)],
  ["textLength", "<!--", () => "a".repeat(999)],
  ["textLength", "<a", () => "a".repeat(999)]
])("%s ends a source that goes on for ever after %j", (limit, start, next) => {
  const endless = Stream.map(
    Stream.iterate(0, (i) => i + 1),
    (i) => Buffer.from(next(i))
  )
  const source = Stream.concat(chunked(gpx("").replace("</gpx>", start)), endless)
  expect(failure(Stream.runDrain(Parser.events(source, { limits: { textLength: 100_000 } }))).limit).toBe(limit)
})

it.each([
  ["documentBytes", 5000],
  ["documentElements", 500]
])("%s bounds a whole document, after gunzip, and not a stream", (limit, maximum) => {
  const bytes = gzipSync(gpx(trk(trkpt().repeat(1000))))
  const options = { limits: { [limit]: maximum } }
  expect(readError(bytes, options)).toMatchObject({ limit, maximum })
  expect(collect(Parser.points(chunked(bytes), options))).toHaveLength(1000)
})

it.each([
  [
    "multiply",
    Array.from({ length: 12 }, (_, i) => `<!ENTITY e${i} "${`&e${i + 1};`.repeat(10)}">`).join("") + '<!ENTITY e12 "">'
  ],
  ["name themselves", '<!ENTITY e0 "&e0;">']
])("stops entities that %s", (_, declarations) => {
  const xml = `<!DOCTYPE gpx [${declarations}]>${gpx(wpt("<name>&e0;</name>"))}`
  expect(Effect.runSync(Effect.flip(Parser.parseString(xml))).limit).toBe("entityExpansion")
})

it("counts what is kept of unknown attributes as elements", () => {
  const options = { limits: { documentElements: 4 } }
  expect(readError(gpx('<wpt lat="1" lon="2" a="" b="" c=""/>'), options).limit).toBe("documentElements")
})

it("keeps every field of metadata that is repeated very many times", () => {
  const { doc } = read(gpx("<metadata><name>a</name></metadata>".repeat(200_000)))
  expect([doc.metadata.name, doc.metadata.extensions.length]).toEqual(["a", 199_999])
})

it.each(Object.entries({ ...SAMPLES, gpx: gpx(wpt() + trk(trkpt().repeat(500))) }))(
  "points allows just so many of %s, in a stream too",
  async (_, input) => {
    const { length } = (await imported(input)).points
    expect((await imported(input, { limits: { points: length } })).points).toHaveLength(length)
    const options = { limits: { points: length - 1 }, mode: "recover", onWarning() {} }
    const refusal = { _tag: "LimitExceeded", limit: "points", maximum: length - 1, option: "limits.points" }
    expect(await importError(input, options)).toMatchObject(refusal)
    const drained = Stream.runDrain(Import.events(chunked(input), options))
    expect(await Effect.runPromise(Effect.flip(drained))).toMatchObject(refusal)
  }
)

it("counts the road of a Garmin route as points", () => {
  const road = `<x:RoutePointExtension>${'<x:rpt lat="1" lon="2"/>'.repeat(5)}</x:RoutePointExtension>`
  const route = gpx(
    `<rte><rtept lat="1" lon="2"><extensions>${road}</extensions></rtept></rte>`,
    ' xmlns:x="http://www.garmin.com/xmlschemas/GpxExtensions/v3"'
  )
  expect(read(route, { limits: { points: 6 } }).doc.routes).toHaveLength(1)
  expect(readError(route, { limits: { points: 5 } }).limit).toBe("points")
})

const place = (properties) =>
  JSON.stringify({ type: "Feature", properties, geometry: { type: "Point", coordinates: [1, 2] } })
const pictures = Array.from({ length: 11_000 }, (_, i) => [`${"a".repeat(900)}${i}.png`, new Uint8Array()])
const pin = Buffer.from("<kml><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark></kml>")

it.each([
  ["a long list in a property", () => place({ a: Array(1_100_000).fill(1) })],
  ["very many columns", () => `lat,lon${",a".repeat(41_000)}\n1,2\n`],
  ["very many pictures", () => zipSync({ "doc.kml": pin, ...Object.fromEntries(pictures) }, { level: 0 })]
])("weighs %s only under tight limits", async (_, make) => {
  const input = make()
  expect((await imported(input)).points).toHaveLength(1)
  expect((await importError(input, { limits: Parser.uploadLimits }))._tag).toBe("LimitExceeded")
})
