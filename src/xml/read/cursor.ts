import type { SourcePosition } from "../../text/problems.js"
import type { Run } from "../Tokenizer.js"

/** The count of line breaks. */
export const linesIn = (text: string): number => {
  let lines = 0
  for (let i = text.indexOf("\n"); i !== -1; i = text.indexOf("\n", i + 1)) lines++
  return lines
}

/** The position that follows `text`, if it starts at `from`. A caller that knows its line breaks saves the counting. */
export const after = (from: SourcePosition, text: string, knownLines = NaN): SourcePosition => {
  const lines = knownLines >= 0 ? knownLines : linesIn(text)
  const column = lines === 0 ? from.column + text.length : text.length - text.lastIndexOf("\n")
  return { line: from.line + lines, column }
}

/** Tells the position in the source, although the tokenizer reads a repaired text with parts left out and put in. */
export class Cursor {
  private run: Run | undefined
  // The source was at `anchor` when the tokenizer was at `line` and `column`.
  private anchor: SourcePosition = { line: 1, column: 1 }
  private line = 0
  private column = 0

  get position(): SourcePosition {
    if (this.run === undefined) return this.anchor
    const lines = this.run.line() - this.line
    const column = this.run.column()
    return {
      line: this.anchor.line + lines,
      column: lines === 0 ? this.anchor.column + column - this.column : column + 1
    }
  }

  /** The start of the tag just read, or of its last line if it has several. */
  get tagPosition(): SourcePosition {
    const { column, line } = this.position
    const length = this.run === undefined ? 0 : this.run.offset() - this.run.tagOffset()
    return { line, column: Math.max(1, column - length) }
  }

  /** Goes on from here with another tokenizer, or with none. */
  follow(run: Run | undefined): void {
    const position = this.position
    this.run = run
    this.moveTo(position)
  }

  /** Passes over source text that the tokenizer does not get. */
  skip(text: string, knownLines?: number): void {
    this.moveTo(after(this.position, text, knownLines))
  }

  /** Gives the tokenizer text that is not in the source. */
  insert(text: string): void {
    const position = this.position
    this.run?.write(text)
    this.moveTo(position)
  }

  private moveTo(position: SourcePosition): void {
    this.anchor = position
    this.line = this.run?.line() ?? 0
    this.column = this.run?.column() ?? 0
  }
}
