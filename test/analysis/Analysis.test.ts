import { DateTime, Effect, Option, Schema, Stream } from "effect"
import { Analysis, Columns, Edit, GpxEvent, Locate, Sensors, Stats } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { failure, T0 } from "../support/index.js"
import { atSpeeds, fix, journey, times, trackOf } from "../support/recordings.js"

const steps = Analysis.make(() => {
  const all = []
  return { add: (step) => all.push(step), result: () => all }
})
const legsOf = (...segments) => Analysis.run(trackOf(...segments), steps).flatMap(({ leg }) => leg ?? [])
const streamed = (events, analysis, options?) => Stream.run(events, Analysis.sink(analysis, options))
const reading = (point, readings) => Sensors.set(point, readings).right
const later = (point, seconds) => ({ ...point, time: DateTime.add(point.time, { seconds }) })
const close = (...numbers) => numbers.map((it) => expect.closeTo(it, 2))

describe("a leg", () => {
  it("shares the time between true fixes by length", () => {
    const repeated = [fix(0, 0, 0), fix(1, 0, 0), fix(4, 0, 1), fix(8, 0, 2)]
    const untimed = [fix(0, 0, 0), fix(10, 0), fix(40, 0, 20), fix(50, 0)]
    expect(legsOf(repeated).map((it) => it.seconds)).toEqual(close(0.25, 0.75, 1))
    expect(legsOf(untimed).map((it) => it.seconds)).toEqual([...close(5, 15), undefined])
  })

  it.each([
    ["falls behind", [...times(9, 0), 110]],
    ["leaps ahead and waits", [110, ...times(9, 0)]]
  ])("has the true speed where a fix %s", (_, odd) => {
    const legs = legsOf(atSpeeds([...times(50, 11), ...odd, ...times(50, 11)], 3))
    expect(legs.filter((it) => it.distance > 0).map((it) => it.distance / it.seconds)).toEqual(close(...times(101, 11)))
    expect(legs.every((it) => it.isMoving && !it.isPause)).toBe(true)
  })

  it("is a pause, a jump or neither", () => {
    const run = atSpeeds(times(200, 3))
    const verdict = (change) => legsOf(run.map((it, i) => (i > 100 ? change(it) : it)))[100]
    expect([(it) => it, (it) => later(it, 600), (it) => ({ ...it, lat: it.lat + 0.01 })].map(verdict)).toMatchObject([
      { isMoving: true, isPause: false, isJump: false },
      { isMoving: false, isPause: true, isJump: false, seconds: 601 },
      { isPause: false, isJump: true }
    ])
  })

  it("has no time among very many points that have none", () => {
    const line = (count) => times(count + 2, 0).map((_, i) => fix(i, 0, i === 0 || i > count ? i : undefined))
    expect([50_000, 50_001].map((it) => Stats.ofGpx(trackOf(line(it))).movingSeconds)).toEqual([50_001, undefined])
  })
})

it("believes in charts and places what the figures believe", () => {
  const points = atSpeeds(times(60, 5), 1, (i) => (i === 30 ? 9999 : 500 + (i % 2 ? 1 : -1))).map((it, i) =>
    reading(i === 40 ? later(it, 9999) : it, { power: i === 20 ? 65_535 : 200 })
  )
  const doc = trackOf(points)
  const { ele, sensors, time } = Columns.profile(doc, { sensors: ["power"] })
  expect([sensors.power[20], ele[30], time[40], ele[15]]).toEqual([NaN, NaN, NaN, expect.closeTo(500, 0)])
  const placeAt = (i) => Option.getOrThrow(Locate.atDistance(doc, Stats.profile(doc)[i].distance)).point
  expect([placeAt(30).ele, placeAt(40).time, placeAt(41).time.epochMillis]).toEqual([undefined, undefined, T0 + 41_000])
})

it("gives a split the mean of the whole, and weighs both ends of a leg", () => {
  const doc = trackOf(atSpeeds([3, 3], 10).map((it, i) => reading(it, { heartRate: [100, 100, 180][i] })))
  expect([Stats.ofGpx(doc), Stats.splits(doc)[0]].map((it) => it.averageHeartRate)).toEqual([120, 120])
})

it("counts no power through a pause", () => {
  const ride = atSpeeds(times(100, 5)).map((it, i) =>
    reading(i > 50 ? later(it, 600) : it, { power: i === 51 ? 900 : 200 })
  )
  expect(Stats.bestPower(trackOf(ride), [60])[0].power).toBeCloseTo((50 * 200) / 60)
  expect(Stats.ofGpx(trackOf(ride)).averagePower).toBeCloseTo(200 + 350 / 99)
})

