/** The encodings other than UTF-8. `TextDecoder` does the work, but where Node's is wrong or has a gap. */
import { concat, NO_BYTES } from "./bytes.js"
import type { TextProblems } from "./problems.js"

/** Where decoded text goes, with each fault told at its place between two pieces. */
export interface TextSink extends Pick<TextProblems, "repaired" | "unreadable"> {
  text(text: string): void
}

/** Decodes the next bytes into a sink. */
export type Codec = (bytes: Uint8Array, isLast: boolean) => void

const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ"

/** Node 20's `TextDecoder` reads 0x80 to 0x9F as control characters. */
export const windows1252 = (bytes: Uint8Array): string => {
  let text = ""
  for (let i = 0; i < bytes.length; i += 4096) text += String.fromCharCode(...bytes.subarray(i, i + 4096))
  return text.replace(/[\x80-\x9F]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80))
}

const ALIASES: ReadonlyArray<readonly [RegExp, string]> = [
  [/^(utf-?8.*|(cp)?65001)$/, "utf-8"],
  [/^(us-?)?ascii$/, "ascii"],
  [/^(utf|ucs)-?(16|2|32|4).*$|^unicode$/, "unicode"],
  [/^(?:cp|ms|win|windows|x-cp)-?(125\d|874)$/, "windows-$1"],
  [/^(?:(cp|ms|windows)-?932|shift-?jis)$/, "shift_jis"],
  [/^(?:(cp|ms|windows)-?936|gb-?2312|gbk|euc-?cn)$/, "gb18030"],
  [/^(?:(cp|ms|windows)-?949|uhc|euckr)$/, "euc-kr"],
  [/^(cp|ms|windows)-?950$/, "big5"],
  [/^eucjp$/, "euc-jp"],
  [/^mac-?roman$/, "macintosh"],
  [/^(ansi|latin-1)$/, "windows-1252"],
  [/^latin-?9$/, "iso-8859-15"],
  [/^(?:latin|l)-(\d)$/, "latin$1"],
  [/^iso-?8859-?(\d+)$/, "iso-8859-$1"]
]

/** The standard name of a declared encoding: also `"ascii"`, and `"unicode"` for UTF-16 and UTF-32. */
export const encodingNamed = (label: string): string | undefined => {
  const lower = label.trim().toLowerCase()
  const spelling = lower.replaceAll("_", "-")
  const [pattern, replacement = ""] = ALIASES.find(([pattern]) => pattern.test(spelling)) ?? []
  const name = pattern === undefined ? lower : spelling.replace(pattern, replacement)
  if (name === "ascii" || name === "unicode") return name
  try {
    return new TextDecoder(name).encoding
  } catch {
    return undefined
  }
}

/** Whether two bytes of this encoding can be one character, and so look like UTF-8 by chance. */
export const isMultiByte = (encoding: string): boolean => /^(shift_jis|gb|euc|big5)/.test(encoding)

type Decode = (bytes: Uint8Array, isLast: boolean) => string

const standard = (encoding: string): Decode => {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true })
  return (bytes, isLast) => decoder.decode(bytes, { stream: !isLast })
}

/** Makes a decoder of one that gives its text and the count of bytes that it used. */
const holdingBack = (decode: (bytes: Uint8Array) => readonly [string, number]): Decode => {
  let held = NO_BYTES
  return (chunk, isLast) => {
    const bytes = concat(held, chunk)
    const [text, used] = decode(bytes)
    held = Uint8Array.from(bytes.subarray(used))
    return isLast && held.length > 0 ? `${text}\uFFFD` : text
  }
}

/**
 * Stands for half a surrogate pair. A Unicode file may hold U+FFFD itself, but XML cannot hold this, and reports it.
 */
const NO_CHARACTER = "\uFFFF"

const utf16 = (encoding: string): Decode => {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true })
  return holdingBack((bytes) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    const unitAt = (index: number): number => view.getUint16(2 * index, encoding === "utf-16le")
    const units = bytes.length >> 1
    const used = 2 * (units > 0 && unitAt(units - 1) >> 10 === 0xd800 >> 10 ? units - 1 : units)
    const text = decoder.decode(bytes.subarray(0, used))
    return [text.replace(/\uFFFD/g, (it, index: number) => (unitAt(index) === 0xfffd ? it : NO_CHARACTER)), used]
  })
}

const utf32 = (littleEndian: boolean): Decode =>
  holdingBack((bytes) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    const used = bytes.length - (bytes.length % 4)
    let text = ""
    for (let i = 0; i < used; i += 4) {
      const code = view.getUint32(i, littleEndian)
      text += code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? NO_CHARACTER : String.fromCodePoint(code)
    }
    return [text, used]
  })

/** Node's EUC-KR lacks what code page 949 adds: the other Hangul syllables, in order, on the unused pairs. */
const koreanAdditions = (decoder: TextDecoder): Map<number, string> => {
  const additions = new Map([
    [0xa2e6, "€"],
    [0xa2e7, "®"]
  ])
  const inEucKr = new Set<string>()
  for (let lead = 0xb0; lead <= 0xc8; lead++) {
    for (let trail = 0xa1; trail <= 0xfe; trail++) inEucKr.add(decoder.decode(Uint8Array.of(lead, trail)))
  }
  let pair = 0x8140
  for (let code = 0xac00; code <= 0xd7a3; code++) {
    if (inEucKr.has(String.fromCharCode(code))) continue
    const isFree = (trail: number): boolean =>
      trail > 0x80 ? trail <= (pair < 0xa100 ? 0xfe : 0xa0) : /[A-Za-z]/.test(String.fromCharCode(trail))
    do pair++
    while (!isFree(pair & 0xff))
    additions.set(pair, String.fromCharCode(code))
  }
  return additions
}

const korean = (): Decode => {
  const decoder = new TextDecoder("euc-kr")
  const additions = koreanAdditions(decoder)
  return holdingBack((bytes) => {
    let text = ""
    let i = 0
    for (let lead = bytes[0]; lead !== undefined; lead = bytes[i]) {
      const trail = bytes[i + 1]
      if (lead < 0x80) text += String.fromCharCode(lead)
      else if (trail === undefined) break
      else if (trail < 0x41) text += "\uFFFD"
      else {
        text += additions.get((lead << 8) | trail) ?? (trail < 0xa1 ? "\uFFFD" : decoder.decode(bytes.slice(i, i + 2)))
        i++
      }
      i++
    }
    return [text, i]
  })
}

const decoderFor = (encoding: string): Decode => {
  if (encoding === "windows-1252") return windows1252
  if (encoding === "euc-kr") return korean()
  if (encoding.startsWith("utf-16")) return utf16(encoding)
  return encoding.startsWith("utf-32") ? utf32(encoding.endsWith("le")) : standard(encoding)
}

/** Reads the named encoding. Bytes that mean nothing in it become U+FFFD. */
export const codePage = (encoding: string, sink: TextSink): Codec => {
  const decode = decoderFor(encoding)
  // A Unicode file may hold U+FFFD itself, so there it is no sign of a fault.
  if (encoding.startsWith("utf")) return (bytes, isLast) => sink.text(decode(bytes, isLast))
  return (bytes, isLast) => {
    for (const piece of decode(bytes, isLast).split(/(?=\uFFFD)/)) {
      if (piece.startsWith("\uFFFD"))
        sink.repaired({
          code: "invalid-bytes",
          problem: `Bytes that are not ${encoding} became U+FFFD`,
          option: "encoding"
        })
      sink.text(piece)
    }
  }
}
