/** Cells and rows of CSV (RFC 4180). */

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
  /** Whether the text ends in it, with no line break. */
  readonly isOpen: boolean
  /** Its length in characters, and in lines. */
  readonly length: number
  readonly lines: number
}

const closingQuote = (text: string, from: number): number => {
  let index = text.indexOf('"', from)
  while (index !== -1 && text.charAt(index + 1) === '"') index = text.indexOf('"', index + 2)
  return index
}

const breaksIn = (text: string): number => {
  let count = 0
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code === 0x0a || (code === 0x0d && text.charCodeAt(i + 1) !== 0x0a)) count++
  }
  return count
}

const QUOTE = /[ ]{0,8}"/y
const BREAKS = /\r\n?|\n/g

/** A row that is only peeked at does not wait for a quote to close further on than this. */
const MAX_PEEKED_QUOTE = 64 * 1024

/** What a scanner asks of its owner. */
export interface RowChecks {
  checkWidth(cells: number): void
  /** A quote is not closed where its cell ends. */
  broken(problem: string): never
}

/** Cuts text that comes in pieces into lines or rows. */
export class RowScanner {
  /** The line on which the next row starts. */
  line = 1
  /** Set when all the text is there. */
  isWhole = false
  /** Set for a table that has a space after each delimiter, which is then no part of a cell. */
  isPadded = false
  private text = ""
  private index = 0
  /** How much text there must be before the next try, since to try a long row after each piece is quadratic. */
  private wanted = 1

  constructor(private readonly checks: RowChecks) {}

  /** The length of the text that is not yet read. */
  get pending(): number {
    return this.text.length - this.index
  }

  add(text: string): void {
    this.text = this.text.slice(this.index) + text
    this.index = 0
  }

  /** The next line, which stays unread, or `undefined` if it is not all there. */
  peekLine(): string | undefined {
    if (!this.isReady()) return undefined
    BREAKS.lastIndex = this.index
    const end = BREAKS.exec(this.text)?.index ?? this.text.length
    return this.isEnd(end) ? this.text.slice(this.index, end) : this.wait()
  }

  /** Passes over what {@link peekLine} gave. */
  skipLine(line: string): void {
    this.endRow(this.index + line.length, 1)
  }

  /** The next row, or `undefined` if it is not all there. */
  row(delimiter: string): Row | undefined {
    const row = this.scan(delimiter, Infinity)
    if (row === "broken") this.checks.broken("a quoted cell is not closed at its end")
    if (row !== undefined) this.pass(row)
    return row
  }

  /** Like {@link row}, but the row stays unread. */
  peekRow(delimiter: string): Row | "broken" | undefined {
    return this.scan(delimiter, MAX_PEEKED_QUOTE)
  }

  /** Passes over what {@link peekRow} gave. */
  pass({ length, lines }: Row): void {
    this.endRow(this.index + length, lines)
  }

  private scan(delimiter: string, longestQuote: number): Row | "broken" | undefined {
    if (!this.isReady()) return undefined
    const { line, text } = this
    const stop = delimiter.charCodeAt(0)
    const cells: Array<string> = []
    let lines = 1
    for (let start = this.index; ;) {
      QUOTE.lastIndex = start
      const open = text.charCodeAt(start) <= 0x22 && QUOTE.test(text) ? QUOTE.lastIndex : -1
      const close = open === -1 ? start - 1 : closingQuote(text, open)
      let end = open !== -1 && close === -1 ? text.length : close + 1
      if (open !== -1 && end - open > longestQuote) return "broken"
      this.checks.checkWidth(cells.length + 1)
      for (; end < text.length; end++) {
        const code = text.charCodeAt(end)
        if (code === stop || code === 0x0a || code === 0x0d) break
      }
      const isLast = text.charCodeAt(end) !== stop
      if (isLast && !this.isEnd(end)) return this.wait()
      if (open === -1) cells.push(text.slice(this.isPadded && text.charAt(start) === " " ? start + 1 : start, end))
      else if (close === -1 || text.slice(close + 1, end).trim() !== "") return "broken"
      else {
        const cell = text.slice(open, close)
        lines += breaksIn(cell)
        cells.push(cell.includes('"') ? cell.split('""').join('"') : cell)
      }
      if (isLast) return { cells, line, isOpen: end === text.length, length: end - this.index, lines }
      start = end + 1
    }
  }

  private isReady(): boolean {
    return this.pending >= (this.isWhole ? 1 : this.wanted)
  }

  /** Whether a line surely ends here. A carriage return may be the first half of a break. */
  private isEnd(index: number): boolean {
    return this.isWhole || index < this.text.length - (this.text.charAt(index) === "\r" ? 1 : 0)
  }

  private wait(): undefined {
    this.wanted = 2 * this.pending
  }

  private endRow(end: number, lines: number): void {
    this.index = end + (this.text.startsWith("\r\n", end) ? 2 : 1)
    this.line += lines
    this.wanted = 1
  }
}
