/** A document as the text of KML, in the order of its schema. */
import * as Sensors from "../../analysis/Sensors.js"
import { issueOf } from "../../issues/fault.js"
import { catching } from "../../issues/thrown.js"
import type { Gpx } from "../../model/Gpx.js"
import { InvalidValue } from "../../model/GpxError.js"
import { checkNumber, checkPosition, timeOf } from "../../model/internal/arguments.js"
import type { Header } from "../../model/internal/commonFields.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { inBatches, type Steps } from "../../runtime/machine.js"
import { printDecimal } from "../../text/numbers.js"
import { TimePrinter } from "../../text/times.js"
import { colorIn } from "../../vendors/colors.js"
import { alongRoad } from "../../vendors/roads.js"
import { escapeText, withoutForbidden } from "../../xml/syntax.js"
import { toBalloon } from "./balloons.js"

type Points = ReadonlyArray<Waypoint>
type Lines = Generator<string, void>

/** KML's own default is a thin white line, which hardly shows. */
const WIDTH = 4

const element = (name: string, content: string): string => `<${name}>${content}</${name}>`

function* textsOf({ desc, name }: Pick<Header, "name" | "desc">): Lines {
  for (const [tag, text] of [
    ["name", name],
    ["description", desc]
  ] as const) {
    if (text !== undefined) yield element(tag, escapeText(toBalloon(withoutForbidden(text))))
  }
}

const numbersOf = (point: Waypoint, ele = point.ele): Array<string> =>
  [checkPosition(point).lon, point.lat, ...(ele === undefined ? [] : [checkNumber("ele", ele)])].map((it) =>
    printDecimal(it)
  )

/** Lines lie on the ground, where an altitude of 0 means none. Sea level is the ground anyway, and says so this way. */
function* altitudeModeOf(points: Points): Lines {
  if (points.some(({ ele }) => ele === 0) && points.every(({ ele }) => !ele)) yield element("altitudeMode", "absolute")
}

function* lineStringOf(points: Points): Lines {
  yield "<LineString><tessellate>1</tessellate>"
  yield* altitudeModeOf(points)
  yield "<coordinates>"
  for (const point of points) yield numbersOf(point).join(",")
  yield "</coordinates></LineString>"
}

class Exporter {
  private readonly printer = new TimePrinter()
  /** The points of timed lines that had no time, which a `gx:Track` cannot hold. */
  untimed = 0

  private when(millis: number): string {
    return element("when", this.printer.print(millis))
  }

  *document({ metadata = {}, routes = [], tracks = [], waypoints = [] }: Gpx): Lines {
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>'
    yield* textsOf(metadata)
    yield '<Schema id="sensors">'
    for (const sensor of Sensors.all) yield `<gx:SimpleArrayField name="${sensor}" type="float"/>`
    yield "</Schema>"
    for (const point of waypoints) yield* this.waypoint(point)
    for (const route of routes) yield* this.line(route, [alongRoad(route.points)])
    for (const track of tracks)
      yield* this.line(
        track,
        track.segments.map(({ points }) => points)
      )
    yield "</Document></kml>"
  }

  private *waypoint(point: Waypoint): Lines {
    const time = timeOf(point)
    yield "<Placemark>"
    yield* textsOf(point)
    if (time !== undefined) yield element("TimeStamp", this.when(time))
    yield element("Point", [...altitudeModeOf([point]), element("coordinates", numbersOf(point).join(","))].join(""))
    yield "</Placemark>"
  }

  private *line(header: Header, all: ReadonlyArray<Points>): Lines {
    const segments = all.filter(({ length }) => length > 0)
    if (segments.length === 0) return
    const starts = segments.map((points) => timeOf(points.find(({ time }) => time !== undefined) ?? {}))
    const group = starts.includes(undefined) ? "MultiGeometry" : "gx:MultiTrack"
    // KML's order is alpha, blue, green, red.
    const color = colorIn(header.extensions)?.replace(/(..)(..)(..)/, "<color>ff$3$2$1</color>") ?? ""
    yield "<Placemark>"
    yield* textsOf(header)
    yield element("Style", element("LineStyle", `${color}<width>${WIDTH}</width>`))
    if (segments.length > 1) yield `<${group}>`
    for (const [i, points] of segments.entries()) {
      const start = starts[i]
      yield* start === undefined ? lineStringOf(points) : this.track(points, start)
    }
    if (segments.length > 1) yield `</${group}>`
    yield "</Placemark>"
  }

  private *track(points: Points, start: number): Lines {
    yield "<gx:Track>"
    yield* altitudeModeOf(points)
    let time = start
    for (const point of points) {
      if (point.time === undefined) this.untimed++
      yield this.when((time = timeOf(point) ?? time))
    }
    const isFlat = points.every(({ ele }) => ele === undefined)
    for (const point of points) yield element("gx:coord", numbersOf(point, isFlat ? 0 : point.ele).join(" "))
    const readings = points.map(Sensors.read)
    const sensors = Sensors.all.filter((sensor) => readings.some((it) => it[sensor] !== undefined))
    if (sensors.length > 0) yield '<ExtendedData><SchemaData schemaUrl="#sensors">'
    for (const sensor of sensors) {
      yield `<gx:SimpleArrayData name="${sensor}">`
      for (const { [sensor]: value } of readings)
        yield element("gx:value", value === undefined ? "" : printDecimal(value))
      yield "</gx:SimpleArrayData>"
    }
    if (sensors.length > 0) yield "</SchemaData></ExtendedData>"
    yield "</gx:Track>"
  }
}

function* chunksOf(gpx: Gpx, warn: (issue: Issue) => void): Steps<Uint8Array, never> {
  const [exporter, encoder] = [new Exporter(), new TextEncoder()]
  for (const lines of inBatches(exporter.document(gpx)))
    yield lines.length === 0 ? [] : [encoder.encode(`${lines.join("\n")}\n`)]
  if (exporter.untimed === 0) return
  const problem = `A track in KML needs a time for every point, and ${exporter.untimed} had none`
  warn(issueOf("warning", { code: "assumed", problem, outcome: "gave each that of its neighbour" }, {}))
}

export const kmlOf = (gpx: Gpx, warn: (issue: Issue) => void): Steps<Uint8Array, InvalidValue> =>
  catching(chunksOf(gpx, warn), (error) => error instanceof InvalidValue)
