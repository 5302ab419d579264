import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import { between } from "../../analysis/locate/wayIndex.js"
import * as Sensors from "../../analysis/Sensors.js"
import { notify } from "../../issues/warnings.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Header } from "../../model/internal/commonFields.js"
import { defined, isRecord, without } from "../../model/internal/updates.js"
import type { Issue } from "../../model/Issue.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"
import type { Batches } from "../../runtime/machine.js"
import { runSync } from "../../runtime/run.js"
import { BLOCK_LENGTH } from "../../text/bytes.js"
import { alongRoad } from "../../vendors/roads.js"
import { NUMBER_KEYS, TEXT_KEYS } from "../import/fields.js"
import { propertiesOf } from "../import/properties.js"
import { type Holds, LeftOut } from "../leftOut.js"
import { type Feature, type FeatureCollection, type Position, SERIES, TEXT_FIELDS } from "./types.js"

/** How to write GeoJSON. */
export interface ExportOptions {
  /** Whether a line is cut where it crosses the antimeridian, as RFC 7946 advises. The default is to cut. */
  readonly cutAntimeridian?: boolean | undefined
  /**
   * Hears what GeoJSON has no place for. It is run at once if it gives an effect, which must therefore need no service
   * and not wait.
   */
  readonly onWarning?: ((issue: Issue) => unknown) | undefined
}

const OF_A_POINT = ["lat", "lon", "ele", "time", "speed", "course", "readings", "properties"]

const HOLDS: Holds = {
  format: "GeoJSON",
  file: ["color"],
  waypoint: [...OF_A_POINT, ...TEXT_KEYS, ...NUMBER_KEYS, "fix", "links"],
  line: [...TEXT_KEYS, "links", "number", "color", "properties"],
  point: [...OF_A_POINT, ...TEXT_FIELDS, "road"]
}

const positionOf = ({ ele, lat, lon }: Waypoint): Position => (ele === undefined ? [lon, lat] : [lon, lat, ele])

const onEdge = (lon: number, lat: number, ele: number): Waypoint =>
  // GeoJSON has a longitude of 180, which a point of GPX does not, and this one becomes only a position.
  ({ lat, lon, ...(!Number.isNaN(ele) && { ele }) }) as Waypoint

const isoTimeOf = (point: Waypoint | undefined): string | undefined => point?.time && DateTime.formatIso(point.time)

const linesOf = (points: ReadonlyArray<Waypoint>, mayCut: boolean): Array<Array<Waypoint>> => {
  let line: Array<Waypoint> = []
  const lines = [line]
  points.forEach((point, i) => {
    const last = points[i - 1]
    if (mayCut && last !== undefined && Math.abs(point.lon - last.lon) > 180) {
      const edge = Math.sign(last.lon) * 180
      const share = (edge - last.lon) / (point.lon + 2 * edge - last.lon)
      const [lat, ele] = [between(last.lat, point.lat, share), between(last.ele ?? NaN, point.ele ?? NaN, share)]
      line.push(onEdge(edge, lat, ele))
      lines.push((line = [onEdge(-edge, lat, ele)]))
    }
    line.push(point)
  })
  // A line must have two positions, so a lone point is given twice.
  return line.length === 0 ? [] : line.length === 1 ? [[...line, ...line]] : lines
}

/** The values that a point has in the series of its line. */
const valuesOf = (point: Waypoint): Array<readonly [name: string, value: unknown]> => {
  const readings = Sensors.read(point)
  return [
    ...(point.extensions === undefined ? [] : Object.entries(propertiesOf(point))),
    ["times", isoTimeOf(point)],
    ...SERIES.map(([sensor, name]) => [name, readings[sensor]] as const),
    ...TEXT_SERIES.map(([field, name]) => [name, point[field]] as const)
  ]
}

const TEXT_SERIES = TEXT_FIELDS.map((field) => [field, `${field}s`] as const)

/** The series that GPX has fields for, in the order in which they are written. */
const OWN_SERIES = ["times", ...[...SERIES, ...TEXT_SERIES].map(([, name]) => name)]

/** An imported series is sparse if less than this share of the points have it. */
const SPARSE_SHARE = 1 / 8

/** A list has a place for every point, so only so many sparse series are lists. The rest are objects, by index. */
const MAX_SPARSE_LISTS = 16

