/** Turns the bytes of a FIT file into messages, with fit-file-parser. */
import * as Predicate from "effect/Predicate"
import FitParser from "fit-file-parser"
import { FitEncoder, type ParsedFit } from "fit-file-parser"
import type { Budget } from "../../codec/read/budget.js"

export type Messages = NonNullable<ParsedFit["messages"]>

/** One of the files that may be chained in the input. */
export interface Decoded {
  readonly messages: Messages
  /** The index at which the next one would start. */
  readonly end: number
  readonly flaw?: "broken" | "checksum" | undefined
}

export const hasFitHeader = (bytes: Uint8Array): boolean =>
  (bytes[0] === 12 || bytes[0] === 14) && String.fromCharCode(...bytes.subarray(8, 12)) === ".FIT"

const [COMPRESSED, DEFINITION, HAS_DEVELOPER_FIELDS] = [0x80, 0x40, 0x20]
const TIMESTAMP_FIELD = 253

interface Definition {
  readonly size: number
  readonly fields: number
  /** The size of a timestamp that comes first, which a record with a compressed one leaves out. */
  readonly timestampSize: number
}

/**
 * The end of the last whole record. The parser takes no limits and gives nothing for a damaged file, so the records are
 * measured and their fields counted before it runs.
 */
const endOfRecords = (bytes: Uint8Array, count: (fields: number) => void): number => {
  const definitions = new Map<number, Definition>()
  const at = (index: number): number => bytes[index] ?? NaN
  for (let start = at(0); ;) {
    const header = at(start)
    let end = start + 1
    if ((header & (COMPRESSED | DEFINITION)) === DEFINITION) {
      const timestampSize = at(start + 6) === TIMESTAMP_FIELD ? at(start + 7) : 0
      let [size, fields] = [0, 0]
      end += 4
      for (let list = header & HAS_DEVELOPER_FIELDS ? 2 : 1; list > 0; list--) {
        for (let left = at(end++); left > 0; left--, fields++, end += 3) size += at(end + 1)
      }
      definitions.set(header & 0x0f, { size, fields, timestampSize })
      count(fields + 1)
    } else {
      const isCompressed = (header & COMPRESSED) !== 0
      const definition = definitions.get(isCompressed ? (header >> 5) & 3 : header & 0x0f)
      if (definition === undefined || (!isCompressed && header & HAS_DEVELOPER_FIELDS)) return start
      end += definition.size - (isCompressed ? definition.timestampSize : 0)
      count(definition.fields + 1)
    }
    if (!(end <= bytes.length)) return start
    start = end
  }
}

/** The messages up to an index, and the index that it reached, which is less if a record could not be read. */
const parseUpTo = (bytes: Uint8Array, end: number): readonly [Messages, number] => {
  const { buffer } = Uint8Array.from(bytes.subarray(0, end))
  let messages: Messages = {}
  try {
    new DataView(buffer).setUint32(4, end - (bytes[0] ?? 0), true)
    new FitParser({ force: true }).parse(buffer, (_, parsed) => (messages = parsed?.messages ?? {}))
    return [messages, end]
  } catch (error) {
    const offset = Predicate.hasProperty(error, "byteOffset") ? Number(error.byteOffset) : NaN
    return offset < end ? parseUpTo(bytes, offset) : [{}, 0]
  }
}

/** Decodes the files of one input, and holds them together to its limits. */
export class FitDecoder {
  private fields = 0

  constructor(private readonly budget: Budget) {}

  /** The bytes must start with a header. */
  decode(bytes: Uint8Array): Decoded {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    const size = view.getUint32(4, true)
    const declared = view.getUint8(0) + size
    // A device that was switched off while it recorded leaves the size at 0.
    const data = size === 0 ? bytes : bytes.subarray(0, declared)
    const whole = endOfRecords(data, (fields) => this.budget.checkHeld("documentElements", (this.fields += fields)))
    const [messages, reached] = parseUpTo(bytes, Math.min(whole, bytes.length))
    if (reached !== declared) return { messages, end: bytes.length, flaw: "broken" }
    const isIntact = declared + 2 <= bytes.length && FitEncoder.calculateCRC(bytes.subarray(0, declared + 2)) === 0
    return { messages, end: declared + 2, flaw: isIntact ? undefined : "checksum" }
  }
}
