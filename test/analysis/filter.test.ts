import { DateTime } from "effect"
import { Gpx, Plot, Sensors, Stats, Validation } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { atSpeeds, fix, journey, STRAYS, times, trackOf } from "../support/recordings.js"

const of = (...segments) => Stats.ofGpx(trackOf(...segments))
const SEEDS = Array.from({ length: Number(process.env.JOURNEYS ?? 40) }, (_, seed) => seed)
const sum = (splits, key) => splits.reduce((total, it) => total + (it[key] ?? 0), 0)

const expectLaws = (points) => {
  const [stats, splits] = [of(points), Stats.splits(trackOf(points), { every: 500 })]
  expect(stats.averageSpeed).toBeLessThanOrEqual(stats.maxSpeed)
  expect(stats.movingSeconds + stats.stoppedSeconds).toBeLessThanOrEqual(stats.elapsedSeconds + 1e-6)
  expect(["distance", "seconds", "elevationGain", "elevationLoss"].map((key) => sum(splits, key))).toEqual(
    [stats.distance, stats.movingSeconds + stats.stoppedSeconds, stats.elevationGain, stats.elevationLoss].map((it) =>
      expect.closeTo(it, 4)
    )
  )
  expect(Stats.profile(trackOf(points)).at(-1).distance).toBe(stats.distance)
}

describe("generated journeys", () => {
  it("have no strays, and keep the laws", () => {
    for (const seed of SEEDS) {
      const { distance, strayElevations, strayPoints } = of(journey(seed))
      const raw = Stats.ofGpx(trackOf(journey(seed)), { raw: true })
      expect([strayPoints, strayElevations, distance], `seed ${seed}`).toEqual([undefined, undefined, raw.distance])
      expectLaws(journey(seed))
    }
  })

  it.each(Object.entries(STRAYS))("give the same figures with %s", (_, spoil) => {
    for (const seed of SEEDS) {
      const [clean, spoilt] = [journey(seed), spoil(journey(seed))]
      expect(of(spoilt), `seed ${seed}`).toEqual({
        ...of(clean),
        trackPoints: spoilt.length,
        strayPoints: spoilt.length - clean.length
      })
      expectLaws(spoilt)
    }
  })

  it.each([0, -1, 9999, 65_535, 1e25, 7000])("give the same figures with an elevation of %d as with none", (value) => {
    const isHit = (i, length) => i === 0 || (i >= 30 && i < 33) || i === 50 || i === length - 1
    for (const seed of SEEDS) {
      const withElevation = (ele) => journey(seed).map((it, i, all) => (isHit(i, all.length) ? { ...it, ele } : it))
      // Where legs are kilometres long, the ground could really go down to the sea and up again.
      if (
        Math.max(
          ...Stats.profile(trackOf(journey(seed))).map((it, i, all) => it.distance - (all[i - 1]?.distance ?? 0))
        ) > 1000
      )
        continue
      expect(of(withElevation(value)), `seed ${seed}`).toEqual({ ...of(withElevation(undefined)), strayElevations: 6 })
    }
  })

  it("keep the laws whatever their clocks do", () => {
    for (const seed of SEEDS) {
      for (const [i, seconds] of [-3600, -20, 86_400, 1e9, -1.6e9].entries()) {
        const count = [1, 2, 3, 30, 1000][(seed + i) % 5]
        const moved = (it) => ({ ...it, time: DateTime.add(it.time, { seconds }) })
        const points = journey(seed).map((it, i) => (i >= 40 && i < 40 + count ? moved(it) : it))
        expectLaws(points)
        if (count <= 3) expect(of(points).elapsedSeconds, `seed ${seed}`).toBe(of(journey(seed)).elapsedSeconds)
      }
    }
  })
})

describe("positions", () => {
  const walk = atSpeeds(times(300, 1.4))

  it.each([1, 2, 3, 10])("a frozen fix that is replayed at every %d live ones is passed over", (every) => {
    const replayed = walk.flatMap((it, i) =>
      i > 50 && i < 250 && i % every === 0 ? [it, { ...walk[50], time: DateTime.add(it.time, { millis: 500 }) }] : [it]
    )
    const stats = of(replayed)
    expect([stats.distance / 420, stats.maxSpeed / 1.4]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 1)])
  })

  it.each([
    ["cached yesterday", [fix(-8000, 0, -50_000), ...walk]],
    ["added back at home", [...walk, fix(9000, 0, 1200)]]
  ])("a fix that was %s is passed over", (_, points) => {
    expect(of(points)).toMatchObject({ strayPoints: 1, elapsedSeconds: 300, distance: expect.closeTo(420, 0) })
  })

  it("points with no fix in a segment of their own are passed over", () => {
    expect(of([{ lat: 0, lon: 0 }], walk)).toMatchObject({ strayPoints: 1, extent: { south: 47 } })
  })

  it("a jump that stays keeps its distance, and counts for no speed", () => {
    const doc = trackOf(atSpeeds([...times(40, 1.4), 3000, ...times(40, 1.4)]))
    const close = (value) => expect.closeTo(value, 1)
    expect(Stats.ofGpx(doc)).toMatchObject({
      distance: expect.closeTo(3112, -1),
      averageSpeed: close(1.4),
      maxSpeed: close(1.4)
    })
    expect(Math.max(...[...Stats.profile(doc), ...Stats.splits(doc)].map((it) => it.speed ?? 0))).toEqual(close(1.4))
  })

  it.each([
    ["a short drive between two walks", atSpeeds([...times(9, 1.4), 25, 25, ...times(9, 1.4)], 60), 25],
    ["a drive that ends as the log starts", atSpeeds([25, 25, ...times(12, 1.4)], 60), 25],
    ["a drive that starts as the log ends", atSpeeds([...times(12, 1.4), 25, 25], 60), 25],
    ["an hourly tracker's trip there and back", atSpeeds([0, 0, 0, 14, -14, 0, 0], 3600), 14],
    ["an underground train", [...walk, ...walk.map((_, i) => fix(4020 + 1.4 * i, 0, 540 + i))], 15],
    ["a way there and back on the very same points", atSpeeds([...times(20, 4), ...times(20, -4)], 10), 4]
  ])("%s is real", (_, points, maxSpeed) => {
    expect([of(points).strayPoints, of(points).maxSpeed]).toEqual([undefined, expect.closeTo(maxSpeed, 1)])
  })

  it("a plan with a long spur is real", () => {
    expect(of([0, 5, 10, 90_000, 15, 20].map((north) => fix(north, 0))).strayPoints).toBeUndefined()
  })
})