/** `stored` is what an import kept with the whole line, because it did not have a value for each point. */
const seriesOf = (
  lines: ReadonlyArray<ReadonlyArray<Waypoint>>,
  stored: unknown
): Record<string, unknown> | undefined => {
  const found = new Map<string, { readonly indexes: Array<number>; readonly values: Array<unknown> }>()
  const vertices = lines.flat()
  vertices.forEach((point, index) => {
    for (const [name, value] of valuesOf(point)) {
      if (value === undefined) continue
      const { indexes, values } = found.get(name) ?? { indexes: [], values: [] }
      if (indexes.length === 0) found.set(name, { indexes, values })
      indexes.push(index)
      values.push(value)
    }
  })
  const series = new Map(Object.entries(isRecord(stored) ? stored : {}))
  let sparse = 0
  const inOrder = [...found].sort(([a], [b]) => OWN_SERIES.indexOf(a) - OWN_SERIES.indexOf(b))
  for (const [name, { indexes, values }] of inOrder) {
    const isSparse = !OWN_SERIES.includes(name) && indexes.length < SPARSE_SHARE * vertices.length
    if (isSparse && ++sparse > MAX_SPARSE_LISTS) {
      series.set(name, Object.fromEntries(indexes.map((index, i) => [index, values[i]])))
      continue
    }
    const all = vertices.map((): unknown => null)
    indexes.forEach((index, i) => (all[index] = values[i]))
    let end = 0
    series.set(name, lines.length === 1 ? all : lines.map(({ length }) => all.slice(end, (end += length))))
  }
  return series.size === 0 ? undefined : Object.fromEntries(series)
}

const lineFeature = (
  _gpxType: "trk" | "rte",
  header: Header,
  segments: ReadonlyArray<TrackSegment>,
  { cutAntimeridian = true }: ExportOptions,
  documentColor: Option.Option<string>
): Feature => {
  const lines = segments.flatMap(({ points }) => linesOf(points, cutAntimeridian))
  const coordinates = lines.map((line) => line.map(positionOf))
  const [first, second] = coordinates
  const imported = propertiesOf(header)
  const own = defined({
    _gpxType,
    ...without(header, "extensions"),
    time: isoTimeOf(lines[0]?.find(({ time }) => time !== undefined)),
    stroke: Option.getOrUndefined(Option.orElse(Sensors.color(header), () => documentColor)),
    coordinateProperties: seriesOf(lines, imported.coordinateProperties)
  })
  const properties = { ...imported, ...own }
  if (first === undefined) return { type: "Feature", properties, geometry: null }
  return second === undefined
    ? { type: "Feature", properties, geometry: { type: "LineString", coordinates: first } }
    : { type: "Feature", properties, geometry: { type: "MultiLineString", coordinates } }
}

const pointFeature = (point: Waypoint): Feature => {
  const unplaced = { lat: undefined, lon: undefined, ele: undefined, extensions: undefined }
  const own = defined({ ...point, ...unplaced, time: isoTimeOf(point), ...Sensors.read(point) })
  return {
    type: "Feature",
    properties: { ...propertiesOf(point), ...own },
    geometry: { type: "Point", coordinates: positionOf(point) }
  }
}

function* featuresOf(gpx: Gpx, options: ExportOptions): Generator<Feature> {
  if (options.onWarning !== undefined) runSync(notify(new LeftOut(HOLDS).addAll(gpx).issues(), options.onWarning))
  // OsmAnd gives all the tracks of a file one colour, in the document's own extensions.
  const color = Sensors.color(gpx)
  for (const { segments, ...header } of gpx.tracks) yield lineFeature("trk", header, segments, options, color)
  for (const { points, ...header } of gpx.routes)
    yield lineFeature("rte", header, [{ points: alongRoad(points) }], options, color)
  for (const point of gpx.waypoints) yield pointFeature(point)
}

export const exportGpx = (gpx: Gpx, options: ExportOptions = {}): FeatureCollection => ({
  type: "FeatureCollection",
  features: [...featuresOf(gpx, options)]
})

/** The JSON text of {@link exportGpx}. It holds one feature at a time. */
export function* geoJsonOf(gpx: Gpx, options: ExportOptions): Batches<Uint8Array, never> {
  const encoder = new TextEncoder()
  let [text, comma] = ['{"type":"FeatureCollection","features":[', ""]
  for (const feature of featuresOf(gpx, options)) {
    text += comma + JSON.stringify(feature)
    comma = ","
    if (text.length < BLOCK_LENGTH) continue
    yield [encoder.encode(text)]
    text = ""
  }
  yield [encoder.encode(`${text}]}\n`)]
}
