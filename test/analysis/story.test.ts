// Climbs and best efforts.
import { DateTime } from "effect"
import { Columns, Edit, Gpx, Plot, Sensors, Stats } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { randomFor } from "../support/mutate.js"
import { atSpeeds, fix, journey, STRAYS, times, trackOf } from "../support/recordings.js"

/** A road with a point every 20 m, from stretches of so many metres at so many per cent. */
const road = (...stretches) => {
  let ele = 500
  const grades = stretches.flatMap(([metres, percent]) => times(metres / 20, percent))
  return [0, ...grades].map((percent, i) => fix(20 * i, 0, undefined, (ele += percent / 5)))
}
const climbsOf = (...segments) =>
  Stats.climbs(trackOf(...segments)).map(({ along, category, distance, gain }) => [
    ...[along, distance, gain].map(Math.round),
    category
  ])

describe("climbs", () => {
  it("change category at each of Strava's gains", () => {
    const categoriesAround = (gain) => [-1, 1].map((by) => climbsOf(road([20 * (gain + by), 5]))[0][3])
    expect([80, 160, 320, 640, 800].map(categoriesAround)).toEqual([
      [undefined, "4"],
      ["4", "3"],
      ["3", "2"],
      ["2", "1"],
      ["1", "HC"]
    ])
  })

  it.each([
    ["leave out a flat approach", road([3000, 1], [2000, 5], [2000, 0]), [[3000, 2000, 100, "4"]]],
    [
      "go on over a dip and a level stretch",
      road([2000, 8], [300, -5], [1000, 8], [600, 0], [2000, 8]),
      [[0, 5900, 385, "2"]]
    ],
    [
      "are parted by a long plain",
      road([2000, 9], [5000, 0], [2000, 9]),
      [
        [0, 2000, 180, "3"],
        [7000, 2000, 180, "3"]
      ]
    ],
    [
      "include a small one just past a top",
      road([9000, 10], [400, -10], [400, 9], [2000, -10]),
      [
        [0, 9000, 900, "HC"],
        [9400, 400, 36, undefined]
      ]
    ],
    ["go on over a dip that is small beside them", road([2000, 8], [1000, -8], [9000, 10]), [[0, 12_000, 980, "HC"]]],
    ["include a stair", road([400, 0], [100, 60], [400, 0]), [[400, 100, 60, undefined]]],
    [
      "leave a hill its category beside a false flat",
      road([20_000, 2.4], [2000, 7]),
      [
        [0, 20_000, 480, undefined],
        [20_000, 2000, 140, "4"]
      ]
    ],
    ["have no category under 3%", road([8000, 2.5]), [[0, 8000, 200, undefined]]],
    ["are no bumps", road([400, 5], [400, -5], [100, 30]), []]
  ])("%s", (_, points, wanted) => expect(climbsOf(points)).toEqual(wanted))

  it.each([
    [79, undefined],
    [81, "4"],
    [161, "3"],
    [319, "3"],
    [321, "2"],
    [641, "1"],
    [799, "1"],
    [801, "HC"]
  ])("of %d m are of category %s", (gain, category) => expect(climbsOf(road([20 * gain, 5]))[0][3]).toBe(category))

  it("go on after a rest, without the step that the altimeter made", () => {
    const points = road([4000, 5])
    const later = points.slice(100).map((it) => ({ ...it, ele: it.ele + 40 }))
    expect(climbsOf(points.slice(0, 101), later)).toEqual([[0, 4000, 200, "3"]])
    expect(
      climbsOf(
        points.slice(0, 101),
        later.map((it) => ({ ...it, lon: 12 }))
      )
    ).toHaveLength(2)
  })

  it("have their steepest 100 m, and show in a plot", () => {
    const doc = trackOf(road([1000, 5], [200, 14], [1000, 5]))
    expect(Stats.climbs(doc)[0].maxGrade).toBeCloseTo(0.14, 3)
    const filled = Plot.gradeBands.filter(({ color }) => Plot.svg(doc).includes(`fill="${color}" clip-path`))
    expect([filled[0].label, filled.at(-1).label]).toEqual(["3–6%", "12% up"])
    expect(Plot.svg(doc)).toContain(">Cat 4, 5.8%<")
  })
})

