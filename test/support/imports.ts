import { Effect } from "effect"
import { Gpx, Import, Sensors } from "effect-gpx"
import { FitBaseType as Type, FitEncoder } from "fit-file-parser"
import { chunked, T0 } from "./index.js"

/** The document, its points in plain values, and its warnings. */
export const imported = async (input, options = {}, size = Infinity) => {
  const warnings = []
  const doc = await Effect.runPromise(
    Import.parse(chunked(input, size), { ...options, onWarning: (it) => warnings.push(it) })
  )
  const points = Array.from(Gpx.points(doc), ({ extensions, time, ...point }) => ({
    ...point,
    ...(time && { time: new Date(time.epochMillis).toISOString() }),
    ...Sensors.read({ ...point, extensions }),
    ...Object.fromEntries(
      (extensions ?? [])
        .filter(({ name }) => name === "property")
        .map((it) => [`+${it.attributes[0].value}`, JSON.parse(it.content)])
    )
  }))
  return { doc, points, warnings, codes: warnings.map(({ code }) => code) }
}

export const importError = (input, options = {}) =>
  Effect.runPromise(Effect.flip(Import.parse(chunked(input), { onWarning() {}, ...options })))

/** The number of points in each segment of each track. */
export const shapeOf = ({ tracks }) => tracks.map(({ segments }) => segments.map(({ points }) => points.length))

export const field = (number, baseType, size, value) => (value === undefined ? [] : [{ number, baseType, size, value }])
export const time = (number, seconds) =>
  field(number, Type.Uint32, 4, FitEncoder.toFitTimestamp(new Date(T0 + seconds * 1000)))
const angle = (number, degrees) => field(number, Type.Sint32, 4, degrees && Math.round((degrees * 2 ** 31) / 180))
const choice = (number, value) => field(number, Type.Enum, 1, value)
const text = (number, value) => field(number, Type.String, FitEncoder.string(value).length, FitEncoder.string(value))

/** Messages of FIT, by the numbers of its profile. Times are seconds past T0. */
export const fitMessage = {
  record: (seconds, lat?, { hr = undefined, power = undefined, ele = undefined } = {}) => [
    20,
    [
      ...time(253, seconds),
      ...angle(0, lat),
      ...angle(1, lat && 11),
      ...field(2, Type.Uint16, 2, ele && (ele + 500) * 5),
      ...field(3, Type.Uint8, 1, hr),
      ...field(7, Type.Uint16, 2, power)
    ]
  ],
  timer: (seconds, what) => [21, [...time(253, seconds), ...choice(0, 0), ...choice(1, what === "start" ? 0 : 4)]],
  session: (seconds, sport) => [18, [...time(2, seconds), ...choice(5, { running: 1, cycling: 2 }[sport])]],
  course: (name) => [31, [...choice(4, 2), ...text(5, name)]],
  leftTurn: (lat, name) => [32, [...angle(2, lat), ...angle(3, 11), ...choice(5, 6), ...text(6, name)]]
}

export const fit = (...messages) => {
  const encoder = new FitEncoder().writeMessage(0, [...choice(0, 4), ...time(4, 0)])
  for (const [number, fields] of messages) encoder.writeMessage(number, fields)
  return Buffer.from(encoder.close())
}

/** A FIT file around records that are given as bytes, for what the encoder cannot write. */
export const rawFit = (...records) => {
  const data = Buffer.concat(records.map((it) => Buffer.from(it)))
  const bytes = Buffer.concat([Buffer.from("\x0c\x10\0\0\0\0\0\0.FIT"), data, Buffer.alloc(2)])
  bytes.writeUInt32LE(data.length, 4)
  bytes.writeUInt16LE(FitEncoder.calculateCRC(bytes.subarray(0, -2)), bytes.length - 2)
  return bytes
}

/** A definition record. Each field is its number, its size and its base type. */
export const definition = (local, kind, fields, { developer = undefined, isBigEndian = false } = {}) => [
  ...[0x40 | (developer ? 0x20 : 0) | local, 0, Number(isBigEndian)],
  ...(isBigEndian ? [kind >> 8, kind] : [kind, kind >> 8]),
  ...[fields.length, ...fields.flat()],
  ...(developer ? [developer.length, ...developer.flat()] : [])
]

