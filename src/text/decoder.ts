import { concat, NO_BYTES } from "./bytes.js"
import { type Codec, codePage, encodingNamed, isMultiByte, type TextSink, windows1252 } from "./codePages.js"
import { quote } from "./strings.js"
import { isUtf8, utf8 } from "./utf8.js"

/** How many bytes are looked at to find the declaration, and again to test it. */
const WINDOW = 1024

/** Byte-order marks, and the zero bytes that give a wide encoding away without one. */
const SIGNATURES: ReadonlyArray<readonly [RegExp, string, markLength: number]> = [
  [/^\xEF\xBB\xBF/, "utf-8", 3],
  [/^\xFF\xFE\0\0/, "utf-32le", 4],
  [/^\0\0\xFE\xFF/, "utf-32be", 4],
  [/^\xFF\xFE/, "utf-16le", 2],
  [/^\xFE\xFF/, "utf-16be", 2],
  [/^[<\s]\0\0\0/, "utf-32le", 0],
  [/^\0\0\0[<\s]/, "utf-32be", 0],
  [/^[\s!-~]\0[^\0]\0/, "utf-16le", 0],
  [/^\0[\s!-~]\0[^\0]/, "utf-16be", 0]
]

/** The XML declaration, or the first tag with attributes, after which none is expected. */
const END_OF_HEAD = /<\?xml\s[^<>]*>|<[\w:]+\s+[\w:]+=/

/** Makes a codec that waits for `WINDOW` bytes, or fewer if `choose` can do with them, and then uses its choice. */
const deciding = (choose: (head: Uint8Array, isAll: boolean) => Codec | undefined): Codec => {
  let held = NO_BYTES
  let chosen: Codec | undefined
  return (chunk, isLast) => {
    if (chosen !== undefined) return chosen(chunk, isLast)
    const bytes = concat(held, chunk)
    chosen = choose(bytes.subarray(0, WINDOW), isLast || bytes.length >= WINDOW)
    if (chosen === undefined) held = Uint8Array.from(bytes)
    else chosen(bytes, isLast)
  }
}

const skipping = (count: number, codec: Codec): Codec => {
  let left = count
  return (bytes, isLast) => {
    codec(bytes.subarray(left), isLast)
    left = 0
  }
}

/** Trusts a declared code page, unless the first bytes outside ASCII turn out to be UTF-8. */
const declaredCodePage = (label: string, encoding: string | undefined, sink: TextSink): Codec => {
  const ascii = utf8(sink)
  const rest = deciding((sample, isAll) => {
    if (!isAll) return undefined
    const isTelling = sample.filter((byte) => byte >= 0x80).length > (isMultiByte(encoding ?? "") ? 4 : 1)
    if (encoding === "ascii" || (isTelling && isUtf8(sample))) {
      sink.repaired({
        code: "encoding-mismatch",
        problem: `The bytes are not ${label} as declared`,
        outcome: "read as UTF-8"
      })
      return ascii
    }
    return encoding === undefined
      ? sink.unreadable(`The encoding ${quote(label)} is not supported; convert the file to UTF-8`)
      : codePage(encoding, sink)
  })
  let isAscii = true
  return (bytes, isLast) => {
    const found = isAscii ? bytes.findIndex((byte) => byte >= 0x80) : 0
    if (found === -1) return ascii(bytes, isLast)
    ascii(bytes.subarray(0, found), false)
    isAscii = false
    rest(bytes.subarray(found), isLast)
  }
}

const choose = (found: string | undefined, label: string | undefined, sink: TextSink): Codec => {
  const declared = label === undefined ? undefined : encodingNamed(label)
  if (found === undefined && label !== undefined && declared !== "utf-8" && declared !== "unicode") {
    // ISO-2022-JP has no bytes outside ASCII to wait for.
    return declared === "iso-2022-jp" ? codePage(declared, sink) : declaredCodePage(label, declared, sink)
  }
  const actual = found ?? "utf-8"
  if (label !== undefined && declared !== (actual === "utf-8" ? actual : "unicode")) {
    sink.repaired({
      code: "encoding-mismatch",
      problem: `The bytes are not ${label} as declared`,
      outcome: `read as ${actual.toUpperCase()}`
    })
  }
  return actual === "utf-8" ? utf8(sink) : codePage(actual, sink)
}

/** The encoding that the first bytes give away, if they do, and the length of its mark. */
export const signatureOf = (head: string): readonly [encoding: string | undefined, markLength: number] => {
  const [, found, markLength = 0] = SIGNATURES.find(([pattern]) => pattern.test(head)) ?? []
  return [found, markLength]
}

/** The standard name of an encoding that a caller may ask for. Wide encodings always give themselves away. */
export const usableEncoding = (label: string): string | undefined => {
  const name = encodingNamed(label)
  return name === "ascii" || name === "unicode" ? "utf-8" : name
}

/**
 * Finds the encoding of a text from its mark, the caller's choice, its XML declaration and its bytes, in that order.
 * Where the input is cut changes nothing.
 */
export const decoder = (sink: TextSink, choice: () => string | undefined): Codec =>
  deciding((bytes, isAll) => {
    const head = windows1252(bytes)
    const [end] = END_OF_HEAD.exec(head.replaceAll("\0", "")) ?? []
    if (end === undefined && !isAll) return undefined
    const [found, markLength] = signatureOf(head)
    const chosen = choice()
    if (chosen !== undefined) return skipping(markLength, choose(found ?? usableEncoding(chosen), undefined, sink))
    const label = /\sencoding\s*=\s*["']([^"']+)/.exec(end ?? "")?.[1]
    return skipping(markLength, choose(found, label, sink))
  })
