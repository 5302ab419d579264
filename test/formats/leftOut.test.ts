import { Csv, GeoJson, Issue, Kml } from "effect-gpx"
import { expect, it } from "vitest"
import { collect, gpx, read, trk, trkpt } from "../support/index.js"

const writers = {
  CSV: (doc, onWarning) => collect(Csv.write(doc, { onWarning })),
  KML: (doc, onWarning) => collect(Kml.write(doc, { onWarning })),
  GeoJSON: (doc, onWarning) => GeoJson.fromGpx(doc, { onWarning })
}

const warningsOf = (format, body) => {
  const warnings = []
  const namespaces = ' xmlns:x="urn:x" xmlns:g="http://www.garmin.com/xmlschemas/TrackPointExtension/v2"'
  writers[format](read(gpx(body, namespaces)).doc, (it) => warnings.push(it))
  return warnings
}

const point = `<trkpt lat="1" lon="2"><hdop>1</hdop><extensions><x:battery>70</x:battery>
<g:TrackPointExtension><g:hr>120</g:hr><g:speed unit="km/h">9</g:speed></g:TrackPointExtension></extensions></trkpt>`

const rich = `<metadata><name>Trip</name></metadata><wpt lat="1" lon="2"><sym>Flag</sym></wpt>
<trk><name>Up</name><type>hiking</type><trkseg>${point.repeat(3)}</trkseg></trk>`

it.each([
  ["CSV", "name of the file; type of routes and tracks; <battery>, <speed> of route and track points"],
  ["GeoJSON", "name of the file; hdop, <battery>, <speed> of route and track points"],
  [
    "KML",
    "readings with no times, hdop, <battery>, <speed> of route and track points; sym of waypoints; type of routes and tracks"
  ]
])("%s says once what it leaves out, and nothing where it holds all", (format, names) => {
  const warnings = warningsOf(format, rich)
  expect(warnings).toMatchObject([{ code: "not-representable", message: `Left out of the ${format}: ${names}` }])
  expect(warnings.some(Issue.isAboutGpx)).toBe(false)
  expect(warningsOf(format, trk(trkpt().repeat(2)))).toEqual([])
})
