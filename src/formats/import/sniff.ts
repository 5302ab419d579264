/** Tells a format from the first bytes. It loads no importer, so a reader of GPX pays little for it. */
import { STOPPED } from "../../issues/policy.js"
import { windows1252 } from "../../text/codePages.js"
import { signatureOf } from "../../text/decoder.js"
import { Gunzip } from "../../text/gunzip.js"
import type { Format } from "./options.js"

/** What is `unknown` goes to the reader of GPX, which looks further and says what it seems to be. */
export type Sniffed = Format | "zip" | "unknown"

const HEAD_LENGTH = 64 * 1024

const ROOTS = new Map<string, Format>([
  ["gpx", "gpx"],
  ["kml", "kml"],
  ["trainingcenterdatabase", "tcx"]
])

/** A comment, whole or not, or the name of an element. */
const MARKUP = /<!--[^]*?(?:-->|$)|<(?:[\w.-]{1,40}:)?([\w.-]{1,40})[\s/>]/g

/** The format of a file that starts so, or `undefined` if more must be seen. */
const formatOf = (head: string, isAll: boolean): Sniffed | undefined => {
  if (head.length < 12 && !isAll) return undefined
  if (/^PK(\x03\x04|\x05\x06)/.test(head)) return "zip"
  if (/^[\x0C\x0E][^]{7}\.FIT/.test(head)) return "fit"
  const [encoding, markLength] = signatureOf(head)
  const text = (encoding === undefined ? head : head.slice(markLength).replaceAll("\0", "")).trimStart()
  if (/^(\{\s*["}]|\[\s*[{["\]])/.test(text)) return "geojson"
  for (const [, name] of text.matchAll(MARKUP)) {
    if (name === undefined) continue
    const format = ROOTS.get(name.toLowerCase())
    if (format !== undefined) return format
    // Some programs leave the root of KML out.
    if (text.startsWith("<")) return /^(Document|Folder|Placemark)$/.test(name) ? "kml" : "unknown"
  }
  if (!isAll) return undefined
  const isBinary = encoding === undefined && /[\0-\x08]/.test(text.slice(0, 64))
  return !isBinary && !/^(<|%PDF|\$G[A-Z]{4},)/.test(text) && /[,;\t|]/.test(text) ? "csv" : "unknown"
}

/** Watches the start of the input, gzipped or not. */
export class Sniffer {
  private head = ""
  /** The length of the head when it was last looked at. */
  private looked = 0
  private readonly gunzip = new Gunzip({
    repaired: () => {},
    broken: () => {
      throw STOPPED
    }
  })

  /** Takes the next chunk, or `undefined` at the end, and gives the format once it is known. */
  see(chunk: Uint8Array | string | undefined): Sniffed | undefined {
    if (typeof chunk === "string") return formatOf(chunk.slice(0, HEAD_LENGTH).replace(/^\uFEFF/, ""), true)
    try {
      for (const piece of chunk === undefined ? this.gunzip.end() : this.gunzip.write(chunk)) {
        for (let i = 0; i < piece.length; i += 1024) {
          const format = this.add(piece.subarray(i, i + 1024))
          if (format !== undefined) return format
        }
      }
      return chunk === undefined ? formatOf(this.head, true) : undefined
    } catch (error) {
      // The reader comes to the same damage, and reports it.
      if (error !== STOPPED) throw error
      return formatOf(this.head, true)
    }
  }

  private add(bytes: Uint8Array): Sniffed | undefined {
    this.head += windows1252(bytes.subarray(0, HEAD_LENGTH - this.head.length))
    const { length } = this.head
    // To look again after each of many tiny chunks would take quadratic time.
    if (length > 1024 && length < Math.min(2 * this.looked, HEAD_LENGTH)) return undefined
    this.looked = length
    return formatOf(this.head, length === HEAD_LENGTH)
  }
}
