import * as Predicate from "effect/Predicate"
import * as Either from "#runtime/Either"
import * as Schema from "#runtime/Schema"
import * as Sensors from "../../analysis/Sensors.js"
import { replaceAll } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import { InvalidCoordinate, InvalidValue } from "../../model/GpxError.js"
import { Header } from "../../model/internal/commonFields.js"
import { DEFAULT_CREATOR } from "../../model/internal/events.js"
import { isRecord } from "../../model/internal/updates.js"
import type { Route } from "../../model/Route.js"
import type { Track } from "../../model/Track.js"
import { Waypoint } from "../../model/Waypoint.js"
import { importPoint, property } from "../imported.js"
import { SERIES, TEXT_FIELDS } from "./types.js"

type Json = Readonly<Record<string, unknown>>

const MAX_NESTING = 32

const refuse = (where: string, what: string): never => {
  throw new InvalidValue({ message: `${where}: expected ${what}` })
}

const isList = (value: unknown): value is ReadonlyArray<unknown> => Array.isArray(value)
const listAt = (value: unknown, where: string): ReadonlyArray<unknown> =>
  isList(value) ? value : refuse(where, "an array")
const objectAt = (value: unknown, where: string): Json => (isRecord(value) ? value : refuse(where, "an object"))

const positionAt = (value: unknown, where: string): { lat: number; lon: number; ele: number | undefined } => {
  const [lon, lat, ele] = isList(value) ? value : []
  if (typeof lon !== "number" || typeof lat !== "number" || (typeof ele !== "number" && ele != null)) {
    throw new InvalidCoordinate({ message: `${where}: expected a position such as [11.4, 47.3]` })
  }
  return { lat, lon, ele: ele ?? undefined }
}

/** Sorts properties into those that `decode` takes as fields, and extensions for the rest. */
const sortProperties = <A extends object>(
  properties: Json,
  decode: (field: Json) => Either.Either<A, unknown>
): { readonly fields: Json; readonly extensions: Array<ReturnType<typeof property>> } => {
  const entries = Object.entries(properties).filter(([, value]) => value != null)
  const isField = ([key, value]: readonly [string, unknown]): boolean =>
    !["lat", "lon", "ele", "extensions"].includes(key) &&
    Object.hasOwn(
      Either.getOrElse(decode({ [key]: value }), () => ({})),
      key
    )
  return {
    fields: Object.fromEntries(entries.filter(isField)),
    extensions: entries.filter((entry) => !isField(entry)).map(([key, value]) => property(key, value))
  }
}

const decodePoint = (fields: Json): Either.Either<Waypoint, unknown> =>
  Schema.decode(Waypoint)({ ...fields, lat: 0, lon: 0 })

const waypointAt = (coordinates: unknown, properties: Json, where: string): Waypoint => {
  const readings = Sensors.all.flatMap((sensor) => {
    const value = properties[sensor]
    return typeof value === "number" && Number.isFinite(value) ? [[sensor, value] as const] : []
  })
  const others = { ...properties, ...Object.fromEntries(readings.map(([sensor]) => [sensor, undefined])) }
  const { extensions, fields } = sortProperties(others, decodePoint)
  const placed = importPoint({ ...positionAt(coordinates, where), extensions }, readings, where)
  return { ...Either.getOrUndefined(decodePoint(fields)), ...placed }
}

const headerOf = (properties: Json): Header => {
  const decode = Schema.decode(Header)
  const { coordinateProperties, stroke } = properties
  const series = isRecord(coordinateProperties) ? coordinateProperties : {}
  const unknown = Object.entries(series).filter(([key]) => !KNOWN_SERIES.has(key))
  const painted = typeof stroke === "string" ? Either.getOrUndefined(Sensors.setColor<Header>({}, stroke)) : undefined
  const { extensions, fields } = sortProperties(
    {
      ...properties,
      ...(painted && { stroke: undefined }),
      // A line's `time` repeats that of its first point.
      ...((series.times ?? properties.coordTimes) !== undefined && { time: undefined }),
      _gpxType: undefined,
      coordTimes: undefined,
      coordinateProperties: unknown.length === 0 ? undefined : Object.fromEntries(unknown)
    },
    decode
  )
  return replaceAll(
    Either.getOrElse(decode(fields), () => ({})),
    [...(painted?.extensions ?? []), ...extensions]
  )
}

const KNOWN_SERIES = new Set(["times", ...SERIES.map(([, key]) => key), ...TEXT_FIELDS.map((field) => `${field}s`)])

