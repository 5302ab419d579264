/** Turns the rows of a table into points. */
import { InvalidCoordinate, InvalidValue } from "../../model/GpxError.js"
import { detach, quote } from "../../text/strings.js"
import { isNoValue } from "../import/builder.js"
import { fieldFor } from "../import/fields.js"
import type { Importer } from "../import/importer.js"
import { parseCoordinate } from "../import/numbers.js"
import type { PartKind } from "../import/options.js"
import { type Row, unguarded } from "./cells.js"
import { kindNamed, type Roles, rolesOf } from "./columnRoles.js"
import { axisOf, fieldsOf } from "./header.js"

/** A table with a name in more of its rows than this is a list of places. */
const FEW_NAMES = 0.2

const cellAt = ({ cells }: Row, column: number): string => cells[column]?.trim() ?? ""

export class Table {
  private readonly roles: Roles
  /** The columns that give a point no value of their own. */
  private readonly consumed: ReadonlySet<number>
  /** The number of cells in the last row. */
  private width = 0
  private usualKind: PartKind = "track"
  /** The part and the segment that the last row of each kind was in. */
  private readonly current = new Map<string, string>()

  /** `sample` is the first rows. */
  constructor(
    titles: ReadonlyArray<string>,
    private readonly sample: ReadonlyArray<Row>,
    private readonly importer: Importer
  ) {
    const roles = (this.roles = rolesOf(titles, sample))
    this.consumed = new Set([roles.lat, roles.lon, roles.latSide, roles.lonSide, roles.time, roles.date])
    for (const row of sample) this.learnDecimalSign(row)
    if (roles.kind !== -1) importer.output.holdLines()
  }

  /** Learns the order of dates from a row, and tells whether its own date is open to doubt. */
  hasDoubtfulDate(row: Row): boolean {
    const { clock } = this.importer.builder
    return !clock.isSettled && clock.learn(this.timeIn(row))
  }

  /** Decides what the rows become, once the dates can be read. */
  start(): void {
    const { builder, options, report } = this.importer
    const { fields, kind, name, time } = this.roles
    if (options.timeZone === undefined && /local/i.test(fields[time]?.title ?? "")) {
      report.note({ code: "assumed", problem: "The times are local", outcome: "read them as UTC", option: "timeZone" })
    }
    if (name === -1) return
    this.usualKind = "waypoint"
    const names = new Set(this.sample.map((row) => cellAt(row, name)).filter((it) => it !== ""))
    if (kind !== -1 || options.as !== undefined || names.size > Math.max(1, FEW_NAMES * this.sample.length)) return
    const times = this.sample.map((row) => builder.clock.read(this.timeIn(row))).filter((it) => !Number.isNaN(it))
    const rises = times.filter((it, i) => it > (times[i - 1] ?? Infinity)).length
    const falls = times.filter((it, i) => it < (times[i - 1] ?? -Infinity)).length
    if (2 * times.length <= this.sample.length || rises <= 10 * falls) return
    this.usualKind = "track"
    if (names.size > 1)
      report.note({
        code: "assumed",
        problem: "The times rise and the names are few",
        outcome: "read the rows as a track",
        option: "as"
      })
  }

  add(row: Row): void {
    const { builder, options, output, report } = this.importer
    const { roles } = this
    const { cells } = row
    if (cells.length > roles.fields.length && cells.slice(roles.fields.length).some((cell) => cell.trim() !== "")) {
      return report.skipPoint(
        "the row has more cells than the header; a cell with the delimiter in it needs quotes",
        InvalidValue
      )
    }
    if (row.isOpen && cells.length < this.width) return report.skipPoint("the last row is cut short", InvalidValue)
    this.width = cells.length
    if (!this.startPoint(row)) return
    const ownKind = kindNamed(cellAt(row, roles.kind))
    const kind = options.as ?? ownKind ?? this.usualKind
    for (let i = 0; i < cells.length; i++) {
      const [cell = "", field] = [cells[i], roles.fields[i]]
      if (field === undefined || this.consumed.has(i) || cell.trim() === "") continue
      if (i === roles.kind ? ownKind !== undefined : kind !== "waypoint" && this.isStructure(i, cell)) continue
      builder.set(field, unguarded(cell))
    }
    this.setTime(row)
    const point = builder.point()
    if (kind === "waypoint") return output.waypoint(point)
    const name = cells[roles.partName] ?? ""
    if (this.changes(kind, `${cellAt(row, roles.part)}\n${name}`)) {
      output.startLine(kind, name.trim() === "" ? {} : { name: detach(unguarded(name)) })
    }
    if (kind === "track" && this.changes("segment", cellAt(row, roles.segment))) output.endSegment()
    output.linePoint(kind, point)
  }

