// Bodies for `Parser.uploadLimits`: the largest honest ones, and the worst legal ones of each format.
import { zipSync } from "fflate"
import { FitEncoder } from "fit-file-parser/encoder"
import { gzipSync } from "node:zlib"

/** A buffer of these parts. A pair is a part and how often it stands, where the part may depend on the index. */
const body = (...parts) =>
  Buffer.concat(
    parts.flatMap((part) => {
      if (!Array.isArray(part)) return Buffer.from(part)
      const [piece, count] = part
      if (typeof piece !== "function") return Buffer.alloc(Buffer.from(piece).length * count, Buffer.from(piece))
      return Array.from({ length: Math.ceil(count / 1000) }, (_, block) =>
        Buffer.from(
          Array.from({ length: Math.min(1000, count - 1000 * block) }, (_, i) => piece(1000 * block + i)).join("")
        )
      )
    })
  )

const fit = (...records) => {
  const bytes = body("\x0c\x10\0\0\0\0\0\0.FIT", ...records, "\0\0")
  bytes.writeUInt32LE(bytes.length - 14, 4)
  bytes.writeUInt16LE(FitEncoder.calculateCRC(bytes.subarray(0, -2)), bytes.length - 2)
  return bytes
}
const bytes = (...values) => Uint8Array.from(values.flat(2))
const define = (kind, ...fields) => bytes(0x40, 0, 0, kind, 0, fields.length, fields)
const u32 = (value) => [value, value >> 8, value >> 16, value >> 24]
const POSITION = [
  [0, 4, 0x85],
  [1, 4, 0x85]
]
const records = (count, make) => {
  const { length } = make(0)
  const all = new Uint8Array(count * length)
  for (let i = 0; i < count; i++) all.set(make(i), i * length)
  return all
}

const lat = (i) => (47 + i * 1.234567e-6).toFixed(14)
const iso = (i) => new Date(1.6e12 + 1000 * i).toISOString()
const id = (i) => i.toString(36)
/** One letter outside Latin-1 makes V8 take two bytes for each of a string's. */
const wide = (length) => `Ω${"a".repeat(length)}`
const gpx = (...parts) => body('<gpx xmlns:x="urn:x">', ...parts, "</gpx>")
const kml = (...parts) => body('<kml xmlns:gx="urn:gx">', ...parts, "</kml>")
const placemark = (...parts) => kml("<Placemark>", ...parts, "</Placemark>")
const tcx = (...parts) =>
  body("<TrainingCenterDatabase><Activities><Activity>", ...parts, "</Activity></Activities></TrainingCenterDatabase>")
const feature = (properties, type, ...coordinates) =>
  body(
    '{"type":"Feature","properties":{',
    ...properties,
    `},"geometry":{"type":"${type}","coordinates":[`,
    ...coordinates,
    "]}}"
  )
const withValue = (...parts) => feature(['"a":', ...parts], "Point", "1,1")
const POINT = "<Point><coordinates>1,1</coordinates></Point>"
const SENSORS = { hr: 140, cad: 85, power: 210, atemp: 21, speed: 7.125 }
const N = 100_000

export const fitRide = (points) =>
  fit(
    define(20, [253, 4, 0x86], ...POSITION, ...[2, 3, 4, 6, 7, 13].map((it) => [it, 1, 2])),
    records(points, (i) => [0, ...u32(1e9 + i), ...u32(5e8 + 100 * i), ...u32(1e8), 200, 140, 85, 70, 210, 21])
  )

