/**
 * The directory of a zip file. fflate's own reader checks no checksum, and inflates a file in one piece, so each file
 * is given here as gzip, which has the same checksum and is read in bounded steps.
 */

/** A file in a zip. */
export interface ZipEntry {
  readonly name: string
  /** Its content as gzip in a few chunks, or `undefined` if it is encrypted or packed in a rare way. */
  readonly gzip: () => ReadonlyArray<Uint8Array> | undefined
}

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

/** The directory is followed by a comment of at most 64 KiB, and by whatever a careless server has added. */
const MAX_TAIL = 1024 * 1024

const utf8 = new TextDecoder()

const readEntries = (bytes: Uint8Array, count: (length: number) => void): Array<ZipEntry> => {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const u16 = (at: number): number => view.getUint16(at, true)
  const u32 = (at: number): number => view.getUint32(at, true)
  let end = bytes.length - 22
  while (u32(end) !== END_OF_DIRECTORY) end = end > bytes.length - MAX_TAIL ? end - 1 : -1
  const entries: Array<ZipEntry> = []
  // What is held in memory is below 4 GiB, so the low half of each number of Zip64 is all of it.
  let at = u32(end + 16) === ELSEWHERE ? u32(u32(end - 12) + 48) : u32(end + 16)
  for (; u32(at) === DIRECTORY_ENTRY; at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) {
    count(u16(at + 28) + u16(at + 30))
    const nameEnd = at + 46 + u16(at + 28)
    let extra = nameEnd
    while (extra < nameEnd + u16(at + 30) && u16(extra) !== 1) extra += 4 + u16(extra + 2)
    extra -= 4
    const [size = 0, packedSize = 0, local = 0] = [24, 20, 42].map((field) =>
      u32(at + field) === ELSEWHERE ? u32((extra += 8)) : u32(at + field)
    )
    const start = local + 30 + u16(local + 26) + u16(local + 28)
    const [isEncrypted, method, checksum] = [(u16(at + 8) & 1) === 1, u16(at + 10), u32(at + 16)]
    entries.push({
      name: utf8.decode(bytes.subarray(at + 46, nameEnd)),
      gzip: () => {
        if (isEncrypted || (method !== STORED && method !== DEFLATED)) return undefined
        const data = bytes.subarray(start, start + packedSize)
        const trailer = Uint8Array.from([checksum, size].flatMap((it) => [it, it >>> 8, it >>> 16, it >>> 24]))
        return [GZIP_HEADER, ...(method === STORED ? storedBlocks(data) : [data]), trailer]
      }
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
