// Writes a parsed recording in each of the formats that are imported.
import { FitBaseType as Type, FitEncoder } from "fit-file-parser"

const rowsOf = (gpx, { Gpx, Sensors }) =>
  Array.from(Gpx.trackPoints(gpx), (it) => ({ ...it, ...Sensors.read(it), time: new Date(it.time.epochMillis) }))

const each = (rows, line) => rows.map((row) => `${line(row)}\n`).join("")

const semicircles = (degrees) => Math.round((degrees * 2 ** 31) / 180)

const fitRecord = ({ cadence, ele, heartRate, lat, lon, time }) => [
  { number: 253, baseType: Type.Uint32, size: 4, value: FitEncoder.toFitTimestamp(time) },
  { number: 0, baseType: Type.Sint32, size: 4, value: semicircles(lat) },
  { number: 1, baseType: Type.Sint32, size: 4, value: semicircles(lon) },
  { number: 2, baseType: Type.Uint16, size: 2, value: Math.round((ele + 500) * 5) },
  { number: 3, baseType: Type.Uint8, size: 1, value: heartRate },
  { number: 4, baseType: Type.Uint8, size: 1, value: cadence }
]

const trackpoint = ({ cadence, ele, heartRate, lat, lon, time }) =>
  `<Trackpoint><Time>${time.toISOString()}</Time>` +
  `<Position><LatitudeDegrees>${lat}</LatitudeDegrees><LongitudeDegrees>${lon}</LongitudeDegrees></Position>` +
  `<AltitudeMeters>${ele}</AltitudeMeters><HeartRateBpm><Value>${heartRate}</Value></HeartRateBpm>` +
  `<Cadence>${cadence}</Cadence></Trackpoint>`

/** Each takes a document and the library, and gives the contents of a file. */
export const formats = {
  csv: (...input) =>
    `time,lat,lon,ele,hr,cadence\n${each(rowsOf(...input), (it) => [it.time.toISOString(), it.lat, it.lon, it.ele, it.heartRate, it.cadence])}`,
  geojson: (gpx, { GeoJson }) => JSON.stringify(GeoJson.fromGpx(gpx)),
  fit: (...input) => {
    const encoder = new FitEncoder().writeMessage(0, [{ number: 0, baseType: Type.Enum, size: 1, value: 4 }])
    for (const row of rowsOf(...input)) encoder.writeMessage(20, fitRecord(row))
    return encoder.close()
  },
  tcx: (...input) =>
    `<TrainingCenterDatabase xmlns="http://www.garmin.com/xmlschemas/TrainingCenterDatabase/v2"><Activities>
<Activity Sport="Biking"><Lap><Track>${each(rowsOf(...input), trackpoint)}</Track></Lap></Activity>
</Activities></TrainingCenterDatabase>`,
  kml: (...input) => {
    const rows = rowsOf(...input)
    return `<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Placemark><gx:Track>
${each(rows, ({ time }) => `<when>${time.toISOString()}</when>`)}
${each(rows, ({ ele, lat, lon }) => `<gx:coord>${lon} ${lat} ${ele}</gx:coord>`)}
</gx:Track></Placemark></kml>`
  }
}
