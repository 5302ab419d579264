import { FastCheck as fc, Stream } from "effect"
import { Extension, Gpx, GpxEvent, Parser, Sensors, Waypoint, Writer } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { chunked, collect, everything, failure, fixture, gpx, read, trk, trkpt, wpt, write } from "../support/index.js"
import { checkWellFormed } from "../support/saxes.js"

const withPoint = (fields) => Gpx.make({ creator: "t", waypoints: [{ lat: 1, lon: 2, ...fields }] })
const withExtension = (...extensions) => withPoint({ extensions })
const x = Extension.namespace("urn:x", "x")

describe("numbers", () => {
  const printed = (ele) => /<ele>(.*)</.exec(write(withPoint({ ele })))[1]

  it("are the shortest text that reads back equal, with no exponent", () => {
    const short = fc
      .tuple(fc.integer(), fc.nat(9), fc.nat(10))
      .map(([whole, cut, decimals]) => Math.trunc(whole / 10 ** cut) / 10 ** decimals)
    fc.assert(
      fc.property(fc.oneof(short, fc.double({ noNaN: true, noDefaultInfinity: true })), (value) => {
        const text = printed(value)
        expect(text).toMatch(/^-?(0|[1-9]\d*)(\.\d*[1-9])?$/)
        expect(read(gpx(wpt(`<ele>${text}</ele>`))).doc.waypoints[0].ele).toBe(value + 0)
        if (!String(value).includes("e")) expect(text).toBe(String(value))
        // A speed goes into an extension, and so is made a string first.
        expect(/speed>(.*)</.exec(write(withPoint({ speed: value })))[1]).toBe(text)
      }),
      { seed: 3, numRuns: 2000 }
    )
    expect([1e21, -1.5e-7].map(printed)).toEqual(["1000000000000000000000", "-0.00000015"])
  })

  it("are never rounded out of range", () => {
    const doc = withPoint({ lat: 89.99999996, lon: 179.99999996, ele: -0.00000001, magvar: 359.99999999 })
    expect(read(write(doc, { precision: 7 })).doc.waypoints).toEqual([
      { lat: 90, lon: 179.9999999, ele: 0, magvar: 359.9999999 }
    ])
    expect(write(doc, { precision: 0 })).toContain('lon="179"')
  })

  it.each([
    [{ lat: 91 }, "InvalidCoordinate"],
    [{ lon: undefined }, "InvalidCoordinate"],
    [{ ele: NaN }, "InvalidValue"],
    [{ speed: Infinity }, "InvalidValue"],
    [{ sat: 1.5 }, "InvalidValue"],
    [{ fix: "4d" }, "InvalidValue"],
    [{ time: new Date() }, "InvalidValue"]
  ])("refuses %j", (fields, _tag) => {
    expect(failure(Writer.writeString(withPoint(fields)))).toMatchObject({
      _tag,
      message: expect.stringContaining("waypoint 1")
    })
  })

  it.each([{ precision: -1 }, { indent: 1.5 }, { version: "2" }])("refuses the options %j", (options) => {
    expect(failure(Writer.writeString(withPoint({}), options))._tag).toBe("InvalidValue")
  })
})

describe("text", () => {
  it("loses only what XML cannot hold, with a warning", () => {
    const codes = []
    const xml = write(withPoint({ name: "a\0\uD800\uFFFE😀" }), { onWarning: ({ code }) => codes.push(code) })
    expect([read(xml).doc.waypoints[0].name, codes]).toEqual(["a😀", ["invalid-character"]])
  })

  it("is written the same in pieces as whole", () => {
    const written = (content) => write(withExtension({ ...x("a"), content }))
    expect(written(["]]", "", ">\uD83D", "\uDE00"])).toBe(written("]]>😀"))
    expect(written([""])).toBe(written(""))
  })

  it("gets no layout anywhere inside mixed content", () => {
    const inner = { ...x("b"), content: [{ ...x("c"), content: "" }] }
    expect(write(withExtension({ ...x("a"), content: [inner, "t"] }))).toContain(
      '<x:a xmlns:x="urn:x"><x:b><x:c/></x:b>t</x:a>'
    )
  })

  it("keeps line breaks deep inside mixed content, and under xml:space", () => {
    for (const tree of ["<x:a><x:b>\n<x:c/>\n</x:b>t</x:a>", '<x:a xml:space="preserve"><x:b>\n<x:c/></x:b></x:a>']) {
      expect(write(read(gpx(wpt(`<extensions>${tree}</extensions>`), ' xmlns:x="urn:x"')).doc)).toContain(tree)
    }
  })
})

