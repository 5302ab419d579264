/**
 * The structure of a zip file. fflate's own reader checks no checksum, and inflates a file in one piece, so each file
 * is given here as gzip, which has the same checksum and is read in bounded steps.
 */
import { ByteList, NO_BYTES } from "./bytes.js"

/** A file in a zip. */
export interface ZipEntry {
  readonly name: string
  /** Its content as gzip in a few chunks, or `undefined` if it is encrypted or packed in a rare way. */
  readonly gzip: () => ReadonlyArray<Uint8Array> | undefined
}

const LOCAL_HEADER = 0x04034b50
const DESCRIPTOR = 0x08074b50
const END_OF_DIRECTORY = 0x06054b50
const DIRECTORY_ENTRY = 0x02014b50
const [STORED, DEFLATED] = [0, 8]
/** In place of a number, this says that it is in a field of Zip64. */
const ELSEWHERE = 0xffffffff

const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff)

/** Bytes as blocks of deflate that are not compressed. */
const storedBlocks = (bytes: Uint8Array): Array<Uint8Array> => {
  const blocks: Array<Uint8Array> = []
  for (let i = 0; i === 0 || i < bytes.length; i += 0xffff) {
    const { length } = bytes.subarray(i, i + 0xffff)
    const header = Uint8Array.of(Number(i + length === bytes.length), length, length >> 8, ~length, ~length >> 8)
    blocks.push(header, bytes.subarray(i, i + length))
  }
  return blocks
}

/** What a zip says of a file's data. */
interface Packing {
  readonly isEncrypted: boolean
  readonly method: number
  readonly checksum: number
  readonly size: number
}

const asGzip = (data: Uint8Array, { checksum, isEncrypted, method, size }: Packing): ReturnType<ZipEntry["gzip"]> => {
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) return undefined
  const trailer = Uint8Array.from([checksum, size].flatMap((it) => [it, it >>> 8, it >>> 16, it >>> 24]))
  return [GZIP_HEADER, ...(method === STORED ? storedBlocks(data) : [data]), trailer]
}

/** Reads numbers, and throws a `RangeError` for one that is outside the bytes. */
const numbersIn = (bytes: Uint8Array): Readonly<Record<"u16" | "u32" | "u64", (at: number) => number>> => {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const u32 = (at: number): number => view.getUint32(at, true)
  return { u16: (at) => view.getUint16(at, true), u32, u64: (at) => u32(at) + u32(at + 4) * 2 ** 32 }
}

/** The numbers at these places, or in their stead the next ones in the Zip64 field, which is among these extra fields. */
const withZip64 = (bytes: Uint8Array, places: ReadonlyArray<number>, from: number, to: number): Array<number> => {
  const { u16, u32, u64 } = numbersIn(bytes)
  let extra = from
  while (extra + 4 <= to && u16(extra) !== 1) extra += 4 + u16(extra + 2)
  extra -= 4
  return places.map((at) => (u32(at) === ELSEWHERE && (extra += 8) + 8 <= to ? u64(extra) : u32(at)))
}

/** The directory is followed by a comment of at most 64 KiB, and by whatever a careless server has added. */
const MAX_TAIL = 1024 * 1024

const utf8 = new TextDecoder()

const readEntries = (bytes: Uint8Array, count: (length: number) => void): Array<ZipEntry> => {
  const { u16, u32 } = numbersIn(bytes)
  let end = bytes.length - 22
  while (u32(end) !== END_OF_DIRECTORY) end = end > bytes.length - MAX_TAIL ? end - 1 : -1
  const entries: Array<ZipEntry> = []
  // What is held in memory is below 4 GiB, so the low half of each number of Zip64 is all of it.
  let at = u32(end + 16) === ELSEWHERE ? u32(u32(end - 12) + 48) : u32(end + 16)
  for (; u32(at) === DIRECTORY_ENTRY; at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) {
    count(u16(at + 28) + u16(at + 30))
    const nameEnd = at + 46 + u16(at + 28)
    const [size = 0, packedSize = 0, local = 0] = withZip64(
      bytes,
      [at + 24, at + 20, at + 42],
      nameEnd,
      nameEnd + u16(at + 30)
    )
    const start = local + 30 + u16(local + 26) + u16(local + 28)
    const packing = { isEncrypted: (u16(at + 8) & 1) === 1, method: u16(at + 10), checksum: u32(at + 16), size }
    entries.push({
      name: utf8.decode(bytes.subarray(at + 46, nameEnd)),
      gzip: () => asGzip(bytes.subarray(start, start + packedSize), packing)
    })
  }
  return entries
}

/** The files and folders in a zip, or `undefined` if it is damaged or cut short. `count` gets the length of each one's name and extra fields. */
export const entriesOf = (bytes: Uint8Array, count: (length: number) => void): Array<ZipEntry> | undefined => {
  try {
    return readEntries(bytes, count)
  } catch (error) {
    // A number in the file has pointed outside it.
    if (error instanceof RangeError) return undefined
    throw error
  }
}

