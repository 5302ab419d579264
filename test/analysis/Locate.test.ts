import { Option } from "effect"
import { Geodesy, Gpx, Locate } from "effect-gpx"
import { expect, it } from "vitest"
import { T0 } from "../support/index.js"
import { fix, journey, trackOf } from "../support/recordings.js"

const doc = trackOf(
  [fix(0, 0, 0, 100), fix(1000, 0, 100, 200), { lat: 0, lon: 0 }, fix(1000, 500), fix(1000, 1000, 200)],
  [fix(5000, 0, 900), fix(6000, 0, 1000)]
)
const near = (metres) => expect.closeTo(metres, -0.5)
const found = (option) => {
  const { point, ...rest } = Option.getOrThrow(option)
  return { ...rest, ele: point.ele, seconds: point.time && (point.time.epochMillis - T0) / 1000, point }
}

it("finds a distance, past strays and across segments", () => {
  expect(found(Locate.atDistance(doc, 250))).toMatchObject({
    along: near(250),
    ele: near(125),
    seconds: near(25),
    segment: 0
  })
  expect(Geodesy.distance(found(Locate.atDistance(doc, 2500)).point, fix(5500, 0))).toBeLessThan(1)
  expect([-1, 0, 3001].map((metres) => Option.isSome(Locate.atDistance(doc, metres)))).toEqual([false, true, false])
})

it("finds a time along the way, and none between segments", () => {
  expect(found(Locate.atTime(doc, new Date(T0 + 175_000)))).toMatchObject({ along: near(1750), seconds: 175 })
  expect(
    [-1, 500, 900, 1001].map((seconds) =>
      Option.isSome(Locate.atTime(doc, new Date(T0 + seconds * 1000).toISOString()))
    )
  ).toEqual([false, false, true, false])
})

it("finds the nearest place, which no gap between segments is", () => {
  expect(found(Locate.nearest(doc, fix(400, -30)))).toMatchObject({ along: near(400), offset: near(30) })
  expect(found(Locate.nearest(doc, fix(4000, 250)))).toMatchObject({ segment: 1, along: near(2000) })
  expect(Locate.nearest(trackOf(), fix(0, 0))).toEqual(Option.none())
})

it("finds no point of a long way to be nearer than the nearest place", () => {
  for (const seed of [1, 2, 3]) {
    const points = journey(seed)
    const route = Gpx.make({ creator: "t", routes: [{ points }] })
    for (const target of [fix(0, 0), fix(3000, 500), fix(-90_000, 0), points[70]]) {
      const least = Math.min(...points.map((point) => Geodesy.distance(point, target)))
      expect(found(Locate.nearest(route, target)).offset).toBeLessThanOrEqual(least + 0.01)
    }
  }
})

it("holds across the antimeridian", () => {
  const { point } = found(
    Locate.atDistance(
      trackOf([
        { lat: 0, lon: 179 },
        { lat: 0, lon: -179 }
      ]),
      1.5 * 111_319.49
    )
  )
  expect(point.lon).toBeCloseTo(-179.5, 5)
})

it("finds each pass of a place, and takes a stop there for one", () => {
  const stop = [fix(500, 10), fix(500, 60), fix(500, 20)]
  const way = trackOf([fix(0, 0), fix(490, 0), ...stop, fix(510, 0), fix(1000, 0), fix(0, 0)])
  const passes = Locate.passes(way, fix(500, -5), 30)
  expect(passes.map(({ along }) => Math.round(along / 100))).toEqual([5, 16])
  expect(() => Locate.passes(way, { ...fix(0, 0), radius: 30 })).toThrow("radius must be")
  expect([passes[1].offset, Locate.passes(way, fix(500, -50), 30)]).toEqual([expect.closeTo(5, 1), []])
})
