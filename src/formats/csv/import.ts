/** Reads a table as it comes. It holds only the first rows, and those whose dates are still open to doubt. */
import type { Purpose } from "../../codec/internal/options.js"
import { notGpx } from "../../codec/read/sniff.js"
import type { Reader } from "../../codec/read/reader.js"
import { quote } from "../../text/strings.js"
import { type Importer, type PlainFormat, plainReader } from "../import/importer.js"
import type { ImporterOptions } from "../import/options.js"
import { type Row, RowScanner } from "./cells.js"
import { isUnitRow, type Layout, layoutAt } from "./header.js"
import { Table } from "./table.js"

/** How many rows show what the columns are. */
const SAMPLE_SIZE = 1000

/** How many lines may stand above the header. */
const MAX_PREAMBLE = 1000

class TableReader implements PlainFormat {
  private readonly scanner: RowScanner
  private line = 1
  private isBroken = false
  /** The lines above the header that are not empty. */
  private readonly preamble: Array<number> = []
  private firstLine: string | undefined
  private layout: Layout | undefined
  private titles: ReadonlyArray<string> | undefined
  private table: Table | undefined
  private hasStarted = false
  private isInDoubt = false
  private held: Array<Row> = []
  private heldCells = 0
  private heldLength = 0

  constructor(private readonly importer: Importer) {
    importer.locate = () => ({ line: this.line })
    this.scanner = new RowScanner((problem) => {
      this.line = this.scanner.line
      this.isBroken = true
      return importer.report.broken(problem)
    })
  }

  text(text: string): void {
    this.scanner.add(text)
  }

  endOfText(): void {
    this.scanner.isWhole = true
  }

  *read(): Generator<void, void> {
    const { scanner } = this
    while (this.layout === undefined && this.findHeader()) yield
    for (let row = this.nextRow(); row !== undefined; row = this.nextRow()) {
      this.line = row.line
      if (this.titles === undefined) this.titles = row.cells
      else if (this.table === undefined && this.held.length === 0 && isUnitRow(this.titles, row.cells)) {
        this.titles = this.titles.map((title, i) =>
          row.cells[i]?.trim() ? `${title} (${row.cells[i].trim()})` : title
        )
      } else if (row.cells.some((cell) => cell.trim() !== "")) yield* this.add(row, this.titles)
    }
    this.line = scanner.line
    this.importer.budget.checkText(scanner.pending)
  }

  private nextRow(): Row | undefined {
    return this.layout === undefined || this.isBroken ? undefined : this.scanner.row(this.layout.delimiter)
  }

  /** Looks at one line, and tells whether there was one. Spreadsheets put titles and empty rows above the header. */
  private findHeader(): boolean {
    const { importer, scanner } = this
    const line = scanner.peekLine()
    if (line === undefined) return false
    this.line = scanner.line
    importer.budget.checkText(line.length)
    this.layout = layoutAt(line)
    this.titles = this.layout?.titles
    if (this.titles !== undefined) {
      importer.report.note({
        code: "assumed",
        problem: "The table has no header",
        outcome: "read it as GPSBabel's lat, lon, name"
      })
    }
    if (this.layout !== undefined) {
      const cells = line.split(this.layout.delimiter)
      scanner.isPadded = cells.slice(1).every((cell) => cell.startsWith(" "))
      return true
    }
    if (!/^([\s,;|"]*|"?sep=.*)$/i.test(line)) {
      this.firstLine ??= line
      this.preamble.push(scanner.line)
    }
    if (scanner.line > MAX_PREAMBLE) this.refuseText()
    scanner.skipLine(line)
    return true
  }

  private refuseText(): never {
    const start = this.firstLine === undefined ? "" : ` It starts with ${quote(this.firstLine)}.`
    throw notGpx("plain text", `As a table, it has no line that names the columns lat and lon.${start}`)
  }

  private *add(row: Row, titles: ReadonlyArray<string>): Generator<void, void> {
    const { budget, builder } = this.importer
    const isDoubtful = this.table?.hasDoubtfulDate(row) === true
    this.isInDoubt = (this.isInDoubt || isDoubtful) && !builder.clock.isSettled
    if (this.hasStarted && this.held.length === 0 && !this.isInDoubt) {
      yield this.table?.add(row)
      return
    }
    this.held.push(row)
    budget.checkHeld("documentElements", (this.heldCells += row.cells.length))
    budget.checkHeld("documentBytes", (this.heldLength += row.cells.reduce((sum, cell) => sum + cell.length, 0)))
    if (this.table === undefined && this.held.length < SAMPLE_SIZE) return
    const table = this.tableOf(titles)
    if (!this.isInDoubt) yield* this.release(table)
  }

  private tableOf(titles: ReadonlyArray<string>): Table {
    if (this.table !== undefined) return this.table
    const table = new Table(titles, [...this.held], this.importer)
    for (const row of this.held) {
      this.line = row.line
      if (table.hasDoubtfulDate(row)) this.isInDoubt = true
    }
    this.isInDoubt &&= !this.importer.builder.clock.isSettled
    return (this.table = table)
  }

  private *release(table: Table): Generator<void, void> {
    const rows = this.held
    this.held = []
    this.heldCells = this.heldLength = 0
    if (!this.hasStarted) {
      this.line = rows[0]?.line ?? this.line
      table.start()
    }
    this.hasStarted = true
    for (const row of rows) {
      this.line = row.line
      yield table.add(row)
    }
  }

  *finish(): Generator<void, void> {
    if (this.titles === undefined) this.refuseText()
    if (this.preamble.length > 0) {
      this.line = this.preamble[0] ?? 1
      const problem = `${quote(this.firstLine ?? "")} stands above the header`
      this.importer.report.note({
        code: "skipped-content",
        problem,
        outcome: `skipped ${this.preamble.length} line(s)`
      })
    }
    yield* this.release(this.tableOf(this.titles))
  }
}

export const csvReader = (options: ImporterOptions, purpose: Purpose): Reader =>
  plainReader(options, purpose, (importer) => new TableReader(importer))
