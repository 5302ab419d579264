/** Walks the records of FIT files as their bytes arrive. It knows the protocol, and nothing of what a field means. */
import type { Budget } from "../../codec/read/budget.js"
import { ByteList } from "../../text/bytes.js"
import type { ImportReport } from "../import/report.js"

/** A base type: its size, and how to read it. Each has a value that stands for none, which gives `NaN`. */
interface BaseType {
  readonly size: number
  readonly read: (view: DataView, at: number, isLittleEndian: boolean) => number
}

const unless = (none: number, value: number): number => (value === none ? NaN : value)

const UINT8: BaseType = { size: 1, read: (view, at) => unless(0xff, view.getUint8(at)) }
const UINT16: BaseType = { size: 2, read: (view, at, le) => unless(0xffff, view.getUint16(at, le)) }
const UINT32: BaseType = { size: 4, read: (view, at, le) => unless(0xffffffff, view.getUint32(at, le)) }
const NO_NUMBER: BaseType = { size: 1, read: () => NaN }

/** By the low five bits of their numbers. */
const BASE_TYPES: Readonly<Record<number, BaseType>> = {
  0: UINT8,
  1: { size: 1, read: (view, at) => unless(0x7f, view.getInt8(at)) },
  2: UINT8,
  3: { size: 2, read: (view, at, le) => unless(0x7fff, view.getInt16(at, le)) },
  4: UINT16,
  5: { size: 4, read: (view, at, le) => unless(0x7fffffff, view.getInt32(at, le)) },
  6: UINT32,
  7: NO_NUMBER,
  8: { size: 4, read: (view, at, le) => view.getFloat32(at, le) },
  9: { size: 8, read: (view, at, le) => view.getFloat64(at, le) },
  10: { size: 1, read: (view, at) => unless(0, view.getUint8(at)) },
  11: { size: 2, read: (view, at, le) => unless(0, view.getUint16(at, le)) },
  12: { size: 4, read: (view, at, le) => unless(0, view.getUint32(at, le)) },
  14: { size: 8, read: (view, at, le) => unless(2 ** 63, Number(view.getBigInt64(at, le))) },
  15: { size: 8, read: (view, at, le) => unless(2 ** 64, Number(view.getBigUint64(at, le))) },
  16: { size: 8, read: (view, at, le) => unless(0, Number(view.getBigUint64(at, le))) }
}

/** A field of plain bytes, or of a size that its type cannot have, is read as a whole number of that size. */
const typeOf = (number: number, size: number): BaseType => {
  const type = BASE_TYPES[number & 0x1f]
  if (type !== undefined && size % type.size === 0) return type
  return [UINT8, UINT16, UINT32].find((it) => it.size === size) ?? NO_NUMBER
}

/** Where a field lies in its record. */
interface Slot {
  readonly offset: number
  readonly size: number
}

interface NativeSlot extends Slot {
  readonly type: BaseType
}

/** A developer's field, whose type and meaning another message gives. */
export interface DeveloperSlot extends Slot {
  readonly id: number
}

export const developerId = (developer: number, field: number): number => developer * 256 + field

export interface Definition {
  readonly kind: number
  readonly isLittleEndian: boolean
  readonly size: number
  /** By field number. */
  readonly slots: ReadonlyArray<NativeSlot | undefined>
  readonly numbers: ReadonlyArray<number>
  readonly developerSlots: ReadonlyArray<DeveloperSlot>
  /** The bytes of the timestamp that its records with a compressed time leave out, once one has shown it. */
  leftOut: number | undefined
}

const TIMESTAMP = 253

/** A record with a compressed time is never so many seconds from the last, and other values seldom come so near. */
const NEAR = 2 ** 22

const utf8 = new TextDecoder()

/** One data record. It is good only until the decoder gets more bytes. */
export class Message {
  /** Seconds on FIT's clock, or `NaN`. */
  timestamp = NaN

  constructor(
    readonly definition: Definition,
    private readonly view: DataView,
    private readonly start: number
  ) {}

  /** The value of a field, or the first of its values, before any scale. It is `NaN` if there is none. */
  number(field: number): number {
    const { isLittleEndian, slots } = this.definition
    const slot = slots[field]
    return slot === undefined ? NaN : slot.type.read(this.view, this.start + slot.offset, isLittleEndian)
  }

