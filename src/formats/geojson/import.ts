/** Reads GeoJSON. Points become waypoints, and lines and rings become tracks. */
import type { Purpose } from "../../codec/internal/options.js"
import { notGpx } from "../../codec/read/sniff.js"
import type { Reader } from "../../codec/read/reader.js"
import { isRecord } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { quote } from "../../text/strings.js"
import { colored } from "../../vendors/colors.js"
import { hexColor } from "../../vendors/vendor.js"
import { type Entry, sharing } from "../import/builder.js"
import { fromEpoch } from "../import/clock.js"
import { fieldFor } from "../import/fields.js"
import { type Importer, plainReader } from "../import/importer.js"
import { PropertyNames } from "../import/names.js"
import type { ImporterOptions } from "../import/options.js"
import { isCut, isDoubled } from "./cuts.js"
import { parseJson } from "./json.js"
import { isList, type Json, numberOf, type Series, splitSeries, withNestedName } from "./properties.js"

const ELEVATION = fieldFor("elevation", "ele")
const TIME = fieldFor("time", "time")
const MEASURE = fieldFor("measure")

const LOOKS_PER_ELEMENT = 16

/** The members that are read, or that only repeat what the coordinates say. */
const MEMBERS = new Set("type features geometry geometries coordinates properties id bbox crs".split(" "))

/**
 * The systems whose degrees are within a metre or two of WGS84's. By EPSG code: WGS84, ETRS89, NAD83, GDA94 and 2020,
 * NZGD2000, SIRGAS 2000, RGF93, SWEREF99, JGD2000 and 2011, and CGCS2000.
 */
const LIKE_WGS84 =
  /CRS:?8[34]|\b(4326|4979|4258|4937|4269|4617|6318|4283|7844|4167|4674|4171|4619|4612|6668|4490)\b|"((WGS|ETRS|NAD|GDA)[ _-]?(19|20)?(84|89|83|94|20))"/i

/** Google's saved places have these coordinates if it no longer knows the place. Its link may still have them. */
const placeOf = (position: unknown, { google_maps_url, "Google Maps URL": url = google_maps_url }: Json): unknown => {
  if (typeof url !== "string" || !isList(position) || position[0] !== 0 || position[1] !== 0) return position
  const [, lat, lon] = /[?&]q=(-?\d{1,3}\.\d+),(-?\d{1,3}\.\d+)(&|$)/.exec(url) ?? []
  return lat === undefined ? undefined : [lon, lat]
}

/** What makes one feature of all that its geometry holds. */
interface Feature {
  readonly properties: Json
  readonly points: Array<unknown>
  readonly lines: Array<ReadonlyArray<unknown>>
}

class GeoJsonImporter {
  private readonly names: PropertyNames
  private feature = 0
  private position = 0

  constructor(private readonly importer: Importer) {
    importer.locate = () => ({
      path: [
        this.feature > 0 ? `feature ${this.feature}` : "GeoJSON",
        ...(this.position > 0 ? [`position ${this.position}`] : [])
      ].join(", ")
    })
    // In maps, `height` is that of a building.
    this.names = new PropertyNames(importer.budget, /^height/i)
    importer.output.holdLines()
  }

  *read(json: unknown): Generator<void, void> {
    const first = isList(json) ? json[0] : json
    if (!isRecord(first) || typeof first.type !== "string")
      throw notGpx("JSON", "It is not GeoJSON, which is an object with a known type.")
    if (isList(json)) return yield* this.features(json, 1)
    const { name, ...rest } = first
    if (first.type !== "FeatureCollection" || typeof name !== "string") return yield* this.object(json, 0)
    this.importer.output.metadata = { name }
    yield* this.object(rest, 0)
  }

  private expected(what: string): never {
    return this.importer.report.refuse({ problem: `expected ${what}` })
  }

  private list(value: unknown): ReadonlyArray<unknown> {
    return isList(value) ? value : this.expected("an array")
  }

