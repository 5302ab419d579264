import { describe, expect, it } from "@effect/vitest"
import { Cause, DateTime, Effect, Either, Equal, Logger, Option, Queue, Stream } from "effect"
import { Extension, Gpx, Parser } from "effect-gpx"
import assert from "node:assert"
import {
  chunked,
  collect,
  everything,
  fixture,
  gpx,
  gpx10,
  NS,
  read,
  readError,
  trk,
  trkpt,
  wpt,
  write
} from "../support/index.js"

describe("streaming", () => {
  it.effect("gives a point while the input is still arriving", () =>
    Effect.gen(function* () {
      const queue = yield* Queue.unbounded()
      yield* queue.offer(Buffer.from(gpx(trk(trkpt(7))).replace(/<\/trkseg>.*/, "")))
      expect([...(yield* Stream.runCollect(Stream.take(Parser.points(Stream.fromQueue(queue)), 1)))]).toEqual([
        { lat: 7, lon: 2 }
      ])
    })
  )

  it.effect("can be run twice at once, and in pipe", () =>
    Effect.gen(function* () {
      const parse = chunked(fixture("everything-1.1.gpx"), 9).pipe(
        Stream.rechunk(1),
        Stream.tap(() => Effect.yieldNow()),
        Parser.parse()
      )
      expect(yield* Effect.all([parse, parse], { concurrency: 2 })).toEqual([everything(), everything()])
    })
  )

  it.effect("passes on the source's own error, in recover mode too", () =>
    Effect.gen(function* () {
      const source = Stream.concat(chunked(gpx(wpt()).slice(0, -6)), Stream.fail("unplugged"))
      expect(yield* Effect.flip(Parser.parse(source, { mode: "recover" }))).toBe("unplugged")
      expect(yield* Effect.flip(Parser.validate(source))).toBe("unplugged")
    })
  )

  it("gives events in the order of the file", () => {
    expect(
      collect(Parser.events(chunked(fixture("everything-1.1.gpx"))))
        .map(({ _tag }) => _tag)
        .join(" ")
    ).toBe(
      "Document Metadata Waypoint Route RoutePoint RoutePoint Track Segment TrackPoint TrackPoint SegmentExtensions Segment DocumentExtensions"
    )
  })

  it("gives times that are Effect's own", () => {
    const { time } = everything().waypoints[0]
    expect(time).toStrictEqual(DateTime.unsafeMake("2021-03-04T10:00:00Z"))
    expect([Equal.equals(time, DateTime.unsafeMake(time.epochMillis)), DateTime.toPartsUtc(time).hours]).toEqual([
      true,
      10
    ])
    assert.deepStrictEqual(time, everything().waypoints[0].time)
  })
})

