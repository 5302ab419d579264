/**
 * Gunzip on fflate, which is synchronous and small. `DecompressionStream` drops the output before a cut, which
 * recover mode needs, and browsers' refuses a second member.
 */
import { Gunzip as Inflater } from "fflate"
import { concat, NO_BYTES, PIECE_LENGTH } from "./bytes.js"
import type { TextProblems } from "./problems.js"

/** How much is inflated at once. Gzip expands at most a thousandfold, so this bounds the memory that a bomb takes. */
const STEP = 2048

/** No true gzip goes on for so long with no output, and fflate would take quadratic time over a header that did. */
const MAX_BARREN = 256 * 1024

const INVALID_HEADER = 6

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0)
  return crc
})

/** The checksum and the size that end a member. fflate does not check them. */
class Trailer {
  private crc = -1
  private size = 0

  add(bytes: Uint8Array): void {
    let { crc } = this
    for (let i = 0; i < bytes.length; i++) crc = (CRC_TABLE[(crc ^ (bytes[i] ?? 0)) & 0xff] ?? 0) ^ (crc >>> 8)
    this.crc = crc
    this.size += bytes.length
  }

  /** The index just after it in these bytes, or -1. */
  endIn(bytes: Uint8Array): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    for (let i = bytes.length - 8; i >= 0; i--) {
      if (view.getInt32(i, true) === ~this.crc && view.getInt32(i + 4, true) === (this.size | 0)) return i + 8
    }
    return -1
  }
}

function* pieces(bytes: Uint8Array): Generator<Uint8Array, void> {
  for (let i = 0; i < bytes.length; i += PIECE_LENGTH) yield bytes.subarray(i, i + PIECE_LENGTH)
}

/** Unpacks input that starts with gzip's magic number, and passes on any other. No piece is over 64 KiB. */
export class Gunzip {
  private state: "unknown" | "plain" | "gzip" | "ended" = "unknown"
  /** Input that waits for a whole step, so that where the input is cut changes nothing. */
  private held = NO_BYTES
  /** The last steps of input, in which the trailer of a member that has just ended lies. */
  private recent = NO_BYTES
  private trailer = new Trailer()
  private isIntact = true
  /** The input since the last output. */
  private barren = 0
  private readonly output: Array<Uint8Array> = []
  private inflater: Inflater | undefined

  constructor(private readonly problems: Pick<TextProblems, "broken" | "repaired">) {}

  *write(chunk: Uint8Array): Generator<Uint8Array, void> {
    const bytes = concat(this.held, chunk)
    if (this.state === "unknown" && bytes.length >= 2)
      this.state = bytes[0] === 0x1f && bytes[1] === 0x8b ? "gzip" : "plain"
    const whole = this.state === "plain" ? bytes.length : bytes.length - (bytes.length % STEP)
    this.held = Uint8Array.from(bytes.subarray(whole))
    if (this.state === "plain") yield* pieces(bytes)
    for (let i = 0; i < whole && this.state === "gzip"; i += STEP)
      yield* this.inflate(bytes.subarray(i, i + STEP), false)
  }

  *end(): Generator<Uint8Array, void> {
    if (this.state === "gzip") yield* this.inflate(this.held, true)
    else if (this.state === "unknown") yield this.held
  }

  private *inflate(step: Uint8Array, isLast: boolean): Generator<Uint8Array, void> {
    this.recent = concat(this.recent.subarray(-2 * STEP), Uint8Array.from(step))
    let fault: unknown
    try {
      this.inflater ??= this.start()
      this.inflater.push(step)
    } catch (error) {
      fault = error
    }
    const output = this.output.splice(0).filter(({ length }) => length > 0)
    for (const bytes of output) yield* pieces(bytes)
    // A step takes time even if nothing comes of it.
    if (output.length === 0) yield NO_BYTES
    this.barren = output.length === 0 ? this.barren + step.length : 0
    this.isIntact &&= this.barren <= MAX_BARREN
    const isPastMembers = isLast || (fault instanceof Error && "code" in fault && fault.code === INVALID_HEADER)
    if (this.isIntact && fault === undefined && !isLast) return
    const end = this.isIntact && isPastMembers ? this.trailer.endIn(this.recent) : -1
    if (end === -1) this.problems.broken("The gzip data is damaged or cut short")
    if (end < this.recent.length)
      this.problems.repaired({ code: "outside-root", problem: "Skipped bytes after the gzip data" })
    this.state = "ended"
  }

  private start(): Inflater {
    const inflater = new Inflater((bytes) => {
      this.trailer.add(bytes)
      this.output.push(bytes)
    })
    inflater.onmember = () => {
      this.isIntact &&= this.trailer.endIn(this.recent) !== -1
      this.trailer = new Trailer()
    }
    return inflater
  }
}