describe("elevations", () => {
  it("a skydive is real", () => {
    const stats = of(atSpeeds(times(160, 8), 1, (i) => 4000 - 55 * Math.min(60, Math.max(0, i - 50))))
    expect([stats.strayElevations, stats.elevationLoss]).toEqual([undefined, 3300])
  })

  it.each([0, 9999])("%d for many minutes, at the start and on the way, is passed over", (value) => {
    const stats = of(atSpeeds(times(3000, 1.4), 1, (i) => (i < 900 || (i >= 1500 && i < 2500) ? value : 40)))
    expect(stats).toMatchObject({ strayElevations: 1900, minElevation: 40, maxElevation: 40, elevationGain: 0 })
  })

  it("a clean profile keeps its exact climb, however close its points are", () => {
    const hills = atSpeeds(times(800, 3), 1, (i) => 500 + Math.abs((i % 200) - 100) / 2)
    expect(of(hills)).toMatchObject({ elevationGain: 200, elevationLoss: 200 })
  })
})

describe("moving", () => {
  it("is exact where a clean recording stops and goes", () => {
    expect(of(atSpeeds([...times(100, 1.4), ...times(20, 0), ...times(50, -1.4), ...times(200, 0)]))).toMatchObject({
      movingSeconds: 150,
      stoppedSeconds: 220
    })
  })

  it.each([1, 10, 60])("includes a slow climb, logged every %d s", (seconds) => {
    const { movingSeconds } = of(atSpeeds(times(1200 / seconds, 0.15), seconds, (i) => 2000 + 0.1 * i * seconds))
    expect(movingSeconds).toBe(1200)
  })
})

it("weighs sensors by time, and a pause by nothing", () => {
  const beat = (point, heartRate) => Sensors.set(point, { heartRate }).right
  const points = [
    ...times(61, 0).map((_, i) => beat(fix(i, 0, i), 100)),
    ...times(4, 0).map((_, i) => beat(fix(60 + 9 * i, 0, 3600 + 10 * i), 160))
  ]
  expect(of(points).averageHeartRate).toBe(120)
})

describe("a route", () => {
  const route = (seconds) => ({ points: seconds.map((it, i) => fix(1000 * i, 0, it)) })

  it.each([
    [[0, 200, 400], 400],
    [[0, 400, 200], undefined],
    [[0, 1, 2], undefined],
    [[0, 86_400, 200_000], undefined]
  ])("with the times %j takes %j s", (seconds, elapsed) => {
    const doc = Gpx.make({ creator: "t", routes: [route(seconds)] })
    const isTimed = (list) => list.some((it) => it.seconds !== undefined)
    expect([Stats.ofGpx(doc).elapsedSeconds, isTimed(Stats.splits(doc)), isTimed(Stats.profile(doc))]).toEqual([
      elapsed,
      !!elapsed,
      !!elapsed
    ])
  })
})

it("is what validation, the profile and plots believe", () => {
  const clean = atSpeeds(times(30, 1.4), 10, (i) => 500 + i)
  const spoilt = trackOf(clean.toSpliced(9, 0, fix(0, 9000, 85, 500)).toSpliced(20, 0, fix(259, 0, 185, 900)))
  expect(Validation.warnings(spoilt).map(({ code, location }) => `${code} ${location}`)).toEqual([
    "stray-position track 1, segment 1, point 10",
    "stray-elevation track 1, segment 1, point 21"
  ])
  expect(Validation.warnings(spoilt, { raw: true }).map(({ code }) => code)).toEqual(times(2, "implausible-speed"))
  expect([Stats.profile(spoilt)[9].isStray, Stats.profile(spoilt)[20].elevation]).toEqual([true, undefined])
  expect(Plot.svg(spoilt)).toBe(Plot.svg(trackOf(clean.toSpliced(19, 0, fix(259, 0, 185)))))
})