describe("best times", () => {
  it("are no slower than any stretch between two places, and as fast as the one that they name", () => {
    for (let seed = 0; seed < 8; seed++) {
      const below = randomFor(seed)
      const points = atSpeeds(
        times(120, 0).map(() => 2 + below(30) / 10),
        10
      )
      const profile = Stats.profile(trackOf(points))
      const secondsAt = (metres) => {
        const i = Math.max(
          1,
          profile.findIndex(({ distance }) => distance >= metres - 1e-6)
        )
        return 10 * i - (profile[i].distance - metres) / profile[i].speed
      }
      const [{ along, seconds }] = Stats.bestTimes(trackOf(points), [1000])
      const starts = times(Math.floor(profile.at(-1).distance) - 1000, 0).map((_, i) => i)
      expect(Math.min(...starts.map((it) => secondsAt(it + 1000) - secondsAt(it)))).toBeGreaterThan(seconds - 1e-6)
      expect(secondsAt(along + 1000) - secondsAt(along)).toBeCloseTo(seconds, 4)
    }
  })

  it("pass over strays", () => {
    for (const spoil of Object.values(STRAYS))
      expect(Stats.bestTimes(trackOf(spoil(journey(3))))).toEqual(Stats.bestTimes(trackOf(journey(3))))
  })

  it("leave out pauses and jumps, and do not join two days", () => {
    const run = atSpeeds(times(400, 3))
    const after = (seconds, north) =>
      trackOf(
        run.map((it, i) => (i <= 200 ? it : { ...it, lat: it.lat + north, time: DateTime.add(it.time, { seconds }) }))
      )
    const secondsOf = (doc) => Stats.bestTimes(doc, [1000]).map((it) => Math.round(it.seconds))
    expect([after(600, 0), after(0, 0.01), after(86_400, 0)].map(secondsOf)).toEqual([[333], [333], []])
    expect(Stats.bestTimes(Edit.stripTimes(trackOf(run)))).toEqual([])
  })
})

it("finds the best power by elapsed time, and gives splits their readings", () => {
  const ride = atSpeeds(times(400, 5)).map(
    (it, i) => Sensors.set(it, { power: i > 100 && i <= 105 ? 900 : 200, heartRate: i <= 200 ? 120 : 160 }).right
  )
  const paused = trackOf(
    ride.slice(0, 201),
    ride.slice(200).map((it) => ({ ...it, time: DateTime.add(it.time, { seconds: 100 }) }))
  )
  expect(Stats.bestPower(paused, [5, "500 seconds", 501])).toEqual([
    { seconds: 5, power: 900, along: expect.closeTo(500, 0) },
    { seconds: 500, power: (395 * 200 + 5 * 900) / 500, along: 0 }
  ])
  expect(
    Stats.splits(paused)
      .slice(0, 2)
      .map((it) => [it.averageHeartRate, it.averagePower].map(Math.round))
  ).toEqual([
    [120, 217],
    [160, 200]
  ])
  expect(Stats.bestPower()(Gpx.make({ creator: "t", tracks: trackOf(atSpeeds(times(9, 1))).tracks }))).toEqual([])
})

describe("what a worker sends to a page", () => {
  const gpx = trackOf(STRAYS["0,0 on the way"](journey(4)), journey(5))

  it("has the rows of the profile as columns, without strays", () => {
    const rows = Stats.profile(gpx).filter(({ isStray }) => !isStray)
    const columns = structuredClone(Columns.profile(gpx))
    const fields = { distance: "distance", grade: "grade", speed: "speed", ele: "elevation" }
    for (const [column, field] of Object.entries(fields))
      expect([...columns[column]], column).toEqual(rows.map((row) => row[field] ?? NaN))
    expect([...columns.lat]).toEqual(rows.map(({ point }) => point.lat))
    expect([...columns.segmentOffsets]).toEqual([0, journey(4).length, rows.length])
  })

  it("has the times of statistics as text", () => {
    const stats = Stats.ofGpx(gpx)
    expect(structuredClone(Stats.toJson(stats))).toMatchObject({
      distance: stats.distance,
      startTime: "2021-03-04T10:00:00.000Z"
    })
  })
})
