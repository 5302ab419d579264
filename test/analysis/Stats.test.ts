import { Effect, Stream } from "effect"
import { Columns, Edit, Parser, Sensors, Stats, Waypoint } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { at, chunked, docOf, read, recording, T0 } from "../support/index.js"

const LEG = 111.13
const of = (...segments) => Stats.ofGpx(docOf(...segments))
const heights = (values) => values.map((ele, i) => at(i, undefined, { ele }))
const every = (seconds, norths) => norths.map((north, i) => at(north, i * seconds))
const dated = (north, time) => at(north, undefined, { time })

it("counts a rise into the distance in 3D across points with no elevation, but not across segments", () => {
  const slope = Math.hypot(2 * LEG, 100)
  expect(of(heights([100, 150, 200])).distance3d).toBeCloseTo(slope, 1)
  expect(of(heights([100, undefined, 200])).distance3d).toBeCloseTo(slope, 1)
  expect(of(heights([undefined, 100, undefined, 200, undefined])).distance3d).toBeCloseTo(slope + 2 * LEG, 1)
  expect(of(heights([100, undefined]), heights([undefined, 200])).distance3d).toBeCloseTo(2 * LEG, 1)
})

describe("climb", () => {
  it.each([
    [[0, 1, 2, 3, 4, 5], 5, 0],
    [[125.3, 128.3, 125.3, 128.3], 0, 0],
    [[0, 10, 8, 20, 0], 20, 20],
    [[2, 0, 10], 10, 0],
    [[500, undefined, 490], 0, 10]
  ])("of %j", (values, elevationGain, elevationLoss) =>
    expect(of(heights(values))).toMatchObject({ elevationGain, elevationLoss })
  )

  it("has a threshold that is an option", () => {
    expect(Stats.ofGpx(docOf(heights([0, 2, 0, 2])), { climbThreshold: 1 }).elevationGain).toBe(4)
  })
})

it("counts nothing but elapsed time across a gap", () => {
  const stats = of(
    [at(0, 0, { ele: 0 }), at(1, 30, { ele: 0 })],
    [at(50, 1000, { ele: 99 }), at(51, 1030, { ele: 99 })]
  )
  expect(stats).toMatchObject({
    elapsedSeconds: 1030,
    movingSeconds: 60,
    stoppedSeconds: 0,
    elevationGain: 0,
    distance: expect.closeTo(2 * LEG, 1)
  })
})

describe("maximum speed, in legs of 111 m each 10 s", () => {
  it.each([
    ["a stray fix", [0, 1, 2, 30, 4, 5, 6], 1],
    ["a stray first fix", [90, 1, 2, 3], 1],
    ["a stray last fix", [0, 1, 2, 90], 1],
    ["a jump", [0, 1, 2, 50, 51, 52], 1],
    ["a sprint of two legs", [0, 1, 2, 5, 8, 9], 3],
    ["a single leg", [0, 2], 2]
  ])("with %s", (_, norths, legs) => expect(of(every(10, norths)).maxSpeed).toBeCloseTo((legs * LEG) / 10, 1))

  it("believes one long leg between stops, but not a long way there and back", () => {
    expect(of(every(100, [0, 0, 10, 10])).maxSpeed).toBeCloseTo(LEG / 10, 1)
    expect(of(every(100, [0, 0, 0, 10, 0, 0, 0])).maxSpeed).toBe(0)
  })
})

describe("times", () => {
  it.each([
    [
      "1970 at the start",
      [dated(0, new Date(0)), dated(0, new Date(1000)), dated(0, new Date(2000)), at(0, 0), at(1, 60)]
    ],
    ["a week number that rolled over", [dated(0, "2001-07-19T10:00:00Z"), at(0, 0), at(1, 60)]],
    ["a time far ahead at the end", [at(0, 0), at(1, 60), dated(1, "2099-01-01T00:00:00Z")]],
    ["one time a day ahead", [at(0, 0), at(0.5, 86_400), at(1, 60)]],
    ["one time an hour back", [at(0, 0), at(0.2, 10), at(0.5, -3600), at(1, 60)]],
    ["repeated times", [at(0, 0), at(0.5, 0), at(1, 60), at(1, 60)]]
  ])("survive %s", (_, points) => expect(of(points)).toMatchObject({ elapsedSeconds: 60, movingSeconds: 60 }))

  it("pass over a segment whose clock was never set, unless it is the only one", () => {
    const unset = [dated(0, new Date(0)), dated(1, new Date(30_000))]
    expect([of(unset).elapsedSeconds, of(unset, every(60, [0, 1])).elapsedSeconds]).toEqual([30, 60])
  })

  it("span an archive of many years", () => {
    expect(of(every(60, [0, 1]), [at(0, 1e8)]).elapsedSeconds).toBe(1e8)
  })

  it("give nothing negative when they run backwards", () => {
    const stats = Stats.ofGpx(Edit.reverse(docOf(every(60, [0, 1, 2]))))
    expect([stats.elapsedSeconds, stats.movingSeconds, stats.maxSpeed]).toEqual([120, undefined, undefined])
  })
})