it("keeps the top speed through a bend, and lets no leap beat it", () => {
  const circle = times(40, 0).map((_, i) => fix(60 * Math.sin(i), 60 * Math.cos(i), 6 * i))
  expect(Stats.ofGpx(trackOf([...circle, later(circle.at(-1), 20)])).maxSpeed).toBeCloseTo(20 * Math.sin(0.5), 1)
  const leap = trackOf(atSpeeds([...times(200, 3), 25, ...times(200, 3)]))
  expect(Stats.bestTimes(leap, [30])[0].seconds).toBeGreaterThan(30 / 3.4)
})

it("takes no spike in a device's speeds for the top speed", () => {
  const measured = atSpeeds(times(400, 5)).map((it, i) => ({ ...it, speed: i === 50 ? 40 : 5 }))
  expect(Stats.ofGpx(trackOf(measured)).maxSpeed).toBeCloseTo(5, 1)
})

describe("running", () => {
  const route = { name: "Plan", points: journey(1) }
  const zeros = atSpeeds(times(30, 0)).map((it) => ({ ...it, lat: 0, lon: 0 }))
  const report = Analysis.all([
    Analysis.summary,
    Analysis.profile,
    Analysis.columns(),
    Analysis.laps,
    Analysis.recorded
  ])

  it.each([
    ["tracks beside a route", { ...trackOf(journey(2), [], journey(3)), routes: [route] }, 2],
    ["routes beside an empty track", { ...trackOf([]), routes: [route, route] }, 1],
    ["a workout indoors", { ...trackOf(zeros), routes: [route] }, 0],
    ["a ride that starts with no fix", trackOf(zeros, journey(2)), 1]
  ])("gives the same for a stream of %s", (_, doc, lastSegment) => {
    expect(Effect.runSync(streamed(GpxEvent.fromGpx(doc), report))).toEqual(Analysis.run(doc, report))
    expect(Effect.runSync(streamed(GpxEvent.fromGpx(doc), steps)).at(-1).segment).toBe(lastSegment)
  })

  it("shares thresholds, maps results, pipes, and starts afresh each time", () => {
    const moving = steps.pipe(Analysis.map((all) => all.filter(({ leg }) => leg?.isMoving).length))
    const run = Analysis.run(Analysis.all({ moving, stats: Analysis.summary }), { movingThreshold: 4 })
    const way = { points: atSpeeds([...times(60, 3), ...times(60, 9)]) }
    expect([run(way), run(way)]).toMatchObject(times(2, { moving: 60, stats: { movingSeconds: 60 } }))
  })

  it.each([
    ["movingThreshold", Analysis.summary, { movingThreshold: -1 }],
    ["every", Analysis.splits({ every: "furlong" })],
    ["distance", Analysis.bestTimes([0])],
    ["1000000 splits", Analysis.splits({ every: 1 })],
    ["Analysis", {}]
  ])("fails for a bad %s", (word, analysis, options) => {
    const doc = trackOf([fix(0, 0), fix(2e6, 0)])
    expect(failure(streamed(GpxEvent.fromGpx(doc), analysis, options))).toMatchObject({
      _tag: "InvalidValue",
      message: expect.stringContaining(word)
    })
    expect(() => Analysis.run(doc, analysis, options)).toThrow(word)
  })

  it("fails for a time that went through JSON", () => {
    const events = Stream.make({ _tag: "TrackPoint", point: { lat: 1, lon: 2, time: "2024-06-01" } })
    expect(failure(streamed(events, Analysis.summary))._tag).toBe("InvalidValue")
  })
})

it("has results that their schemas send as JSON", () => {
  const ride = trackOf(atSpeeds(times(900, 5), 1, (i) => 100 + i / 3).map((it) => reading(it, { power: 200 })))
  const lists = [
    [Stats.Split, [...Stats.splits(ride), ...Stats.splits(Edit.stripTimes(ride))]],
    [Stats.Climb, Stats.climbs(ride)],
    [Stats.BestTime, Stats.bestTimes(ride)],
    [Stats.BestPower, Stats.bestPower(ride)]
  ]
  for (const [item, list] of lists) {
    const json = Schema.parseJson(Schema.NonEmptyArray(item))
    expect(Schema.decodeSync(json)(Schema.encodeSync(json)(list))).toEqual(list)
  }
})

it("leaves coasting out of the cadence, and placeholders out of every reading", () => {
  const withReadings = (readings) => trackOf(atSpeeds(times(4, 5)).map((it, i) => Sensors.set(it, readings(i)).right))
  expect(Stats.ofGpx(withReadings((i) => ({ cadence: i % 2 ? 0 : 90 }))).averageCadence).toBe(90)
  const unplugged = withReadings((i) => (i === 2 ? { heartRate: 255, power: 65_535 } : { heartRate: 120, power: 200 }))
  expect(Stats.ofGpx(unplugged)).toMatchObject({ maxHeartRate: 120, maxPower: 200 })
})