  /** Checks an object of GeoJSON's own, and notes its foreign members. */
  private open(value: unknown, depth: number): Json {
    const { budget, report } = this.importer
    budget.check("depth", depth)
    if (!isRecord(value)) return this.expected("an object")
    this.checkValue(value.crs, depth)
    if (value.crs != null && !LIKE_WGS84.test(JSON.stringify(value.crs)))
      this.expected(
        `WGS84, not the crs ${quote(JSON.stringify(isRecord(value.crs) ? value.crs.properties : value.crs) ?? "")}`
      )
    for (const member in value) if (!MEMBERS.has(member)) report.lose(`the member ${quote(member)}`)
    return value
  }

  /** Makes sure that a value can be written as JSON again. */
  private checkValue(value: unknown, depth: number): void {
    if (typeof value === "bigint" || typeof value === "function" || typeof value === "symbol")
      this.expected("a value of JSON")
    if (typeof value !== "object" || value === null) return
    this.importer.budget.check("depth", depth)
    for (const inner of isList(value) ? value : Object.values(value)) this.checkValue(inner, depth + 1)
  }

  private *features(list: ReadonlyArray<unknown>, depth: number): Generator<void, void> {
    for (const value of list) {
      this.feature++
      yield* this.object(value, depth)
      yield
    }
  }

  private *object(value: unknown, depth: number): Generator<void, void> {
    this.position = 0
    const object = this.open(value, depth)
    if (object.type === "FeatureCollection") return yield* this.features(this.list(object.features), depth + 1)
    const own = object.properties ?? {}
    if (!isRecord(own)) return this.expected("an object as the properties")
    for (const named of [own, own.coordinateProperties])
      if (isRecord(named)) this.importer.budget.checkNames(Object.keys(named).length)
    const feature: Feature = {
      properties: object.id === undefined ? own : { id: object.id, ...own },
      points: [],
      lines: []
    }
    this.checkValue(feature.properties, depth)
    const geometry = object.type === "Feature" ? object.geometry : object
    if (geometry !== null) this.gather(geometry, feature, depth + 1)
    const type = isRecord(geometry) ? geometry.type : undefined
    if (feature.lines.length > 0 || (feature.points.length === 0 && type !== "MultiPoint")) yield* this.lines(feature)
    if (feature.points.length > 0) yield* this.waypoints(feature, type === "MultiPoint")
  }

  private gather(value: unknown, { lines, points, ...rest }: Feature, depth: number): void {
    const { coordinates, geometries, type } = this.open(value, depth)
    const addLines = (list: unknown): void => this.list(list).forEach((line) => lines.push(this.list(line)))
    switch (type) {
      case "GeometryCollection":
        return this.list(geometries).forEach((it) => this.gather(it, { lines, points, ...rest }, depth + 1))
      case "Point":
      case "MultiPoint":
        return (type === "Point" ? [coordinates] : this.list(coordinates)).forEach((it) => points.push(it))
      case "LineString":
        return addLines([coordinates])
      case "MultiLineString":
      case "Polygon":
        return addLines(coordinates)
      case "MultiPolygon":
        return this.list(coordinates).forEach(addLines)
      default:
        this.expected("a GeoJSON object with a known type")
    }
  }

  private *waypoints({ lines, points, properties }: Feature, isMultiple: boolean): Generator<void, void> {
    const { output, report } = this.importer
    const { rest, series } = isMultiple
      ? splitSeries(properties, [points.length], true, this.names, report)
      : { rest: Object.entries(properties), series: [] }
    const shared = sharing(this.names.ofPoint(withNestedName(rest, this.names)), report)
    for (let i = 0; i < points.length; i++) {
      this.position = points.length > 1 || lines.length > 0 ? i + 1 : 0
      const position = placeOf(points[i], properties)
      if (position === undefined) report.skipPoint("a saved place has no position")
      const point = position === undefined ? undefined : this.point(position, series, i, shared())
      if (point !== undefined) output.waypoint(point)
      yield
    }
  }