  /** All the values of a field that is an array. */
  numbers(field: number): Array<number> {
    const { isLittleEndian, slots } = this.definition
    const { offset = 0, size = 0, type = NO_NUMBER } = slots[field] ?? {}
    return Array.from({ length: size / type.size }, (_, i) =>
      type.read(this.view, this.start + offset + i * type.size, isLittleEndian)
    )
  }

  bytes(field: number): Uint8Array {
    const { offset = 0, size = 0 } = this.definition.slots[field] ?? {}
    return new Uint8Array(this.view.buffer, this.view.byteOffset + this.start + offset, size)
  }

  /** A string ends at its first NUL. What follows is whatever was in the device's memory. */
  text(field: number): string | undefined {
    const bytes = this.bytes(field)
    const end = bytes.indexOf(0)
    return bytes[0] === 0xff ? undefined : utf8.decode(end === -1 ? bytes : bytes.subarray(0, end)) || undefined
  }

  developerNumber({ offset, size }: DeveloperSlot, baseType: number): number {
    return typeOf(baseType, size).read(this.view, this.start + offset, this.definition.isLittleEndian)
  }
}

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xa001 : 0)
  return crc
})

/** The checksum of some bytes, which may go on from that of the bytes before them. */
export const crcOf = (bytes: Uint8Array, start: number, end: number, before = 0): number => {
  let crc = before
  for (let i = start; i < end; i++) crc = (crc >>> 8) ^ (CRC_TABLE[(crc ^ (bytes[i] ?? 0)) & 0xff] ?? 0)
  return crc
}

/** The bits of a record's header. */
const [COMPRESSED, DEFINITION, HAS_DEVELOPER_FIELDS] = [0x80, 0x40, 0x20]

const SHORTEST_HEADER = 12
const MAGIC = 0x2e464954

/** A file's header or a definition is as much work as so many records. */
const SETUP_COST = 10

export class FitDecoder {
  /** The number of files so far. Several may be chained in one input. */
  files = 0
  private readonly buffer = new ByteList()
  private bytes = this.buffer.all
  private view = new DataView(this.bytes.buffer)
  private index = 0
  private state: "header" | "records" | "junk" | "stopped" = "header"
  /** The bytes of records that the file has yet to give. */
  private left = 0
  private crc = 0
  private definitions: Array<Definition | undefined> = []
  private timestamp = NaN

  constructor(
    private readonly budget: Budget,
    private readonly report: ImportReport
  ) {}

  add(bytes: Uint8Array): void {
    this.buffer.drop(this.index)
    this.buffer.add(bytes)
    this.bytes = this.buffer.all
    this.view = new DataView(this.bytes.buffer, 0, this.bytes.length)
    this.index = 0
  }

  /** The next message, or `undefined` if it is not all there. */
  next(): Message | undefined {
    while (this.index < this.bytes.length && this.state !== "stopped") {
      const { index } = this
      const header = this.view.getUint8(index)
      if (this.state === "junk") this.skipJunk()
      else if (this.state === "header") this.startFile()
      else if (this.left === 0) this.endFile()
      else if ((header & (COMPRESSED | DEFINITION)) === DEFINITION) this.define(header)
      else return this.message(header)
      if (this.index === index) break
    }
    return undefined
  }

  /** The input is all there. */
  end(): void {
    if (this.state === "header") this.skipJunk()
    else if (this.state === "records" && this.left > 0) this.broken()
    else if (this.state === "records") this.wrongChecksum()
  }

  private broken(): never {
    this.state = "stopped"
    return this.report.broken("The FIT file is damaged or cut short")
  }

  private wrongChecksum(): void {
    const problem = "The checksum is wrong or missing, so some values may be wrong"
    this.report.fault({ code: "wrong-checksum", problem })
  }

  private has(length: number): boolean {
    return this.index + length <= this.bytes.length
  }

  private crcAfter(length: number): number {
    return crcOf(this.bytes, this.index, this.index + length, this.crc)
  }

  private pass(length: number): void {
    this.crc = this.crcAfter(length)
    this.index += length
  }

  /** Passes over a record, if it is all there. */
  private passRecord(length: number): boolean {
    if (length > this.left) this.broken()
    if (!this.has(length)) return false
    this.left -= length
    this.pass(length)
    return true
  }

