import { DateTime, Either, FastCheck as fc, Option, pipe, Stream, Effect } from "effect"
import { Edit, EditStream, Geodesy, Gpx, GpxEvent, Stats, Waypoint } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { at, docOf, everything, gpx, read, T0, write } from "../support/index.js"
import { journey, trackOf } from "../support/recordings.js"

const north = ({ lat }) => Math.round((lat - 45) * 1000)
const shape = (doc) => doc.tracks.map((track) => track.segments.map(({ points }) => points.map(north)))
const values = (doc, get) => Array.from(Gpx.trackPoints(doc), get)
const seconds = (doc) => values(doc, ({ time }) => time && (time.epochMillis - T0) / 1000)
const instant = (offset) => DateTime.unsafeMake(T0 + offset * 1000)

describe.each(["Waypoints", "Routes", "Tracks", "Segments", "Points"])("over %s", (level) => {
  const count = { Waypoints: 1, Routes: 2, Tracks: 2, Segments: 2, Points: 5 }[level]

  it("map keeps all else, and filter and flatMap keep the bounds true", () => {
    expect(
      pipe(
        everything(),
        Edit[`map${level}`]((it) => it)
      )
    ).toEqual(everything())
    expect(Gpx.pointCount(Edit[`flatMap${level}`](everything(), (it) => [it, it]))).toBe(5 + count)
    const fewer = Edit[`filter${level}`](everything(), () => false)
    expect([Gpx.pointCount(fewer), fewer.metadata.bounds]).toEqual([
      5 - count,
      Option.getOrUndefined(Gpx.bounds(fewer))
    ])
  })
})

it("edits streams as it edits documents, but for the bounds", () => {
  const collect = (edit) => Effect.runSync(Stream.run(edit(GpxEvent.fromGpx(everything())), GpxEvent.toGpx))
  for (const [ofDocument, ofStream, f] of [
    [Edit.filterPoints, EditStream.filterPoints, (_, kind) => kind !== "RoutePoint"],
    [Edit.mapPoints, EditStream.mapPoints, Waypoint.withSymbol("s")],
    [Edit.flatMapPoints, EditStream.flatMapPoints, (it) => [it, it]]
  ]) {
    const edited = ofDocument(everything(), f)
    expect(collect(ofStream(f))).toEqual({ ...edited, metadata: { ...edited.metadata, bounds: undefined } })
  }
  expect(collect(EditStream.shiftTimes({ seconds: 5 }))).toEqual(Edit.shiftTimes(everything(), { seconds: 5 }))
})

it("shifts all times or some, and strips them", () => {
  const times = (doc) =>
    [doc.metadata, doc.waypoints[0], [...Gpx.trackPoints(doc)][0]].map(({ time }) => time && time.epochMillis - T0)
  expect(times(Edit.shiftTimes(everything(), { seconds: -1.5 }))).toEqual([-1250, -1500, -1500])
  expect(times(Edit.shiftTimes(everything(), { seconds: 1, only: "tracks" }))).toEqual([250, 0, 1000])
  expect(write(Edit.stripTimes(everything()))).not.toContain("<time>")
  expect(write(Edit.stripExtensions(everything()))).not.toContain("<extensions>")
})

it("drops empty parts and reverses", () => {
  expect(Edit.dropEmpty(docOf([], [])).tracks).toEqual([])
  expect(shape(Edit.reverse(Edit.dropEmpty(docOf([at(0), at(1)], [], [at(2)]))))).toEqual([[[2], [1, 0]]])
})

it("merges documents, tracks and segments with their extensions", () => {
  const merged = Edit.merge([Gpx.withVersion(docOf([at(9)]), "1.0"), everything()])
  expect(merged).toMatchObject({
    version: "1.1",
    creator: "t",
    metadata: { name: "Everything", bounds: { maxlat: 45.009 } }
  })
  const one = Edit.mergeSegments(Edit.mergeTracks(merged))
  expect([shape(one), one.tracks[0].name]).toEqual([[[[9, 0, 1]]], "Track"])
  expect(write(one).match(/<v:level>/g)).toHaveLength(5)
})

