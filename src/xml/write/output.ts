import { PIECE_LENGTH } from "../../text/bytes.js"

const encoder = new TextEncoder()

/**
 * Text that is written often, encoded once and padded to whole words, so that it is copied eight bytes at a time. A
 * number keeps its bits unless it is `NaN`, which would end in the bytes `Fx 7F` or `Fx FF`. UTF-8 has neither pair.
 */
export class Snippet {
  readonly words: Float64Array
  readonly length: number

  constructor(text: string) {
    const bytes = new Uint8Array(text.length * 3 + 8)
    const view = new DataView(bytes.buffer)
    this.length = encoder.encodeInto(text, bytes).written
    this.words = Float64Array.from({ length: Math.ceil(this.length / 8) }, (_, i) => view.getFloat64(i * 8, true))
  }
}

/** Collects text as UTF-8. Writing each piece as it comes is twice as fast as joining strings and encoding them. */
export class Output {
  /** The count of bytes. Lowering it takes the last ones back. */
  length = 0
  private bytes = new Uint8Array(1024)
  private view = new DataView(this.bytes.buffer)

  write(text: string): void {
    const count = text.length
    const bytes = this.roomFor(count * 3)
    let end = this.length
    for (let i = 0; i < count; i++) {
      const code = text.charCodeAt(i)
      if (code >= 0x80) {
        end += encoder.encodeInto(text.slice(i), bytes.subarray(end)).written
        break
      }
      bytes[end++] = code
    }
    this.length = end
  }

  /** Writes a text of printable ASCII with nothing to escape, as nearly all are, and says whether it was one. */
  plain(text: string): boolean {
    const bytes = this.roomFor(text.length)
    const start = this.length
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i)
      if (code < 0x20 || code > 0x7e || code === 0x22 || code === 0x26 || code === 0x3c || code === 0x3e) return false
      bytes[start + i] = code
    }
    this.length = start + text.length
    return true
  }

  copy({ length, words }: Snippet): void {
    this.roomFor(length + 8)
    const { length: start, view } = this
    for (let i = 0; i < words.length; i++) view.setFloat64(start + i * 8, words[i] ?? 0, true)
    this.length = start + length
  }

  /**
   * Writes the shortest decimal for a number with few digits, as nearly all are, and says whether it was one.
   * Whole-number arithmetic does that in a fifth of the time of `String`.
   */
  shortDecimal(value: number): boolean {
    const size = Math.abs(value)
    // The most decimals that leave a coordinate, an elevation or a larger number below 2 ** 31.
    let decimals = size < 200 ? 7 : size < 20_000 ? 5 : 0
    const scale = size < 200 ? 1e7 : size < 20_000 ? 1e5 : 1
    let rest = (size * scale + 0.5) | 0
    if (rest / scale !== size) return false
    for (; decimals > 0 && rest % 10 === 0; decimals--) rest = (rest / 10) | 0
    let count = decimals === 0 ? 1 : decimals + 2
    for (let limit = 10; limit <= size; limit *= 10) count++
    const bytes = this.roomFor(12)
    if (value < 0) bytes[this.length++] = 0x2d
    const { length: start } = this
    let index = (this.length += count)
    const point = decimals === 0 ? -1 : index - decimals - 1
    while (--index >= start) {
      const next = index === point ? rest : (rest / 10) | 0
      bytes[index] = index === point ? 0x2e : 0x30 + rest - next * 10
      rest = next
    }
    return true
  }

  /** Ends an element whose start tag ended at `start`: with this end tag, or as `<a/>` if nothing has come since. */
  endElement(start: number, endTag: Snippet): void {
    if (this.length !== start) return this.copy(endTag)
    this.length--
    this.write("/>")
  }

  /** The bytes since the last call. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length)
    this.length = 0
    if (this.bytes.length > 4 * PIECE_LENGTH) this.resize(2 * PIECE_LENGTH)
    return taken
  }

  private roomFor(more: number): Uint8Array {
    if (this.length + more > this.bytes.length) this.resize(Math.max(this.bytes.length * 2, this.length + more))
    return this.bytes
  }

  private resize(size: number): void {
    const kept = this.bytes.subarray(0, this.length)
    this.bytes = new Uint8Array(size)
    this.bytes.set(kept)
    this.view = new DataView(this.bytes.buffer)
  }
}