  /** Whether the parts of the document say all that a cell does. */
  private isStructure(column: number, cell: string): boolean {
    const { kind, part, partName, segment } = this.roles
    return column === partName || ((column === part || column === segment) && kind !== -1 && /^\d+$/.test(cell))
  }

  private changes(what: string, key: string): boolean {
    if (this.current.get(what) === key) return false
    this.current.set(what, key)
    return true
  }

  private learnDecimalSign(row: Row): void {
    const { builder } = this.importer
    if (cellAt(row, this.roles.lat).includes(",") || cellAt(row, this.roles.lon).includes(","))
      builder.decimalSign = ","
  }

  /** The date and the time of day together, or nothing if one is missing. */
  private timeIn(row: Row): string {
    const { date, time } = this.roles
    const clock = cellAt(row, time)
    const zone = /^(?:UTC|GMT)?([+-]\d\d?(:?\d\d)?)$/.exec(cellAt(row, this.roles.zone))?.[1] ?? ""
    if (date === -1) return /:\d\d(\.\d+)?$/.test(clock) && !/[ T].*[+-]/.test(clock) ? clock + zone : clock
    // A spreadsheet may give a date the time of midnight.
    const day = cellAt(row, date).replace(/[ T]00:00(:00)?$/, "")
    return day === "" || clock === "" ? "" : `${day} ${clock}${/[Z+-]/.test(clock) ? "" : zone}`
  }

  private setTime(row: Row): void {
    const { builder } = this.importer
    const { date, fields, time } = this.roles
    const [field, text] = [fields[time], this.timeIn(row)]
    if (field !== undefined && text !== "") return builder.set(field, text)
    for (const column of [date, time]) {
      if (cellAt(row, column) !== "") builder.set(fieldFor(fields[column]?.title ?? ""), cellAt(row, column))
    }
  }

  private startPoint(row: Row): boolean {
    const { builder, report } = this.importer
    const { lat, latSide, lon, lonSide } = this.roles
    this.learnDecimalSign(row)
    if ([cellAt(row, lat), cellAt(row, lon)].some(isNoPosition)) {
      report.skipPoint("lat or lon is empty")
      return false
    }
    const north = this.coordinate(row, "lat", lat, latSide)
    const east = Number.isNaN(north) ? NaN : this.coordinate(row, "lon", lon, lonSide)
    return !Number.isNaN(east) && builder.start(north, east)
  }

  /** It is `NaN` if the row was skipped. */
  private coordinate(row: Row, axis: "lat" | "lon", column: number, side: number): number {
    const { options, report } = this.importer
    const { convert, isGuess, title = axis } = this.roles.fields[column] ?? {}
    const text = side === -1 ? cellAt(row, column) : `${cellAt(row, column)} ${cellAt(row, side)}`.trim()
    const degrees = parseCoordinate(text, axis)
    if (Number.isNaN(degrees)) {
      const problem = `${title.trim()} ${quote(text)} is not a ${axis === "lat" ? "latitude" : "longitude"} in degrees`
      const titles = fieldsOf(row.cells).map(({ key }) => key)
      if (titles.includes("lat") && titles.some((key, i) => key !== undefined && key !== this.roles.fields[i]?.key)) {
        report.refuse({ problem: "a second header has other columns; import each table by itself" })
      }
      // Digits that make no number are the work of a spreadsheet, which may have changed other rows less visibly.
      if (/\d/.test(text) && options.mode !== "recover")
        report.refuse({ problem: `${problem}; recover mode skips such rows` }, InvalidCoordinate)
      report.skipPoint(problem)
    } else if (isGuess === true && Math.abs(degrees) > (axis === "lat" ? 90 : 180) && axisOf(title) !== undefined) {
      const problem = `${title.trim()} ${text} is not in degrees; project the coordinates to WGS84 first`
      report.refuse({ problem }, InvalidCoordinate)
    }
    return convert?.(degrees) ?? degrees
  }
}

const isNoPosition = (cell: string): boolean => cell.length < 10 && isNoValue(cell)
