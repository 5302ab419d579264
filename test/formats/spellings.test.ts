// Ordinary files whose spelling could be misread.
import { Effect } from "effect"
import { Parser, Stats, Tokenizer } from "effect-gpx"
import { FitBaseType as Type } from "fit-file-parser"
import { expect, it } from "vitest"
import { definition, imported, importError, kml, rawFit, tcx, trackpoint } from "../support/imports.js"
import { chunked, gpx, read, readError, trk, wpt, write } from "../support/index.js"

const table = (titles, ...rows) => `${titles};lat;lon\n${rows.map((it) => `${it};1;2\n`).join("")}`

it.each([
  ["datetime", ["45456.3333333333", "45456,33403"], ["08:00:00.000", "08:01:00.000"]],
  ["time", ["45456.333333", "45456.3333391204"], ["08:00:00.000", "08:00:00.500"]],
  ["date;time", ["45456;0.3333333333", "45456;0.5"], ["08:00:00.000", "12:00:00.000"]],
  ["date;time", ["45456;8:00"], ["08:00:00.000"]],
  ["date;time", ["13/06/2024;0,33333333"], ["08:00:00.000"]],
  [
    "date;time",
    ["13 Jun 2024;30 Dec 1899 08:00", "13 Jun 2024;1899-12-30T09:00:00Z"],
    ["08:00:00.000", "09:00:00.000"]
  ],
  ["datetime;tz", ["45456.5;+02:00"], ["10:00:00.000"]],
  ["date;time", ["2024-06-13;12/30/1899 8:00:00 PM", "2024-06-13;1900-01-00 08:00"], ["20:00:00.000", "08:00:00.000"]],
  ["date;time", ["13/06/2024 12:00:00 a. m.;8:00 p.\u00A0m."], ["20:00:00.000"]],
  ["time", ["12/06/2024 12:00 a. m.", "13/06/2024 12:05 a.m."], [undefined, "00:05:00.000"]],
  ["time;UTC offset (h)", ["2024-06-13 03:00;-5"], ["08:00:00.000"]]
])("reads the times under %s in %j", async (titles, rows, clocks) => {
  const { points } = await imported(table(titles, ...rows))
  expect(points.map(({ time }) => time)).toEqual(
    clocks.map((it) => (it ? `2024-06-13T${it}Z` : "2024-06-12T00:00:00.000Z"))
  )
})

it.each([
  ["time", ["45456.10000", "45456.20000"]],
  ["time (s)", ["45456.333333", "45456.333334"]],
  ["date", ["40624", "50624"]],
  ["date", ["60474.5"]]
])("takes no seconds or packed dates under %s for a spreadsheet's days", async (titles, rows) => {
  const { points } = await imported(table(titles, ...rows))
  expect(points.map(({ time }) => time)).toEqual(rows.map(() => undefined))
})

it("takes neither the stick nor the barometer of a radio for the elevation", async () => {
  const { points } = await imported(table("Alt(m);Ele;Thr;GAlt(m);GSpd(kmh);Hdg(@)", "3;-512;0;503;36;90"))
  expect(points).toEqual([
    { lat: 1, lon: 2, ele: 503, speed: 10, course: 90, "+Alt(m)": "3", "+Ele": "-512", "+Thr": "0" }
  ])
})

it("keeps both ends of a line that differ only in a time as text", async () => {
  const coordinates = ["08", "09"].map((hour) => [1, 2, 3, `2024-06-13T${hour}:00:00Z`])
  expect((await imported(JSON.stringify({ type: "LineString", coordinates }))).points).toHaveLength(2)
})

it.each([
  ["2003", { time: "2003-01-01T00:00:00.000Z" }],
  ["2003-05:00", { time: "2003-01-01T05:00:00.000Z" }],
  ["2003-09Z", { time: "2003-09-01T00:00:00.000Z" }],
  ["2003-09-04+02:00", { time: "2003-09-03T22:00:00.000Z" }],
  ["2003-09-04T24:00:00Z", { time: "2003-09-05T00:00:00.000Z" }],
  ["-0044-03-15", { "+TimeStamp": "-0044-03-15" }]
])("reads KML's time %s, even strictly", async (when, values) => {
  const pin = `<Placemark><TimeStamp><when>${when}</when></TimeStamp><Point><coordinates>2,1</coordinates></Point></Placemark>`
  expect((await imported(kml(pin), { mode: "strict" })).points).toEqual([{ lat: 1, lon: 2, ...values }])
})

