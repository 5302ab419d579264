import { DateTime, Option } from "effect"
import {
  Bounds,
  Coordinate,
  Extension,
  Gpx,
  GpxError,
  GpxEvent,
  Issue,
  Route,
  Track,
  TrackSegment,
  Waypoint
} from "effect-gpx"
import { expect, it } from "vitest"
import { collect, everything } from "../support/index.js"

const point = { lat: 1, lon: 2 }
const other = { lat: 3, lon: 4 }
const time = DateTime.unsafeMake(0)
const link = { href: "a" }

it.each([
  [Waypoint.withDescription, point, "d", { desc: "d" }],
  [Waypoint.withComment, point, "c", { cmt: "c" }],
  [Waypoint.withType, point, "t", { type: "t" }],
  [Waypoint.withElevation, point, 5, { ele: 5 }],
  [Waypoint.withTime, point, time, { time }],
  [Waypoint.withFix, point, "3d", { fix: "3d" }],
  [Waypoint.addLink, { ...point, links: [link] }, { href: "b" }, { links: [link, { href: "b" }] }],
  [Route.withName, Route.make(), "n", { name: "n" }],
  [Route.withDescription, Route.make(), "d", { desc: "d" }],
  [Route.addPoint, Route.make({ points: [point] }), other, { points: [point, other] }],
  [Track.withName, Track.make(), "n", { name: "n" }],
  [Track.withDescription, Track.make(), "d", { desc: "d" }],
  [TrackSegment.addPoint, TrackSegment.make([point]), other, { points: [point, other] }]
])("an update changes its own field, in both of its forms (%#)", (update, part, value, changed) => {
  expect([update(part, value), update(value)(part)]).toEqual([
    { ...part, ...changed },
    { ...part, ...changed }
  ])
})

it("makes lines of coordinates, and counts their points", () => {
  const pairs = [
    [1, 2],
    [3, 4]
  ]
  const [route, track] = [
    Route.fromCoordinates(pairs, { name: "n" }).right,
    Track.fromCoordinates(pairs, { name: "n" }).right
  ]
  expect([route, track]).toEqual([
    { name: "n", points: [point, other] },
    { name: "n", segments: [{ points: [point, other] }] }
  ])
  expect([Route.pointCount(route), TrackSegment.pointCount(TrackSegment.fromCoordinates(pairs).right)]).toEqual([2, 2])
  expect([[...Track.points(track)], Waypoint.make([1, 2]).right]).toEqual([[point, other], point])
})

it.each([
  Coordinate.unsafeLatitude,
  Coordinate.unsafeLongitude,
  Coordinate.unsafeDegrees,
  Coordinate.unsafeDgpsStation
])("an unsafe constructor gives its number or throws (%#)", (make) => {
  expect(make(7)).toBe(7)
  expect(() => make(2000)).toThrow(/2000/)
})

it("makes bounds, and brings stored ones up to date", () => {
  const box = { minlat: 1, minlon: 2, maxlat: 3, maxlon: 4 }
  expect([Bounds.make(box).right, Bounds.fromPoints([other, point])]).toEqual([box, Option.some(box)])
  expect(Bounds.make({ ...box, maxlat: 91 }).left).toBeInstanceOf(GpxError.InvalidCoordinate)
  const moved = { ...everything(), waypoints: [point, other], routes: [], tracks: [] }
  expect([Gpx.refreshBounds(moved).metadata.bounds, Gpx.refreshBounds({ ...moved, metadata: {} }).metadata]).toEqual([
    box,
    {}
  ])
})

it("builds, searches and replaces extensions", () => {
  const x = Extension.namespace("urn:x", "x")
  const leaf = Extension.unsafeText(x("b"), "1")
  const mixed = Extension.mixed(x("a"), ["text", leaf]).right
  expect([Extension.children(mixed), Extension.unsafeElements(x("a"), [leaf]).content]).toEqual([[leaf], [leaf]])
  expect(
    [
      { ...x("b"), prefix: "y" },
      { ...x("b"), namespace: "urn:y" }
    ].map((it) => Extension.is(leaf, it))
  ).toEqual([true, false])
  expect(Extension.replaceAll({ ...point, extensions: [leaf] }, [])).toStrictEqual(point)
})

it("tells points from other events, and losses from repairs", () => {
  expect(collect(GpxEvent.fromGpx(everything())).filter(GpxEvent.isPoint)).toHaveLength(5)
  expect(["invalid-point", "repaired-value"].map((code) => Issue.isLoss({ code }))).toEqual([true, false])
})
