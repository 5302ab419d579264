/** What each column of a table is for, judged by its title and its first rows. */
import { type Field, fieldNamed, type Key, plainName } from "../import/fields.js"
import type { PartKind } from "../import/options.js"
import type { Row } from "./cells.js"
import { fieldsOf } from "./header.js"

/** The values of a column that tells waypoints from the points of lines. */
const KIND_WORDS = new Map<string, PartKind>([
  ...["w", "wpt", "waypoint"].map((word) => [word, "waypoint"] as const),
  ...["r", "rte", "rtept", "route", "routepoint"].map((word) => [word, "route"] as const),
  ...["t", "trk", "trkpt", "track", "trackpoint"].map((word) => [word, "track"] as const)
])

export const kindNamed = (cell: string): PartKind | undefined => KIND_WORDS.get(cell.trim().toLowerCase())

const SIDES = {
  lat: { title: /^(ns|lat(itude)?(ns|dir|direction|ref|hem|hemisphere))$/, cell: /^(n|s|north|south)$/i },
  lon: { title: /^(ew|we|(lon|long|longitude)(ew|dir|direction|ref|hem|hemisphere))$/, cell: /^(e|w|east|west)$/i }
}

const DATE_TITLE = /^(utc|gps|local)?(date|day|datum|fecha)(utc|local)?([dmy]{6,8})?$/
const CLOCK_ONLY = /^(\d\d?[:.]\d\d([:.]\d\d([.,]\d+)?)?|\d{6}(\.\d+)?)\s*([ap]m)?\s*(z|utc|[+-][\d:]+)?$/i

/** Columns of units are looked for only so far, since each takes a pass over the header. */
const MAX_UNIT_COLUMN = 1000

/** The index of each column that has a role, or -1. */
export interface Roles {
  readonly fields: ReadonlyArray<Field>
  readonly lat: number
  readonly lon: number
  readonly latSide: number
  readonly lonSide: number
  readonly time: number
  /** The date, where `time` has only the time of day. */
  readonly date: number
  /** The offset of the times from UTC. */
  readonly zone: number
  readonly name: number
  readonly kind: number
  readonly part: number
  readonly partName: number
  readonly segment: number
}

export const rolesOf = (titles: ReadonlyArray<string>, rows: ReadonlyArray<Row>): Roles => {
  const fields = fieldsOf(titles)
  const names = fields.map(({ title }) => plainName(title))
  const withKey = (key: Key): number => fields.findIndex((field) => field.key === key)
  const valuesOf = (column: number): Array<string> =>
    rows.map(({ cells }) => cells[column]?.trim() ?? "").filter((cell) => cell !== "")
  const holdsOnly = (column: number, fits: (cell: string) => unknown): boolean => {
    const values = valuesOf(column)
    return values.length > 0 && values.every(fits)
  }

  // A column such as `speed unit` belongs to the title of another. With several units in it, that title means nothing.
  names.slice(0, MAX_UNIT_COLUMN).forEach((name, i) => {
    const key = /.units?$/.test(name) ? fieldNamed(name.replace(/units?$/, "")).key : undefined
    const column = key === undefined || key === "lat" || key === "lon" ? -1 : withKey(key)
    const [field, units] = [fields[column], column === -1 ? [] : [...new Set(valuesOf(i))]]
    if (field?.key !== undefined && units.length > 0)
      fields[column] = fieldNamed(`${field.title} (${units.join(" or ")})`)
  })

  const sideOf = (axis: "lat" | "lon"): number => {
    const { cell, title } = SIDES[axis]
    const titled = names.findIndex((name, i) => title.test(name) && i !== withKey(axis))
    const beside = [withKey(axis) + 1, withKey(axis) - 1]
    return titled !== -1
      ? titled
      : (beside.find((i) => fields[i]?.key === undefined && holdsOnly(i, (it) => cell.test(it))) ?? -1)
  }

  const dated = names.findIndex((name) => DATE_TITLE.test(name))
  const dateField = fields[dated]
  if (withKey("time") === -1 && dateField !== undefined) {
    fields[dated] = { ...dateField, key: "time", isGuess: true, isUtc: names[dated]?.includes("utc") }
  }
  const time = withKey("time")
  const isClockOnly = time !== dated && valuesOf(time).some((cell) => CLOCK_ONLY.test(cell))

  const kind = [names.indexOf("kind"), withKey("type")].find((i) => holdsOnly(i, kindNamed)) ?? -1
  /** Whether a column counts parts. One that gives each row its own number, or names them, is the user's data. */
  const counter = (title: RegExp): number => {
    const column = names.findIndex((name) => title.test(name))
    const values = valuesOf(column)
    const runs = values.filter((value, i) => value !== values[i - 1]).length
    return kind !== -1 || (values.every((it) => /^\d+$/.test(it)) && 2 * runs <= values.length + 1) ? column : -1
  }

  return {
    fields,
    lat: withKey("lat"),
    lon: withKey("lon"),
    latSide: sideOf("lat"),
    lonSide: sideOf("lon"),
    time,
    date: isClockOnly ? dated : -1,
    zone: fields[time]?.isUtc === true ? -1 : names.findIndex((name) => /^(timezone|tz|utcoffset)$/.test(name)),
    name: withKey("name"),
    kind,
    part: counter(/^(part|trackfid)$/),
    partName: names.indexOf("partname"),
    segment: counter(/^(segment|tracksegid)$/)
  }
}
