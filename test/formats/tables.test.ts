// CSV as loggers and spreadsheets save it.
import { Effect, Either, Stream } from "effect"
import { Csv, Issue, Parser } from "effect-gpx"
import { expect, it } from "vitest"
import { imported, importError, SAMPLES, shapeOf } from "../support/imports.js"
import { chunked, collect, gpx, trkpt } from "../support/index.js"

it.each([
  ["Altitude (m)", "1200", { ele: 1200 }],
  ["ele_ft", "1000", { ele: 304.8 }],
  ["GPS Height [m]", "1000 ft", { ele: 304.8 }],
  ["elevation", '"1,234.5"', { ele: 1234.5 }],
  ["elevation", "1 234", { ele: 1234 }],
  ["elevation", "N/A", {}],
  ["Speed (km/h)", "0.9", { speed: 0.25 }],
  ["speedMph", "10", { speed: 4.4704 }],
  ["speed", "36 km/h", { speed: 10 }],
  ["Speed (min/km)", "5", { "+Speed (min/km)": "5" }],
  ["speed", "5 furlongs", { "+speed": "5 furlongs" }],
  ["Temperature (°F)", "50", { airTemperature: 10 }],
  ["Bearing (°)", "360", { course: 0 }],
  ["SATELLITES", "7", { sat: 7 }],
  ["speed,speed unit", "36,km/h", { speed: 10, "+speed unit": "km/h" }],
  ["ele\ndeg,deg,ft", "1000", { ele: 304.8 }],
  ["SOG", "10", { speed: 5.144444 }],
  ["SOG (m/s)", "10", { speed: 10 }],
  ["elevation", "600.5 m from MSL", { ele: 600.5 }],
  ['"Altitude\n(ft)"', "1000", { ele: 304.8 }],
  ["squawk,altitude", "7000,1000", { ele: 304.8, "+squawk": "7000" }],
  ["FIX", "3D", { fix: "3d" }],
  ["heart rate", "101.5", { heartRate: 102 }],
  ["hr", "0", {}],
  ["hr", "300", { "+hr": "300" }],
  ["title,name", "a,b", { name: "b", "+title": "a" }],
  ["kind,segment", "hut,North", { "+kind": "hut", "+segment": "North" }]
])("reads the column %s with %s", async (title, cell, values) =>
  expect((await imported(`lat,lon,${title}\n1,2,${cell}`)).points).toEqual([{ lat: 1, lon: 2, ...values }])
)

it.each([
  ["lat,,lon,\n33.45,S,70.66,W", -33.45, -70.66],
  ["lat,lon\nS33.45,70.66 west", -33.45, -70.66],
  ["Latitude (°S),Longitude (°W)\n33.45,70.66", -33.45, -70.66],
  ["lat;lon\n-0°30′;E 10 30 36", -0.5, 10.51],
  ["lat,N/S,lon,E/W\n4830.0,N,00030.0,W", 48.5, -0.5],
  ["Y\tX\n47.1\t11.2", 47.1, 11.2],
  ["sep=;\nlat;lon\n1;2", 1, 2],
  ["decimalLongitude,decimalLatitude\n11.2,47.1", 47.1, 11.2],
  ["min_lat,min_lon,from_lat,to_lon,from_lon\n0,0,47.1,9,11.2", 47.1, 11.2],
  ["record.position_lat[semicircles],record.position_long[semicircles]\n536870912,-268435456", 45, -22.5],
  ["position_lat,position_long\n47,11", 47, 11],
  ['id,geom\n1,"SRID=4326;POINT Z (11.2 47.1 600)"', 47.1, 11.2],
  ["id,WKT\n1,MULTIPOINT ((11.2 47.1))", 47.1, 11.2],
  ['Location,Zurich\nid,location\n1,\n2,"(47.1, 11.2)"', 47.1, 11.2],
  ["Location,Zurich\nlat,lon\n47.1,11.2", 47.1, 11.2],
  ["id;GPS\n1;47,1 11,2", 47.1, 11.2],
  ["id;coordinates\n1;11°12'W 47°06'N", 47.1, -11.2],
  ['id,coordinates\n1,"-122.4,37.8"', 37.8, -122.4],
  ['id,lon lat\n1,"11.2,47.1"', 47.1, 11.2],
  ["[2024-06-03] Export\nlat,lon\n47.1,11.2", 47.1, 11.2],
  ["File,Exif date,lat,lon\na.jpg,,47.1,11.2", 47.1, 11.2],
  ["date,lat,lon\n2024-06-03,47.1,11.2\nTotal,47.1,11.2", 47.1, 11.2],
  ["lat,lon\n#WERT!,#¡DIV/0!\nErr:502,1\n47.1,11.2", 47.1, 11.2],
  ["47.10000, 11.20000, Hut\n", 47.1, 11.2]
])("reads the position in %j", async (text, lat, lon) =>
  expect((await imported(text)).points).toMatchObject([{ lat, lon }])
)

