import { check } from "@placemarkio/check-geojson"
import { Either, Schema } from "effect"
import { Edit, GeoJson, Gpx, Sensors } from "effect-gpx"
import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { at, docOf, everything, fixture, fixtureNames, read, sample, write } from "../support/index.js"

import { imported, importError, SAMPLES, shapeOf } from "../support/imports.js"

const back = (doc) => Either.getOrThrow(GeoJson.parseString(JSON.stringify(GeoJson.fromGpx(doc))))
const feature = (geometry, properties = {}) => ({ type: "Feature", geometry, properties })

// A Garmin route gains the points of its road, which Plot.test.ts checks.
it.each(fixtureNames.filter((name) => !/html|garmin-shape/.test(name)))(
  "%s passes an independent checker, and keeps its points",
  (name) => {
    const { doc } = read(fixture(name), { mode: "recover" })
    const json = Schema.encodeSync(GeoJson.FeatureCollection)(GeoJson.fromGpx(doc))
    expect(check(JSON.stringify(json)).type).toBe("FeatureCollection")
    const essence = (it) =>
      Array.from(Gpx.points(it), (point) => [
        point.lat,
        point.lon,
        point.ele,
        point.time,
        point.name,
        Sensors.read(point)
      ])
    expect(essence(back(doc))).toEqual(essence(doc))
  }
)

it("names properties as togeojson does", () => {
  const [track, route, waypoint] = GeoJson.fromGpx(everything()).features
  expect(track.properties).toMatchObject({
    _gpxType: "trk",
    name: "Track",
    type: "running",
    stroke: "#00aa55",
    time: "2021-03-04T10:00:00.000Z"
  })
  expect([route.properties._gpxType, waypoint.properties.sym, waypoint.geometry.coordinates]).toEqual([
    "rte",
    "Flag",
    [-30.5, 45, -1.5]
  ])
  expect(
    Object.keys(GeoJson.fromGpx(read(readFileSync(sample)).doc).features[0].properties.coordinateProperties)
  ).toEqual(["times", "heart", "cads"])
  expect(back(everything()).waypoints[0]).toEqual({ ...everything().waypoints[0], extensions: undefined })
})

it("keeps series aligned through gaps, empty segments and lone points", () => {
  const { geometry, properties } = GeoJson.fromGpx(docOf([at(0), at(1, 0)], [], [at(2)])).features[0]
  expect(geometry.coordinates.map((line) => line.length)).toEqual([2, 2])
  expect(properties.coordinateProperties.times).toEqual([
    [null, "2021-03-04T10:00:00.000Z"],
    [null, null]
  ])
})

it("cuts a line at the antimeridian, unless asked not to", () => {
  const doc = docOf([
    [0, 179, 0],
    [4, -177, 8]
  ])
  expect(GeoJson.fromGpx(doc).features[0].geometry.coordinates).toEqual([
    [
      [179, 0, 0],
      [180, 1, 2]
    ],
    [
      [-180, 1, 2],
      [-177, 4, 8]
    ]
  ])
  expect(GeoJson.fromGpx(doc, { cutAntimeridian: false }).features[0].geometry.type).toBe("LineString")
  for (const it of [
    doc,
    docOf([
      [0, -180],
      [1, 179]
    ]),
    docOf([
      [0, 179],
      [1, -180]
    ])
  ])
    expect(back(it).tracks).toEqual(it.tracks)
})

it("imports every geometry, and carries unknown properties through GPX", () => {
  const ring = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 0]
  ]
  const geometries = [
    { type: "MultiPoint", coordinates: ring },
    { type: "MultiPolygon", coordinates: [[ring], [ring]] }
  ]
  const properties = JSON.parse('{"name":"n","beds":[1,2],"__proto__":"p","sat":"many"}')
  const doc = Either.getOrThrow(GeoJson.toGpx(feature({ type: "GeometryCollection", geometries }, properties)))
  expect([doc.waypoints.length, doc.tracks[0].segments.length]).toEqual([4, 2])
  const { features } = GeoJson.fromGpx(read(write(doc), { mode: "strict" }).doc)
  expect(Object.entries(features[1].properties).sort()).toEqual(Object.entries(properties).sort())
})

it.each([
  [null, /an object/],
  [{ type: "Circle" }, /known type/],
  [{ type: "Point", coordinates: [0, 91] }, /latitude/],
  [{ type: "Point", coordinates: ["east", "1"] }, /position/],
  [{ type: "Point", coordinates: [0, 0], crs: { properties: { name: "EPSG:3857" } } }, /WGS84/],
  [
    feature(
      {
        type: "LineString",
        coordinates: [
          [0, 0],
          [1, 1]
        ]
      },
      { coordinateProperties: { heart: [1] } }
    ),
    /each of 2 positions/
  ],
  [feature({ type: "LineString", coordinates: [[0, 0]] }, { coordTimes: ["soon"] }), /position 1: "soon"/]
])("refuses %j", (json, message) => expect(GeoJson.toGpx(json).left.message).toMatch(message))

const line = (...coordinates) => ({ type: "LineString", coordinates })
const importedJson = (json) => imported(JSON.stringify(json))

