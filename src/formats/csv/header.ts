/** Which row of a table is its header, and what each column is for, judged by its title and its first rows. */
import { SENSORS } from "../../model/internal/readings.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { FIRST_DATE } from "../fit/profile.js"
import { type Field, fieldNamed, type Key, plainName, TEXT_KEYS, unitOf, wordsOf } from "../import/fields.js"
import { type Meanings, meaningsOf } from "../import/names.js"
import type { PartKind } from "../import/options.js"
import type { Row } from "./cells.js"
import { type DayKind, dayKindOf, spelledDay } from "./days.js"

const AXES = new Map<string, Key>([
  ["x", "lon"],
  ["y", "lat"],
  ["z", "ele"]
])

/** The key of `X`, `Y` and `Z`, with or without the `POINT_` of ArcGIS. */
export const axisOf = ({ plain = "" }: Field): Key | undefined => AXES.get(plain.replace(/^point|coord(inate)?$/, ""))

export const hasLatAndLon = (fields: ReadonlyArray<Field>): boolean =>
  fields.some(({ key }) => key === "lat") && fields.some(({ key }) => key === "lon")

export const hasTimeAndSensor = (fields: ReadonlyArray<Field>): boolean =>
  fields.some(({ key }) => key === "time") && fields.some(({ key }) => SENSORS.some((sensor) => sensor === key))

/** Words that make a latitude something else than a position. */
const NO_POSITION = /\b(min|max|minimum|maximum|delta|diff|err|error|std|sd|sigma|acc|accel|acceleration|g)\b/

/** Reads `stop_lat` and `stop_lon`, or `decimalLatitude` and `decimalLongitude`: the first pair that starts alike. */
const withQualifiedPair = (fields: ReadonlyArray<Field>): ReadonlyArray<Field> => {
  const seen = new Map<string, readonly [index: number, field: Field]>()
  for (const [i, own] of fields.entries()) {
    const [, start, rest = ""] = /^(.{1,40}?)[ .:/-]+((?:lat|lon|lng).{0,30})$/.exec(wordsOf(own.title)) ?? []
    const { convert, key } = start === undefined || NO_POSITION.test(start) ? own : fieldNamed(rest)
    if (start === undefined || (key !== "lat" && key !== "lon")) continue
    const field = { ...own, key, convert, isGuess: true }
    const other = seen.get(start)
    if (other === undefined || other[1].key === key) seen.set(start, other ?? [i, field])
    else
      return withoutPosition(fields)
        .with(i, field)
        .with(...other)
  }
  return fields
}

const withoutPosition = (fields: ReadonlyArray<Field>): Array<Field> =>
  fields.map((field) => (field.key === "lat" || field.key === "lon" ? { ...field, key: undefined } : field))

/** The fields of a header. Other names count for the position only where none is plainly latitude and longitude. */
export const fieldsOf = (titles: ReadonlyArray<string>): ReadonlyArray<Field> => {
  const named = titles.map((title, i) => fieldNamed(title.trim() === "" ? `column ${i + 1}` : title))
  if (hasLatAndLon(named)) return named
  const withAxes = named.map((field) =>
    field.key === undefined && axisOf(field) !== undefined ? { ...field, key: axisOf(field), isGuess: true } : field
  )
  const qualified = withQualifiedPair(named)
  return qualified === named ? withAxes : qualified
}

const WHOLE_POSITION =
  /^(gps|geo|the)?(wkt|geom(etry)?(wkt)?|wktgeom|shape|geo|gps|point|pos|position|loc|location|coords?|coordinates?|koordinaten)?((?<latFirst>lat(itude)?(lon|lng|long|longitude))|(?<lonFirst>(lon|lng|long|longitude)lat(itude)?))?(2d|wgs84)?$/

/** The columns whose titles may stand for a whole position. Only their values can tell. */
export const positionColumnsOf = (fields: ReadonlyArray<Field>): Array<number> =>
  fields.flatMap(({ plain = "" }, i) => (plain !== "" && WHOLE_POSITION.test(plain) ? i : []))

