/** Tells GPX from the other things that end up in files called `.gpx`. */
import { NotGpx } from "../../model/GpxError.js"
import { isBlank } from "../../text/strings.js"

const HEAD_LENGTH = 64

const SIGNATURES: ReadonlyArray<readonly [RegExp, string]> = [
  [/^PK\x03\x04|^PK\x05\x06/, "zip"],
  [/^[\x0C\x0E][^]{1,7}\.FIT/, "FIT"],
  [/^%PDF/, "PDF"],
  [/^.PNG|^[^]{4,6}(JFIF|Exif)/, "an image"],
  [/^\s*(\{\s*["}]|\[\s*[{["\]\d-])/, "JSON"],
  [/^\s*<!doctype html/i, "HTML"],
  [/^\$G[A-Z]{4},/, "NMEA"]
]

const ROOTS = new Map([
  ["html", "HTML"],
  ["kml", "KML"],
  ["trainingcenterdatabase", "TCX"],
  ["osm", "OpenStreetMap XML"],
  ["svg", "SVG"]
])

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

/** Watches the input until its first GPX root, and throws as soon as it is plainly something else. */
export class Identifier {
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
    if (this.head.length >= HEAD_LENGTH) return
    this.head += text.slice(0, HEAD_LENGTH - this.head.length)
    const seems = SIGNATURES.find(([pattern]) => pattern.test(this.head))?.[1]
    if (seems !== undefined) throw notGpx(seems)
  }

  /** Whether an element that is in no other starts a document. */
  isRoot(tag: string): boolean {
    const name = tag.slice(tag.indexOf(":") + 1).toLowerCase()
    if (name === "gpx") return (this.isGpx = true)
    const seems = this.isGpx || this.firstElement !== undefined ? undefined : ROOTS.get(name)
    if (seems !== undefined) throw notGpx(seems)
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