  private *lines({ lines, properties: { _gpxType, ...properties } }: Feature): Generator<void, void> {
    const { budget, builder, output, report } = this.importer
    const kind = _gpxType === "rte" ? "route" : "track"
    const { rest, series } = splitSeries(
      properties,
      lines.map(({ length }) => length),
      false,
      this.names,
      report
    )
    const color = typeof properties.stroke === "string" ? hexColor(properties.stroke) : undefined
    // A line's `time` repeats that of its first point.
    const read = [
      color === undefined ? undefined : "stroke",
      series.some(([{ key }]) => key === "time") ? "time" : undefined
    ]
    output.startLine(
      kind,
      builder.header(this.names.ofLine(rest.filter(([name]) => !read.includes(name))), colored(color))
    )
    output.keepLine(kind)
    // Each series is looked at for each position, even where whole lines have none of it.
    budget.charge((series.length * lines.reduce((sum, { length }) => sum + length, 0)) / LOOKS_PER_ELEMENT)
    const isBare = (index: number): boolean => series.every(([, values]) => values[index] == null)
    let start = 0
    let isJoined = false
    for (const [i, line] of lines.entries()) {
      const end = start + line.length
      const goesOn = isCut(line, lines[i + 1]) && isBare(end - 1) && isBare(end)
      const isLone =
        isDoubled(line) &&
        !isJoined &&
        series.every(([, values]) => JSON.stringify(values[start]) === JSON.stringify(values[start + 1]))
      if (kind === "track" && !isJoined) output.endSegment()
      for (let index = isJoined ? start + 1 : start; index < (goesOn || isLone ? end - 1 : end); index++) {
        this.position = index + 1
        const point = this.point(line[index - start], series, index, [])
        if (point !== undefined) output.linePoint(kind, point)
        yield
      }
      isJoined = goesOn
      start = end
      yield
    }
    this.position = 0
  }

  private point(
    position: unknown,
    series: ReadonlyArray<Series>,
    index: number,
    entries: ReadonlyArray<Entry>
  ): Waypoint | undefined {
    const { builder, report } = this.importer
    const [x, y, z, fourth, fifth] = isList(position) ? position : []
    const [lon, lat, ele] = [numberOf(x), numberOf(y), z == null || z === "" ? undefined : numberOf(z)]
    if (Number.isNaN(lon + lat + (ele ?? 0))) {
      report.skipPoint("expected a position such as [11.4, 47.3]")
      return undefined
    }
    if (!builder.start(lat, lon)) return undefined
    // Programs write a third coordinate of 0 when they have none, so a property that says more comes first.
    const isFiller = ele === 0 && [...series, ...entries].some(([{ key }]) => key === "ele")
    if (!isFiller) builder.set(Number.isNaN(fromEpoch(ele ?? 0)) ? ELEVATION : TIME, ele)
    for (const [field, values] of series) builder.set(field, values[index])
    for (const [field, value] of entries) builder.set(field, value)
    if (fourth != null) {
      this.checkValue(fourth, 1)
      builder.set(Number.isNaN(builder.clock.read(fourth)) ? MEASURE : TIME, fourth)
    }
    if (fifth != null) report.lose("coordinates after the fourth")
    return builder.point()
  }
}

/** Reads a value that is already parsed, in place of any text. */
export const parsedReader =
  (json: unknown) =>
  (options: ImporterOptions, purpose: Purpose): Reader =>
    plainReader(options, purpose, (importer) => ({
      finish: () => new GeoJsonImporter(importer).read(json)
    }))

/** JSON has no order that a stream could rely on, so the text is held whole. */
export const geoJsonReader = (options: ImporterOptions, purpose: Purpose): Reader =>
  plainReader(options, purpose, (importer) => {
    const pieces: Array<string> = []
    const held = importer.budget.holding()
    return {
      text: (text) => {
        held.add(0, text.length)
        pieces.push(text)
      },
      *finish() {
        const json = yield* parseJson(pieces, importer.budget)
        yield* new GeoJsonImporter(importer).read(json)
      }
    }
  })
