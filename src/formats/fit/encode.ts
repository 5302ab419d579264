/** Writes FIT's messages. It keeps only their bytes, so a course of millions of points needs no heap. */
import { ByteList } from "../../text/bytes.js"
import { crcOf } from "./decode.js"

/** One field of a message. A number is unsigned, or signed if its base type is. */
export interface Field {
  readonly number: number
  readonly baseType: number
  readonly size: number
  readonly value: number | Uint8Array
}

const numberField =
  (baseType: number, size: number, least: number, most: number) =>
  (number: number, value: number): Field => ({
    number,
    baseType,
    size,
    // One past the greatest number stands for none.
    value: Math.round(value) >= least && Math.round(value) <= most ? Math.round(value) : most + 1
  })

type NumberField = ReturnType<typeof numberField>

export const MAX_UINT32 = 0xfffffffe

export const choice: NumberField = numberField(0x00, 1, 0, 0xfe)
export const uint16: NumberField = numberField(0x84, 2, 0, 0xfffe)
export const sint32: NumberField = numberField(0x85, 4, -(2 ** 31), 2 ** 31 - 2)
export const uint32: NumberField = numberField(0x86, 4, 0, MAX_UINT32)
export const uint32z: NumberField = numberField(0x8c, 4, 1, MAX_UINT32)

/** Text that is cut to so many bytes, between characters, and ends with a NUL. */
export const text = (number: number, value: string, most: number): Field => {
  const bytes = new Uint8Array(most + 1)
  const tidy = value.replace(/[\s\p{Cc}]+/gu, " ").trim()
  new TextEncoder().encodeInto(tidy.normalize(), bytes.subarray(0, most))
  return { number, baseType: 0x07, size: bytes.length, value: bytes }
}

/** Garmin Connect's courses claim protocol 1.0, and old readers refuse 2.0. The profile is 21.188. */
const [PROTOCOL, PROFILE] = [0x10, 21_188]
const HEADER = 14

export class FitFile {
  private readonly bytes = new ByteList()
  private readonly scratch = new Uint8Array(256)
  /** The kinds of message that are defined. Each has its index as its local number. */
  private readonly kinds: Array<number> = []

  constructor() {
    this.bytes.add(new Uint8Array(HEADER))
  }

  /** All the messages of one kind must have the same fields. */
  write(kind: number, ...fields: ReadonlyArray<Field>): void {
    const { kinds, scratch } = this
    if (!kinds.includes(kind)) {
      const layout = fields.flatMap(({ baseType, number, size }) => [number, size, baseType])
      this.bytes.add(Uint8Array.of(0x40 | (kinds.push(kind) - 1), 0, 0, kind, kind >> 8, fields.length, ...layout))
    }
    let length = 0
    scratch[length++] = kinds.indexOf(kind)
    for (const { size, value } of fields) {
      for (let i = 0; i < size; i++) scratch[length++] = typeof value === "number" ? value >>> (8 * i) : (value[i] ?? 0)
    }
    this.bytes.add(scratch.subarray(0, length))
  }

  /** The whole file, with its header and its checksums. */
  close(): Uint8Array {
    const size = this.bytes.length - HEADER
    this.bytes.add(new Uint8Array(2))
    const file = this.bytes.all.slice()
    const view = new DataView(file.buffer)
    file.set([HEADER, PROTOCOL])
    view.setUint16(2, PROFILE, true)
    view.setUint32(4, size, true)
    file.set(new TextEncoder().encode(".FIT"), 8)
    for (const end of [HEADER - 2, HEADER + size]) view.setUint16(end, crcOf(file, 0, end), true)
    return file
  }
}
