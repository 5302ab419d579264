import { Arbitrary, DateTime, Either, FastCheck as fc, JSONSchema, Option, pipe, Schema } from "effect"
import {
  Bounds,
  Coordinate,
  Extension,
  Gpx,
  GpxError,
  GpxEvent,
  Issue,
  Route,
  Track,
  TrackSegment,
  Waypoint
} from "effect-gpx"
import { describe, expect, it } from "vitest"
import { collect, everything, fixture, gpx, read, readError, write } from "../support/index.js"

const tagOf = (either) => Either.match(either, { onLeft: ({ _tag }) => _tag, onRight: () => "ok" })

describe("constructors", () => {
  it.each([
    [Coordinate.latitude, [-90, 90], [90.1, NaN], "InvalidCoordinate"],
    [Coordinate.longitude, [-180, 179.9], [180, -180.1], "InvalidCoordinate"],
    [Coordinate.degrees, [0, 359.9], [360, -1], "InvalidCoordinate"],
    [Coordinate.dgpsStation, [0, 1023], [1024, 1.5], "InvalidValue"]
  ])("hold numbers to their range (%#)", (make, good, bad, tag) => {
    expect([...good, ...bad].map((it) => tagOf(make(it)))).toEqual(["ok", "ok", tag, tag])
  })

  it("take a time as text, a Date or a DateTime", () => {
    const times = [
      "2021-03-04T12:00:00+02:00",
      new Date(1614852000000),
      DateTime.unsafeMakeZoned(1614852000000, { timeZone: "Asia/Tokyo" })
    ]
    for (const time of times) expect(Waypoint.unsafeMake({ lat: 1, lon: 2, time }).time.epochMillis).toBe(1614852000000)
  })

  it.each([
    [{ ele: NaN }, "ele must be a finite number, not NaN"],
    [{ time: "2021-02-30T10:00:00Z" }, 'time must be an ISO 8601 time, not "2021-02-30T10:00:00Z"'],
    [{ time: new Date(NaN) }, 'time must be an ISO 8601 time, not "Invalid Date"']
  ])("say what is wrong with %j", (fields, message) => {
    expect(() => Waypoint.unsafeMake({ lat: 1, lon: 2, ...fields })).toThrow(new GpxError.InvalidValue({ message }))
  })

  it("fail on the first bad point of a route or track", () => {
    expect(
      [Route, Track].map((it) =>
        tagOf(
          it.fromCoordinates([
            [1, 2],
            [91, 2]
          ])
        )
      )
    ).toEqual(["InvalidCoordinate", "InvalidCoordinate"])
  })

  it("build extensions, and refuse names that XML does not allow", () => {
    const x = Extension.namespace("urn:x", "x")
    const mixed = Extension.unsafeMixed(x("p"), ["a", "b", Extension.unsafeText(x("i"), "c")], { id: "1" })
    expect([mixed.content.length, Extension.textContent(mixed), Extension.attribute(mixed, "id")]).toEqual([
      2,
      "abc",
      Option.some("1")
    ])
    expect(Extension.find(Extension.add({}, mixed), { namespace: "urn:x", name: "p" })).toEqual(Option.some(mixed))
    expect([Extension.text(x("a b"), ""), Extension.elements(x("a"), [], { "1": "" })].map(tagOf)).toEqual([
      "InvalidValue",
      "InvalidValue"
    ])
  })
})

describe("documents", () => {
  const track = pipe(
    Track.unsafeFromCoordinates([[1, 2, 3]]),
    Track.addSegment(TrackSegment.unsafeFromCoordinates([[4, 5]]))
  )
  const doc = pipe(
    Gpx.make({ creator: "t" }),
    Gpx.addTrack(track),
    Gpx.addWaypoint(pipe(Waypoint.unsafeMake([-1, 3]), Waypoint.withName("w")))
  )

  it("count, iterate and bound their points", () => {
    expect([Gpx.pointCount(doc), Gpx.trackPointCount(doc)]).toEqual([3, 2])
    expect([...Gpx.points(doc)]).toStrictEqual([
      { lat: -1, lon: 3, name: "w" },
      { lat: 1, lon: 2, ele: 3 },
      { lat: 4, lon: 5 }
    ])
    expect(Gpx.bounds(doc)).toEqual(Option.some({ minlat: -1, minlon: 2, maxlat: 4, maxlon: 5 }))
    expect(Gpx.bounds(Gpx.make({ creator: "t" }))).toEqual(Option.none())
  })

  it("keep stored bounds true as they grow", () => {
    expect(Gpx.addRoute(Gpx.storeBounds(doc), Route.unsafeFromCoordinates([[9, 3]])).metadata.bounds.maxlat).toBe(9)
  })

  it("have bounds that contain their edges, across the antimeridian too", () => {
    const box = Bounds.unsafeMake({ minlat: 0, minlon: 170, maxlat: 1, maxlon: -170 })
    expect([170, -175, 0].map((lon) => Bounds.contains(box, { lat: 1, lon }))).toEqual([true, true, false])
  })
})

describe("schemas", () => {
  // This file is the promise that stored JSON keeps opening. Add to it; never change what it has.
  it("decode the stored JSON encoding", () => {
    const stored = JSON.parse(fixture("everything-1.1.json").toString())
    expect(Schema.decodeSync(Gpx.Gpx)(stored)).toEqual(everything())
    expect(Schema.encodeSync(Gpx.Gpx)(everything())).toEqual(stored)
  })

  it("yield JSON Schema with ranges, and Equivalence", () => {
    expect(JSONSchema.make(Gpx.Gpx).$defs.Longitude).toMatchObject({
      type: "number",
      minimum: -180,
      exclusiveMaximum: 180
    })
    const same = Schema.equivalence(Gpx.Gpx)
    expect([same(everything(), everything()), same(everything(), Gpx.withName(everything(), "x"))]).toEqual([
      true,
      false
    ])
  })

  it("yield arbitrary tracks that can be written", () => {
    const survives = (track) =>
      Gpx.pointCount(read(write(Gpx.make({ creator: "t", tracks: [track] })), { mode: "strict" }).doc) ===
      Track.pointCount(track)
    fc.assert(fc.property(Arbitrary.make(Track.Track), survives), { seed: 5, numRuns: 30 })
  })

  it("carry events and errors as JSON", () => {
    const across = (schema, value) =>
      Schema.decodeSync(Schema.parseJson(schema))(Schema.encodeSync(Schema.parseJson(schema))(value))
    const events = collect(GpxEvent.fromGpx(everything()))
    expect(across(Schema.Array(GpxEvent.GpxEvent), events)).toEqual(events)
    expect(across(GpxError.GpxError, readError("<kml/>"))).toBeInstanceOf(GpxError.NotGpx)
  })
})

it("formats an issue on one harmless line", () => {
  const issue = { level: "warning", code: "stray-text", message: "a\x1B\n", location: "gpx", line: 1, column: 2 }
  expect(Issue.format(issue)).toBe("1:2: warning: a\\x1b\\x0a (gpx) [stray-text]")
})

it("sums warnings up with what was lost first", () => {
  const points =
    '<wpt lat="1" lon="2"><extensions><power>1</power></extensions></wpt>'.repeat(24) +
    '\n<wpt lat="99" lon="2"/>'.repeat(9)
  expect(Issue.summarize(read(gpx(points)).warnings)).toEqual({
    losses: ['9 points were skipped. The first: lat "99" is not a latitude from -90 to 90; skipped the <wpt> (line 2)'],
    notes: [],
    harmless: "24 harmless faults were mended, with nothing lost"
  })
})