  /** Zeros after the last file are padding. */
  private skipJunk(): void {
    if (this.files === 0) this.report.refuse({ problem: "The file does not start with the header of FIT" })
    const isPadding = this.bytes.subarray(this.index).every((byte) => byte === 0)
    this.state = isPadding ? "junk" : "stopped"
    this.index = this.bytes.length
    if (!isPadding) this.report.fault({ code: "outside-root", problem: "Skipped bytes after the FIT data" })
  }

  private startFile(): void {
    const { index, view } = this
    if (!this.has(SHORTEST_HEADER)) return
    const length = view.getUint8(index)
    if ((length !== 12 && length !== 14) || view.getUint32(index + 8) !== MAGIC) return this.skipJunk()
    if (!this.has(length + 2)) return
    const size = view.getUint32(index + 4, true)
    this.budget.charge(SETUP_COST)
    this.files++
    this.state = "records"
    this.definitions = []
    this.timestamp = NaN
    this.crc = 0
    this.pass(length)
    // A device that was switched off while it recorded leaves the size at 0.
    this.left = size === 0 && this.crcAfter(2) !== 0 ? Infinity : size
  }

  private endFile(): void {
    if (!this.has(2)) return
    this.pass(2)
    this.state = "header"
    if (this.crc !== 0) this.wrongChecksum()
  }

  private define(header: number): void {
    const { bytes, index, view } = this
    const at = (offset: number): number => bytes[index + offset] ?? 0
    const developerStart = 6 + 3 * at(5)
    const end = header & HAS_DEVELOPER_FIELDS ? developerStart + 1 + 3 * at(developerStart) : developerStart
    if (!this.passRecord(end)) return
    if (at(2) > 1) this.broken()
    this.budget.charge(SETUP_COST)
    const slots = new Array<NativeSlot | undefined>(256)
    const numbers: Array<number> = []
    const developerSlots: Array<DeveloperSlot> = []
    let offset = 0
    for (let i = 6; i < developerStart; offset += at(i + 1), i += 3) {
      if (at(i + 1) === 0) continue
      slots[at(i)] = { offset, size: at(i + 1), type: typeOf(at(i + 2), at(i + 1)) }
      numbers.push(at(i))
    }
    for (let i = developerStart + 1; i < end; offset += at(i + 1), i += 3) {
      if (at(i + 1) > 0) developerSlots.push({ offset, size: at(i + 1), id: developerId(at(i + 2), at(i)) })
    }
    const isLittleEndian = at(2) === 0
    const kind = view.getUint16(index + 3, isLittleEndian)
    this.definitions[header & 0x0f] = {
      kind,
      isLittleEndian,
      size: offset,
      slots,
      numbers,
      developerSlots,
      leftOut: undefined
    }
  }

  /**
   * A record has all the fields of its definition, but some writers leave out a timestamp that would come first if the
   * header has the time. Only its bytes tell, so this is `undefined` until they are there.
   */
  private leftOutOf({ isLittleEndian, size, slots }: Definition): number | undefined {
    const slot = slots[TIMESTAMP]
    if (slot?.offset !== 0) return 0
    if (this.left <= size) return slot.size
    if (!this.has(1 + slot.size)) return undefined
    return Math.abs(slot.type.read(this.view, this.index + 1, isLittleEndian) - this.timestamp) > NEAR ? slot.size : 0
  }

  private message(header: number): Message | undefined {
    const isCompressed = (header & COMPRESSED) !== 0
    const definition = this.definitions[isCompressed ? (header >> 5) & 3 : header & 0x0f]
    if (definition === undefined || (!isCompressed && header & HAS_DEVELOPER_FIELDS)) return this.broken()
    const leftOut = isCompressed ? (definition.leftOut ??= this.leftOutOf(definition)) : 0
    if (leftOut === undefined) return undefined
    const start = this.index + 1 - leftOut
    if (!this.passRecord(1 + definition.size - leftOut)) return undefined
    this.budget.addElements(1)
    const message = new Message(definition, this.view, start)
    // It has the low five bits of its time, which is within 32 seconds after the last one.
    const { timestamp } = this
    const own = leftOut === 0 ? message.number(TIMESTAMP) : NaN
    message.timestamp = isCompressed && !(own > 0) ? timestamp + ((header - timestamp) & 0x1f) : own
    if (!Number.isNaN(message.timestamp)) this.timestamp = message.timestamp
    return message
  }
}