export const tcx = (body) =>
  `<TrainingCenterDatabase xmlns="http://www.garmin.com/xmlschemas/TrainingCenterDatabase/v2">${body}</TrainingCenterDatabase>`
export const position = (lat) =>
  `<Position><LatitudeDegrees>${lat}</LatitudeDegrees><LongitudeDegrees>11</LongitudeDegrees></Position>`
export const trackpoint = (lat, more = "") => `<Trackpoint>${lat ? position(lat) : ""}${more}</Trackpoint>`

export const kml = (body) =>
  `<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>${body}</Document></kml>`
export const lineString = (coordinates, more = "") =>
  `<LineString>${more}<coordinates>${coordinates}</coordinates></LineString>`

const { course, leftTurn, record, session, timer } = fitMessage

/** A small file of each format, with most of what its importer reads. */
export const SAMPLES = {
  fit: fit(
    ...[
      course("Loop"),
      leftTurn(47.1, "Bridge"),
      timer(0, "start"),
      record(0),
      record(1, 47, { hr: 120, power: 200, ele: 500.2 })
    ],
    ...[
      timer(1, "stop"),
      timer(60, "start"),
      record(60, 47.001),
      record(70, 47.002),
      session(0, "cycling"),
      session(70, "running")
    ]
  ),
  tcx: tcx(
    `<Courses><Course><Name>Loop</Name><Track>${trackpoint(47, "<Time>2021-03-04T10:00:00Z</Time><HeartRateBpm><Value>120</Value></HeartRateBpm>")}
${trackpoint(47.001, '<AltitudeMeters>500</AltitudeMeters><Extensions><TPX xmlns="urn:x"><Watts>200</Watts></TPX></Extensions>')}</Track>
<CoursePoint><Name>Bridge</Name>${position(47.1)}<PointType>Left</PointType></CoursePoint></Course></Courses>`
  ),
  kml: kml(`<name>Trip</name><Placemark><name>Up</name><styleUrl>#m</styleUrl><gx:Track>
<when>2021-03-04T10:00:00Z</when><when>2021-03-04T10:01:00Z</when><gx:coord>11 47 500</gx:coord><gx:coord>11 47.001 510</gx:coord>
<ExtendedData><SchemaData><gx:SimpleArrayData name="heartrate"><gx:value>120</gx:value><gx:value/></gx:SimpleArrayData></SchemaData></ExtendedData>
</gx:Track></Placemark><Folder><Placemark><name>Hütte</name><description>Soup <b>and</b> beds</description>
<ExtendedData><Data name="beds"><value>24</value></Data></ExtendedData><Point><coordinates>11,47.1,0</coordinates></Point></Placemark></Folder>
<StyleMap id="m"><Pair><key>normal</key><styleUrl>#s</styleUrl></Pair></StyleMap><Style id="s"><LineStyle><color>ff55aa00</color></LineStyle></Style>`),
  geojson: JSON.stringify({
    type: "FeatureCollection",
    features: [
      {
        type: "Feature",
        properties: {
          Title: "Up",
          stroke: "#00aa55",
          heartRates: [120, null],
          coordinateProperties: { accuracy: [3, 4] }
        },
        geometry: {
          type: "LineString",
          coordinates: [
            [11, 47, 500, 1614852000],
            [11, 47.001, 510, 1614852060]
          ]
        }
      },
      {
        type: "Feature",
        properties: { name: "Hütte", ELE: "1850", beds: { a: [1] } },
        geometry: { type: "Point", coordinates: [11, 47.1] }
      }
    ]
  }),
  csv: `Huts\r\nType;Date;Time;Latitude;N/S;Longitude;Height (ft);HR;Name;Wind\r
T;13/06/2024;07:30:00;47,1;N;11°12'E;1000;120;;7\r
T;13/06/2024;07:31:00;47,2;N;11°12'E;1010;121;;\r
W;;;47,3;S;11,3;;;"Hütte; ""old""\r\nside";\r
`
}
