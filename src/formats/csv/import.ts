/** Reads a table as it comes. It holds only the first rows, and those whose dates are still open to doubt. */
import type { Purpose } from "../../codec/internal/options.js"
import type { Meter } from "../../codec/read/budget.js"
import type { Reader } from "../../codec/read/reader.js"
import { notGpx } from "../../codec/read/sniff.js"
import type { Work } from "../../runtime/machine.js"
import { detach, quote } from "../../text/strings.js"
import { type Importer, type PlainFormat, plainReader } from "../import/importer.js"
import type { ImporterOptions } from "../import/options.js"
import { type Row, RowScanner } from "./cells.js"
import { fieldsOf, hasLatAndLon, hasTimeAndSensor, positionColumnsOf, unitsStatedIn, withUnits } from "./header.js"
import { isSurelyPosition } from "./shapes.js"
import { type Layout, Table } from "./table.js"

const DELIMITERS = [",", ";", "\t", "|"]

/** GPSBabel's plain `csv` has no header. It is known by its five decimals and the space after each comma. */
const HEADERLESS = /^-?\d+\.\d{5}, -?\d+\.\d{5}, /

/** How many rows show what the columns are. */
const SAMPLE_SIZE = 1000

/** How many lines may stand above the header. */
const MAX_PREAMBLE = 1000

/** How many of the last lines above the header may give its units, and the length of such a line. */
const [UNIT_LINES, MAX_UNITS_LENGTH] = [8, 4000]

/** A line that is the header if a position follows in one of these columns. `Location,Zurich` may be only a title. */
interface Candidate {
  readonly delimiter: string
  readonly header: Row
  readonly columns: ReadonlyArray<number>
  readonly isPadded: boolean
  readonly rows: Array<Row>
}

const isPadded = (line: string, delimiter: string): boolean =>
  line.includes(`${delimiter} `) && line.split(delimiter).every((cell, i) => i === 0 || cell.startsWith(" "))

class TableReader implements PlainFormat {
  private readonly scanner: RowScanner
  private line = 1
  private isBroken = false
  /** The starts of the lines above the header that are not empty. */
  private preamble: Array<readonly [line: number, text: string]> = []
  private candidate: Candidate | undefined
  private layout: Layout | undefined
  private table: Table | undefined
  private hasStarted = false
  private isInDoubt = false
  private held: Array<Row> = []
  private readonly heldSize: Meter

  constructor(private readonly importer: Importer) {
    importer.locate = () => ({ line: this.line })
    this.heldSize = importer.budget.holding()
    this.scanner = new RowScanner({
      checkWidth: (cells) => importer.budget.checkNames(cells),
      broken: (problem) => {
        this.line = this.scanner.line
        this.isBroken = true
        return importer.report.broken(problem)
      }
    })
  }

  text(text: string): void {
    this.scanner.add(text)
  }

  endOfText(): void {
    this.scanner.isWhole = true
  }

  *read(): Work {
    const { scanner } = this
    while (this.layout === undefined && this.findHeader()) yield
    while (this.layout !== undefined && !this.isBroken) {
      const row = scanner.row(this.layout.delimiter)
      if (row === undefined) break
      this.line = row.line
      const titles =
        this.table === undefined && this.held.length === 0 ? withUnits(this.layout.titles, row.cells) : undefined
      if (titles !== undefined) this.layout = { ...this.layout, titles }
      else if (row.cells.some((cell) => cell.trim() !== "")) yield* this.add(row, this.layout)
      yield
    }
    this.line = scanner.line
    if (!this.isBroken) this.importer.budget.checkText(scanner.pending)
  }

  *finish(): Work {
    if (this.layout === undefined) this.refuseText()
    const [first] = this.preamble
    if (first !== undefined) {
      this.line = first[0]
      const [problem, outcome] = [
        `${quote(first[1])} stands above the header`,
        `skipped ${this.preamble.length} line(s)`
      ]
      this.importer.report.note({ code: "skipped-content", problem, outcome })
    }
    yield* this.release(this.table ?? (yield* this.makeTable(this.layout)))
  }

