import { Either } from "effect"
import { Csv, Gpx, Sensors, Waypoint } from "effect-gpx"
import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { collect, read, sample } from "../support/index.js"

const text = (doc) => Buffer.concat(collect(Csv.write(doc))).toString()
const parse = (csv) => Either.getOrThrow(Csv.parseString(csv))

it.each([
  ["=1+1", "'=1+1"],
  ["-5", "'-5"],
  [" @a", "' @a"],
  ["'=a", "''=a"],
  ["a;=b", '"a;=b"'],
  ['a,"b"\r\nc', '"a,""b""\r\nc"']
])("keeps %j as text, and negative numbers as numbers", (name, cell) => {
  const doc = Gpx.make({ creator: "t", waypoints: [Waypoint.unsafeMake({ lat: -1, lon: -2e-7, ele: -3, name })] })
  expect(text(doc)).toContain(`\nwaypoint,,,,-1,-0.0000002,-3,,${cell},`)
  expect(parse(text(doc)).waypoints).toEqual(doc.waypoints)
})

it("carries tracks, segments, times and readings there and back", () => {
  const { doc } = read(readFileSync(sample))
  const essence = ({ tracks }) =>
    tracks.map(({ name, segments }) => [
      name,
      segments.map(({ points }) => points.map((it) => [it.lat, it.time, Sensors.read(it)]))
    ])
  expect(essence(parse(text(doc)))).toEqual(essence(doc))
  expect(text(Gpx.make({ creator: "t" }))).toBe(`${Csv.columns.join(",")}\n`)
})

it("reads a spreadsheet's table, and keeps unknown columns", () => {
  const { waypoints } = parse("\uFEFFHuts\r\n\r\nName;Latitude;Longitude;Beds\r\nA;47,5;11,25;24\r\n;;;\r\n")
  expect(waypoints).toMatchObject([{ name: "A", lat: 47.5, lon: 11.25, extensions: [{ content: '"24"' }] }])
  expect(parse("lat\tlng\n1\t2\n3\t4").tracks).toEqual([
    {
      segments: [
        {
          points: [
            { lat: 1, lon: 2 },
            { lat: 3, lon: 4 }
          ]
        }
      ]
    }
  ])
})

it.each([
  ["a,b\n1,2", /lat and lon/],
  ["lat,lon\n1,2\n,3", /line 3: lat or lon is empty/],
  ["lat,lon\n12abc,2", /line 2: lat "12abc"/],
  ["lat,lon\n47,5,11,2", /more cells/],
  ['lat,lon,ele\n1,2,"1,234"', /ele "1,234"/],
  ['lat,lon,name\n1,2,"a', /not closed/],
  ["lat,lon,time\n1,2,03/04/2021", /not a time/]
])("refuses %j", (csv, message) => expect(Csv.parseString(csv).left.message).toMatch(message))