/** The titles with the units that another row gives them, or `undefined` if it is no row of units. */
export const withUnits = (titles: ReadonlyArray<string>, cells: ReadonlyArray<string>): Array<string> | undefined => {
  if (cells.some((cell) => /^\W*\d(?!\/min)/.test(cell))) return undefined
  const fields = fieldsOf(titles)
  const units = fields.map((_, i) => cells[i]?.trim() ?? "")
  const isKnown = fields.map(({ key }, i) => key !== undefined && unitOf(key, units[i] ?? "") !== undefined)
  if (!isKnown.includes(true)) return undefined
  return titles.map((title, i) => {
    const [key, unit = ""] = [fields[i]?.key, units[i]]
    const both = `${title} (${unit})`
    // A measure with a unit that is not known means nothing, while a time may be described in any way.
    const isLost = key !== undefined && fieldNamed(both).key === undefined
    const isMeasure = key !== undefined && !["lat", "lon", "time", ...TEXT_KEYS].includes(key)
    const isRepeated = isKnown[i] === true && fields[i]?.convert !== undefined
    return plainName(unit) === "" || isRepeated || (isLost && !isMeasure) ? title : both
  })
}

/** The row of units that a line such as `Altitude units: feet` stands for. */
export const unitsStatedIn = (line: string, titles: ReadonlyArray<string>): Array<string> => {
  const [, name = "", unit = ""] = /^\W{0,3}(\w[\w ]{0,30}?)[ _]?units?\W{1,5}([\w/°]{1,12})\W*$/i.exec(line) ?? []
  const { key } = fieldNamed(name)
  return key === undefined ? [] : fieldsOf(titles).map((field) => (field.key === key ? unit : ""))
}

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

/** Columns of units are looked for only so far, since each takes a pass over the header. */
const MAX_UNIT_COLUMNS = 20

/** The seconds from 1970 to 2008, before which no device wrote FIT. */
const BEFORE_FIT = 1.2e9

/** The index of each column that has a role, or -1. */
export interface Roles extends Meanings {
  readonly lat: number
  readonly lon: number
  readonly latSide: number
  readonly lonSide: number
  /** The minutes and the seconds of each coordinate, where those have columns beside its degrees. */
  readonly smaller: Readonly<Record<"lat" | "lon", ReadonlyArray<number>>>
  /** Whether the times are seconds on FIT's clock, which starts twenty years after that of Unix. */
  readonly hasFitTimes: boolean
  /** For each column, whether it has a spreadsheet's numbers of days. */
  readonly dayKinds: ReadonlyArray<DayKind | undefined>
  /** Which coordinate comes first in a column that has both, if its title or the kind of export tells. */
  readonly first: "lat" | "lon" | undefined
  readonly name: number
  readonly kind: number
  readonly part: number
  readonly partName: number
  readonly segment: number
}

