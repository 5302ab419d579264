/** Cells and rows of CSV (RFC 4180). */
import { InvalidValue } from "../../model/GpxError.js"

/** Text that a spreadsheet would run, and text that looks like such text after its guard was added. */
const FORMULA = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/

/** A cell for text. An apostrophe keeps a spreadsheet from taking it for a formula. */
export const textCell = (text = ""): string => {
  const guarded = FORMULA.test(text) ? `'${text}` : text
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded
}

/** The text that {@link textCell} was given. */
export const unguarded = (cell: string): string => (cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell)

/** A row, and the line on which it starts. */
export interface Row {
  readonly cells: ReadonlyArray<string>
  readonly line: number
}

const closingQuote = (text: string, from: number): number => {
  let index = text.indexOf('"', from)
  while (index !== -1 && text.charAt(index + 1) === '"') index = text.indexOf('"', index + 2)
  return index
}

/** The rows of a text. It throws `InvalidValue` for a quote that is not closed where a cell ends. */
export function* rowsOf(text: string, delimiter: string, firstLine: number): Generator<Row> {
  const plain = new RegExp(`[^${delimiter}\\r\\n]*`, "y")
  let line = firstLine
  let row = { cells: new Array<string>(), line }
  for (let index = 0; index < text.length || row.cells.length > 0; index++) {
    const isQuoted = text.charAt(index) === '"'
    const close = isQuoted ? closingQuote(text, index + 1) : index - 1
    plain.lastIndex = close + 1
    const rest = plain.exec(text)?.[0] ?? ""
    if (isQuoted && (close === -1 || rest.trim() !== "")) {
      throw new InvalidValue({ message: `line ${line}: a quoted cell is not closed at its end`, line })
    }
    const cell = isQuoted ? text.slice(index + 1, close).replaceAll('""', '"') : rest
    if (isQuoted) line += cell.split("\n").length - 1
    row.cells.push(cell)
    index = close + 1 + rest.length
    if (text.charAt(index) === delimiter) continue
    if (text.startsWith("\r\n", index)) index++
    yield row
    row = { cells: [], line: ++line }
  }
}
