/**
 * Gzip on pako's zlib calls. `DecompressionStream` drops the output before a cut, which recover mode needs, and
 * pako's `Inflate` class loses the next member when a chunk ends with one.
 */
import * as Zlib from "pako"
import { concat, NO_BYTES, PIECE_LENGTH } from "./bytes.js"
import type { Problems } from "./problems.js"

const GZIP_WINDOW_BITS = 15 + 16

const load = (stream: Zlib.ZStream, bytes: Uint8Array): void => {
  stream.input = bytes
  stream.next_in = 0
  stream.avail_in = bytes.length
}

/** Runs one zlib call into a new buffer. */
const fill = (stream: Zlib.ZStream, call: () => number): readonly [status: number, output: Uint8Array] => {
  const output = new Uint8Array(Math.min(PIECE_LENGTH, 1024 + 32 * stream.avail_in))
  stream.output = output
  stream.next_out = 0
  stream.avail_out = output.length
  const status = call()
  return [status, output.subarray(0, stream.next_out)]
}

/** Unpacks input that starts with gzip's magic number, and passes on any other. No piece is over 64 KiB. */
export class Gunzip {
  private state: "unknown" | "plain" | "member" | "between" | "trailing" = "unknown"
  private head = NO_BYTES
  private readonly stream = new Zlib.ZStream()

  constructor(private readonly problems: Pick<Problems, "broken" | "repaired">) {}

  *write(chunk: Uint8Array): Generator<Uint8Array, void> {
    const bytes = concat(this.head, chunk)
    this.head = NO_BYTES
    if (this.state === "unknown") {
      if (bytes.length < 2) {
        this.head = Uint8Array.from(bytes)
        return
      }
      this.state = bytes[0] === 0x1f && bytes[1] === 0x8b ? "member" : "plain"
      if (this.state === "member") Zlib.zlibInflateInit2(this.stream, GZIP_WINDOW_BITS)
    }
    if (this.state !== "plain") return yield* this.inflate(bytes)
    for (let i = 0; i < bytes.length; i += PIECE_LENGTH) yield bytes.subarray(i, i + PIECE_LENGTH)
  }

  /** Gives the byte that was held back, if the input had only one. */
  end(): Uint8Array {
    if (this.state === "member") this.problems.broken("The gzip data is cut short")
    return this.head
  }

  private *inflate(bytes: Uint8Array): Generator<Uint8Array, void> {
    const { stream } = this
    load(stream, bytes)
    do {
      if (this.state !== "member" && !this.nextMember(bytes)) return
      const [status, output] = fill(stream, () => Zlib.zlibInflate(stream, Zlib.Z_SYNC_FLUSH))
      yield output
      if (status === Zlib.Z_STREAM_END) this.state = "between"
      else if (status !== Zlib.Z_OK && status !== Zlib.Z_BUF_ERROR) {
        this.problems.broken(`The gzip data is damaged (${stream.msg})`)
      }
    } while (stream.avail_in > 0 || stream.avail_out === 0)
  }

  private nextMember(bytes: Uint8Array): boolean {
    if (this.state === "trailing" || this.stream.avail_in === 0) return false
    if (bytes[this.stream.next_in] === 0x1f) {
      Zlib.zlibInflateReset(this.stream)
      this.state = "member"
      return true
    }
    this.state = "trailing"
    this.problems.repaired("outside-root", "Skipped bytes after the gzip data")
    return false
  }
}

/** Packs bytes as one gzip member. */
export class Gzip {
  private readonly stream = new Zlib.ZStream()

  constructor() {
    Zlib.zlibDeflateInit2(this.stream, 6, 8, GZIP_WINDOW_BITS, 8, Zlib.Z_DEFAULT_STRATEGY)
  }

  *write(bytes: Uint8Array, isLast: boolean): Generator<Uint8Array, void> {
    const { stream } = this
    load(stream, bytes)
    do {
      const [, output] = fill(stream, () => Zlib.zlibDeflate(stream, isLast ? Zlib.Z_FINISH : Zlib.Z_NO_FLUSH))
      if (output.length > 0) yield output
    } while (stream.avail_in > 0 || stream.avail_out === 0)
  }
}