it.each([
  [[-10, 10], -10, 10],
  [[170, -170, 175], 170, -170],
  [[-5, 90, 179, -100], -5, -100]
])("finds the extent of longitudes %j", (lons, west, east) => {
  expect(of(lons.map((lon) => [0, lon])).extent).toEqual({ west, south: 0, east, north: 0 })
})

it("keeps zeros in the average power, and not in the cadence", () => {
  const points = [0, 200].map((power) => Sensors.set(Waypoint.unsafeMake([0, 0]), { power, cadence: power / 2 }).right)
  expect(of(points)).toMatchObject({ averagePower: 100, maxPower: 200, averageCadence: 100 })
})

it("has only counts for an empty document", () => {
  expect(of()).toStrictEqual({ waypoints: 0, routes: 0, routePoints: 0, tracks: 1, segments: 0, trackPoints: 0 })
})

it("gives the same for a stream, a document, a track and a segment", () => {
  const bytes = recording("activity", 2000)
  const { doc } = read(bytes)
  const streamed = Effect.runSync(Stream.run(Parser.events(chunked(bytes, 5000)), Stats.sink()))
  const [segment] = doc.tracks[0].segments
  expect([Stats.ofGpx(doc), Stats.ofTrack(doc.tracks[0]), Stats.ofSegment(segment)]).toEqual([
    streamed,
    streamed,
    streamed
  ])
  expect(Stats.ofRoute(segment)).toMatchObject({
    routeDistance: streamed.distance,
    elevationGain: streamed.elevationGain
  })
})

it("gives a profile and splits", () => {
  const doc = docOf(
    [at(0, 0, { ele: 0 }), at(10, 100, { ele: 111.13 })],
    [at(50, 900), at(52, undefined), at(54, 1000)]
  )
  const [first, second, third] = Stats.profile(doc)
  expect(first).toMatchObject({ distance: 0, elevation: 0, speed: undefined })
  expect(second).toMatchObject({ speed: expect.closeTo(11.11, 2), grade: expect.closeTo(0.1, 4) })
  expect(third).toMatchObject({ segment: 1, distance: second.distance, speed: undefined })
  expect(Stats.splits(doc).map((it) => [it.distance, it.seconds, it.elevationChange].map(Math.round))).toEqual([
    [1000, 90, 100],
    [556, 110, 11]
  ])
  expect(Stats.splits(doc, { every: "mi" })).toHaveLength(1)
})

it("packs columns, with NaN for what is missing", () => {
  const beating = Sensors.set(Waypoint.unsafeMake(at(0, 1, { ele: 5 })), { heartRate: 99 }).right
  const { ele, segmentOffsets, sensors, time } = Columns.fromGpx(docOf([beating], [], [at(1)]), {
    sensors: ["heartRate"]
  })
  expect([ele, time, sensors.heartRate, segmentOffsets].map((it) => [...it])).toEqual([
    [5, NaN],
    [T0 + 1000, NaN],
    [99, NaN],
    [0, 1, 1, 2]
  ])
  const bytes = recording("plain", 3000)
  const { lat } = Effect.runSync(Stream.run(Parser.events(chunked(bytes)), Columns.sink()))
  expect([lat.buffer.byteLength, lat[2999]]).toEqual([3000 * 8, read(bytes).doc.tracks[0].segments[0].points[2999].lat])
})

it("leaves stops out of the average speed", () => {
  expect(of([at(0, 0), at(1, 60), at(1, 660), at(2, 720)])).toMatchObject({
    movingSeconds: 120,
    stoppedSeconds: 600,
    averageSpeed: expect.closeTo(LEG / 60, 2)
  })
})
