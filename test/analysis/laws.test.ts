// Laws that need no expected values, over generated journeys with noise, strays and false clocks.
import { DateTime } from "effect"
import { Analysis, Edit, Gpx, Locate, Sensors, Stats, Validation } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { T0 } from "../support/index.js"
import { randomFor } from "../support/mutate.js"
import { atSpeeds, fix, journey, STRAYS, times, trackOf } from "../support/recordings.js"

const SEEDS = Array.from({ length: Number(process.env.JOURNEYS ?? 20) }, (_, seed) => seed)
const of = (...segments) => Stats.ofGpx(trackOf(...segments))
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0)
const timed = (points, secondsOf) =>
  points.map((it, i) => ({ ...it, time: DateTime.unsafeMake(T0 + 1000 * secondsOf(i)) }))
const later = (point, seconds) => ({ ...point, time: DateTime.add(point.time, { seconds }) })

const CLOCKS = {
  "one time for all": (points) => timed(points, () => 0),
  "a millisecond a point": (points) => timed(points, (i) => i / 1000)
}

const FAULTS = {
  nothing: (points) => points,
  ...STRAYS,
  ...CLOCKS,
  "a clock that is set back": (points) => points.map((it, i) => (i < 40 ? it : later(it, -7200))),
  "placeholders for a while": (points) => points.map((it, i) => (i < 30 ? { ...it, ele: -9999 } : it))
}

const near = (got, wanted, share, margin) => Math.abs(got - wanted) <= share * wanted + margin

const total = (valueOf) =>
  Analysis.make(() => {
    let sum = 0
    return { add: ({ leg }) => (sum += (leg && valueOf(leg)) || 0), result: () => sum }
  })

const LEG_TOTALS = Analysis.all({
  distance: total((leg) => leg.distance),
  elevationGain: total((leg) => leg.gain),
  elevationLoss: total((leg) => leg.loss),
  movingSeconds: total((leg) => leg.isMoving && leg.seconds),
  stoppedSeconds: total((leg) => !leg.isMoving && leg.seconds),
  movingDistance: total((leg) => leg.isMoving && !leg.isJump && leg.distance)
})

const LAWS = {
  "the legs add up to the summary": (doc, stats) =>
    Object.entries(Analysis.run(doc, LEG_TOTALS)).every(([key, sum]) => near(sum, stats[key] ?? 0, 0, 0.01)),
  "the splits add up to the summary": (doc, stats) => {
    const splits = Stats.splits(doc, { every: 333 })
    return ["distance", "elevationGain", "elevationLoss", "movingSeconds"].every((key) =>
      near(sum(splits.map((it) => it[key] ?? 0)), stats[key] ?? 0, 0, 0.01)
    )
  },
  "one split has the means of the whole": (doc, { averageHeartRate }) =>
    near(Stats.splits(doc, { every: 1e9 })[0].averageHeartRate, averageHeartRate, 0, 1e-6),
  "no best time is faster than the top speed": (doc, { maxSpeed }) =>
    Stats.bestTimes(doc, [10, 400, 1000]).every((it) => it.distance / it.seconds <= maxSpeed + 1e-6),
  "new times leave the climb": (doc, { elevationGain }) => {
    const clean = Edit.dropStrays(doc)
    return [Edit.stripTimes(clean), Edit.setTimes(clean, { start: "2024-06-01", speed: 5 })].every(
      (it) => Stats.ofGpx(it).elevationGain === elevationGain
    )
  },
  "the way back is as long, and descends what was climbed": (doc, { distance, elevationGain }) => {
    const back = Stats.ofGpx(Edit.reverse(doc))
    return near(back.distance, distance, 0, 0.01) && near(back.elevationLoss, elevationGain, 0.1, 10)
  },
  "the climb is at least the rise": (doc, { elevationGain, maxElevation }) =>
    elevationGain >= 0.85 * (maxElevation - Stats.profile(doc).find((it) => it.elevation !== undefined).elevation) - 15,
  "3D adds no more than the climb and the descent": (_, it) =>
    it.distance3d <= 1.01 * it.distance + it.elevationGain + it.elevationLoss + 10,
  "a grade is that of the ground": (doc) => Stats.profile(doc).every(({ grade = 0 }) => Math.abs(grade) < 0.25),
  "dropping strays changes no distance, and leaves none": (doc, { distance }) => {
    const clean = Stats.ofGpx(Edit.dropStrays(doc))
    return clean.distance === distance && (clean.strayPoints ?? clean.strayElevations) === undefined
  },
  "a trim is exact": (doc, { distance }) =>
    near(
      Stats.ofGpx(Edit.trim(doc, { start: 0.21 * distance, end: 0.33 * distance })).distance,
      0.46 * distance,
      0,
      0.1
    ),
  "stages add up": (doc, { distance }) => {
    const stages = Edit.splitByDistance(doc, { distance: distance / 7.5, connect: true })
    return near(sum(stages.map((it) => Stats.ofGpx(it).distance)), distance, 0, 0.1)
  }
}

