// Edits keep the extensions of other makers true.
import { Option, pipe } from "effect"
import { Edit, Gpx, Sensors, Stats } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { fixture, gpx, read, trk, trkpt, wpt, write } from "../support/index.js"

const job = (name) => read(fixture(`jobs/${name}.gpx`)).doc
const count = (doc, pattern) =>
  [doc]
    .flat()
    .map((it) => write(it))
    .join("")
    .match(new RegExp(pattern, "g"))?.length ?? 0

describe("a Garmin route", () => {
  const route = job("basecamp-route-shape")
  const length = (doc) => Math.round(Stats.ofGpx(doc).routeDistance / 10) * 10

  it("is the same after turning round twice", () => {
    const road = (doc) => Stats.profile(Edit.routesToTracks(doc)).map(({ point }) => [point.lat, point.lon, point.name])
    expect(road(Edit.reverse(route))).toEqual(road(route).reverse())
    expect([road(Edit.reverse(Edit.reverse(route))), Stats.ofGpx(Edit.reverse(route)).routePoints]).toEqual([
      road(route),
      3
    ])
  })

  it.each([
    ["cropped", Edit.cropByBox({ minlat: 47.005, maxlat: 48, minlon: 10, maxlon: 12 }), 4000],
    ["hidden", Edit.hide({ lat: 47, lon: 11, radius: 100 }), 5000],
    ["trimmed", Edit.trim({ start: 500, end: 1500 }), 4000],
    ["timed", Edit.setTimes({ start: "2024-06-01", speed: 5 }), 6000],
    ["cut into stages", (doc) => Edit.splitByDistance(doc, { distance: 2500, connect: true })[1], 2500]
  ])("keeps its road when it is %s", (_, edit, metres) =>
    expect(length(read(write(edit(route)), { mode: "strict" }).doc)).toBe(metres)
  )

  it("gets its times along the road", () => {
    expect(Stats.ofGpx(Edit.setTimes(route, { start: "2024-06-01", speed: 5 })).elapsedSeconds).toBeCloseTo(1200, -1)
  })
})

const sunk = Edit.mapPoints((it) => ({ ...it, ele: 1 }))
const cropped = Edit.filterPoints(({ lat }) => lat !== 47)
const shifted = Edit.shiftTimes({ seconds: 60 })
const behind = (doc) => Edit.merge([job("steady-run"), doc])

it.each([
  [
    "trackstats-day1",
    "Distance>1000",
    [shifted, sunk, Edit.stripTimes, behind, Edit.tracksToRoutes],
    [cropped, Edit.simplify(5), Edit.reverse]
  ],
  [
    "trackstats-day1",
    "TotalElapsedTime>",
    [shifted, sunk],
    [Edit.stripTimes, Edit.setTimes({ start: "2024-06-01", speed: 1 })]
  ],
  ["privacy-home-loop", "<gpxdata:lap>", [shifted, sunk, behind], [cropped, Edit.trim({ end: 100 })]],
  [
    "privacy-home-loop",
    "distance>300<",
    [shifted, behind, Edit.trim({ end: 100 })],
    [cropped, (it) => Edit.mergeTracks(behind(it))]
  ],
  ["osmand-planned-route-indexes", "trkpt_idx>8", [sunk, Edit.rename("x")], [cropped, Edit.reverse, behind]],
  ["osmand-planned-route-indexes", "<osmand:route", [sunk, behind], [cropped, Edit.reverse, Edit.trim({ end: 100 })]]
])("in %s, %s stays just as long as it is true", (name, pattern, keeping, dropping) => {
  expect([...keeping, ...dropping].map((edit) => count(edit(job(name)), pattern) > 0)).toEqual([
    ...keeping.map(() => true),
    ...dropping.map(() => false)
  ])
})

it("gives no two parts one identity, and no track two", () => {
  const passage = job("opencpn-track-guid")
  expect(count(Edit.splitByDistance(passage, { distance: 900, connect: true }), "guid>1")).toBe(1)
  expect(count(Edit.mergeTracks(Edit.merge([passage, passage])), "guid>1")).toBe(1)
})

it("leaves one colour", () => {
  const [track] = Edit.mergeTracks(
    Edit.merge(["trackstats-day1", "osmand-track-colour", "trackstats-day2"].map(job))
  ).tracks
  const painted = Gpx.make({ creator: "t", tracks: [Sensors.setColor(track, "#123456").right] })
  expect([Sensors.color(track), count(Gpx.make({ creator: "t", tracks: [track] }), "olor>[^<\\s]")]).toEqual([
    Option.some("#ff0000"),
    1
  ])
  expect([count(painted, "olor>[^<\\s]"), count(painted, "123456")]).toEqual([1, 1])
})

it("moves and strips the times in known extensions, and a time in a track", () => {
  const doc = Edit.merge([job("privacy-home-loop"), read(gpx(`<trk><time>2024-06-01T08:00:00Z</time></trk>`)).doc])
  expect([
    count(shifted(doc), "T08:00:00Z"),
    count(shifted(doc), "T08:01:00Z"),
    count(Edit.stripTimes(doc), "2024")
  ]).toEqual([0, 3, 0])
})

it("hides positions that extensions spell as elements", () => {
  const position = (lat) => `<x:latitude>${lat}</x:latitude><x:longitude>7</x:longitude>`
  const inner = `<extensions>${position(45.5)}<x:start>${position(45.5)}</x:start><x:end>${position(45.9)}</x:end></extensions>`
  const hidden = Edit.hide(read(gpx(wpt(inner) + trk(trkpt(3)), ' xmlns:x="urn:x"')).doc, [
    { lat: 45.5, lon: 7, radius: 50 },
    { lat: 3, lon: 2, radius: 1 }
  ])
  expect([count(hidden, "45.5"), count(hidden, "45.9"), hidden.tracks]).toEqual([0, 1, []])
})

it("gives a point one Garmin wrapper, whatever it is given", () => {
  const doc = pipe(
    job("bare-speed-with-garmin-v1-hr"),
    Edit.mapPoints((it) => ({ ...Sensors.set(it, { course: 9 }).right, speed: 7 }))
  )
  const [point] = Gpx.trackPoints(read(write(doc), { mode: "strict" }).doc)
  expect([count(doc, "</gpxtpx:TrackPointExtension>"), Sensors.read(point)]).toEqual([
    3,
    { heartRate: 130, speed: 7, course: 9 }
  ])
})
