import { HttpServerRequest } from "@effect/platform"
import { Effect, Logger, Stream, Tracer } from "effect"
import { Csv, GpxHttp, Import, Parser, Writer } from "effect-gpx"
import { gzipSync } from "node:zlib"
import { describe, expect, it } from "vitest"
import { chunked, gpx, wpt } from "../support/index.js"

const FILE = gpx(wpt())
const part = (headers, body) => `--b\r\nContent-Disposition: form-data;${headers}\r\n\r\n${body}\r\n`
const form = (...parts) => `${parts.join("")}--b--\r\n`
const file = (body = FILE) => part(' name="f"; filename="a.gpx"', body)
const request = (body, headers = {}, size = Infinity) => ({
  stream: chunked(body, size),
  headers: { "content-type": "multipart/form-data; boundary=b", ...headers }
})
const upload = (message, options = {}) =>
  Effect.runPromise(Effect.merge(GpxHttp.upload(message, { onWarning() {}, ...options })))

describe("upload", () => {
  it("takes a browser's form, in any format", async () => {
    const body = new FormData()
    body.set("title", "Évian\r\nloop")
    body.set("file", new Blob(["lat,lon\n1,2"]), 'my "best".csv')
    body.set("__proto__", "x")
    const web = HttpServerRequest.fromWeb(new Request("http://127.0.0.1/", { method: "POST", body }))
    const { fields, filename, format } = await upload(web)
    expect([format, filename, Object.entries(fields)]).toEqual([
      "csv",
      'my "best".csv',
      [
        ["title", "Évian\r\nloop"],
        ["__proto__", "x"]
      ]
    ])
  })

  it("holds a stranger to the limits of an upload, also where the server sets another", async () => {
    const body = form(file(gpx(wpt(`<name>${"a".repeat(8_000_001)}</name>`))))
    expect(await upload(request(body), { limits: { depth: 9 } })).toMatchObject({ limit: "textLength" })
  })

  it.each([1, 7, Infinity])("reads folded headers and escaped quotes, in chunks of %d", async (size) => {
    const body = form(
      part('\r\n name="a\\"b"', "1"),
      part('\r\n\tname="f";\r\n filename="C:\\x\\say \\"hi\\"; ok.gpx"', FILE),
      part(' name="none"; filename=""', ""),
      part(' name="z"', "2")
    )
    expect(await upload(request(body, {}, size))).toEqual({
      gpx: expect.objectContaining({ creator: "t" }),
      format: "gpx",
      filename: 'say "hi"; ok.gpx',
      fields: { 'a"b': "1", z: "2" }
    })
  })

  it("reads a gzipped form, and the fields after a file that is broken", async () => {
    const body = form(file(FILE.replace("</gpx>", `</b>${" ".repeat(99_000)}`)), part(' name="z"', "2"))
    const zipped = request(gzipSync(body), { "content-encoding": "gzip" }, 50)
    expect((await upload(zipped, { mode: "recover" })).fields).toEqual({ z: "2" })
  })

  it("takes a bare body", async () =>
    expect(await upload({ stream: chunked(FILE) })).toMatchObject({ format: "gpx", filename: undefined, fields: {} }))

  it.each([
    [/fields are over 65536 bytes/, request(form(file(), part(' name="z"', "x".repeat(70_000))))],
    [/fields are over 65536 bytes/, request(form(...Array(2000).fill(part(' name="z"', "")), file()))],
    [/Content-Encoding is "br"/, request("????", { "content-encoding": "br" })],
    [/names no boundary/, request(form(file()), { "content-type": "multipart/form-data" })],
    [/cut short/, request(file() + part(' name="z"', "2"))],
    [
      /over 9000 bytes/,
      request(gzipSync(form(part(' name="g"; x', " ".repeat(10_000)))), { "content-encoding": "gzip" })
    ]
  ])("is refused as %s", async (cause, message) => {
    const limits = message.headers["content-encoding"] === "gzip" ? { documentBytes: 9000 } : {}
    expect((await upload(message, { limits })).message).toMatch(cause)
  })

  it.each([{ maxBytes: 9 }, { limits: { depth: 1 } }, {}])(
    "tells a client of no option of the server's: %j",
    async (options) => {
      const error = await upload({ stream: chunked(FILE.slice(0, -3)) }, options)
      expect(["LimitExceeded", "InvalidXml"]).toContain(error._tag)
      expect([error.option, error.message]).toEqual([undefined, expect.not.stringMatching(/option|limits|mode/i)])
    }
  )
})

const UNTIDY = gpx(wpt("<ele>x</ele>").repeat(8))

it.each([
  ["Parser.parse", Parser.parse(chunked(UNTIDY), { onWarning() {} }), ["gpx", UNTIDY.length, 8, 8]],
  ["Import.events", Stream.runDrain(Import.events(chunked("lat,lon\n1,2"))), ["csv", 11, 1, 0]],
  [
    "Writer.write",
    Stream.runDrain(Writer.write(Csv.parseString("lat,lon\n1,2").right)),
    ["gpx", expect.any(Number), 1, 0]
  ]
])("%s has a span that tells what went through", (name, work, wanted) => {
  const spans = []
  const tracer = Effect.runSync(Effect.tracer)
  const spy = Tracer.make({ context: tracer.context, span: (...args) => spans[spans.push(tracer.span(...args)) - 1] })
  Effect.runSync(Effect.withTracer(work, spy))
  const { attributes } = spans.find((it) => it.name === name)
  expect(["format", "bytes", "points", "warnings"].map((key) => attributes.get(`gpx.${key}`))).toEqual(wanted)
})

it.each([0, 5])("logs each warning once, with maxRepeats %d", (maxRepeats) => {
  const lines = []
  const logger = Logger.replace(
    Logger.defaultLogger,
    Logger.make(({ message }) => lines.push(String(message)))
  )
  Effect.runSync(Effect.provide(Parser.parseString(UNTIDY, { maxRepeats }), logger))
  expect(lines.map((line) => line.match(/and \d+ more/g))).toEqual([["and 7 more"]])
})