it.each(Object.entries(FAULTS))("the laws hold with %s", (_, spoil) => {
  const broken = SEEDS.flatMap((seed) => {
    const doc = trackOf(spoil(journey(seed).map((it, i) => Sensors.set(it, { heartRate: 90 + ((7 * i) % 80) }).right)))
    const stats = Stats.ofGpx(doc)
    return Object.entries(LAWS).flatMap(([law, holds]) => (holds(doc, stats) ? [] : `seed ${seed}: ${law}`))
  })
  expect(broken).toEqual([])
})

describe.each(Object.entries(CLOCKS))("%s", (_, stamp) => {
  it("judges no position and gives no speed", () => {
    for (const seed of SEEDS) {
      const points = stamp(journey(seed))
      const { averageSpeed, distance, maxSpeed, strayPoints } = of(points)
      expect([distance, strayPoints, averageSpeed, maxSpeed], `seed ${seed}`).toEqual([
        of(journey(seed)).distance,
        ...times(3, undefined)
      ])
    }
  })

  it("is no clock to trim, split, fill or locate by", () => {
    const doc = trackOf(stamp(atSpeeds(times(60, 100))).map((it, i) => (i === 9 ? fix(900, 0) : it)))
    expect([Edit.trimTime(doc, { start: 0.01 }), Edit.fillTimes(doc), ...Edit.splitByGap(doc, 0)]).toEqual(
      times(3, doc)
    )
    expect([Locate.atTime(doc, new Date(T0))._tag, Stats.splits(doc)[0].seconds]).toEqual(["None", undefined])
  })
})

it("takes turns that no vehicle could make for the clicks of a planner", () => {
  const below = randomFor(7)
  let [north, east] = [0, 0]
  const drawn = times(80, 0).map((_, i) => fix((north += below(400) - 200), (east += below(300)), 2 * i))
  expect([of(drawn).strayPoints, of(drawn).maxSpeed]).toEqual([undefined, undefined])
})

describe("wild fixes", () => {
  const walk = atSpeeds(times(400, 1.4))
  const moved = (point, east) => ({ ...point, lon: point.lon + east / 76_056 })

  it.each([
    ["40 in a row that agree", (it, i) => (i >= 100 && i < 140 ? moved(it, 5000) : it), 40],
    ["90 in a row, all over", (it, i) => (i >= 100 && i < 190 ? moved(it, (-1) ** i * (3000 + 71 * i)) : it), 90],
    ["every fourth", (it, i) => (i % 4 === 2 ? moved(it, 900 + i) : it), 100],
    ["one with a wild time", (it, i) => (i === 200 ? later(moved(it, 9000), 86_400) : it), 1],
    ["one just after a gap", (it, i) => (i < 200 ? it : later(i === 200 ? moved(it, 3000) : it, 3600)), 1]
  ])("are passed over: %s", (_, spoil, strayPoints) =>
    expect(of(walk.map(spoil))).toMatchObject({ strayPoints, distance: expect.closeTo(560, 0) })
  )

  it("are found alike wherever they fall in a long line", () => {
    const long = atSpeeds(times(13_000, 1.4), 1, (i) => (i > 4000 && i < 9000 ? 0 : 800))
    const spoilt = long.map((it, i) => (i % 1024 >= 1022 || (i > 9 && i % 1024 < 2) ? moved(it, 4000) : it))
    expect(of(spoilt)).toMatchObject({ strayPoints: 48, minElevation: 800, distance: expect.closeTo(18_200, 0) })
  })

  it.each([
    ["a stray", walk.with(200, moved(walk[200], 900))],
    ["a catch-up", atSpeeds([...times(200, 1.4), 120, ...times(200, 1.4)])],
    ["a long gap", [...walk.slice(0, 200), ...walk.slice(200).map((it) => later(moved(it, 9000), 600))]]
  ])("leave a cut beside %s exact", (_, points) => {
    const { distance } = of(points)
    for (const start of [276, 278, 279.3, 280, 281, 283, 340, 399, 401, 402, 403]) {
      const parts = [{ start }, { end: distance - start }].map(
        (it) => Stats.ofGpx(Edit.trim(trackOf(points), it)).distance
      )
      expect(parts, `at ${start} m`).toEqual([expect.closeTo(distance - start, 1), expect.closeTo(start, 1)])
    }
  })

  it("give nothing to smoothing and filling", () => {
    const level = walk.map((it, i) => ({ ...it, ele: i < 60 ? 0 : i > 100 && i < 105 ? undefined : 1500 }))
    const doc = trackOf(level.with(100, { ...moved(level[100], 5000), ele: 1520 }))
    for (const edit of [Edit.smoothElevation(), Edit.fillElevations]) {
      const others = Array.from(Gpx.points(edit(doc)), ({ ele = 1500 }) => ele).filter((ele) => ele !== 1500)
      expect(others).toEqual([...times(60, 0), 1520])
    }
  })
})