describe("values", () => {
  const field = (tag, text, wrap = gpx) => {
    const { codes, doc } = read(wrap(wpt(`<${tag}>${text}</${tag}>`)))
    const value = doc.waypoints[0][tag]
    return [tag === "time" ? value?.toJSON() : value, codes.join()]
  }

  it.each([
    ["ele", " +1.50 ", 1.5, ""],
    ["ele", "-0.0", 0, ""],
    ["ele", "1411.7906106047938", 1411.7906106047938, ""],
    ["ele", "1e3", 1000, "repaired-value"],
    ["ele", "12,5", 12.5, "repaired-value"],
    ...["12abc", "0x10", "1,234", "1.2.3", "Infinity", "1e999", ".", "-", "1 2"].map((it) => [
      "ele",
      it,
      undefined,
      "invalid-value"
    ]),
    ["ele", " ", undefined, "empty-value"],
    ["sat", "07", 7, ""],
    ["sat", "7.0", 7, "repaired-value"],
    ["sat", "7.5", undefined, "invalid-value"],
    ["sat", "-1", undefined, "invalid-value"],
    ["dgpsid", "1024", undefined, "invalid-value"],
    ["fix", "3D", "3d", "repaired-value"],
    ["magvar", "-3.5", 356.5, "repaired-value"],
    ["magvar", "360", 0, "repaired-value"],
    ["course", "-1", undefined, "other-version,invalid-value"],
    ["time", "2020-02-29T23:59:59.9999", "2020-02-29T23:59:59.999Z", ""],
    ["time", "2020-12-31T24:00:00-01:30", "2021-01-01T01:30:00.000Z", ""],
    ["time", "0001-01-01T00:00:00Z", "0001-01-01T00:00:00.000Z", ""],
    ["time", "20210304T100000Z", "2021-03-04T10:00:00.000Z", "repaired-value"],
    ["time", "2021/3/4 10:00:00,5 UTC", "2021-03-04T10:00:00.500Z", "repaired-value"],
    ["time", "2021-03-04t12:30:00 am+02", "2021-03-03T22:30:00.000Z", "repaired-value"],
    ["time", "2016-12-31T23:59:60Z", "2016-12-31T23:59:59.999Z", "repaired-value"],
    ["time", "٢٠٢١-٠٣-٠٤T١٠:٠٠:٠٠Z", "2021-03-04T10:00:00.000Z", "repaired-value"],
    ...[
      "2021-02-29T10:00:00Z",
      "2021-13-01T10:00:00Z",
      "2021-03-04T24:00:01Z",
      "03/04/2021 10:00",
      "2021-03-04T10:00:00 CET",
      "۱۳۹۹-۱۲-۱۴T۱۰:۰۰:۰۰Z"
    ].map((it) => ["time", it, undefined, "invalid-value"])
  ])("<%s>%s", (tag, text, value, codes) => expect(field(tag, text)).toEqual([value, codes]))

  it("checks the seconds of each time in a minute", () => {
    const times = ["T10:00:00Z", "T10:00:59.500Z", "T10:00:61Z", "T24:00:00Z", "T24:00:30Z"]
    const { doc } = read(gpx(times.map((it) => wpt(`<time>2021-03-04${it}</time>`)).join("")))
    expect(doc.waypoints.map(({ time }) => time?.toJSON().slice(8))).toEqual([
      "04T10:00:00.000Z",
      "04T10:00:59.500Z",
      undefined,
      "05T00:00:00.000Z",
      undefined
    ])
  })

  it("reads 1,234 as a decimal once the file has shown that it writes commas", () => {
    expect(read(gpx('<wpt lat="45,5" lon="2"><ele>1,234</ele></wpt>')).doc.waypoints[0].ele).toBe(1.234)
  })

  it("takes longitude 180 without a word only in 1.0", () => {
    const point = '<wpt lat="1" lon="180"/>'
    expect(read(gpx10(point))).toMatchObject({ doc: { waypoints: [{ lon: -180 }] }, codes: [] })
    expect(read(gpx(point))).toMatchObject({ doc: { waypoints: [{ lon: -180 }] }, codes: ["repaired-value"] })
  })
})

