import { concat, NO_BYTES } from "./bytes.js"
import { type Codec, type TextSink, windows1252 } from "./codePages.js"

const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })

/** The length of the character at `index`: 0 if it is not UTF-8, and -1 if the bytes end before it does. */
const characterLength = (bytes: Uint8Array, index: number): number => {
  const lead = bytes[index] ?? 0
  if (lead < 0x80) return 1
  if (lead < 0xc2 || lead > 0xf4) return 0
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4
  // The second byte's range rules out overlong forms, surrogates and all past U+10FFFF.
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf
  for (let i = 1; i < length; i++) {
    const byte = bytes[index + i]
    if (byte === undefined) return -1
    if (byte < (i === 1 ? least : 0x80) || byte > (i === 1 ? most : 0xbf)) return 0
  }
  return length
}

/** The bytes without an unfinished character at their end. */
const whole = (bytes: Uint8Array): Uint8Array => {
  for (let i = Math.max(0, bytes.length - 3); i < bytes.length; i++) {
    if (characterLength(bytes, i) === -1) return bytes.subarray(0, i)
  }
  return bytes
}

const tryDecode = (bytes: Uint8Array): string | undefined => {
  try {
    return strict.decode(bytes)
  } catch {
    return undefined
  }
}

/** Whether the bytes are UTF-8, but for a character that is cut at their end. */
export const isUtf8 = (bytes: Uint8Array): boolean => tryDecode(whole(bytes)) !== undefined

/** Reads UTF-8, and each byte that is not UTF-8 as Windows-1252. */
export const utf8 = (sink: TextSink): Codec => {
  let held = NO_BYTES
  const mixed = (bytes: Uint8Array): void => {
    let start = 0
    for (let i = 0; i < bytes.length;) {
      const length = characterLength(bytes, i)
      if (length <= 0) {
        sink.text(strict.decode(bytes.subarray(start, i)))
        const stray = windows1252(bytes.subarray(i, i + 1))
        sink.repaired({
          code: "invalid-bytes",
          problem: `Byte 0x${bytes[i]?.toString(16)} is not UTF-8`,
          outcome: `read as Windows-1252 "${stray}"`,
          option: "encoding"
        })
        sink.text(stray)
        start = i + 1
      }
      i += Math.max(length, 1)
    }
    sink.text(strict.decode(bytes.subarray(start)))
  }
  return (chunk, isLast) => {
    const all = concat(held, chunk)
    const bytes = isLast ? all : whole(all)
    held = Uint8Array.from(all.subarray(bytes.length))
    const text = tryDecode(bytes)
    if (text === undefined) mixed(bytes)
    else sink.text(text)
  }
}