it("counts a receiver that repeats its position and then catches up as moving", () => {
  const doc = trackOf(atSpeeds(times(80, 0).map((_, i) => (i % 8 === 7 ? 11.2 : 0))))
  const speed = expect.closeTo(1.4, 2)
  expect(Stats.ofGpx(doc)).toMatchObject({ movingSeconds: 80, maxSpeed: speed })
  expect(Stats.profile(doc).map((it) => it.speed)).toEqual([undefined, ...times(80, speed)])
})

it("keeps the times, heights and sensors of a file that is all at 0,0, however long", () => {
  const indoors = atSpeeds(times(9000, 0), 1, (i) => 100 + i / 10).map(
    (it) => Sensors.set({ ...it, lat: 0, lon: 0 }, { heartRate: 120 }).right
  )
  expect(of(indoors)).toMatchObject({ elapsedSeconds: 9000, elevationGain: expect.closeTo(900), averageHeartRate: 120 })
  expect(Gpx.pointCount(Edit.trimTime(Edit.dropStrays(trackOf(indoors)), { start: 1000 }))).toBe(8001)
  expect(of([...indoors, fix(0, 0, 9001), fix(1, 0, 9002)])).toMatchObject({ strayPoints: 9001, elapsedSeconds: 1 })
})

it("points out lines that overlap in time, and not those that meet", () => {
  const [first, second] = [0, 100].map((seconds) => atSpeeds(times(100, 3)).map((it) => later(it, seconds)))
  const codes = (...segments) => Validation.warnings(trackOf(...segments)).map(({ code }) => code)
  expect([of(first, second).overlapSeconds, of(first, second, first.slice(40)).overlapSeconds]).toEqual([undefined, 60])
  expect([codes(first, second), codes(first, second, first)]).toEqual([[], ["time-order", "time-overlap"]])
})

it("takes the top speed that the device measured, if the positions bear it out", () => {
  const measured = (unit) => atSpeeds(times(100, 5)).map((it, i) => ({ ...it, speed: unit * (i === 50 ? 7 : 5) }))
  expect([of(measured(1)).maxSpeed, of(measured(3.6)).maxSpeed]).toEqual([7, expect.closeTo(5, 2)])
})

describe("heights", () => {
  const below = randomFor(3)
  const noisy = (heightOf) => atSpeeds(times(1200, 3), 1, (i) => heightOf(i) + (below(601) + below(601) - 600) / 100)

  it("keep hill repeats in the noise", () => {
    const { elevationGain } = of(noisy((i) => 500 + 0.4 * Math.abs((i % 200) - 100)))
    expect(Math.abs(elevationGain / 240 - 1)).toBeLessThan(0.15)
  })

  it("use a threshold that is given as it is", () => {
    const doc = trackOf(noisy((i) => (i < 600 ? 500 : 520)))
    expect([19, 26].map((climbThreshold) => Stats.ofGpx(doc, { climbThreshold }).elevationGain > 0)).toEqual([
      true,
      false
    ])
  })

  it("give the grade over 100 m, and with raw that of each leg", () => {
    const doc = trackOf(atSpeeds(times(300, 1), 1, (i) => (i <= 150 ? 500 : 502)))
    const steepest = (options) => Math.max(...Stats.profile(doc, options).map(({ grade = 0 }) => grade))
    expect([steepest(), steepest({ raw: true })]).toEqual([expect.closeTo(0.02, 3), expect.closeTo(2, 2)])
  })
})

it("measures a bare route as a route", () => {
  const route = { name: "Spur", points: atSpeeds(times(20, 1.4)).with(9, fix(12, 5000, 9)) }
  const { routeDistance } = Stats.ofRoute(route)
  expect([Stats.profile(route).at(-1).distance, Stats.splits(route).length]).toEqual([routeDistance, 11])
})

it("keeps short hills in a noisy log that has a point only every 40 m", () => {
  const hills = times(400, 0).map((_, i) =>
    fix(40 * i, 0, 30 * i, 500 + 4 * Math.abs((i % 20) - 10) + (i % 2 ? 2 : -2))
  )
  expect(of(hills).elevationGain / (20 * 40)).toBeGreaterThan(0.85)
})
