import { Effect, Stream } from "effect"
import { Parser } from "effect-gpx"
import { gzipSync } from "node:zlib"
import { expect, it } from "vitest"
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
