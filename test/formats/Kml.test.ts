import { Either, Stream } from "effect"
import { Edit, GeoJson, Gpx, Kml, Sensors } from "effect-gpx"
import { spawnSync } from "node:child_process"
import { existsSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { north } from "../support/courses.js"
import { imported } from "../support/imports.js"
import { available, availableInShared, collect, everything, failure, shared, which } from "../support/index.js"
import { fix, journey, trackOf } from "../support/recordings.js"

describe("KML", () => {
  const kmlOf = (gpx, onWarning = () => {}, altitude = undefined) =>
    Buffer.concat(collect(Kml.write(gpx, { altitude, onWarning })))
  const MARKUP = '<img src=x onerror="a()"> &amp; ]]> Fish & Chips'

  it("gives back names, colours, segments, times, elevations and sensors", async () => {
    const points = journey(3).map((it, i) =>
      Either.getOrThrow(Sensors.set(it, { heartRate: 90 + (i % 50), ...(i % 7 && { power: i }) }))
    )
    const track = {
      name: MARKUP,
      desc: "a < b",
      segments: [{ points: points.slice(0, 40) }, { points: points.slice(40) }]
    }
    const gpx = Gpx.make({
      creator: "t",
      waypoints: [{ ...fix(0, 0, 5, 0), name: "Fish & Chips", desc: MARKUP }],
      tracks: [
        Either.getOrThrow(Sensors.setColor(track, "#12ab9f")),
        { name: "Plan", segments: [{ points: north(0, 50) }] }
      ]
    })
    const [back, first] = [await imported(kmlOf(gpx)), await imported(JSON.stringify(GeoJson.fromGpx(gpx)))]
    expect(back.warnings).toEqual([])
    expect(back.points).toEqual(first.points)
    expect(back.doc.tracks.map((it) => [it.name, it.desc, it.segments.length, Sensors.color(it)])).toEqual(
      gpx.tracks.map((it) => [it.name, it.desc, it.segments.length, Sensors.color(it)])
    )
  })

  it("gives back comments, the colours of pins, routes, and lines of one point", async () => {
    const pin = Either.getOrThrow(Sensors.setColor({ ...fix(0, 0), cmt: "Key <b>" }, "#dc143c"))
    const tracks = [{ cmt: "Dry", segments: [{ points: north(0, 50) }, { points: [fix(900, 0)] }] }]
    const routes = [{ points: north(0, 50) }, { points: [fix(5, 5)] }]
    const text = kmlOf(Gpx.make({ creator: "t", waypoints: [pin], routes, tracks })).toString()
    const { doc } = await imported(text)
    expect(text.match(/<Point>/g)).toHaveLength(3)
    expect(doc.waypoints.map((it) => [it.cmt, Sensors.color(it)])).toEqual([["Key <b>", Sensors.color(pin)]])
    expect([doc.routes, doc.tracks]).toEqual([routes, tracks])
  })

  it("finds a pin's colour through a map of styles that come after it", async () => {
    const pin = (name, url) =>
      `<Placemark><name>${name}</name><styleUrl>${url}</styleUrl><Point><coordinates>1,2</coordinates></Point></Placemark>`
    const style = (id, color) => `<Style id="${id}"><IconStyle><color>${color}</color></IconStyle></Style>`
    const map = '<StyleMap id="m"><Pair><key>normal</key><styleUrl>#s</styleUrl></Pair></StyleMap>'
    const { doc } = await imported(
      `<kml>${style("w", "ffffffff")}${map}${pin("a", "#m")}${pin("b", "#w")}${style("s", "ff3c14dc")}</kml>`
    )
    expect(doc.waypoints.map((it) => [it.name, Sensors.color(it).value])).toEqual([
      ["a", "#dc143c"],
      ["b", undefined]
    ])
  })

  it("draws in the air only what has elevations, and lets no point drop to the sea", async () => {
    const flight = [
      { lat: 1, lon: 1, ele: 900 },
      { lat: 2, lon: 1 },
      { lat: 3, lon: 1, ele: 950 }
    ]
    const gpx = Gpx.make({ creator: "t", waypoints: [{ lat: 1, lon: 1 }], routes: [{ points: flight }] })
    const warnings = []
    const text = kmlOf(gpx, (it) => warnings.push(it.message), "absolute").toString()
    expect([text.match(/absolute/g).length, kmlOf(gpx).includes("absolute")]).toEqual([1, false])
    expect((await imported(text)).points.map(({ ele }) => ele)).toEqual([undefined, 900, 900, 950])
    expect(warnings).toEqual([expect.stringContaining("1 had none")])
    expect(failure(Stream.runDrain(Kml.write(gpx, { altitude: "high" })))._tag).toBe("InvalidValue")
  })

  it.each([
    ["Rose B&B", "Rose B&amp;B"],
    ["a < b & R&D <3", "a &lt; b &amp; R&amp;D &lt;3"],
    ["?a&copy=1", "?a&amp;amp;copy=1"],
    ["&lt; &#60", "&amp;amp;lt; &amp;amp;#60"]
  ])("escapes %s twice only if a balloon would change it", async (name, written) => {
    const text = kmlOf(Gpx.make({ creator: "t", waypoints: [{ ...fix(0, 0), name }] })).toString()
    expect(text).toContain(`<name>${written}</name>`)
    expect((await imported(text)).points[0].name).toBe(name)
  })

  it("has no markup of a user's in a balloon", () => {
    const text = kmlOf(Gpx.make({ creator: "t", waypoints: [{ ...fix(0, 0), desc: MARKUP }] })).toString()
    expect(text).toContain("<description>&amp;lt;img src=x")
  })

  it("says when a point needed its neighbour's time, and fails for a position that is none", async () => {
    const warnings = []
    const { points } = await imported(kmlOf(trackOf([fix(0, 0), fix(9, 0, 1), fix(20, 0)]), (it) => warnings.push(it)))
    expect(new Set(points.map(({ time }) => time)).size).toBe(1)
    expect(warnings).toMatchObject([{ message: expect.stringContaining("2 had none") }])
    expect(failure(Stream.runDrain(Kml.write(trackOf([{ lat: NaN, lon: 0 }]))))._tag).toBe("InvalidValue")
  })

  const schema = join(shared, "schemas/kml22gx.xsd")
  it.runIf(
    availableInShared("KML's schema", existsSync(schema)) && available("xmllint", which("xmllint") !== undefined)
  )("is valid by its schema", () => {
    for (const gpx of [everything(), Edit.stripTimes(everything()), Gpx.make({ creator: "t" })]) {
      for (const altitude of ["ground", "absolute"]) {
        const { status, stderr } = spawnSync("xmllint", ["--nonet", "--noout", "--schema", schema, "-"], {
          input: kmlOf(gpx, undefined, altitude)
        })
        expect(status, String(stderr)).toBe(0)
      }
    }
  })
})