/** Each has 100,000 points with five sensors. */
export const honest = {
  gpx: () =>
    gpx(
      '<trk xmlns:t="http://www.garmin.com/xmlschemas/TrackPointExtension/v2"><trkseg>',
      [
        (i) => `
      <trkpt lat="${lat(i)}" lon="${lat(i)}">
        <ele>1234.5</ele>
        <time>${iso(i)}</time>
        <extensions><x:power>210</x:power><t:TrackPointExtension>
          <t:atemp>21</t:atemp><t:hr>140</t:hr><t:cad>85</t:cad><t:speed>7.125</t:speed>
        </t:TrackPointExtension></extensions>
      </trkpt>`,
        N
      ],
      "</trkseg></trk>"
    ),
  fit: () => fitRide(N),
  tcx: () =>
    tcx(
      "<Lap><Track>",
      [
        (i) =>
          `<Trackpoint><Time>${iso(i)}</Time><Position><LatitudeDegrees>${lat(i)}</LatitudeDegrees><LongitudeDegrees>${lat(i)}</LongitudeDegrees></Position><AltitudeMeters>1234.5999755859375</AltitudeMeters><DistanceMeters>12345.599609375</DistanceMeters><HeartRateBpm><Value>140</Value></HeartRateBpm><Cadence>85</Cadence><Extensions><TPX><Speed>7.125</Speed><Watts>210</Watts><Temperature>21</Temperature></TPX></Extensions></Trackpoint>`.replaceAll(
            "><",
            ">\n            <"
          ),
        N
      ],
      "</Track></Lap>"
    ),
  "kml track": () =>
    placemark(
      "<gx:Track>",
      [(i) => `<when>${iso(i)}</when><gx:coord>${lat(i)} ${lat(i)} 1234.5</gx:coord>\n`, N],
      "<ExtendedData><SchemaData>",
      ...Object.entries(SENSORS).flatMap(([name, value]) => [
        `<gx:SimpleArrayData name="${name}">`,
        [`<gx:value>${value}</gx:value>\n`, N],
        "</gx:SimpleArrayData>"
      ]),
      "</SchemaData></ExtendedData></gx:Track>"
    ),
  "kml line": () =>
    placemark(
      "<LineString><coordinates>",
      [(i) => `\n\t\t${lat(i)},${lat(i)},1234.5`, N],
      "</coordinates></LineString>"
    ),
  "geojson line": () =>
    feature(
      [
        '"coordinateProperties":',
        JSON.stringify({
          times: Array.from({ length: N }, (_, i) => iso(i)),
          ...Object.fromEntries(Object.entries(SENSORS).map(([name, value]) => [name, Array(N).fill(value)]))
        })
      ],
      "LineString",
      [(i) => `${i === 0 ? "" : ","}[${lat(i)},${lat(i)},1234.5]`, N]
    ),
  "geojson points": () =>
    body(
      '{"type":"FeatureCollection","features":[',
      [
        (i) =>
          (i === 0 ? "" : ",") +
          JSON.stringify(
            {
              type: "Feature",
              properties: { time: iso(i), ...SENSORS },
              geometry: { type: "Point", coordinates: [+lat(i), 47, 1234.5] }
            },
            null,
            2
          ),
        N
      ],
      "]}"
    ),
  csv: () =>
    body(`time,lat,lon,ele,${Object.keys(SENSORS)}\n`, [
      (i) => `${iso(i)},${lat(i)},${lat(i)},1234.5,${Object.values(SENSORS)}\n`,
      N
    ])
}

const EMPTY_GZIP = gzipSync("")

