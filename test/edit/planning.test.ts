import { Edit, Bounds, Geodesy, Gpx, Locate, Sensors, Stats } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { gpx, read, T0 } from "../support/index.js"
import { atSpeeds, fix, journey, STRAYS, times, trackOf } from "../support/recordings.js"

const pointsOf = (doc) => [...Gpx.points(doc)]
const metresOf = (doc) => pointsOf(doc).map((it) => Math.round(Geodesy.distance(fix(0, 0), it)))
const secondsOf = (doc) => pointsOf(doc).map(({ time }) => Math.round((time.epochMillis - T0) / 1000))
const withReadings = (point, readings) => Sensors.set(point, readings).right

describe("resampling", () => {
  const leg = trackOf([
    withReadings(fix(0, 0, 0, 100), { heartRate: 100, course: 350 }),
    withReadings(fix(1000, 0, 100, 200), { heartRate: 150, course: 30, power: 9 })
  ])

  it("interpolates everything, and keeps the ends", () => {
    const even = Edit.resample(leg, 400)
    expect([metresOf(even), secondsOf(even), pointsOf(even).map(({ ele }) => Math.round(ele))]).toEqual([
      [0, 400, 800, 1000],
      [0, 40, 80, 100],
      [100, 140, 180, 200]
    ])
    expect(Sensors.read(pointsOf(even)[1])).toEqual({ heartRate: 120, course: expect.closeTo(6) })
    expect(metresOf(Edit.resampleTime(leg, "30 seconds"))).toEqual([0, 300, 600, 900, 1000])
  })

  it("keeps the points that have a turn or a name", () => {
    const points = atSpeeds(times(10, 100)).map((it, i) => ({
      ...it,
      ...{ 3: { type: "Left" }, 7: { name: "Well" } }[i]
    }))
    expect(metresOf(Edit.resample(trackOf(points), 500))).toEqual([0, 300, 500, 700, 1000])
  })

  it("makes no points in a break", () => {
    const paused = trackOf([fix(0, 0, 0), fix(10, 0, 2), fix(20, 0, 4), fix(21, 0, 1000), fix(31, 0, 1002)])
    expect(secondsOf(Edit.resampleTime(paused, 1))).toEqual([0, 1, 2, 3, 4, 1000, 1001, 1002])
  })

  it.each(Object.entries(STRAYS))("takes nothing from %s", (_, addStrays) => {
    const points = atSpeeds(times(300, 5))
    expect(metresOf(Edit.resample(trackOf(addStrays(points)), 400))).toEqual([0, 400, 800, 1200, 1500])
  })

  it("refuses an absurd step", () => {
    expect(() => Edit.resample(leg, 1e-4)).toThrow("at most 1000000 points")
    expect(() => Edit.resampleTime(leg, 1e-5)).toThrow("at most 1000000 points")
  })
})

it("slices out the distance that it is asked for", () => {
  for (let seed = 0; seed < 10; seed++) {
    const doc = trackOf(journey(seed))
    const { distance } = Stats.ofGpx(doc)
    const part = Edit.slice(doc, { from: distance / 4, to: distance / 2 })
    expect(Stats.ofGpx(part).distance / distance, `seed ${seed}`).toBeCloseTo(0.25, 5)
    expect(Geodesy.distance(pointsOf(part)[0], Locate.atDistance(doc, distance / 4).value.point)).toBeLessThan(0.01)
  }
  expect(() => Edit.slice(trackOf(journey(0)), { from: 5, to: 4 })).toThrow("no less than from")
})

it("gives each leg the speed for its grade", () => {
  const hill = trackOf([fix(0, 0, undefined, 0), fix(1000, 0, undefined, 100), fix(2000, 0, undefined, 0)])
  const timed = Edit.setTimes(hill, { start: new Date(T0), speed: ({ grade }) => (grade > 0.05 ? 1 : 2) })
  expect(secondsOf(timed)).toEqual([0, 1000, 1500])
  expect(() => Edit.setTimes(hill, { start: new Date(T0), speed: () => 0 })).toThrow("speed must be")
})

it("splits a line with no times at its gaps, and a route into stages", () => {
  const points = [0, 100, 200, 900, 1000].map((it) => fix(it, 0))
  expect(Edit.splitByGap(trackOf(points), { distance: 500 }).map(metresOf)).toEqual([
    [0, 100, 200],
    [900, 1000]
  ])
  expect(Edit.splitByDistance(Gpx.make({ creator: "t", routes: [{ points }] }), 600).map(metresOf)).toEqual([
    [0, 100, 200, 600],
    [600, 900, 1000]
  ])
})

it("crops by the extent of the statistics", () => {
  const { extent } = Stats.ofGpx(trackOf([fix(90, -1), fix(210, 1)]))
  expect(metresOf(Edit.cropByBox(trackOf(atSpeeds(times(3, 100))), extent))).toEqual([100, 200])
  expect([100, 300].map((it) => Bounds.contains(extent, fix(it, 0)))).toEqual([true, false])
})

it("shares a Garmin route's times along its road", () => {
  const place = (metres) => `lat="${fix(metres, 0).lat}" lon="11"`
  const road = `<g:RoutePointExtension>${[1000, 2000, 3000].map((it) => `<g:rpt ${place(it)}/>`).join("")}</g:RoutePointExtension>`
  const stop = (metres, more = "") =>
    `<rtept ${place(metres)}><time>${new Date(T0 + 200 * metres).toISOString()}</time>${more}</rtept>`
  const { doc } = read(
    gpx(
      `<rte>${stop(0, `<extensions>${road}</extensions>`)}${stop(4000)}</rte>`,
      ' xmlns:g="http://www.garmin.com/xmlschemas/GpxExtensions/v3"'
    )
  )
  expect((Locate.atDistance(doc, 2500).value.point.time.epochMillis - T0) / 1000).toBeCloseTo(500, 0)
  expect(Edit.splitByDistance(doc, 2500).map((it) => Math.round(Stats.ofGpx(it).elapsedSeconds))).toEqual([500, 300])
})