describe("extensions", () => {
  it.each([
    { ...x("a b"), content: "" },
    { ...x("a"), prefix: 'p="', content: "" },
    { ...x("a"), attributes: [{ namespace: "", prefix: "", name: "xmlns", value: "u" }], content: "" },
    { ...x("a"), attributes: [1, 2].map(() => ({ ...x("k"), value: "" })), content: "" }
  ])("refuses %j", (extension) =>
    expect(failure(Writer.writeString(withExtension(extension)))._tag).toBe("InvalidValue")
  )

  it("declares a moved track's prefixes, also where the new root gives them another meaning", () => {
    const { tracks } = everything()
    const xml = write(Gpx.make({ creator: "t", namespaces: [{ prefix: "v", uri: "urn:other" }], tracks }))
    expect(read(xml, { mode: "strict" }).doc.tracks).toEqual(tracks)
  })

  it("renames a prefix that one tag needs for two namespaces", () => {
    const xml = write(
      withExtension({ ...x("a"), attributes: [{ ...x("k"), namespace: "urn:y", value: "1" }], content: "" })
    )
    checkWellFormed(xml)
    expect(xml).toContain('<x:a xmlns:x="urn:x" xmlns:x1="urn:y" x1:k="1"/>')
  })

  it("keeps a declaration that only a value uses", () => {
    const tree = '<x:a xmlns:x="urn:x" xmlns:t="urn:t" kind="t:b"/>'
    expect(write(read(gpx(wpt(`<extensions>${tree}</extensions>`))).doc)).toContain(tree)
  })

  it("writes each point's as if it were the only one, however like the others they are", () => {
    const XMLNS = "http://www.w3.org/2000/xmlns/"
    const name = fc.record({
      namespace: fc.constantFrom("urn:x", "urn:ÿ😀", ""),
      prefix: fc.constantFrom("x", ""),
      name: fc.constantFrom("a", "é")
    })
    const attribute = fc.oneof(
      fc.tuple(name, fc.constantFrom("1", '"')).map(([it, value]) => ({ ...it, value })),
      fc.constantFrom("urn:x", "urn:z").map((value) => ({ namespace: XMLNS, prefix: "xmlns", name: "x", value }))
    )
    const element = (content) =>
      fc
        .tuple(name, fc.array(attribute, { maxLength: 1 }), content)
        .map(([it, attributes, content]) => ({ ...it, attributes, content }))
    const tree = element(fc.array(fc.oneof(element(fc.constantFrom("", "1")), fc.constant("t")), { maxLength: 3 }))
    // There are more kinds of markup here than the writer keeps.
    const trees = fc.sample(tree, { seed: 1, numRuns: 3000 })
    const pointsIn = (xml) => xml.match(/<wpt.*?<\/wpt>/gs)
    const waypoints = trees.map((it) => ({ lat: 1, lon: 2, extensions: [it] }))
    expect(pointsIn(write(Gpx.make({ creator: "t", waypoints })))).toEqual(
      trees.flatMap((it) => pointsIn(write(withExtension(it))))
    )
  })

  it("warns each time that a namespace loses a character", () => {
    const element = { namespace: "urn:\x01x", prefix: "x", name: "a", content: "" }
    const codes = []
    const xml = write(withExtension(element, element), { onWarning: ({ code }) => codes.push(code) })
    expect([xml.match(/xmlns:x="urn:x"/g).length, codes]).toEqual([2, ["invalid-character", "invalid-character"]])
  })

  it("gives bare ones a namespace, unless asked not to", () => {
    const bare = "<extensions><power>200</power><speed>3.8</speed></extensions>"
    const { doc } = read(gpx(trk(trkpt(1, bare))))
    expect(write(doc)).toMatch(/<power xmlns="urn:effect-gpx:unqualified">200<.*<gpxtpx:speed>3.8</s)
    expect(write(doc, { bareExtensions: true, indent: "none" })).toContain(bare)
  })

  it("warns of all that 1.0 cannot hold", () => {
    const lost = []
    write(everything(), {
      version: "1.0",
      onWarning: ({ location, message }) => lost.push(`${location}: ${/hold (.*) here/.exec(message)[1]}`)
    })
    expect(lost).toEqual([
      "metadata: the link of an author",
      "metadata: <copyright>",
      "metadata: more than one link",
      "route 1: <type>",
      "track 1: <type>",
      "track 1, segment 1: the extensions of a segment"
    ])
  })
})

describe("events", () => {
  const start = { _tag: "Document", root: { version: "1.1", creator: "t" } }
  const point = Waypoint.unsafeMake([1, 2])
  const track = { _tag: "Track", header: {} }

  it.each([
    [[]],
    [[track]],
    [[start, start]],
    [[start, track, { _tag: "Waypoint", point }]],
    [[start, track, { _tag: "TrackPoint", point }]],
    [[start, track, { _tag: "Route", header: {} }]]
  ])("out of order fail (%#)", (events) => {
    expect(failure(Stream.runDrain(Writer.encode(Stream.fromIterable(events))))._tag).toBe("EventOrderError")
  })

  it("give the same bytes however they are chunked", () => {
    const bytes = collect(GpxEvent.fromGpx(everything()).pipe(Stream.rechunk(1), Writer.encode()))
    expect(Buffer.concat(bytes)).toEqual(fixture("everything-1.1.gpx"))
  })

  it("pass the reader's warnings on", () => {
    const codes = []
    collect(
      Writer.encode(Parser.events(chunked(gpx(wpt("<ele>x</ele>")))), { onWarning: ({ code }) => codes.push(code) })
    )
    expect(codes).toEqual(["invalid-value"])
  })
})

it("gives each point the same readings after a rewrite, whichever speeds and courses stand in it", () => {
  const spellings = [
    "<speed>1</speed>",
    "<course>2</course>",
    "<g:TrackPointExtension><g:hr>99</g:hr></g:TrackPointExtension>",
    "<g:TrackPointExtension><g:speed>3</g:speed><g:course>4</g:course></g:TrackPointExtension>",
    "<o:speed>5</o:speed>",
    "<o:heading>6</o:heading>"
  ]
  const triples = spellings.flatMap((a) => spellings.flatMap((b) => ["", ...spellings].map((c) => a + b + c)))
  const points = ["", "<course>7</course><speed>8</speed>"].flatMap((fields) =>
    triples.map((it) => trkpt(1, `${fields}<extensions>${it}</extensions>`))
  )
  const prefixes = ' xmlns:g="http://www.garmin.com/xmlschemas/TrackPointExtension/v2" xmlns:o="https://osmand.net"'
  const { doc } = read(gpx(trk(points.join("")), prefixes))
  const readings = (it) => it.tracks[0].segments[0].points.map(Sensors.read)
  for (const version of ["1.0", "1.1"]) expect(readings(read(write(doc, { version })).doc)).toEqual(readings(doc))
})
