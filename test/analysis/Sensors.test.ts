import { Either, Option } from "effect"
import { Gpx, Sensors, Waypoint } from "effect-gpx"
import { expect, it } from "vitest"
import { everything, gpx, read, wpt, write } from "../support/index.js"

const GARMIN = "http://www.garmin.com/xmlschemas"
const pointWith = (xml) => read(gpx(wpt(`<extensions>${xml}</extensions>`))).doc.waypoints[0]
const tags = (point) =>
  write(Gpx.make({ creator: "t", waypoints: [point] }))
    .replace(/ xmlns[^>]*/g, "")
    .match(/\w+>[\d.]+</g)
    .join("")

it.each([
  [
    `<TrackPointExtension xmlns="${GARMIN}/TrackPointExtension/v2"><wtemp>9</wtemp><cad>0</cad><course>5</course></TrackPointExtension>`,
    { waterTemperature: 9, cadence: 0, course: 5 }
  ],
  [
    `<WaypointExtension xmlns="${GARMIN}/GpxExtensions/v3"><Temperature>-2</Temperature><Depth>4</Depth></WaypointExtension>`,
    { airTemperature: -2, depth: 4 }
  ],
  ['<temp xmlns="http://www.cluetrust.com/XML/GPXDATA/1/0">7</temp>', { airTemperature: 7 }],
  ["<power>200</power><speed>3.5</speed><course>x</course>", { power: 200, speed: 3.5 }],
  ["<bpm>90</bpm><rpm>70</rpm><speed>-1</speed><course>-1</course>", { heartRate: 90, cadence: 70 }],
  [
    '<hr>0</hr><hr xmlns="https://osmand.net">88</hr><heading xmlns="https://osmand.net">9</heading>',
    { heartRate: 88, course: 9 }
  ],
  ...[
    "https://www8.garmin.com/xmlschemas/TrackPointExtensionv1.xsd",
    "http://www.garmim.com/xmlschemas/TrackpointExtention/v1/"
  ].map((uri) => [`<TrackPointExtension xmlns="${uri}"><hr>77</hr></TrackPointExtension>`, { heartRate: 77 }]),
  ['<gpxtpx:hr xmlns:gpxtpx="urn:someone:else">99</gpxtpx:hr>', {}]
])("reads by namespace (%#)", (xml, readings) => expect(Sensors.read(pointWith(xml))).toEqual(readings))

it("sets new readings in the order of Garmin's schema", () => {
  const readings = {
    heartRate: 1,
    cadence: 2,
    power: 3,
    airTemperature: 4,
    waterTemperature: 5,
    depth: 6,
    speed: 7,
    course: 8
  }
  const point = Either.getOrThrow(Sensors.set(Waypoint.unsafeMake([1, 2]), readings))
  expect(Sensors.read(point)).toEqual(readings)
  expect(tags(point)).toBe("atemp>4<wtemp>5<depth>6<hr>1<cad>2<speed>7<course>8<PowerInWatts>3<")
  expect(Sensors.all.reduce((it, sensor) => Sensors.remove(it, sensor), point)).toEqual({ lat: 1, lon: 2 })
})

it("changes a reading where it stands, and refuses one out of range", () => {
  const point = pointWith("<power>200</power><other>1</other>")
  expect(tags(Sensors.set(point, { power: 0 }).right)).toBe("power>0<other>1<")
  expect(Sensors.set({ ...point, speed: 1 }, { speed: 2 }).right).toEqual({ ...point, speed: 2 })
  expect(Sensors.set(point, { heartRate: 300 }).left._tag).toBe("InvalidValue")
  expect(Sensors.get(point, "heartRate")).toEqual(Option.none())
})

it("reads and sets the colour of a track", () => {
  const garmin = pointWith(
    `<TrackExtension xmlns="${GARMIN}/GpxExtensions/v3"><DisplayColor>DarkRed</DisplayColor></TrackExtension>`
  )
  const [track] = everything().tracks
  const colors = [garmin, track, Sensors.setColor(track, "#ABCDEF").right, {}].map((it) =>
    Option.getOrNull(Sensors.color(it))
  )
  expect(colors).toEqual(["#8b0000", "#00aa55", "#abcdef", null])
  expect(Either.isLeft(Sensors.setColor(track, 'red"'))).toBe(true)
})

it("takes no value in another unit, and no course above 360, for a reading", () => {
  const pointWith = (inner) => read(gpx(wpt(`<extensions>${inner}</extensions>`))).doc.waypoints[0]
  const odd = pointWith('<speed unit="km/h">36</speed><course>400</course>')
  expect([odd, pointWith('<speed unit="m/s">10</speed>')].map(Sensors.read)).toEqual([{}, { speed: 10 }])
  expect(Sensors.set(odd, { speed: 3 }).right.extensions[0].content).toBe("36")
})
