/** Tells what some input is by its start. It loads no importer, so a reader of GPX pays little for it. */
import { STOPPED } from "../../issues/policy.js"
import { NotGpx } from "../../model/GpxError.js"
import { windows1252 } from "../../text/codePages.js"
import { signatureOf } from "../../text/decoder.js"
import { Gunzip } from "../../text/gunzip.js"
import { isBlank } from "../../text/strings.js"

/** What is `unknown` goes to the reader of GPX, which looks further and says what it seems to be. */
export type Sniffed = "gpx" | "fit" | "tcx" | "kml" | "geojson" | "csv" | "zip" | "unknown"

/** A kind of file: what people call it, and its format, unless a table might start in the same way. */
type Kind = readonly [pattern: RegExp, seems: string, format?: Sniffed]

/** The kinds that give themselves away in their first few characters. */
const SIGNATURES: ReadonlyArray<Kind> = [
  [/^PK\x03\x04|^PK\x05\x06/, "zip", "zip"],
  [/^[\x0C\x0E][^]{1,7}\.FIT/, "FIT", "fit"],
  [/^%PDF/, "PDF", "unknown"],
  [/^.PNG|^[^]{4,6}(JFIF|Exif)/, "an image"],
  [/^\s*(\{\s*["}]|\[\s*[{["\]])/, "JSON", "geojson"],
  [/^\s*\[\s*[\d-]/, "JSON"],
  [/^\s*<!doctype html/i, "HTML"],
  [/^\$G[A-Z]{4},/, "NMEA", "unknown"]
]

/** The kinds of XML, by the local name of the root. */
const ROOTS: ReadonlyArray<Kind> = [
  [/^gpx$/i, "GPX", "gpx"],
  [/^kml$/i, "KML", "kml"],
  [/^TrainingCenterDatabase$/i, "TCX", "tcx"],
  [/^html$/i, "HTML"],
  [/^osm$/i, "OpenStreetMap XML"],
  [/^svg$/i, "SVG"]
]

const kindIn = (kinds: ReadonlyArray<Kind>, text: string): Kind | undefined => kinds.find(([it]) => it.test(text))

const IMPORTED = ["zip", "FIT", "JSON", "KML", "TCX", "plain text"]

/** `advice` is a sentence that says what to do. */
export const notGpx = (
  seems: string,
  advice: string = IMPORTED.includes(seems) ? "Import reads FIT, TCX, KML, GeoJSON, CSV and zip files." : ""
): NotGpx =>
  new NotGpx({
    message: `This is not GPX: it ${seems === "empty" ? "is" : "seems to be"} ${seems}. ${advice}`.trim(),
    seems
  })

/** A comment, whole or not, a quoted cell, or the name of an element and the start of its first attribute. */
const MARKUP =
  /<!--[^]*?(?:-->|$)|(?<=^|[,;\t|] ?)(?:"[^"]*(?:"|$(?![^])))+|<(?:[\w.-]{1,40}:)?([\w.-]{1,40})(?:(\s+[\w:]+=)|[\s/>])/gm

/** The format of the root element. After other text, a tag that may be part of a table's cell is none. */
const rootIn = (text: string): Sniffed | undefined => {
  for (const { 1: name, 2: attribute, index } of text.matchAll(MARKUP)) {
    if (name === undefined) continue
    const format = kindIn(ROOTS, name)?.[2]
    // Some programs leave the root of KML out.
    if (text.startsWith("<")) return format ?? (/^(Document|Folder|Placemark)$/.test(name) ? "kml" : "unknown")
    if (format !== undefined && (attribute !== undefined || /[\n>]/.test(text.charAt(index - 1)))) return format
  }
  return undefined
}

/** The format of a file that starts so, or `undefined` if more must be seen. */
const formatOf = (head: string, isAll: boolean): Sniffed | undefined => {
  if (head.length < 12 && !isAll) return undefined
  const [encoding, markLength] = signatureOf(head)
  const text = (encoding === undefined ? head : head.slice(markLength).replaceAll("\0", "")).trimStart()
  const format = kindIn(SIGNATURES, head)?.[2] ?? kindIn(SIGNATURES, text)?.[2] ?? rootIn(text)
  if (format !== undefined || !isAll) return format
  const isBinary = encoding === undefined && /[\0-\x08]/.test(text.slice(0, 64))
  return !isBinary && !text.startsWith("<") && /[,;\t|]|^.{1,40}\s+"?POINT/.test(text) ? "csv" : "unknown"
}

const HEAD_LENGTH = 64 * 1024

/** It does not pause, so it soon gives up on gzip that yields nothing. */
const MAX_EMPTY_STEPS = 4

/** Watches the start of the input, gzipped or not, until it knows the format. */
export class Sniffer {
  private head = ""
  private taken = 0
  private emptySteps = 0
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
      const bytes = chunk?.subarray(0, HEAD_LENGTH - this.taken)
      this.taken += bytes?.length ?? 0
      for (const piece of bytes === undefined ? this.gunzip.end() : this.gunzip.write(bytes)) {
        if (piece.length === 0 && bytes?.length !== 0 && ++this.emptySteps > MAX_EMPTY_STEPS)
          return formatOf(this.head, true)
        for (let i = 0; i < piece.length; i += 1024) {
          const format = this.add(piece.subarray(i, i + 1024))
          if (format !== undefined) return format
        }
      }
      return bytes === undefined || this.taken === HEAD_LENGTH ? formatOf(this.head, true) : undefined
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

const SIGNATURE_LENGTH = 64

/** Watches what is read as GPX until its first root, and throws as soon as it is plainly something else. */
export class GpxGuard {
  private head = ""
  private length = 0
  private isEmpty = true
  private firstElement: string | undefined
  private isGpx = false

  /** `patience` is how much text may come before the root. */
  constructor(private readonly patience: number) {}

  /** Takes note of text that is about to be read. */
  see(text: string): void {
    if (this.isGpx) return
    if (this.length > this.patience) this.end()
    this.length += text.length
    this.isEmpty &&= isBlank(text)
    if (this.head.length >= SIGNATURE_LENGTH) return
    this.head += text.slice(0, SIGNATURE_LENGTH - this.head.length)
    const seems = kindIn(SIGNATURES, this.head)?.[1]
    if (seems !== undefined) throw notGpx(seems)
  }

  /** Whether an element that is in no other starts a document. */
  isRoot(tag: string): boolean {
    const [, seems, format] = kindIn(ROOTS, tag.slice(tag.indexOf(":") + 1)) ?? []
    if (format === "gpx") return (this.isGpx = true)
    if (seems !== undefined && !this.isGpx && this.firstElement === undefined) throw notGpx(seems)
    this.firstElement ??= tag
    return false
  }

  end(): void {
    if (this.isGpx) return
    if (this.isEmpty) throw notGpx("empty")
    if (/[\0-\x08]/.test(this.head)) throw notGpx("binary data")
    if (this.firstElement === undefined)
      throw notGpx(this.head.trimStart().startsWith("<") ? "XML with no root" : "plain text")
    throw notGpx(
      /^(head|body|div|p|br|h1|meta|script)$/i.test(this.firstElement)
        ? "HTML"
        : `XML whose root is <${this.firstElement}>`
    )
  }
}
