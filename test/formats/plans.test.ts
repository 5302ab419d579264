// FIT courses, as fit-file-parser's parser reads them, and KML.
import { it as effectIt } from "@effect/vitest"
import { Effect, Either, Stream, TestClock } from "effect"
import { Edit, Fit, GeoJson, Gpx, Kml, Sensors } from "effect-gpx"
import FitParser from "fit-file-parser"
import { spawnSync } from "node:child_process"
import { existsSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { imported } from "../support/imports.js"
import { collect, everything, failure, root, T0, which } from "../support/index.js"
import { atSpeeds, fix, journey, STRAYS, times, trackOf } from "../support/recordings.js"

const bytesOf = (stream) => Effect.map(Stream.runCollect(stream), (chunks) => Buffer.concat([...chunks]))
const parsed = (bytes) => new FitParser({ force: false, mode: "list" }).parseAsync(bytes)

const courseOf = async (gpx, options = {}) => {
  const warnings = []
  const onWarning = ({ message }) => warnings.push(message)
  const bytes = await Effect.runPromise(bytesOf(Fit.writeCourse(gpx, { ...options, onWarning })))
  const { course_points: cues = [], ...course } = await parsed(bytes)
  return { ...course, bytes, cues, warnings }
}

const north = (...metres) => metres.map((it) => fix(it, 0))
const secondsOf = ({ records }) => records.map(({ timestamp }) => (timestamp - records[0].timestamp) / 1000)

describe("a course", () => {
  it("has rising times and distances, and no stray, for any journey", async () => {
    for (const [seed, addStrays] of Object.values(STRAYS).entries()) {
      const gpx = trackOf(addStrays(journey(seed)))
      const { records } = await courseOf(gpx)
      const rises = (it, i) =>
        i === 0 || (it.timestamp > records[i - 1].timestamp && it.distance > records[i - 1].distance)
      expect(records.every(rises), `seed ${seed}`).toBe(true)
      expect(records.at(-1).distance / (await courseOf(trackOf(journey(seed)))).records.at(-1).distance).toBeCloseTo(
        1,
        2
      )
    }
  })

  it("keeps a recording's times, and makes a plan's from a speed", async () => {
    const ride = trackOf(atSpeeds([10, 0, 2], 10))
    expect(secondsOf(await courseOf(ride))).toEqual([0, 10, 30])
    expect(secondsOf(await courseOf(ride, { speed: 20 }))).toEqual([0, 5, 6])
    expect(secondsOf(await courseOf(trackOf(north(0, 100, 101, 500))))).toEqual([0, 20, 21, 100])
  })

  effectIt.effect("is created at the time of the Clock", () =>
    Effect.gen(function* () {
      yield* TestClock.setTime(T0)
      const bytes = yield* bytesOf(Fit.writeCourse(trackOf(north(0, 100))))
      const { file_ids } = yield* Effect.promise(() => parsed(bytes))
      expect(file_ids).toMatchObject([{ type: "course", time_created: new Date(T0) }])
    })
  )

  it("has a cue each time that it passes a waypoint, and names those that are too far off", async () => {
    const waypoints = [
      { ...fix(300, 30), name: "Fountain", sym: "Drinking Water" },
      { ...fix(1010, 0), name: "Turn left here" },
      { ...fix(500, 40), name: "Castle" },
      { ...fix(600, 0), name: "Großglocknerstraße", type: "Summit" }
    ]
    const { cues, warnings } = await courseOf({ ...trackOf(north(0, 1000, 0)), waypoints })
    expect(cues.map(({ distance, name, type }) => [Math.round(distance), name, type])).toEqual([
      [300, "Fountain", "water"],
      [600, "Großglocknerst", "summit"],
      [1000, "Turn left here", "generic"],
      [1400, "Großglocknerst", "summit"],
      [1700, "Fountain", "water"]
    ])
    expect(warnings).toEqual(['Over 35 m from the line, and so no cue: "Castle"'])
  })

  it("tells a route's turn only on the way that it is for", async () => {
    const points = north(0, 500, 1000, 0).with(1, { ...fix(500, 0), name: "Fork", type: "Left" })
    const { cues } = await courseOf(Gpx.make({ creator: "t", routes: [{ points }] }))
    expect(cues.map(({ distance, type }) => [Math.round(distance), type])).toEqual([[500, "left"]])
  })

  it("cuts a name between characters, and takes no numbered route point for a cue", async () => {
    const points = times(30, 0).map((_, i) => ({ ...fix(100 * i, 0), name: i === 7 ? "🚲🚲🚲🚲" : `RPT${i}` }))
    const { cues } = await courseOf(Gpx.make({ creator: "t", routes: [{ points }] }))
    expect(cues.map(({ name }) => name)).toEqual(["🚲🚲🚲"])
  })

  it("is imported with its name, its sport and its elevations", async () => {
    const { bytes } = await courseOf(trackOf([fix(0, 0, 0, -20), fix(100, 0, 60, 0)]), {
      name: "Höhenweg",
      sport: "Hike"
    })
    expect((await imported(bytes)).doc.tracks).toMatchObject([
      { name: "Höhenweg", type: "hiking", segments: [{ points: [{ ele: -20 }, { ele: 0 }] }] }
    ])
  })

  it.each([
    [trackOf(north(5, 5)), {}, "MissingElement"],
    [trackOf(north(0, 5)), { sport: "quidditch" }, "InvalidValue"],
    [trackOf(north(0, 5)), { speed: 0 }, "InvalidValue"]
  ])("is refused where it cannot be followed", async (gpx, options, _tag) => {
    expect(await Effect.runPromise(Effect.flip(bytesOf(Fit.writeCourse(gpx, options))))).toMatchObject({ _tag })
  })
})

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

  const schema = join(root, "../shared/schemas/kml22gx.xsd")
  it.runIf(existsSync(schema) && which("xmllint"))("is valid by its schema", () => {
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