/** Each is its outcome, which is the number of points or what refused it, and the way to make it. */
// prettier-ignore
export const hostile = {
  "gpx: bare points": [1_999_000, () => gpx(['<wpt lat="1.5" lon="1.5"/>', 1_999_000])],
  "gpx: empty tracks": ["documentElements", () => gpx(["<trk/>", 2e6])],
  "gpx: long texts and many elements": [19, () => gpx([`<wpt lat="1" lon="1"><desc>${wide(3e6)}</desc><extensions>${"<x:a>123456</x:a>".repeat(6e4)}</extensions></wpt>`, 19])],
  "gpx: elements with names of their own": ["documentElements", () => gpx([(i) => `${i % 5e4 ? "" : '<wpt lat="1" lon="1"><extensions>'}<x:a${id(i)}>Ω${id(i)}</x:a${id(i)}>${(i + 1) % 5e4 ? "" : "</extensions></wpt>"}`, 195e4])],
  "gpx: one huge text of references": ["documentElements", () => gpx('<wpt lat="1" lon="1"><desc>', ["&lt;", 79e5], "</desc></wpt>")],
  "gpx: attributes of references": ["textLength", () => gpx("<wpt", [(i) => ` a${i}="${"&amp;".repeat(2e5)}"`, 70], "/>")],
  "gzip: a bomb": ["documentBytes", () => body([gzipSync(gpx([`<!--${"a".repeat(1e6)}-->`, 10])), 100])],
  "gzip: a chain of empty files": ["InvalidXml", () => body([EMPTY_GZIP, 1e6])],
  "gzip: an endless header": ["InvalidXml", () => body(bytes(0x1f, 0x8b, 8, 8, 0, 0, 0, 0, 0, 3), ["a", 2e7])],
  "zip: many empty files": ["documentElements", () => zipSync(Object.fromEntries(Array.from({ length: 6e4 }, (_, i) => [id(i), bytes()])), { level: 0 })],
  "fit: bare points": [1_999_000, () => fit(define(20, [0, 1, 1], [1, 1, 1]), [bytes(0, 1, 1), 1_999_000])],
  "fit: empty records": ["documentElements", () => fit(define(20), [bytes(0), 3e6])],
  "fit: long arrays": [300, () => fit(define(20, ...POSITION, ...Array.from({ length: 250 }, (_, i) => [i + 2, 255, 2])), [Buffer.alloc(9 + 250 * 255, 1).fill(0, 0, 1), 300])],
  "fit: a chain of empty files": ["documentElements", () => body([fit(), 1e6])],
  "fit: empty laps": ["documentElements", () => fit(define(19), [bytes(0), 1e6])],
  "fit: readings in no order": [3e5, () => fit(define(20, [253, 4, 0x86], ...POSITION, [3, 1, 2]), records(6e5, (i) => [0, ...u32(1e9 + ((i * 7919) % 1e6)), ...u32(i % 2 ? 1 : 0x7fffffff), ...u32(1), i % 2 ? 255 : 99]))],
  "tcx: empty records": ["documentElements", () => tcx("<Lap><Track>", ["<Trackpoint/>", 2e6], "</Track></Lap>")],
  "tcx: empty laps": ["documentElements", () => tcx(["<Lap><Calories>1</Calories></Lap>", 9e5])],
  "tcx: long notes": [7500, () => tcx("<Track>", [`<Trackpoint><LatitudeDegrees>1</LatitudeDegrees><LongitudeDegrees>1</LongitudeDegrees><Notes>${wide(1e4)}</Notes></Trackpoint>`, 7500], "</Track>")],
  "kml: one huge line": [1_999_000, () => placemark("<LineString><coordinates>", ["1,1 ", 1_999_000], "</coordinates></LineString>")],
  "kml: one huge track": [1_900_000, () => placemark("<gx:Track>", ["<coord>1.5 1.5</coord>", 19e5], "</gx:Track>")],
  "kml: many points with a long text": ["documentElements", () => placemark(`<address>${wide(1700)}</address><MultiGeometry>`, [POINT, 2e5], "</MultiGeometry>")],
  "kml: empty geometries": [1, () => placemark(POINT, ["<LineString/>", 24e4])],
  "kml: many attributes": [1, () => placemark(POINT, "<Style>", [`<a${Array.from({ length: 250 }, (_, i) => ` a${id(i)}=""`).join("")}/>`, 2e4], "</Style>")],
  "geojson: bare points": [990_000, () => feature([], "LineString", ["[1.5,1.5],", 989_999], "[1,1]")],
  "geojson: many points with a long text": ["documentElements", () => feature([`"a":"${wide(1800)}"`], "MultiPoint", ["[1,1],", 4e5], "[1,1]")],
  "geojson: long texts": ["textLength", () => withValue("[", [`"${wide(79e5)}",`, 10], "1]")],
  "geojson: long numbers": ["extensionElements", () => withValue("[", ["1.2345678901234567,", 19e5], "1]")],
  "geojson: empty objects": ["extensionElements", () => withValue("[", ["{},", 13e5], "1]")],
  "geojson: keys of their own": ["documentElements", () => withValue("[", [(i) => `{"${id(i)}_":1},`, 1e6], "1]")],
  "geojson: deep nesting": ["depth", () => withValue(["[", 19e5], ["]", 19e5])],
  "csv: bare points": [1_999_000, () => body("lat,lon\n", ["1.5,1.5\n", 1_999_000])],
  "csv: a header of 8 million columns": ["textLength", () => body("lat,lon", [",a", 8e6], "\n1,1\n")],
  "csv: a header of 3 million columns": ["extensionElements", () => body("lat,lon", [",a", 3e6], "\n1,1\n")],
  "csv: the widest header": [400, () => body("lat,lon", [(i) => `,start lat ${id(i)} unit`, 3990], "\n", [`1,1${",".repeat(3990)}\n`, 400])],
  "csv: a long title on many rows": ["documentElements", () => body(`lat,lon,${wide(999)}\n`, ["1,1,a\n", 1e6])],
  "csv: cells that grow as JSON": ["documentElements", () => body("lat,lon,a\n", [`1,1,Ω${"\x0e".repeat(1e5)}\n`, 700])],
  "csv: dates that stay in doubt": ["documentElements", () => body("lat,lon,time\n", ["1,1,1/2/2024\n", 1e6])],
  "csv: many zones": [2000, () => body("lat,lon,time,tz\n", [(i) => `1,1,2024-01-01 10:00,${[..."europe/amsterdam"].map((it, j) => ((i >> j) & 1 ? it.toUpperCase() : it)).join("")}\n`, 2000])]
}