/** The points of one line. `index` is its place in a MultiLineString, whose series are nested like its coordinates. */
const lineAt = (coordinates: unknown, properties: Json, index: number | undefined, where: string): Array<Waypoint> => {
  const positions = listAt(coordinates, where)
  const all: Json = { times: properties.coordTimes, ...objectAt(properties.coordinateProperties ?? {}, where) }
  const series = <A>(key: string, is: (value: unknown) => value is A): ReadonlyArray<A | undefined> => {
    const values = index === undefined ? all[key] : listAt(all[key] ?? [], `${where}, ${key}`)[index]
    if (values == null || (isList(values) && values.length === 0)) return []
    const list = listAt(values, `${where}, ${key}`)
    if (list.length !== positions.length)
      refuse(`${where}, ${key}`, `one value for each of ${positions.length} positions`)
    return list.map((value) =>
      value === null ? undefined : is(value) ? value : refuse(`${where}, ${key}`, "values of one kind")
    )
  }
  const times = series("times", Predicate.isString)
  const texts = TEXT_FIELDS.map((field) => [field, series(`${field}s`, Predicate.isString)] as const).filter(isFilled)
  const sensors = SERIES.map(([sensor, key]) => [sensor, series(key, isFiniteNumber)] as const).filter(isFilled)
  return positions.map((position, i) => {
    const place = `${where}, position ${i + 1}`
    const named = Object.fromEntries(texts.map(([field, values]) => [field, values[i]]))
    const readings = sensors.flatMap(([sensor, values]) =>
      values[i] === undefined ? [] : [[sensor, values[i]] as const]
    )
    const { ele, lat, lon } = positionAt(position, place)
    // The spread comes last, because V8 adds a field to a spread copy many times more slowly.
    return importPoint({ lat, lon, ele, time: times[i], ...named }, readings, place)
  })
}

const isFilled = ([, values]: readonly [string, ReadonlyArray<unknown>]): boolean => values.length > 0

const isFiniteNumber = (value: unknown): value is number => Number.isFinite(value)

/** Whether a line ends on one side of the antimeridian just where the next starts on the other. */
const isCut = (before: unknown, after: unknown): boolean => {
  const [end, start] = [isList(before) ? before.at(-1) : undefined, isList(after) ? after[0] : undefined]
  if (!isList(end) || !isList(start)) return false
  return Math.abs(Number(end[0])) === 180 && end[0] === -Number(start[0]) && end[1] === start[1]
}

/** The lines of a geometry, with what export did to make them valid undone: cuts are joined, a doubled point halved. */
const linesAt = (
  lines: ReadonlyArray<unknown>,
  read: (line: unknown, index: number) => Array<Waypoint>
): Array<Array<Waypoint>> => {
  const joined: Array<Array<Waypoint>> = []
  lines.forEach((line, i) => {
    const [points, last] = [read(line, i), joined.at(-1)]
    if (last === undefined || points[0]?.time !== undefined || !isCut(lines[i - 1], line))
      return void joined.push(points)
    last.pop()
    for (const point of points.slice(1)) last.push(point)
  })
  return joined.map((it) => (it.length === 2 && JSON.stringify(it[0]) === JSON.stringify(it[1]) ? it.slice(1) : it))
}

class Importer {
  readonly waypoints: Array<Waypoint> = []
  readonly routes: Array<Route> = []
  readonly tracks: Array<Track> = []

  add(value: unknown, properties: Json, where: string, depth: number): void {
    if (depth > MAX_NESTING) refuse(where, `at most ${MAX_NESTING} levels of collections`)
    const { coordinates, crs, ...object } = objectAt(value, where)
    if (crs != null && !/CRS84|\b4326\b/.test(JSON.stringify(crs))) refuse(where, "WGS84, not another crs")
    switch (object.type) {
      case "FeatureCollection":
        return listAt(object.features, where).forEach((it, i) => this.add(it, {}, `feature ${i + 1}`, depth + 1))
      case "Feature": {
        const own = objectAt(object.properties ?? {}, where)
        const all = object.id === undefined ? own : { id: object.id, ...own }
        return object.geometry === null ? this.addLines([], all) : this.add(object.geometry, all, where, depth + 1)
      }
      case "GeometryCollection":
        return listAt(object.geometries, where).forEach((it) => this.add(it, properties, where, depth + 1))
      case "Point":
        return void this.waypoints.push(waypointAt(coordinates, properties, where))
      case "MultiPoint":
        return listAt(coordinates, where).forEach((it) => this.waypoints.push(waypointAt(it, properties, where)))
      case "LineString":
        return this.addLines(
          linesAt([coordinates], (line) => lineAt(line, properties, undefined, where)),
          properties
        )
      case "MultiLineString":
      case "Polygon":
      case "MultiPolygon": {
        const parts = listAt(coordinates, where)
        const lines = object.type === "MultiPolygon" ? parts.flatMap((rings) => listAt(rings, where)) : parts
        return this.addLines(
          linesAt(lines, (line, i) => lineAt(line, properties, i, `${where}, line ${i + 1}`)),
          properties
        )
      }
      default:
        refuse(where, "a GeoJSON object with a known type")
    }
  }

  private addLines(lines: ReadonlyArray<Array<Waypoint>>, properties: Json): void {
    if (properties._gpxType === "rte") this.routes.push({ ...headerOf(properties), points: lines.flat() })
    else this.tracks.push({ ...headerOf(properties), segments: lines.map((points) => ({ points })) })
  }
}

/** It throws an `ImportError`. */
export const importGpx = (json: unknown): Gpx => {
  const importer = new Importer()
  importer.add(json, {}, "GeoJSON", 0)
  const { routes, tracks, waypoints } = importer
  return { version: "1.1", creator: DEFAULT_CREATOR, waypoints, routes, tracks }
}
