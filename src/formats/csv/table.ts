/** Turns the rows of a table into points. */
import { InvalidCoordinate, InvalidValue } from "../../model/GpxError.js"
import type { Work } from "../../runtime/machine.js"
import { detach, quote } from "../../text/strings.js"
import { FIT_EPOCH } from "../fit/profile.js"
import { type Entry, isNoValue } from "../import/builder.js"
import { type Field, fieldFor } from "../import/fields.js"
import type { Importer } from "../import/importer.js"
import { joinTime } from "../import/names.js"
import { parseCoordinate } from "../import/numbers.js"
import type { PartKind } from "../import/options.js"
import { type Row, unguarded } from "./cells.js"
import { spelledDay } from "./days.js"
import { axisOf, fieldsOf, kindNamed, type Roles, rolesOf } from "./header.js"
import { type CellPosition, isWkt, linesIn, positionIn } from "./shapes.js"

/** How a table is laid out. */
export interface Layout {
  readonly delimiter: string
  readonly titles: ReadonlyArray<string>
  /** The column that holds both coordinates, or -1. */
  readonly position: number
}

const SUMMARY = /^((grand )?totals?|sum|average|mean):?$/i

const ELEVATION = fieldFor("elevation", "ele")

/** What a spreadsheet shows for a formula that failed, in any language: `#DIV/0!`, `#WERT!`, `Err:502`. */
const FORMULA_ERROR = /^(#\S{1,20}|Err:\d+)$/

/** A table with a name in more of its rows than this is a list of places. */
const FEW_NAMES = 0.2

const FEW_SLIPS = 0.1

const cellAt = ({ cells }: Row, column: number): string => cells[column]?.trim() ?? ""

export class Table {
  private readonly roles: Roles
  /** The columns that give a point no value of their own. */
  private readonly consumed: ReadonlySet<number>
  private readonly position: number
  private isLonFirst = false
  /** The number of cells in the last row. */
  private width = 0
  private usualKind: PartKind = "track"
  /** The part and the segment that the last row of each kind was in. */
  private readonly current = new Map<string, string>()

  /** `sample` is the first rows. */
  constructor(
    { delimiter, position, titles }: Layout,
    private sample: ReadonlyArray<Row>,
    private readonly importer: Importer
  ) {
    const roles = (this.roles = rolesOf(titles, sample, position))
    this.position = position
    this.consumed = new Set([
      position,
      roles.lat,
      roles.lon,
      roles.latSide,
      roles.lonSide,
      roles.time,
      roles.date,
      ...Object.values(roles.smaller).flat()
    ])
    // A whole position is spelled alike in every country, so only the delimiter hints at the other numbers.
    if (position !== -1 && delimiter === ";") importer.builder.decimalSign = ","
    for (const row of sample) this.learnDecimalSign(row)
    if (roles.kind !== -1 || sample.some((row) => isWkt(cellAt(row, position)))) importer.output.holdLines()
  }

  /** Learns the order of dates from a row, and tells whether its own date is open to doubt. */
  hasDoubtfulDate(row: Row): boolean {
    const { clock } = this.importer.builder
    return !clock.isSettled && clock.learn(this.timeIn(row))
  }

  /** Decides what the rows become, once the dates can be read. */
  start(): void {
    if (this.position !== -1) this.chooseOrder()
    this.chooseKind()
    this.sample = []
  }

  /** A pair has its latitude first, as maps show it, unless its title or a value says otherwise. */
  private chooseOrder(): void {
    const { fields, first } = this.roles
    const pairs = this.sample
      .map((row) => positionIn(cellAt(row, this.position), false))
      .filter((it) => it.isUnlabelled)
    const [firsts = 0, seconds = 0] = (["lat", "lon"] as const).map(
      (axis) => pairs.filter((it) => Math.abs(it[axis]) > 90 && Math.abs(it[axis]) <= 180).length
    )
    // Few values beyond a pole may be slips of the pen.
    const isProven = Math.abs(firsts - seconds) > FEW_SLIPS * pairs.length
    this.isLonFirst = first === undefined ? isProven && firsts > seconds : first === "lon"
    if (first !== undefined || pairs.length === 0 || isProven) return
    const problem = `${quote(fields[this.position]?.title ?? "")} does not say which number is the latitude`
    this.importer.report.note({
      code: "assumed",
      problem,
      outcome: 'took the first; if that is the longitude, name the column "lon lat"'
    })
  }

  private chooseKind(): void {
    const { builder, options, report } = this.importer
    const { date, dayKinds, fields, kind, name, time, zone } = this.roles
    if ([date, time].some((column) => dayKinds[column] === "moment")) {
      const outcome = "read them as a spreadsheet's days since 1900"
      report.note({ code: "assumed", problem: "The dates are numbers", outcome })
    }
    if (options.timeZone === undefined && zone === -1 && /local|lcl/i.test(fields[time]?.title ?? "")) {
      report.note({ code: "assumed", problem: "The times are local", outcome: "read them as UTC", option: "timeZone" })
    }
    if (name === -1) return
    this.usualKind = "waypoint"
    const names = new Set(this.sample.map((row) => cellAt(row, name)).filter((it) => it !== ""))
    if (kind !== -1 || options.as !== undefined || names.size > Math.max(1, FEW_NAMES * this.sample.length)) return
    const times = this.sample
      .map((row) => builder.clock.read(this.timeIn(row), { isUtc: true }))
      .filter((it) => !Number.isNaN(it))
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

  /** Makes the point of a row, or gives the work of making the lines in it. */
  add(row: Row): Work {
    const { report } = this.importer
    const { roles } = this
    const { cells } = row
    if (cells.length > roles.fields.length && cells.slice(roles.fields.length).some((cell) => cell.trim() !== "")) {
      report.skipPoint(
        "the row has more cells than the header; a cell with the delimiter in it needs quotes",
        InvalidValue
      )
    } else if (row.isOpen && cells.length < this.width) report.skipPoint("the last row is cut short", InvalidValue)
    else if (this.isSummary(row)) report.skipPoint("the row sums up the others", InvalidValue)
    else {
      this.width = cells.length
      const lines = this.position === -1 ? undefined : linesIn(cellAt(row, this.position))
      if (lines !== undefined) return this.addLines(row, lines)
      if (this.startPoint(row)) this.addPoint(row)
    }
    return []
  }

  /** A place may be called `Total`, but no time is. */
  private isSummary(row: Row): boolean {
    return SUMMARY.test(cellAt(row, this.roles.date) || cellAt(row, this.roles.time))
  }

  /** The other cells of the row tell of the whole track. */
  private *addLines(row: Row, vertices: Iterable<CellPosition | "end">): Work {
    const { builder, output } = this.importer
    const entries = this.roles.fields.flatMap((field, i): Array<Entry> =>
      i === this.position || cellAt(row, i) === "" ? [] : [[field, unguarded(row.cells[i] ?? "")]]
    )
    output.startLine("track", builder.header(entries))
    this.current.clear()
    for (const vertex of vertices) {
      if (vertex === "end") output.endSegment()
      else if (this.startAt(vertex, row)) output.linePoint("track", builder.point())
      yield
    }
  }

  private addPoint(row: Row): void {
    const { builder, options, output } = this.importer
    const { roles } = this
    const { cells } = row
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
    const { date, dayKinds, hasFitTimes, time } = this.roles
    if (hasFitTimes && /^\d+$/.test(cellAt(row, time))) return String(FIT_EPOCH + 1000 * Number(cellAt(row, time)))
    const clock = spelledDay(cellAt(row, time), dayKinds[time])
    return date === -1 ? clock : joinTime(spelledDay(cellAt(row, date), dayKinds[date]), clock)
  }

  private setTime(row: Row): void {
    const { builder } = this.importer
    const { date, fields, time, zone } = this.roles
    const [field, text] = [fields[time], this.timeIn(row)]
    if (field !== undefined && text !== "")
      return builder.set(zone === -1 ? field : { ...field, zone: cellAt(row, zone) }, text)
    for (const column of [date, time]) {
      if (cellAt(row, column) !== "") builder.set(fieldFor(fields[column]?.title ?? ""), cellAt(row, column))
    }
  }

  private startAt({ ele, lat, lon }: CellPosition, row: Row): boolean {
    const { builder, report } = this.importer
    const text = cellAt(row, this.position)
    if (Number.isNaN(lat + lon)) {
      report.skipPoint(text === "" ? "the position is empty" : `${quote(text)} is not a position such as "47.3, 11.4"`)
      return false
    }
    if (Math.max(Math.abs(lat), Math.abs(lon)) > 360) this.refuseProjected(quote(text))
    if (!builder.start(lat, lon)) return false
    // Programs write a third coordinate of 0 when they have none.
    if (Number(ele) !== 0) builder.set(ELEVATION, ele)
    return true
  }

  private refuseProjected(what: string): never {
    const problem = `${what} is not in degrees; project the coordinates to WGS84 first`
    return this.importer.report.refuse({ problem }, InvalidCoordinate)
  }

  private startPoint(row: Row): boolean {
    if (this.importer.options.ignoresPositions) return this.importer.builder.start(0, 0)
    if (this.position !== -1) return this.startAt(positionIn(cellAt(row, this.position), this.isLonFirst), row)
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

  /** The degrees of a row, with any minutes and seconds that have columns of their own. */
  private angleIn(row: Row, degrees: number, smaller: ReadonlyArray<number>): string {
    if (smaller.length === 0) return cellAt(row, degrees)
    const rest = smaller.map((it, i) => cellAt(row, it) && cellAt(row, it) + `'"`.charAt(i)).join("")
    return rest === "" ? cellAt(row, degrees) : `${cellAt(row, degrees)}°${rest}`
  }

  /** It is `NaN` if the row was skipped. */
  private coordinate(row: Row, axis: "lat" | "lon", column: number, side: number): number {
    const { options, report } = this.importer
    const field = this.roles.fields[column] ?? fieldFor(axis)
    const { convert, isGuess, title } = field
    const angle = this.angleIn(row, column, this.roles.smaller[axis])
    const text = side === -1 ? angle : `${angle} ${cellAt(row, side)}`.trim()
    const degrees = parseCoordinate(text, axis)
    if (Number.isNaN(degrees)) {
      const problem = `${title.trim()} ${quote(text)} is not a ${axis === "lat" ? "latitude" : "longitude"} in degrees`
      const titles = FORMULA_ERROR.test(text) ? [] : fieldsOf(row.cells)
      const isOther = ({ key, plain }: Field, i: number): boolean =>
        key !== undefined &&
        key !== this.roles.fields[i]?.key &&
        this.roles.fields[i]?.plain?.startsWith(plain ?? "") !== true
      if (titles.some(({ key }) => key === "lat") && titles.some(isOther)) {
        report.refuse({ problem: "a second header has other columns; import each table by itself" })
      }
      // Digits that make no number are the work of a spreadsheet, which may have changed other rows less visibly.
      if (/\d/.test(text) && !FORMULA_ERROR.test(cellAt(row, column)) && options.mode !== "recover")
        report.refuse({ problem: `${problem}; recover mode skips such rows` }, InvalidCoordinate)
      report.skipPoint(problem)
    } else if (isGuess === true && Math.abs(degrees) > (axis === "lat" ? 90 : 180) && axisOf(field) !== undefined) {
      this.refuseProjected(`${title.trim()} ${text}`)
    }
    return convert?.(degrees) ?? degrees
  }
}

const isNoPosition = (cell: string): boolean => cell.length < 10 && isNoValue(cell)
