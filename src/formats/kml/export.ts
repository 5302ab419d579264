/** A document as the text of KML, in the order of its schema. */
import type { LineKind } from "../../analysis/filter/filter.js"
import * as Sensors from "../../analysis/Sensors.js"
import { issueOf } from "../../issues/fault.js"
import { catching } from "../../issues/thrown.js"
import type { Holder } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import { InvalidValue } from "../../model/GpxError.js"
import { checkNumber, checkPosition, timeOf } from "../../model/internal/arguments.js"
import type { Header } from "../../model/internal/commonFields.js"
import { eventsOf } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { inBatches, type Batches } from "../../runtime/machine.js"
import { printDecimal } from "../../text/numbers.js"
import { TimePrinter } from "../../text/times.js"
import { colorIn } from "../../vendors/colors.js"
import { alongRoad } from "../../vendors/roads.js"
import { escapeText, withoutForbidden } from "../../xml/syntax.js"
import { type Holds, LeftOut } from "../leftOut.js"
import { toBalloon } from "./balloons.js"
import { idOf } from "./ids.js"

type Points = ReadonlyArray<Waypoint>
type Lines = Generator<string, void>

const HOLDS: Holds = {
  format: "KML",
  file: ["name", "desc"],
  waypoint: ["lat", "lon", "ele", "time", "name", "cmt", "desc", "color"],
  line: ["name", "cmt", "desc", "color"],
  point: ["lat", "lon", "ele", "time", "speed", "course", "readings", "road"]
}

/** KML's own default is a thin white line, which hardly shows. */
const WIDTH = 4

/** A colour is multiplied with that of its icon, and Google Earth's usual pin is yellow. */
const WHITE_PIN = "<Icon><href>https://maps.google.com/mapfiles/kml/pushpin/wht-pushpin.png</href></Icon>"

const ABSOLUTE = "<altitudeMode>absolute</altitudeMode>"

const element = (name: string, content: string): string => `<${name}>${content}</${name}>`

function* textsOf({ cmt, desc, name }: Pick<Header, "name" | "cmt" | "desc">): Lines {
  for (const [tag, text] of [
    ["name", name],
    ["Snippet", cmt],
    ["description", desc]
  ] as const) {
    if (text !== undefined) yield element(tag, escapeText(toBalloon(withoutForbidden(text))))
  }
}

/** KML's order is alpha, blue, green, red. */
const colorOf = ({ extensions }: Holder): string =>
  colorIn(extensions)?.replace(/(..)(..)(..)/, "<color>ff$3$2$1</color>") ?? ""

const numbersOf = (point: Waypoint, ele = point.ele): Array<string> =>
  [checkPosition(point).lon, point.lat, ...(ele === undefined ? [] : [checkNumber("ele", ele)])].map((it) =>
    printDecimal(it)
  )

/** How to write, and where warnings go. */
export interface Settings {
  readonly isInAir: boolean
  /** Whether to warn of what KML has no place for. */
  readonly namesLosses: boolean
  readonly warn: (issue: Issue) => void
}

class Exporter {
  private readonly printer = new TimePrinter()
  private readonly leftOut = new LeftOut(HOLDS)
  /** The points of timed lines that had no time, which a `gx:Track` cannot hold. */
  private untimed = 0
  /** The points of lines in the air that had no elevation, and would drop to sea level. */
  private unraised = 0

  constructor(private readonly settings: Settings) {}

  private when(millis: number): string {
    return element("when", this.printer.print(millis))
  }

  *document(gpx: Gpx): Lines {
    const { metadata = {}, routes = [], tracks = [], waypoints = [] } = gpx
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>'
    yield* textsOf(metadata)
    yield '<Schema id="sensors">'
    for (const sensor of Sensors.all) yield `<gx:SimpleArrayField name="${sensor}" type="float"/>`
    yield "</Schema>"
    for (const point of waypoints) yield* this.waypoint(point)
    for (const [i, route] of routes.entries()) yield* this.line("route", i, route, [alongRoad(route.points)])
    for (const [i, track] of tracks.entries())
      yield* this.line(
        "track",
        i,
        track,
        track.segments.map(({ points }) => points)
      )
    yield "</Document></kml>"
  }

  *end(gpx: Gpx): Batches<never, never> {
    const { namesLosses, warn } = this.settings
    const assume = (problem: string): void =>
      warn(issueOf("warning", { code: "assumed", problem, outcome: "gave each that of its neighbour" }, {}))
    if (this.untimed > 0) assume(`A track in KML needs a time for every point, and ${this.untimed} had none`)
    if (this.unraised > 0) assume(`A line in the air needs an elevation for every point, and ${this.unraised} had none`)
    if (!namesLosses) return
    for (const events of inBatches(eventsOf(gpx))) {
      for (const event of events) this.leftOut.add(event)
      yield []
    }
    this.leftOut.issues().forEach((issue) => warn(issue))
  }

