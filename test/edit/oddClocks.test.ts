// Edits and figures of recordings whose clocks and sensors misbehave.
import { Either } from "effect"
import { Edit, Gpx, Sensors, Stats } from "effect-gpx"
import { expect, it } from "vitest"
import { at, docOf, gpx, read, T0 } from "../support/index.js"

const ride = (secondsOf, count = 101) => Array.from({ length: count }, (_, i) => at(i / 20, secondsOf(i)))
const YEAR = 365 * 86_400

it.each([
  ["the later ride first", [ride((i) => 86_400 + i), ride((i) => i)], 182],
  ["a track with no times", [ride((i) => i), ride(() => undefined)], 182],
  ["a clock that is set back", [ride((i) => (i < 50 ? i : i - 3600))], 81],
  ["a long end with no times", [ride((i) => (i < 60 ? i : undefined))], 81]
])("trimTime takes off only what was asked, with %s", (_, segments, count) =>
  expect(Gpx.pointCount(Edit.trimTime(docOf(...segments), { start: 10, end: 10 }))).toBe(count)
)

it("mirrors times by the clock that most points have, and splits at a gap backwards", () => {
  const rollover = docOf(ride((i) => (i < 5 ? i - 20 * YEAR : i)))
  expect(Stats.ofGpx(Edit.mirrorTimes(Edit.reverse(rollover))).startTime.epochMillis).toBe(T0 + 5000)
  expect(
    Edit.splitByGap(
      docOf(
        ride((i) => 86_400 + i),
        ride((i) => i)
      ),
      3600
    )
  ).toHaveLength(2)
})

it("counts laps of half a minute as moving, and jitter as stopped", () => {
  const moving = (offsetAt) => {
    const points = Array.from({ length: 601 }, (_, i) => {
      const [north, east] = offsetAt(i)
      return at(north / 111, i, { lon: -30 + east / 78_700 })
    })
    return Stats.ofGpx(docOf(points)).movingSeconds
  }
  expect(moving((i) => [40 * Math.sin((i * Math.PI) / 15), 40 * Math.cos((i * Math.PI) / 15)])).toBe(600)
  expect(moving((i) => [6 * Math.sin(i * i), 6 * Math.cos(i * i * i)])).toBeLessThan(30)
})

it("passes over the largest values of sensors", () => {
  const doc = Edit.mapPoints(docOf(ride((i) => i)), (it) =>
    Either.getOrThrow(
      Sensors.set(it, it.lat === 45 ? { heartRate: 255, power: 65_535 } : { heartRate: 140, power: 200 })
    )
  )
  expect([Stats.ofGpx(doc), Stats.ofGpx(doc, { raw: true })]).toMatchObject([
    { maxHeartRate: 140, maxPower: 200 },
    { maxPower: 65_535 }
  ])
})

it("gives a cut in the road of a Garmin route its elevation", () => {
  const road =
    '<extensions><gpxx:RoutePointExtension><gpxx:rpt lat="45.01" lon="2"/></gpxx:RoutePointExtension></extensions>'
  const { doc } = read(
    gpx(
      `<rte><rtept lat="45" lon="2"><ele>0</ele>${road}</rtept><rtept lat="45.02" lon="2"><ele>100</ele></rtept></rte>`
    )
  )
  expect(Edit.trim(doc, { start: 556 }).routes[0].points[0].ele).toBeCloseTo(25, 0)
})