describe("split", () => {
  const doc = {
    ...docOf([at(0, 0), at(1, 10), at(2, 1000), at(3)], [at(4, 15 * 3600), at(5, 15 * 3600 + 5)]),
    waypoints: everything().waypoints
  }

  it.each([
    ["gap", Edit.splitByGap(600), [[[[0, 1]]], [[[2, 3]]], [[[4, 5]]]]],
    ["day", Edit.splitByDay(), [[[[0, 1, 2, 3]]], [[[4, 5]]]]],
    [
      "day in a zone",
      Edit.splitByDay({ timeZone: DateTime.zoneUnsafeMakeNamed("America/Denver") }),
      [
        [
          [
            [0, 1, 2, 3],
            [4, 5]
          ]
        ]
      ]
    ],
    ["distance", Edit.splitByDistance(200), [[[[0, 1]]], [[[2, 3], [4]]], [[[5]]]]]
  ])("by %s puts each point in one part", (_, split, shapes) => {
    const parts = split(Gpx.storeBounds(doc))
    expect(parts.map(shape)).toEqual(shapes)
    expect(parts.flatMap((part) => part.waypoints)).toEqual(doc.waypoints)
    for (const part of parts) expect(Option.some(part.metadata.bounds)).toEqual(Gpx.bounds(part))
  })

  it("by track, and not at a stray 1970", () => {
    expect(Edit.splitByTrack(Edit.merge([docOf([at(0)]), docOf([at(1)])])).map(shape)).toEqual([[[[0]]], [[[1]]]])
    expect(Edit.splitByDay(docOf([at(0, 0), at(1, -T0 / 1000), at(2, 9)]))).toHaveLength(1)
  })
})

it("crops by time and by box", () => {
  const doc = docOf([at(0), at(1, 10), at(2, 20), at(3), at(1, 40)])
  expect(shape(Edit.cropByTime(doc, { from: instant(20), to: instant(39) }))).toEqual([[[2, 3]]])
  expect(shape(Edit.cropByBox(doc, { minlat: 45, maxlat: 45.001, minlon: -31, maxlon: -29 }))).toEqual([[[0, 1], [1]]])
})

it("hides a place without a trace", () => {
  const { doc } = read(
    gpx(
      `<metadata><bounds minlat="45.12345" minlon="7" maxlat="46" maxlon="7"/></metadata><wpt lat="45.12345" lon="7"/>
      <rte><rtept lat="46" lon="7"><extensions><x:a><x:rpt lat="45.12345" lon="7"/><x:rpt lat="45.9" lon="7"/></x:a></extensions></rtept></rte>
      <trk><trkseg><trkpt lat="45.5" lon="7"/><trkpt lat="45.12345" lon="7"/><trkpt lat="45.6" lon="7"/></trkseg></trk>`,
      ' xmlns:x="urn:x"'
    )
  )
  const hidden = Edit.hide(doc, { lat: 45.123, lon: 7, radius: 100 })
  expect(write(hidden)).not.toContain("45.12")
  expect([shape(hidden), hidden.metadata.bounds.minlat, write(hidden).includes("45.9")]).toEqual([
    [[[500], [600]]],
    45.5,
    true
  ])
})

it.each([0, 45, -89.9])("hides up to the very edge of the circle, all round, at latitude %d", (lat) => {
  for (const radius of [50, 20_000]) {
    const circle = { lat, lon: 179.9, radius }
    const ring = (distance) =>
      [0, 30, 90, 180, 270].map((bearing) => Geodesy.destination(circle, { bearing, distance }))
    const doc = Gpx.make({ creator: "test", waypoints: [...ring(radius - 0.001), ...ring(radius + 0.001)] })
    expect(Edit.hide(doc, circle).waypoints).toEqual(ring(radius + 0.001))
  }
})

describe("simplify", () => {
  it("keeps a corner only if it is past the tolerance, and a point where the way turns back", () => {
    const bump = docOf([
      [0, 179.99],
      [0.0001, -180],
      [0, -179.99]
    ])
    expect([11, 11.1].map((metres) => Gpx.pointCount(Edit.simplify(bump, metres)))).toEqual([3, 2])
    expect(shape(Edit.simplify(docOf([at(0), at(1), at(5), at(2)]), 1))).toEqual([[[0, 5, 2]]])
  })

  it("leaves no point farther from the line than the tolerance", () => {
    const offsets = fc.array(fc.tuple(fc.integer({ min: -200, max: 200 }), fc.integer({ min: -200, max: 200 })), {
      minLength: 3,
      maxLength: 40
    })
    const within = (list, tolerance) => {
      const doc = docOf(list.map(([lat, lon]) => [70 + lat / 1e5, lon / 1e5]))
      const kept = new Set(Gpx.trackPoints(Edit.simplify(doc, tolerance)))
      const points = [...Gpx.trackPoints(doc)]
      return points.every((point, i) => {
        const [from, to] = [
          points.findLast((it, j) => j <= i && kept.has(it)),
          points.find((it, j) => j >= i && kept.has(it))
        ]
        const turn = ((Geodesy.bearing(from, point) - Geodesy.bearing(from, to)) * Math.PI) / 180
        const distance = Math.max(
          0,
          Math.min(Geodesy.distance(from, to), Geodesy.distance(from, point) * Math.cos(turn))
        )
        return (
          Geodesy.distance(point, Geodesy.destination(from, { bearing: Geodesy.bearing(from, to), distance })) <=
          tolerance + 0.01
        )
      })
    }
    fc.assert(fc.property(offsets, fc.integer({ min: 1, max: 150 }), within), { seed: 9 })
  })
})