/** `position` is the column that holds both coordinates, or -1. */
export const rolesOf = (titles: ReadonlyArray<string>, rows: ReadonlyArray<Row>, position: number): Roles => {
  const valuesOf = (column: number): Array<string> =>
    rows.map(({ cells }) => cells[column]?.trim() ?? "").filter((cell) => cell !== "")
  const holdsOnly = (column: number, fits: (cell: string) => unknown): boolean => {
    const values = valuesOf(column)
    return values.length > 0 && values.every(fits)
  }
  const named = fieldsOf(titles)
  const hasDate = named.some(({ isDate }) => isDate === true)
  const dayKinds = named.map((field, i) => {
    const kind = field.key === "time" ? dayKindOf(field, valuesOf(i)) : undefined
    return kind === "clock" && !hasDate ? undefined : kind
  })
  const meanings = meaningsOf(position === -1 ? named : withoutPosition(named), (i) =>
    valuesOf(i).map((it) => spelledDay(it, dayKinds[i]))
  )
  const { fields } = meanings
  const names = fields.map(({ plain = "" }) => plain)
  const withKey = (key: Key): number => fields.findIndex((field) => field.key === key)

  // A column such as `speed unit` belongs to the title of another. With several units in it, that title means nothing.
  const unitColumns = [...names.entries()].filter(([, name]) => /.units?$/.test(name)).slice(0, MAX_UNIT_COLUMNS)
  for (const [i, name] of unitColumns) {
    const { key } = fieldNamed(name.replace(/units?$/, ""))
    const column = key === undefined || key === "lat" || key === "lon" ? -1 : withKey(key)
    const [field, units] = [fields[column], column === -1 ? [] : [...new Set(valuesOf(i))]]
    if (field !== undefined && units.length > 0) fields[column] = fieldNamed(`${field.title} (${units.join(" or ")})`)
  }

  // Tables that are made of FIT files have its names, and often its semicircles.
  const pair = [withKey("lat"), withKey("lon")]
  const isOfFit = pair.every(
    (i) => /position(lat|long)$/.test(names[i] ?? "") && holdsOnly(i, (it) => !/[.,]\d*[1-9]/.test(it))
  )
  if (isOfFit && pair.some((i) => valuesOf(i).some((it) => Math.abs(parseLooseNumber(it)) > 360))) {
    for (const [i, field] of fields.entries())
      if (pair.includes(i)) fields[i] = { ...field, convert: unitOf("lat", "semicircles") }
  }

  const sideOf = (axis: "lat" | "lon"): number => {
    if (position !== -1) return -1
    const { cell, title } = SIDES[axis]
    const titled = names.findIndex((name, i) => title.test(name) && i !== withKey(axis))
    const beside = [withKey(axis) + 1, withKey(axis) - 1]
    return titled !== -1
      ? titled
      : (beside.find((i) => fields[i]?.key === undefined && holdsOnly(i, (it) => cell.test(it))) ?? -1)
  }

  const smallerOf = (axis: "lat" | "lon"): Array<number> => {
    const stem = /^(.+?)deg(ree)?s?$/.exec(names[withKey(axis)] ?? "")?.[1]
    const [minutes = -1, seconds = -1] = [/^min(ute)?s?$/, /^sec(ond)?s?$/].map((unit) =>
      names.findIndex((name) => stem !== undefined && name.startsWith(stem) && unit.test(name.slice(stem.length)))
    )
    return minutes === -1 ? [] : seconds === -1 ? [minutes] : [minutes, seconds]
  }

  const kind = [names.indexOf("kind"), withKey("type")].find((i) => holdsOnly(i, kindNamed)) ?? -1
  /** Whether a column counts parts. One that gives each row its own number, or names them, is the user's data. */
  const counter = (title: RegExp): number => {
    const column = fields.findIndex(({ plain = "", stem = plain }) => title.test(stem))
    const values = valuesOf(column)
    const runs = values.filter((value, i) => value !== values[i - 1]).length
    return kind !== -1 || (values.every((it) => /^\d+$/.test(it)) && 2 * runs <= values.length + 1) ? column : -1
  }

  const { latFirst, lonFirst } = WHOLE_POSITION.exec(names[position] ?? "")?.groups ?? {}
  return {
    ...meanings,
    lat: withKey("lat"),
    lon: withKey("lon"),
    latSide: sideOf("lat"),
    lonSide: sideOf("lon"),
    smaller: { lat: smallerOf("lat"), lon: smallerOf("lon") },
    dayKinds,
    hasFitTimes: isOfFit && holdsOnly(meanings.time, (it) => Number(it) >= FIRST_DATE && Number(it) < BEFORE_FIT),
    first: lonFirst !== undefined ? "lon" : latFirst !== undefined || names.includes("callsign") ? "lat" : undefined,
    name: withKey("name"),
    kind,
    part: counter(/^(part|trackfid|(track|trip)(id|no|number))$/),
    partName: names.indexOf("partname"),
    segment: counter(/^(segment(id)?|tracksegid)$/)
  }
}