const u32 = (value) => [value, value >> 8, value >> 16, value >> 24]
const START = 1e9

it.each([
  ["repeat it", (time) => u32(time)],
  ["have no value in it", () => u32(-1)],
  ["leave it out", () => []]
])("reads FIT records with a short time that define a timestamp and %s", async (_, stamp) => {
  const position = [...u32(2 ** 29), ...u32(2 ** 28)]
  const bytes = rawFit(
    definition(0, 20, [
      [253, 4, Type.Uint32],
      [0, 4, Type.Sint32],
      [1, 4, Type.Sint32]
    ]),
    [0, ...u32(START), ...position],
    ...[20, 40].map((it) => [0x80 | ((START + it) & 0x1f), ...stamp(START + it), ...position])
  )
  for (const size of [1, Infinity]) {
    const { points } = await imported(bytes, { mode: "strict" }, size)
    expect(points.map(({ lat, time }) => [lat, (Date.parse(time) - Date.parse(points[0].time)) / 1000])).toEqual([
      [45, 0],
      [45, 20],
      [45, 40]
    ])
  }
})

it.each([
  ["Cafe <closed>"],
  ["Pat <pat@example.org> and <https://example.org/?a=1&b>"],
  ["a<br>b</p> <b>c</b>"],
  ["<left at fork>"],
  ["x<y"],
  ["<old> &amp; <![CDATA[</name>]]>", "<old> & </name>"]
])("reads the name %s as text, however it is cut and repeated", async (source, name = source) => {
  const input = gpx(trk(`<trkpt lat="1" lon="2"><name>${source}</name><sym>a</sym></trkpt>`.repeat(40)))
  const longWay = Tokenizer.layer((handler, limits) => Tokenizer.sax(handler, limits))
  const expected = Array(40).fill({ lat: 1, lon: 2, name, sym: "a" })
  for (const size of [1, 7, Infinity]) expect((await imported(input, {}, size)).points).toEqual(expected)
  const { tracks } = Effect.runSync(Effect.provide(Parser.parse(chunked(input), { onWarning() {} }), longWay))
  expect(tracks[0].segments[0].points).toEqual(expected)
  expect(readError(input, { mode: "strict" })._tag).toBe("InvalidXml")
})

it("takes no waypoint for the text of a name that lacks its end tag", async () => {
  expect((await importError(gpx(wpt("<name>a") + wpt("<name>b</name>"))))._tag).toBe("InvalidXml")
})

it("reads words in angle brackets in KML and TCX", async () => {
  const pin = "<Placemark><name>Cafe <closed></name><Point><coordinates>2,1</coordinates></Point></Placemark>"
  expect((await imported(kml(pin))).points[0].name).toBe("Cafe <closed>")
  const course = `<Courses><Course><Name>Up <draft></Name><Track>${trackpoint(47)}</Track></Course></Courses>`
  expect((await imported(tcx(course))).doc.tracks[0].name).toBe("Up <draft>")
})

const lap = (figures) =>
  tcx(
    `<Activities><Activity><Lap><DistanceMeters>300</DistanceMeters>${figures}<Track>${trackpoint(47)}</Track></Lap></Activity></Activities>`
  )

it.each([
  [64_800, undefined],
  [320, undefined],
  [250, 250]
])("takes a stored top speed of %i for %s", async (speed, believed) => {
  const { doc, warnings } = await imported(lap(`<MaximumSpeed>${speed}</MaximumSpeed>`))
  expect([Stats.recorded(doc).maxSpeed, Stats.laps(doc)[0].maxSpeed]).toEqual([believed, believed])
  expect(warnings.map(({ message }) => message)).toEqual(believed ? [] : ["A stored maxSpeed that cannot be true"])
})

it("has the mean heart rate and cadence in Garmin's track statistics, without any lap", async () => {
  const { doc } = await imported(
    lap("<AverageHeartRateBpm><Value>140</Value></AverageHeartRateBpm><Cadence>85</Cadence>")
  )
  const text = write({ ...doc, extensions: [] })
  expect(text).toMatch(/AvgHeartRate>140<.*AvgCadence>85</s)
  expect(Stats.recorded(read(text).doc)).toEqual({ distance: 300, averageHeartRate: 140, averageCadence: 85 })
})
