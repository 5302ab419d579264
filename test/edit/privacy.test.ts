import { Edit, Geodesy, GeoJson, Gpx, Waypoint } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { randomFor } from "../support/mutate.js"
import { atSpeeds, fix, STRAYS, times, trackOf } from "../support/recordings.js"

describe("what an import kept", () => {
  const KEPT = {
    address: "12 Elm Street",
    phone: 555_0100,
    zip: "6020",
    begin: "2024-06-01T07:00:00Z",
    seen: "1/6/2024 7:00",
    createdAt: 1_717_225_200,
    owner: { name: "A rider", since: "2024-06-01", home: [11.0001, 47.0001] },
    homeNorth: "47,0002",
    homeEast: "11,0002",
    wind: 7.5
  }
  const feature = { type: "Feature", properties: KEPT, geometry: { type: "Point", coordinates: [12, 48] } }
  const after = (edit) => GeoJson.fromGpx(edit(GeoJson.toGpx(feature).right)).features[0].properties
  const lost = (edit) => Object.keys(KEPT).filter((name) => !(name in after(edit)))

  it("is stripped of text and of times", () => {
    expect(lost(Edit.stripText)).toEqual(["address", "phone", "zip", "begin", "seen", "createdAt", "owner"])
    expect(lost(Edit.stripTimes)).toEqual(["begin", "seen", "createdAt", "owner"])
  })

  it("is shifted", () =>
    expect(after(Edit.shiftTimes({ seconds: 86_400 }))).toEqual({
      ...KEPT,
      begin: "2024-06-02T07:00:00Z",
      createdAt: KEPT.createdAt + 86_400,
      owner: { ...KEPT.owner, since: "2024-06-02" }
    }))

  it("is hidden", () =>
    expect(lost(Edit.hide({ lat: 47, lon: 11, radius: 100 }))).toEqual(["owner", "homeNorth", "homeEast"]))
})

describe("hideEnds", () => {
  /** A ride that goes out from a door and back in each of eight directions. */
  const starFrom = (door) => {
    const spoke = (bearing) =>
      Array.from({ length: 80 }, (_, i) => Geodesy.destination(door, { bearing, distance: 10 * i }))
    const spokes = Array.from({ length: 8 }, (_, i) => spoke(45 * i).map((it) => Waypoint.unsafeMake(it)))
    return trackOf(spokes.flatMap((points) => [...points, ...points.toReversed()]))
  }
  const below = randomFor(5)
  const doors = Array.from({ length: 30 }, () => ({
    lat: below(1_600_000) / 1e4 - 80,
    lon: below(3_600_000) / 1e4 - 180
  }))

  it("hides the true start behind a stray first fix", () => {
    const ride = atSpeeds(times(400, 5))
    const [first] = Edit.hideEnds(trackOf(STRAYS["a cached first fix"](ride)), 300).tracks[0].segments[0].points
    expect(Geodesy.distance(first, ride[0])).toBeGreaterThanOrEqual(300)
  })

  it("takes out the radius, and leaves an edge that is not centred on the door", () => {
    for (const door of [{ lat: 0, lon: 0.5 }, { lat: 60, lon: -180 }, ...doors]) {
      const edge = Edit.hideEnds(starFrom(door), 300).tracks[0].segments.map(({ points }) =>
        Geodesy.distance(door, points[0])
      )
      const [nearest, furthest] = [Math.min(...edge), Math.max(...edge)]
      expect([edge.length, nearest >= 300, furthest <= 620, furthest - nearest > 120], JSON.stringify(door)).toEqual([
        8,
        true,
        true,
        true
      ])
    }
  })

  const day = (from, seconds) => times(401, 0).map((_, i) => fix(from + 5 * i, 0, seconds + i))
  const isLeft = (gpx, metres) =>
    [...Gpx.points(Edit.hideEnds(gpx, 200))].some((it) => Geodesy.distance(it, fix(metres, 0)) < 199)

  it.each([
    ["a night within a segment", trackOf([...day(0, 0), ...day(2000, 11_300)]), false],
    ["a night between segments", trackOf(day(0, 0), day(2000, 11_300)), false],
    [
      "a night with the logger on",
      trackOf([...day(0, 0), ...times(40, 0).map((_, i) => fix(2000, i % 3, 700 + 300 * i)), ...day(2000, 13_000)]),
      false
    ],
    ["the end of a first track", Edit.merge([trackOf(day(0, 0)), trackOf(day(2000, 500))]), false],
    ["the end of a first route", Edit.tracksToRoutes(Edit.merge([trackOf(day(0, 0)), trackOf(day(2000, 500))])), false],
    ["a lunch", trackOf(day(0, 0), day(2000, 7000)), true]
  ])("judges %s", (_, gpx, expected) => expect([isLeft(gpx, 1000), isLeft(gpx, 2000)]).toEqual([true, expected]))

  it("takes no leg of a tracker that reports every four hours for a break", () =>
    expect(Gpx.pointCount(Edit.hideEnds(trackOf(atSpeeds(times(9, 2), 4 * 3600)), 200))).toBe(8))

  it("hides the same circle for a start a few metres away", () => {
    const star = starFrom({ lat: 47.0003, lon: 11.0003 })
    const moved = Edit.mapSegments(star, ({ points }) => ({ points: points.slice(1, -1) }))
    expect([...Gpx.points(Edit.hideEnds(moved, 300))]).toEqual([...Gpx.points(Edit.hideEnds(star, 300))])
  })
})

it("takes a running distance out, whatever it is called, and leaves other numbers", () => {
  const VALUES = {
    odo: (i) => 5 * i,
    km: (i) => i / 200,
    miles: (i) => i / 322,
    toGo: (i) => 6562 - 16.4 * i,
    wind: (i) => i % 7,
    calories: (i) => i / 3
  }
  const element = ([name, value], i) => ({ namespace: "urn:a", prefix: "a", name, content: String(value(i)) })
  const points = atSpeeds(times(400, 5)).map((it, i) => ({
    ...it,
    extensions: Object.entries(VALUES).map((entry) => element(entry, i))
  }))
  const [first] = Gpx.points(Edit.hideEnds(trackOf(points), 200))
  expect(first.extensions.map(({ name }) => name)).toEqual(["wind", "calories"])
})
