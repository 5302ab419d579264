import * as Sensors from "../../analysis/Sensors.js"
import type { Gpx } from "../../model/Gpx.js"
import { InvalidCoordinate, InvalidValue } from "../../model/GpxError.js"
import { DocumentBuilder } from "../../model/internal/events.js"
import { defined } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { isAmbiguousComma, parseLooseNumber } from "../../text/numbers.js"
import { quote } from "../../text/strings.js"
import { importPoint, property } from "../imported.js"
import { type Row, rowsOf, unguarded } from "./cells.js"
import { COLUMNS, NUMBERS, TEXTS } from "./columns.js"

const NAMES = new Map([
  ...COLUMNS.map((column) => [column.toLowerCase(), column] as const),
  ...Object.entries({ latitude: "lat", longitude: "lon", lng: "lon", long: "lon", elevation: "ele", altitude: "ele" }),
  ...Object.entries({ alt: "ele", timestamp: "time", description: "desc", comment: "cmt", hr: "heartRate" })
])

const columnOf = (title: string): string | undefined => NAMES.get(title.toLowerCase().replace(/[\s_"]/g, ""))

/** The first line that names both coordinates. Spreadsheets put titles and empty rows above it. */
const findHeader = (text: string): { readonly index: number; readonly line: number; readonly delimiter: string } => {
  let line = 1
  for (const { 0: source, index } of text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
    const delimiter = [",", ";", "\t", "|"].find((delimiter) => {
      const columns = source.split(delimiter).map(columnOf)
      return columns.includes("lat") && columns.includes("lon")
    })
    if (delimiter !== undefined) return { index, line, delimiter }
    line++
  }
  throw new InvalidValue({ message: "No line of the table names the columns lat and lon" })
}

class Table {
  private readonly indexes = new Map<string, number>()
  private readonly others: Array<readonly [title: string, index: number]> = []

  constructor(private readonly titles: ReadonlyArray<string>) {
    titles.forEach((title, index) => {
      const column = columnOf(title)
      if (column === undefined || this.indexes.has(column)) this.others.push([title, index])
      else this.indexes.set(column, index)
    })
  }

  has(column: string): boolean {
    return this.indexes.has(column)
  }

  text({ cells }: Row, column: string): string | undefined {
    const cell = cells[this.indexes.get(column) ?? -1] ?? ""
    return cell.trim() === "" ? undefined : unguarded(cell)
  }

  point(row: Row): Waypoint {
    const { cells, line } = row
    const where = `line ${line}`
    if (cells.slice(this.titles.length).some((cell) => cell.trim() !== "")) {
      throw new InvalidValue({ message: `${where}: the row has more cells than the header`, line })
    }
    const [lat, lon] = [this.number(row, "lat"), this.number(row, "lon")]
    if (lat === undefined || lon === undefined)
      throw new InvalidCoordinate({ message: `${where}: lat or lon is empty`, line })
    const fields = Object.fromEntries<string | number | undefined>(
      [
        ...TEXTS.map((key) => [key, this.text(row, key)] as const),
        ...NUMBERS.map((key) => [key, this.number(row, key)] as const)
      ].filter(([, value]) => value !== undefined)
    )
    const extensions = this.others.flatMap(([title, index]) => (cells[index] ? property(title, cells[index]) : []))
    const readings = Sensors.all.flatMap((sensor) => {
      const value = this.number(row, sensor)
      return value === undefined ? [] : [[sensor, value] as const]
    })
    return importPoint(
      { lat, lon, ele: this.number(row, "ele"), time: this.text(row, "time"), extensions, ...fields },
      readings,
      where
    )
  }

  private number(row: Row, column: string): number | undefined {
    const text = this.text(row, column)
    if (text === undefined) return undefined
    const isPosition = column === "lat" || column === "lon"
    const isAmbiguous = !isPosition && isAmbiguousComma(text) && this.text(row, "lat")?.includes(",") !== true
    const value = isAmbiguous ? NaN : parseLooseNumber(text)
    if (Number.isFinite(value)) return value
    const message = `line ${row.line}: ${column} ${quote(text)} is not a plain number`
    throw new (isPosition ? InvalidCoordinate : InvalidValue)({ message, line: row.line })
  }
}

/** It throws an `ImportError`. */
export const importTable = (source: string): Gpx => {
  const text = source.replace(/^\uFEFF/, "")
  const { delimiter, index, line } = findHeader(text)
  const builder = new DocumentBuilder()
  const current = new Map<string, string>()
  /** Whether a row is in another part or segment than the last one of its kind. */
  const starts = (kind: string, key: ReadonlyArray<string | undefined>): boolean => {
    const before = current.get(kind)
    return current.set(kind, JSON.stringify(key)).get(kind) !== before
  }
  let table: Table | undefined
  for (const row of rowsOf(text.slice(index), delimiter, line)) {
    if (table === undefined) table = new Table(row.cells)
    else if (row.cells.some((cell) => cell.trim() !== "")) {
      const kind = table.text(row, "kind")?.trim().toLowerCase() ?? (table.has("name") ? "waypoint" : "track")
      const header = defined({ name: table.text(row, "partName") })
      const part = [table.text(row, "part"), header.name]
      const point = table.point(row)
      if (kind === "waypoint") builder.add({ _tag: "Waypoint", point })
      else if (kind === "route") {
        if (starts(kind, part)) builder.add({ _tag: "Route", header })
        builder.add({ _tag: "RoutePoint", point })
      } else if (kind === "track") {
        if (starts(kind, part)) builder.add({ _tag: "Track", header })
        if (starts("segment", [...part, table.text(row, "segment")])) builder.add({ _tag: "Segment" })
        builder.add({ _tag: "TrackPoint", point })
      } else {
        const message = `line ${row.line}: kind must be waypoint, route or track, not ${quote(kind)}`
        throw new InvalidValue({ message, line: row.line })
      }
    }
  }
  return builder.result()
}