describe("structure", () => {
  const body = (xml) =>
    write(read(xml).doc, { indent: "none" })
      .replace(/^.*?<gpx [^>]*>|<\/gpx>\n$/gs, "")
      .replaceAll(` xmlns="${Extension.unqualified}"`, "")
  const p = '<trkpt lat="1" lon="2"/>'

  it.each([
    [
      "a name after the segments",
      `<trk><trkseg>${p}</trkseg><name>n</name></trk>`,
      `<trk><name>n</name><trkseg>${p}</trkseg></trk>`,
      "out-of-order"
    ],
    ["points with no segment", `<trk>${p}${p}</trk>`, trk(p + p), "misplaced-element"],
    ["points with no track", p + p, trk(p + p), "misplaced-element"],
    [
      "a track in a segment",
      trk(`${p}<trk><name>n</name></trk>${p}`),
      `${trk(p)}<trk><name>n</name></trk>${trk(p)}`,
      "misplaced-element"
    ],
    [
      "a repeated field",
      wpt("<ele>1</ele><ele>2</ele>"),
      wpt("<ele>1</ele><extensions><ele>2</ele></extensions>"),
      "repeated-element"
    ],
    ["an unknown element", wpt("<hr>9</hr>"), wpt("<extensions><hr>9</hr></extensions>"), "unknown-element"],
    [
      "an unknown attribute",
      '<wpt lat="1" lon="2" id="7"/>',
      wpt("<extensions><id>7</id></extensions>"),
      "unknown-attribute"
    ],
    ["stray text", wpt("hello"), wpt("<extensions><text>hello</text></extensions>"), "stray-text"],
    ["capitals", '<WPT LAT="1" LON="2"><Name>n</Name></WPT>', wpt("<name>n</name>"), "invalid-name"],
    [
      "1.0's url",
      wpt("<url>u</url><urlname>n</urlname>"),
      wpt('<link href="u"><text>n</text></link>'),
      "other-version"
    ],
    ["an address that is no URI", wpt('<link href="a%b#c#d"/>'), wpt('<link href="a%25b#c%23d"/>'), "repaired-value"],
    [
      "an author as text",
      "<metadata><author>A</author></metadata>",
      "<metadata><author><name>A</name></author></metadata>",
      "stray-text"
    ]
  ])("mends %s", (_, source, written, code) => {
    expect([body(gpx(source)), [...new Set(read(gpx(source)).codes)]]).toEqual([written, [code]])
  })

  it("reads a prefixed root as valid", () => {
    const xml = `<g:gpx xmlns:g="${NS}" version="1.1" creator="t"><g:wpt lat="1" lon="2"><g:name>n</g:name></g:wpt></g:gpx>`
    expect(read(xml, { mode: "strict" }).doc.waypoints).toEqual([{ lat: 1, lon: 2, name: "n" }])
  })

  it("warns once of an undeclared prefix on the root", () => {
    expect(read(gpx("", ' xsi:schemaLocation="a b"'))).toMatchObject({
      doc: { schemaLocation: "a b" },
      codes: ["undeclared-prefix"]
    })
  })

  it("never changes an event that it has given", () => {
    const [, track] = collect(Parser.events(chunked(gpx("<trk><a/><trkseg/><b/></trk>")))).filter(
      ({ _tag }) => _tag !== "Warning"
    )
    expect(track.header.extensions).toHaveLength(1)
  })

  it("lets the namespace settle an odd version", () => {
    expect(read(gpx10("").replace('"1.0"', '"7.7-play"'))).toMatchObject({
      doc: { version: "1.0" },
      codes: ["invalid-version"]
    })
  })

  it("keeps an address that 1.0's schema refuses", () => {
    expect(body(gpx10("<email>a1@example.org</email>"))).toBe("<email>a1@example.org</email>")
    expect(read(write(read(gpx10("<email>a1@example.org</email>")).doc)).warnings).toEqual([])
  })

  it("joins documents without keeping bounds that no longer hold", () => {
    const first = gpx(
      `<metadata><name>A</name><bounds minlat="1" minlon="2" maxlat="1" maxlon="2"/></metadata>${wpt()}`
    )
    expect(read(gpx(wpt()) + first).doc.metadata).toEqual({ name: "A" })
    const { doc } = read(first + gpx10('<desc>B</desc><wpt lat="5" lon="5"/>'))
    expect([doc.version, doc.metadata, doc.waypoints.length]).toEqual(["1.1", { name: "A", desc: "B" }, 2])
  })

  it("treats __proto__ as data", () => {
    const extension = '<__proto__:__proto__ xmlns:__proto__="urn:x" __proto__="1">2</__proto__:__proto__>'
    expect(body(gpx(wpt(`<extensions>${extension}</extensions>`)))).toBe(wpt(`<extensions>${extension}</extensions>`))
  })

  it("builds no extension when told to skip them", () => {
    const { codes, doc } = read(fixture("everything-1.1.gpx"), { extensions: "skip" })
    expect([JSON.stringify(doc).includes('"extensions"'), Gpx.pointCount(doc), codes]).toEqual([false, 5, []])
  })
})