it.each([
  ["lat,lon\n1,2\n3.946.166,2", /"3.946.166".*line 3/],
  ["lat,lon\n11E,47N", /"11E"/],
  ["lat,lon\n-11N,47", /"-11N"/],
  ["lat,lon\n47°61',2", /47°61/],
  ["x,y\n1,2\n200,3", /200 is not in degrees.*line 3/],
  ["lat,lon\n1,2\nlon,lat\n2,1", /second header.*line 3/],
  ["id,wkt\n1,POINT (1250000 5960000)", /not in degrees/],
  ["name,position\nA,1\nB,2", /no line that names/],
  ["lat,lon\n91,2", /latitude.*line 2/],
  ["lat,lon,time\n1,2,13/06/24", /dateOrder/],
  ["lat,lon,time\n1,2,13/06/2024\n1,2,06/13/2024", /no date in the order dmy \(line 3/],
  ['lat,lon,name\n1,2,"a\nb"\n1,2,"c', /not closed.*line 4/]
])("refuses %j", async (text, message) => expect((await importError(text)).message).toMatch(message))

it.each([
  ["time", "1717399800000", {}],
  ["epoch", "1717399800.0", {}],
  ["time", "03.06.2024 07:30", {}],
  ["time", "6/3/24 7:30 AM", { dateOrder: "mdy" }],
  ["date", '"Mon, 3 Jun 2024 07:30:00 GMT"', {}],
  ["date", '"June 3, 2024 7:30 am"', {}],
  ["time,timezone", "2024-06-03 09:30,+02:00", {}],
  ["time,tz", "2024-06-03 9:30 AM,Europe/Vienna", {}],
  ["Date,Time,UTC offset", "2024-06-03,02:00,-5.5", {}],
  ["time,timezone", "2024-06-03 07:30,UTC", { timeZone: "Asia/Tokyo" }],
  ["time,timezone", "2024-06-03 07:30Z,+02:00", {}],
  ["Date,Time", "3 Jun 2024,07:30", {}],
  ["Date,Time", "2024-06-03 00:00:00,07:30", {}],
  ["Time,Date", "00:00:05,2024-06-03 07:30", {}],
  ["time,epoch", "12.5,1717399800", {}],
  ["time", "20240603073000", {}],
  ["Date,Time", "2024/06/03,07:30:00", {}],
  ["DATE,TIME", "240603,073000", { dateOrder: "ymd" }],
  ["time", "2024-06-03 09:30", { timeZone: "Europe/Vienna" }],
  ["time", "2024-06-03 07:30Z", { timeZone: "Europe/Vienna" }],
  ["Local time,Time (UTC)", "2024-06-03 09:30,2024-06-03 07:30", { timeZone: "Europe/Vienna" }]
])("reads the time %s: %s", async (title, cell, options) =>
  expect((await imported(`lat,lon,${title}\n1,2,${cell}`, options)).points[0].time).toBe("2024-06-03T07:30:00.000Z")
)

it.each(["deg,deg,ft\nRun 7\nlat,lon,alt", "Altitude units: feet\nlat,lon,alt"])(
  "takes the units in %j",
  async (head) => expect((await imported(`${head}\n1,2,1000`)).points).toEqual([{ lat: 1, lon: 2, ele: 304.8 }])
)

it.each([
  ["lat,lon,time,tz\n1,2,2024-06-03 07:30,BST", /"BST" is no zone/],
  ['id,position\n1,"47.1,11.2"', /which number is the latitude/]
])("says what it assumed of %j", async (text, message) =>
  expect((await imported(text)).warnings[0]).toMatchObject({ code: "assumed", message: expect.stringMatching(message) })
)

it("does not take a position's points for the decimal sign of a table with semicolons", async () =>
  expect((await imported("lat lon;ele\n47.1,11.2;1.500")).points).toEqual([{ lat: 47.1, lon: 11.2, "+ele": "1.500" }]))

it("makes a track of each line in a WKT column", async () => {
  const { doc } = await imported('WKT,name\n"MULTILINESTRING ((1 2, 3 4), (5 6, 7 8, 9 9))",Path\nPOINT (1 2),Hut')
  expect([shapeOf(doc), doc.tracks[0].name, doc.waypoints]).toEqual([
    [[2, 3]],
    "Path",
    [{ lat: 2, lon: 1, name: "Hut" }]
  ])
})

it("prints a long name in every row without holding them all", () => {
  const table = gpx(`<trk><name>${"a".repeat(1e5)}</name><trkseg>${trkpt().repeat(100)}</trkseg></trk>`)
  const sizes = collect(Stream.map(Csv.encode(Parser.events(chunked(table))), ({ length }) => length))
  expect([sizes.reduce((a, b) => a + b) > 1e7, Math.max(...sizes) < 1e6]).toEqual([true, true])
})

it("lets the last of many rows settle the dates, and holds them within the limits", async () => {
  const text = `time,lat,lon\n${"6/3/2024 7:30,1,2\n".repeat(5000)}6/13/2024 7:30,1,2`
  const { points } = await imported(text, {}, 999)
  expect([points.length, points[0].time]).toEqual([5001, "2024-06-03T07:30:00.000Z"])
  expect((await importError(text, { limits: { documentElements: 12_000 } }))._tag).toBe("LimitExceeded")
})

it("does not guess at a sign that may separate thousands", async () => {
  const { points, warnings } = await imported("lat;lon;ele\n47,5;11;1.234\n47;11;1.234,5\n47;11;1,234")
  expect(points.map((it) => it.ele ?? it["+ele"])).toEqual(["1.234", 1234.5, 1.234])
  expect(warnings).toMatchObject([{ code: "invalid-value", line: 2, message: expect.stringContaining("thousands") }])
})

it.each([
  ["name,time", ["Walk,2024-06-03 07:30", ",2024-06-03 07:31"], {}, [[2]]],
  ["name,time", ["A,2024-06-03 07:30", "B,2024-06-03 07:31"], {}, []],
  ["name", ["A", "B"], { as: "track" }, [[2]]],
  ["name,type", ["A,T", "B,T", "C,W"], {}, [[2]]],
  ["segment", ["1", "1", "2", "2"], {}, [[2, 2]]],
  ["segment", ["1", "2", "3", "4"], {}, [[4]]],
  ["part", ["up", "up", "down", "down"], {}, [[4]]]
])("tells tracks from places: %s %j", async (title, cells, options, shape) => {
  const { doc, points } = await imported(`lat,lon,${title}\n${cells.map((it) => `1,2,${it}`).join("\n")}`, options)
  expect([shapeOf(doc), points.length]).toEqual([shape, cells.length])
})

it("says what it skipped and kept, and names the option for code pages", async () => {
  const { points, warnings } = await imported(SAMPLES.csv)
  expect(points[0]).toEqual({ lat: -47.3, lon: 11.3, name: 'Hütte; "old"\r\nside' })
  expect(warnings).toMatchObject([
    { code: "skipped-content", line: 1 },
    { code: "kept-as-extension", message: expect.stringContaining('"Wind"') }
  ])
  const russian = Buffer.from("lat,lon,name\n1,2,\xc4\xee\xec", "latin1")
  expect((await imported(russian)).warnings[0].option).toBe("encoding")
  expect(await imported(russian, { encoding: "cp1251" })).toMatchObject({ points: [{ name: "Дом" }], warnings: [] })
})

it("skips a row with no fix in parseString only where someone can hear of it", () => {
  const lines = []
  const doc = Either.getOrThrow(Csv.parseString("lat,lon\n,\n,1\n1,2", { onWarning: ({ line }) => lines.push(line) }))
  expect([shapeOf(doc), lines]).toEqual([[[1]], [3]])
})

it("reads a very wide header over many short rows", async () => {
  const titles = Array.from({ length: 20_000 }, (_, i) => `c${i}`)
  expect((await imported(`lat,lon,${titles.join()}\n${"1,2\n".repeat(20_000)}`)).points).toHaveLength(20_000)
})

it("writes a byte-order mark if asked, and a track's name that comes after its points", () => {
  const events = Parser.events(chunked(gpx(`<trk><trkseg>${trkpt()}</trkseg><name>Late</name></trk>`), 7))
  const text = Buffer.concat([...Effect.runSync(Stream.runCollect(Csv.encode(events, { bom: true })))]).toString()
  expect(text).toMatch(/^\uFEFFkind,.*\ntrack,1,Late,1,1,2,/)
})

it("follows a clock that is set back, and skips a last row that is cut short", async () => {
  const rows = ["02:59:59", "02:00:00", "02:30:00", "03:00:00"].map((it) => `1,2,2024-10-27 ${it}\n`)
  const { codes, points } = await imported(`lat,lon,time\n${rows.join("")}1,2`, { timeZone: "Europe/Vienna" })
  expect([points.map(({ time }) => time.slice(11, 16)), codes]).toEqual([
    ["00:59", "01:00", "01:30", "02:00"],
    ["invalid-point"]
  ])
})

it("takes a space after each delimiter for layout only where the header has it too", async () => {
  const names = async (table) => (await imported(table)).points.map(({ name }) => name)
  expect(await names("lat, lon, name\n47, 11, Hut")).toEqual(["Hut"])
  expect((await imported("lat, lon, wind\n47, 11, 7")).points[0]["+wind"]).toBe("7")
  expect(await names("lat,lon,name\n47,11, Hut")).toEqual([" Hut"])
})

it.each([
  ["lat_deg,lat_min,lon_deg,lon_min\n47,30,-11,15", { lat: 47.5, lon: -11.25 }],
  ["Lat Degrees,Lat Minutes,Lat Seconds,NS,Long Degrees,Long Minutes\n47,0,36,S,11,7.5", { lat: -47.01, lon: 11.125 }],
  ["lat,lon,Time (UTC+2)\n1,2,2024-06-05 07:30:00", { time: "2024-06-05T05:30:00.000Z" }],
  ["lat,lon,Date,Time [America/Denver]\n1,2,2024-01-05,07:30:00", { time: "2024-01-05T14:30:00.000Z" }],
  ["timestamp,position_lat,position_long\n1086161400,561925000,133621000", { time: "2024-06-01T07:30:00.000Z" }],
  ["timestamp,position_lat,position_long\n1717227000,561925000,133621000", { time: "2024-06-01T07:30:00.000Z" }],
  ['name,coordinates\nBoston,"-71.06,42.36"\nDenver,"-104.99,39.74"', { lat: 42.36, lon: -71.06 }]
])("reads all the parts of a value in %j", async (table, values) => {
  const { codes, points } = await imported(table)
  expect([points[0], codes]).toMatchObject([values, []])
})

it("says when a header's zone is only an abbreviation, and takes the one that is given", async () => {
  const table = "Date,Time (PST),lat,lon\n2024-01-05,07:30:00,1,2"
  expect((await imported(table)).warnings).toMatchObject([{ code: "assumed", option: "timeZone" }])
  const { points } = await imported(table, { timeZone: "America/Los_Angeles" })
  expect(points[0].time).toBe("2024-01-05T15:30:00.000Z")
})

it("starts a track at each new track_id", async () =>
  expect(shapeOf((await imported("track_id,lat,lon\n1,1,1\n1,1,2\n2,5,5\n2,5,6")).doc)).toEqual([[2], [2]]))

it("tells a column that GPX has no field for from a row that was lost", async () => {
  const { warnings } = await imported("lat,lon,wind\n1,2,7\n947,2,7")
  expect(Object.fromEntries(warnings.map((it) => [it.code, Issue.isAboutGpx(it)]))).toEqual({
    "kept-as-extension": true,
    "invalid-point": false
  })
})