  private isInAir(points: Points): boolean {
    return this.settings.isInAir && points.some(({ ele }) => ele !== undefined)
  }

  /** On the ground, an altitude of 0 means none. Sea level is the ground anyway, so it is written as absolute. */
  private altitudeModeOf(points: Points): string {
    const isAtSeaLevel = points.some(({ ele }) => ele === 0) && points.every(({ ele }) => !ele)
    return isAtSeaLevel || this.isInAir(points) ? ABSOLUTE : ""
  }

  /** `missing` is the elevation of a point on the ground that has none. */
  private *positions(points: Points, missing?: number): Generator<Array<string>> {
    let last = this.isInAir(points) ? points.find(({ ele }) => ele !== undefined)?.ele : undefined
    for (const point of points) {
      if (last !== undefined && point.ele === undefined) this.unraised++
      if (last !== undefined) last = point.ele ?? last
      yield numbersOf(point, last ?? point.ele ?? missing)
    }
  }

  private point(point: Waypoint): string {
    return element("Point", this.altitudeModeOf([point]) + element("coordinates", numbersOf(point).join(",")))
  }

  private *waypoint(point: Waypoint): Lines {
    const [time, color] = [timeOf(point), colorOf(point)]
    yield "<Placemark>"
    yield* textsOf(point)
    if (time !== undefined) yield element("TimeStamp", this.when(time))
    if (color !== "") yield element("Style", element("IconStyle", color + WHITE_PIN))
    yield this.point(point)
    yield "</Placemark>"
  }

  private *line(kind: LineKind, index: number, header: Header, all: ReadonlyArray<Points>): Lines {
    const segments = all.filter(({ length }) => length > 0)
    if (segments.length === 0) return this.leftOut.name("file", `empty ${kind}s`)
    const starts = segments.map((points) => timeOf(points.find(({ time }) => time !== undefined) ?? {}))
    const group = starts.includes(undefined) ? "MultiGeometry" : "gx:MultiTrack"
    const isGroupInAir = group === "gx:MultiTrack" && segments.every((points) => this.isInAir(points))
    yield `<Placemark id="${idOf(kind, index)}">`
    yield* textsOf(header)
    yield element("Style", element("LineStyle", `${colorOf(header)}<width>${WIDTH}</width>`))
    if (segments.length > 1) yield `<${group}>${isGroupInAir ? ABSOLUTE : ""}`
    for (const [i, points] of segments.entries()) {
      const start = starts[i]
      yield* start === undefined ? this.untimedLine(points) : this.track(points, start)
    }
    if (segments.length > 1) yield `</${group}>`
    yield "</Placemark>"
  }

  private *untimedLine(points: Points): Lines {
    if (points.some((point) => Object.keys(Sensors.read(point)).length > 0))
      this.leftOut.name("point", "readings with no times")
    // A LineString needs two positions.
    if (points.length === 1) return yield* points.map((point) => this.point(point))
    yield `<LineString>${this.isInAir(points) ? "" : "<tessellate>1</tessellate>"}${this.altitudeModeOf(points)}`
    yield "<coordinates>"
    for (const numbers of this.positions(points)) yield numbers.join(",")
    yield "</coordinates></LineString>"
  }

  private *track(points: Points, start: number): Lines {
    yield `<gx:Track>${this.altitudeModeOf(points)}`
    let time = start
    for (const point of points) {
      if (point.time === undefined) this.untimed++
      yield this.when((time = timeOf(point) ?? time))
    }
    const isFlat = points.every(({ ele }) => ele === undefined)
    for (const numbers of this.positions(points, isFlat ? 0 : undefined)) yield element("gx:coord", numbers.join(" "))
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

function* chunksOf(gpx: Gpx, settings: Settings): Batches<Uint8Array, never> {
  const [exporter, encoder] = [new Exporter(settings), new TextEncoder()]
  for (const lines of inBatches(exporter.document(gpx)))
    yield lines.length === 0 ? [] : [encoder.encode(`${lines.join("\n")}\n`)]
  yield* exporter.end(gpx)
}

export const kmlOf = (gpx: Gpx, settings: Settings): Batches<Uint8Array, InvalidValue> =>
  catching(chunksOf(gpx, settings), (error) => error instanceof InvalidValue)