it("fills by distance between known values, and smooths", () => {
  const doc = docOf([at(0), at(1, 0, { ele: 0 }), at(2), at(5, 40, { ele: 8 }), at(6)])
  expect(seconds(Edit.fillTimes(doc))).toEqual([undefined, 0, 10, 40, undefined])
  expect(values(Edit.fillElevations(doc), ({ ele }) => ele)).toEqual([undefined, 0, 2, 8, undefined])
  const spiky = docOf([0, 0, 9, undefined, 0, 3].map((ele, i) => at(i, i, { ele })))
  expect(values(Edit.smoothElevation(spiky, { window: 3 }), ({ ele }) => ele)).toEqual([0, 3, 3, undefined, 4, 3])
})

it("sorts waypoints into a track, stably and with no key last", () => {
  const waypoints = [
    at(0),
    at(1, 9, { name: "WP10" }),
    at(2, 5, { name: "WP2" }),
    at(3),
    at(4, 5, { name: "wp3" })
  ].map(Waypoint.unsafeMake)
  const convert = (options) => Edit.waypointsToTrack({ ...docOf([at(9)]), waypoints }, options).right
  expect(shape(convert({ sort: "name" }))).toEqual([[[9]], [[2, 4, 1, 0, 3]]])
  expect(shape(convert({ sort: "time" }))[1]).toEqual([[2, 4, 1, 0, 3]])
  expect([convert({}).waypoints, convert({ preserve: true }).waypoints]).toEqual([[], waypoints])
  expect(Edit.waypointsToTrack(docOf()).left._tag).toBe("MissingElement")
})

it("turns a route into a track and back", () => {
  const [route] = everything().routes
  expect(Edit.trackToRoute(Edit.routeToTrack(route))).toEqual(route)
  expect(Edit.tracksToRoutes(Edit.routesToTracks(everything()))).toMatchObject({
    tracks: [],
    routes: [{ name: "Track" }, route]
  })
})

it("lets one wild elevation spoil only its window", () => {
  const doc = docOf(Array.from({ length: 12 }, (_, i) => at(i, i, { ele: i === 3 ? 1e25 : 500 + i })))
  expect(values(Edit.smoothElevation(doc), ({ ele }) => ele).slice(6)).toEqual([506, 507, 508, 509, 510, 511])
})

it("maps points with their index, and stops at the first failure", () => {
  const result = Edit.tryMapPoints(everything(), (point, index, kind) =>
    index < 3 ? Either.right(point) : Either.left(`${kind} ${index}`)
  )
  expect(result).toEqual(Either.left("TrackPoint 3"))
})

it("keeps within a budget of points, labelled ones first", () => {
  const doc = docOf(
    Array.from({ length: 200 }, (_, i) => ({ ...at(i), lon: Math.sin(i) / 100, ...(i === 50 && { name: "Spring" }) }))
  )
  for (const maxPoints of [3, 4, 57, 199, 200, 500]) {
    const kept = [...Gpx.trackPoints(Edit.simplify(doc, { maxPoints }))]
    expect([kept.length, kept.some(({ name }) => name === "Spring")]).toEqual([Math.min(maxPoints, 200), true])
  }
})

it("cuts stages that add up to the whole, and meet", () => {
  for (const seed of [1, 2, 3, 4]) {
    const doc = trackOf(journey(seed).slice(0, 50), [], journey(seed).slice(60))
    const whole = Stats.ofGpx(doc).distance
    const stages = Edit.splitByDistance(doc, { distance: whole / 7.5, connect: true })
    expect(stages.map((it) => (7.5 * Stats.ofGpx(it).distance) / whole)).toEqual(
      [1, 1, 1, 1, 1, 1, 1, 0.5].map((it) => expect.closeTo(it, 4))
    )
    stages
      .slice(1)
      .forEach((it, i) => expect([...Gpx.trackPoints(it)][0]).toEqual([...Gpx.trackPoints(stages[i])].at(-1)))
  }
})

it("trims all of a way that is too short, and keeps a day in a zone", () => {
  expect(Edit.trim(docOf([at(0), at(1)]), { start: 60, end: 60 }).tracks).toEqual([])
  const timeZone = DateTime.zoneUnsafeMakeNamed("Pacific/Auckland")
  expect(shape(Edit.cropByTime(docOf([at(0, 0), at(1, 3599), at(2, 3600)]), { on: "2021-03-05", timeZone }))).toEqual([
    [[2]]
  ])
})