describe("errors", () => {
  it.each([
    ['<wpt lat="91" lon="2"/>', "InvalidCoordinate", "gpx/wpt", 1],
    ['<wpt lat="1"/>', "MissingAttribute", "gpx/wpt", 1],
    [wpt("<ele>x</ele>"), "InvalidValue", "gpx/wpt/ele", 27],
    [wpt("<x/>"), "UnexpectedElement", "gpx/wpt/x", 22],
    [wpt("<name>"), "InvalidXml", "gpx/wpt/name", 34]
  ])("strict mode fails on %s", (source, _tag, path, column) => {
    expect(readError(gpx(`\n${source}`), { mode: "strict" })).toMatchObject({ _tag, path, line: 2, column })
  })

  it.each([
    ["", "empty"],
    [" \n", "empty"],
    ["<html><script>'<gpx>'</script>", "HTML"],
    ['<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"/>', "KML"],
    ["<TrainingCenterDatabase/>", "TCX"],
    ["\x0E\x10\x43\x08\x78\x06\0\0.FIT\0\0", "FIT"],
    [`PK\x03\x04${gpx("")}`, "zip"],
    [JSON.stringify({ gpx: gpx("") }), "JSON"],
    ["lat,lon", "plain text"],
    ["<feed/>", "XML whose root is <feed>"]
  ])("%j is not GPX", (source, seems) => {
    for (const mode of ["strict", "lenient", "recover"])
      expect(readError(source, { mode })).toMatchObject({ _tag: "NotGpx", seems })
  })

  it("has nothing to recover from a broken root tag, whatever was mended in it", () => {
    expect(readError('<gpx creator="&#xD800;" a="b"c>', { mode: "recover" })._tag).toBe("InvalidXml")
  })

  it("never passes a cut file for a whole one, and recovers its complete points", () => {
    const source = gpx(trk([1, 2, 3].map((lat) => trkpt(lat, "<ele>5</ele>")).join("")))
    for (let length = source.indexOf("<trk>"); length < source.length; length++) {
      const cut = source.slice(0, length)
      expect(readError(cut).message).toMatch(/Recover mode/)
      const { codes, doc } = read(cut, { mode: "recover" })
      expect([Gpx.pointCount(doc), codes]).toEqual([cut.split("</trkpt>").length - 1, ["broken-structure"]])
    }
  })
})

describe("warnings", () => {
  const faulty = gpx(wpt("<ele>x</ele>").repeat(1000) + wpt("<sat>x</sat>"))

  it("are counted when they repeat, without hiding another kind", () => {
    expect(read(faulty).warnings.map(({ count = 1, location }) => `${count} ${location}`)).toEqual([
      ...Array(5).fill("1 gpx/wpt/ele"),
      "1 gpx/wpt/sat",
      "995 gpx/wpt/ele"
    ])
  })

  it("stay few when every one is different", () => {
    const { warnings } = read(gpx(Array.from({ length: 5000 }, (_, i) => wpt(`<x${i}/>`)).join("")))
    expect([warnings.length, warnings.reduce((sum, it) => sum + (it.count ?? 1), 0)]).toEqual([106, 5000])
  })

  it("are logged once if nobody takes them, and an effect from onWarning is run", () => {
    const [logs, taken] = [[], []]
    const logger = Logger.replace(
      Logger.defaultLogger,
      Logger.make(({ message }) => logs.push(String(message)))
    )
    Effect.runSync(Effect.provide(Parser.parseString(faulty), logger))
    Effect.runSync(
      Effect.provide(Parser.parseString(faulty, { onWarning: (it) => Effect.sync(() => taken.push(it)) }), logger)
    )
    expect([logs, taken.length]).toEqual([[expect.stringContaining("and 1000 more")], 7])
  })
})

describe("what onWarning gives back", () => {
  const parse = (onWarning) => Effect.runSyncExit(Parser.parseString(gpx(wpt("<ele>x</ele>")), { onWarning }))

  it.each([Option.none(), Either.left("no"), undefined])("is passed over if it is the value %j", (value) => {
    expect(parse(() => value)._tag).toBe("Success")
  })

  it("is a defect, and so outside the error type, if it is an effect that fails", () => {
    const { cause } = parse(() => Effect.fail("no"))
    expect([[...Cause.failures(cause)], [...Cause.defects(cause)]]).toEqual([[], ["no"]])
  })
})

it("gives a fault's facts as fields, whatever words the file holds", () => {
  const source = gpx(wpt("<ele>a; read me (line 7, column 7)</ele>"))
  const problem = '<ele> "a; read me (line 7, column 7)" is not a finite number'
  expect(readError(source, { mode: "strict" })).toMatchObject({
    problem,
    message: `${problem} (line 1, column ${source.indexOf("a; read") + 1}, in gpx/wpt/ele).`
  })
  expect(Effect.runSync(Parser.validate(chunked(source), { mode: "strict" })).issues[0].message).toBe(problem)
  expect(readError(source, { limits: { depth: 2 } })).toMatchObject({
    problem: "Over 2 levels of nesting",
    option: "limits.depth"
  })
})