it("reads the names that programs use, and gives an unknown series back after an edit", async () => {
  const { doc, points } = await imported(SAMPLES.geojson, { mode: "strict" })
  expect(points).toEqual([
    { lat: 47.1, lon: 11, name: "Hütte", ele: 1850, "+beds": { a: [1] } },
    { lat: 47, lon: 11, ele: 500, time: "2021-03-04T10:00:00.000Z", heartRate: 120, "+accuracy": 3 },
    { lat: 47.001, lon: 11, ele: 510, time: "2021-03-04T10:01:00.000Z", "+accuracy": 4 }
  ])
  const { properties } = GeoJson.fromGpx(Edit.reverse(read(write(doc)).doc)).features[0]
  expect(properties).toMatchObject({ name: "Up", coordinateProperties: { accuracy: [4, 3] } })
})

it.each([
  [line([-180, 0], [180, 0]), [[2]]],
  [
    {
      type: "MultiLineString",
      coordinates: [
        [
          [170, 0],
          [180, 9]
        ],
        [
          [-180, 9],
          [-170, 0]
        ]
      ]
    },
    [[2, 2]]
  ]
])("keeps the vertices of %j", async (geometry, shape) =>
  expect(shapeOf((await importedJson(geometry)).doc)).toEqual(shape)
)

it("keeps what does not fit, and warns of what it drops", async () => {
  const point = { type: "Point", coordinates: [1, 2, 0, 7, 8] }
  const { points, warnings } = await importedJson({
    ...feature(point, { altitude: 9, height: 3, time: "2 hours" }),
    owner: "me"
  })
  expect(points).toEqual([{ lon: 1, lat: 2, ele: 9, "+height": 3, "+time": "2 hours", "+measure": 7 }])
  expect(warnings.at(-1).message).toMatch(/"owner", coordinates after the fourth/)
})

it("gives each point of a MultiPoint its own values, and does not square large properties", async () => {
  const many = Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`p${i}`, i]))
  const coordinates = Array.from({ length: 3000 }, () => [1, 2])
  const { codes, doc, points } = await importedJson(
    feature({ type: "MultiPoint", coordinates }, { names: Object.keys(many), ...many })
  )
  expect([points[0]["+p2999"], points[2999].name, codes[0]]).toEqual([2999, "p2999", "assumed"])
  expect(doc.waypoints[1].extensions.length).toBeLessThan(20)
})

it("refuses nesting that is too deep with a typed error", async () => {
  const deep = `${"[".repeat(100_000)}${"]".repeat(100_000)}`
  for (const member of ['properties":{"a":DEEP}', 'crs":DEEP']) {
    const text = `{"type":"Point","coordinates":[1,2],"${member.replace("DEEP", deep)}}`
    expect(await importError(text)).toMatchObject({ _tag: "LimitExceeded", limit: "depth" })
    expect(GeoJson.parseString(text).left._tag).toBe("InvalidValue")
  }
})

const POINT = { type: "Point", coordinates: [1, 2] }

it.each([
  [
    { Date: "2024-06-03", Time: "09:30", tz: "+02:00" },
    { time: "2024-06-03T07:30:00.000Z", "+tz": "+02:00" }
  ],
  [{ date: "03/06/2024" }, { "+date": "03/06/2024" }],
  [
    { tst: 1717399800, vel: 36 },
    { time: "2024-06-03T07:30:00.000Z", speed: 10 }
  ],
  [{ vel: 36 }, { "+vel": 36 }],
  [{ tags: { name: "Hut" } }, { name: "Hut", "+tags": { name: "Hut" } }]
])("reads the properties %j", async (properties, values) =>
  expect((await importedJson(feature(POINT, properties))).points).toEqual([{ lon: 1, lat: 2, ...values }])
)

it.each([
  ["WGS 84", true],
  ["EPSG:4258", true],
  ["WGS 84 / UTM zone 32N", false],
  ["EPSG:4230", false]
])("takes the crs %s: %s", (name, isTaken) =>
  expect(Either.isRight(GeoJson.toGpx({ ...POINT, crs: { properties: { name } } }))).toBe(isTaken)
)

it("keeps the digits of numbers that are too large, and no others, as text", async () => {
  const text =
    '{"type":"Point","coordinates":[1,2],"properties":{"a":[9007199254740993,-1e999,1e3,"1e999\\"",0.12345678901234568]}}'
  expect((await imported(text)).points[0]["+a"]).toEqual([
    "9007199254740993",
    "-1e999",
    1000,
    '1e999"',
    0.12345678901234568
  ])
})

it("exports the many properties of one point without a list for each", async () => {
  const titles = Array.from({ length: 300 }, (_, i) => `p${i}`)
  const { doc } = await imported(`lat,lon,${titles}\n1,2\n1,2,${titles}\n${"1,2\n".repeat(2000)}`)
  const series = GeoJson.fromGpx(doc).features[0].properties.coordinateProperties
  expect([series.p0.length, series.p0[1], series.p299]).toEqual([2002, "p0", { 1: "p299" }])
  expect(JSON.stringify(series).length).toBeLessThan(200_000)
})