  /** Looks at one line, and tells whether there was one. Spreadsheets put titles and empty rows above the header. */
  private findHeader(): boolean {
    const { importer, scanner } = this
    const line = scanner.peekLine()
    if (line === undefined) return false
    this.line = scanner.line
    importer.budget.checkText(line.length)
    if (HEADERLESS.test(line)) {
      const [problem, outcome] = ["The table has no header", "read it as GPSBabel's lat, lon, name"]
      importer.report.note({ code: "assumed", problem, outcome })
      scanner.isPadded = isPadded(line, ",")
      this.layout = { delimiter: ",", titles: ["lat", "lon", "name"], position: -1 }
      return true
    }
    // A quoted title may hold a line break, so the header can be more than this line.
    const rows = DELIMITERS.map((delimiter) => scanner.peekRow(delimiter))
    if (rows.includes(undefined)) return false
    let candidate: Candidate | undefined
    for (const [i, delimiter] of DELIMITERS.entries()) {
      const header = rows[i]
      if (typeof header !== "object") continue
      const fields = fieldsOf(header.cells)
      if (hasLatAndLon(fields) || (importer.options.ignoresPositions && hasTimeAndSensor(fields))) {
        scanner.pass(header)
        return this.startAt({ delimiter, header, isPadded: isPadded(line, delimiter), columns: [], rows: [] }, -1)
      }
      const columns = positionColumnsOf(fields)
      if (columns.length > 0 && header.cells.length > (candidate?.header.cells.length ?? 0))
        candidate = { delimiter, header, isPadded: isPadded(line, delimiter), columns, rows: [] }
    }
    const last = this.candidate
    const row = last && rows[DELIMITERS.indexOf(last.delimiter)]
    if (last !== undefined && typeof row === "object") {
      const position = last.columns.find((i) => isSurelyPosition(row.cells[i]?.trim() ?? ""))
      if (position !== undefined) return this.startAt(last, position)
      if (row.cells.some((cell) => cell.trim() !== "")) last.rows.push(this.charged(row))
    }
    // A row of data may have `GPS` in a cell, but a header has no numbers.
    if (candidate !== undefined && (last === undefined || !/\d\d/.test(line))) this.candidate = candidate
    if (!/^([\s,;|"]*|"?sep=.*)$/i.test(line))
      this.preamble.push([scanner.line, detach(line.slice(0, MAX_UNITS_LENGTH))])
    if (scanner.line > MAX_PREAMBLE) this.refuseText()
    if (candidate !== undefined && candidate === this.candidate) scanner.pass(candidate.header)
    else scanner.skipLine(line)
    return true
  }

  /** Takes a row for the header, with the units that the lines above it give. */
  private startAt({ delimiter, header, isPadded, rows }: Candidate, position: number): true {
    let titles = isPadded ? header.cells.map((title) => title.trimStart()) : header.cells
    this.preamble = this.preamble.filter(([line]) => line < header.line)
    for (const above of this.preamble.slice(-UNIT_LINES)) {
      const cells = above[1].replaceAll('"', "").split(delimiter)
      const withThem =
        withUnits(titles, unitsStatedIn(above[1], titles)) ?? (cells.length > 1 ? withUnits(titles, cells) : undefined)
      if (withThem !== undefined) this.preamble = this.preamble.filter((it) => it !== above)
      titles = withThem ?? titles
    }
    const withFirst = rows[0] && withUnits(titles, rows[0].cells)
    this.held = withFirst === undefined ? rows : rows.slice(1)
    this.scanner.isPadded = isPadded
    this.candidate = undefined
    this.layout = { delimiter, titles: withFirst ?? titles, position }
    return true
  }

  private refuseText(): never {
    const start = this.preamble[0] === undefined ? "" : ` It starts with ${quote(this.preamble[0][1])}.`
    const columns = this.importer.options.ignoresPositions ? "of a time and a sensor" : "lat and lon"
    throw notGpx("plain text", `As a table, it has no line that names the columns ${columns}.${start}`)
  }

  private charged(row: Row): Row {
    const characters = row.cells.reduce((sum, cell) => sum + cell.length, 0)
    this.heldSize.add(row.cells.length, characters)
    return row
  }

  private *add(row: Row, layout: Layout): Work {
    const isDoubtful = this.table?.hasDoubtfulDate(row) === true
    this.isInDoubt = (this.isInDoubt || isDoubtful) && !this.importer.builder.clock.isSettled
    if (this.table !== undefined && this.held.length === 0 && !this.isInDoubt) return yield* this.table.add(row)
    this.held.push(this.charged(row))
    if (this.table === undefined && this.held.length < SAMPLE_SIZE) return
    const table = this.table ?? (yield* this.makeTable(layout))
    if (!this.isInDoubt) yield* this.release(table)
  }

  private *makeTable(layout: Layout): Generator<void, Table> {
    const table = (this.table = new Table(layout, [...this.held], this.importer))
    for (const row of this.held) {
      this.line = row.line
      if (table.hasDoubtfulDate(row)) this.isInDoubt = true
      yield
    }
    this.isInDoubt &&= !this.importer.builder.clock.isSettled
    return table
  }

  private *release(table: Table): Work {
    const rows = this.held
    this.held = []
    this.heldSize.clear()
    if (!this.hasStarted) {
      this.line = rows[0]?.line ?? this.line
      table.start()
    }
    this.hasStarted = true
    for (const row of rows) {
      this.line = row.line
      yield* table.add(row)
      yield
    }
  }
}

export const csvReader = (options: ImporterOptions, purpose: Purpose): Reader =>
  plainReader(options, purpose, (importer) => new TableReader(importer))