/** A file that was cut out of a zip as it streamed by. */
export interface CutEntry extends ZipEntry {
  /** Its size once unpacked, as the zip claims it. */
  readonly size: number
  /** Set if its data was let go, being more than may be held. */
  readonly isDropped: boolean
}

/** The file whose data is being gathered. Without a `packedSize`, a descriptor after the data gives the sizes. */
interface Open extends Packing {
  readonly name: string
  readonly packedSize: number | undefined
}

/** Each form of a descriptor: its length, whether it starts with a signature, and the bytes of each of its two sizes. */
const DESCRIPTORS = [
  [16, true, 4],
  [24, true, 8],
  [12, false, 4],
  [20, false, 8]
] as const

/** The longest descriptor, and the signature of what follows it. */
const OVERLAP = 28

/** Cuts a zip into its files by the header before each, so that it holds one at a time and needs no directory. */
export class ZipCutter {
  /** It has come to the directory, which follows the last file, or to bytes that are no header. */
  state: "files" | "ended" | "damaged" = "files"
  private held = new ByteList()
  /** Where the open file's data starts in what is held, or else the next header. It is negative once data is let go. */
  private start = 0
  /** How much of the open file's data has been searched for a descriptor. */
  private searched = 0
  private open: Open | undefined

  constructor(private readonly maxHeld: number) {}

  *write(piece: Uint8Array): Generator<CutEntry, void> {
    if (this.state === "files") this.held.add(piece)
    const bytes = this.held.all
    let unneeded = 0
    while (this.state === "files" && (this.open ??= this.header(bytes)) !== undefined) {
      const { open, start } = this
      const found = this.endOf(open, bytes)
      if (found === undefined) break
      const [end, next, packing] = found
      const isDropped = end - start > this.maxHeld || start < 0
      const data = isDropped ? NO_BYTES : bytes.subarray(start, end)
      yield { name: open.name, size: packing.size, isDropped, gzip: () => asGzip(data, packing) }
      ;[this.open, this.start, this.searched, unneeded] = [undefined, next, 0, next]
    }
    if (this.open !== undefined && bytes.length - this.start > this.maxHeld + OVERLAP) unneeded = bytes.length - OVERLAP
    if (unneeded === 0) return
    // The files that were given out keep the old buffer.
    this.held = new ByteList()
    this.held.add(bytes.subarray(unneeded))
    this.start -= unneeded
  }

  private header(bytes: Uint8Array): Open | undefined {
    const { u16, u32 } = numbersIn(bytes)
    const at = this.start
    if (at + 4 <= bytes.length && u32(at) !== LOCAL_HEADER)
      this.state = u32(at) === DIRECTORY_ENTRY || u32(at) === END_OF_DIRECTORY ? "ended" : "damaged"
    if (this.state !== "files" || at + 30 > bytes.length) return undefined
    const nameEnd = at + 30 + u16(at + 26)
    const end = nameEnd + u16(at + 28)
    if (end > bytes.length) return undefined
    const hasDescriptor = (u16(at + 6) & 8) !== 0
    const [size = 0, packedSize] = hasDescriptor ? [] : withZip64(bytes, [at + 22, at + 18], nameEnd, end)
    this.start = end
    const name = utf8.decode(bytes.subarray(at + 30, nameEnd))
    return { name, isEncrypted: (u16(at + 6) & 1) === 1, method: u16(at + 8), checksum: u32(at + 14), size, packedSize }
  }

  /** A descriptor is known by standing just before a header, and by giving the length of all that came before it. */
  private endOf(open: Open, bytes: Uint8Array): readonly [end: number, next: number, Packing] | undefined {
    const { start } = this
    const { u32, u64 } = numbersIn(bytes)
    if (open.packedSize !== undefined)
      return start + open.packedSize <= bytes.length
        ? [start + open.packedSize, start + open.packedSize, open]
        : undefined
    const [from, last] = [start + this.searched, bytes.length - 4]
    this.searched = Math.max(0, last + 1 - start)
    for (let at = bytes.indexOf(0x50, from); at !== -1 && at <= last; at = bytes.indexOf(0x50, at + 1)) {
      if (u32(at) !== LOCAL_HEADER && u32(at) !== DIRECTORY_ENTRY) continue
      for (const [length, isSigned, width] of DESCRIPTORS) {
        const [end, read] = [at - length, width === 4 ? u32 : u64]
        if (end < Math.max(0, start) || (isSigned && u32(end) !== DESCRIPTOR)) continue
        if (read(at - 2 * width) !== end - start) continue
        return [end, at, { ...open, checksum: u32(at - 2 * width - 4), size: read(at - width) }]
      }
    }
    return undefined
  }
}
