// Each format carries every field that the manual says it does, there and back.
import { Either } from "effect"
import { Csv, Edit, GeoJson, GpxEvent, Sensors } from "effect-gpx"
import { expect, it } from "vitest"
import { collect } from "../support/index.js"
import { rich } from "../support/rich.js"

const readings = {
  heartRate: 120,
  cadence: 80,
  power: 200,
  airTemperature: -2.5,
  waterTemperature: 9,
  depth: 3,
  speed: 4.5,
  course: 90
}
const painted = (part) => Either.getOrThrow(Sensors.setColor(part, "#00aa55"))
const doc = Edit.mapRoutes(
  Edit.mapTracks(
    Edit.mapPoints(rich(), (it) => Either.getOrThrow(Sensors.set(it, readings))),
    painted
  ),
  painted
)

/** What is left of a document if only these fields of its headers, its lines' points and its waypoints are kept. */
const only = (gpx, headerKeys, lineKeys, waypointKeys) => {
  const pick = (keys) => (part) => {
    const all = { ...part, color: Sensors.color(part), readings: "lat" in part && Sensors.read(part) }
    return Object.fromEntries(keys.split(" ").map((key) => [key, all[key]]))
  }
  const line = ({ points }) => points.map(pick(lineKeys))
  return {
    waypoints: gpx.waypoints.map(pick(waypointKeys)),
    routes: gpx.routes.map((route) => [pick(headerKeys)(route), line(route)]),
    tracks: gpx.tracks.map((track) => [pick(headerKeys)(track), track.segments.map(line)])
  }
}

const BASIC = "lat lon ele time name cmt desc sym readings"
const ALL = `${BASIC} src type fix sat hdop vdop pdop magvar geoidheight ageofdgpsdata dgpsid`

it.each([
  [
    "CSV",
    () => Csv.parseString(Buffer.concat(collect(Csv.encode(GpxEvent.fromGpx(doc)))).toString()),
    ["name", ALL, ALL]
  ],
  [
    "GeoJSON",
    () => GeoJson.parseString(JSON.stringify(GeoJson.fromGpx(doc))),
    ["name cmt desc src type number links color", BASIC, `${ALL} links`]
  ]
])("%s", (_, thereAndBack, keys) => {
  expect(JSON.stringify(only(doc, ...keys), (_, value) => value ?? "missing")).not.toContain("missing")
  expect(only(Either.getOrThrow(thereAndBack()), ...keys)).toEqual(only(doc, ...keys))
})
