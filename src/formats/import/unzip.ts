/** Finds the one file to read in a zip. */
import type * as Stream from "effect/Stream"
import { transduce } from "#runtime/streams"
import { Budget } from "../../codec/read/budget.js"
import { notGpx, type Sniffed, Sniffer } from "../../codec/read/sniff.js"
import type { Source } from "../../codec/read/streams.js"
import { errorFields, issueOf } from "../../issues/fault.js"
import { catching, isReadError } from "../../issues/thrown.js"
import { InvalidValue, type ReadError } from "../../model/GpxError.js"
import type { Issue } from "../../model/Issue.js"
import type { Machine, Steps } from "../../runtime/machine.js"
import { ByteList } from "../../text/bytes.js"
import { Gunzip } from "../../text/gunzip.js"
import { quote } from "../../text/strings.js"
import { entriesOf, type ZipEntry } from "../../text/zip.js"
import type { ImportOptions } from "./options.js"
import { listOf } from "./report.js"

const READABLE = /\.(gpx|fit|tcx|kml|kmz|geojson|csv)(\.gz)?$/i

/** Folders, and what macOS and others put beside a file. */
const CLUTTER = /\/$|(^|\/)(\.[^./]|__MACOSX\/)/

/** How many files with no telling name are looked into. */
const MAX_SNIFFED = 100

const refuseZip = (problem: string): never => {
  throw new InvalidValue(errorFields({ problem }))
}

const gunzipOf = (what: string): Gunzip =>
  new Gunzip({ repaired: () => {}, broken: () => refuseZip(`${what} is damaged or cut short`) })

const hasKnownFormat = (entry: ZipEntry): boolean => {
  const sniffer = new Sniffer()
  const format = [...(entry.gzip() ?? []), undefined].reduce<Sniffed | undefined>(
    (found, chunk) => found ?? sniffer.see(chunk),
    undefined
  )
  // Any prose with a comma looks like a table.
  return format !== "unknown" && format !== "csv"
}

const chosenOf = (entries: ReadonlyArray<ZipEntry>, warn: (issue: Issue) => void): ZipEntry => {
  const files = entries.filter(({ name }) => !CLUTTER.test(name))
  const named = files.filter(({ name }) => READABLE.test(name))
  const readable =
    files.length === 1 ? files : named.length > 0 ? named : files.slice(0, MAX_SNIFFED).filter(hasKnownFormat)
  const names = (list: ReadonlyArray<ZipEntry>): string => listOf(list.map(({ name }) => quote(name)))
  // The other KML files of a KMZ are the targets of its links.
  const isKmz = readable.every(({ name }) => /\.kml$/i.test(name))
  const [first, second] = readable
  const main = second === undefined ? first : readable.find(({ name }) => isKmz && name === "doc.kml")
  if (main !== undefined && second !== undefined) {
    const problem = `Left out the other files of the KMZ: ${names(readable.filter((it) => it !== main))}`
    warn(issueOf("warning", { code: "not-representable", problem }, {}))
  }
  if (main !== undefined) return main
  if (first !== undefined)
    refuseZip(
      `The zip holds ${readable.length} files that can be read, so unpack it and choose one: ${names(readable)}`
    )
  if (files.some(({ name }) => /^(xl\/|content\.xml$)/.test(name)))
    throw notGpx("zip", "If it is a spreadsheet, save it as CSV.")
  throw notGpx("zip", files.length === 0 ? "It is empty." : `None of its files can be read: ${names(files)}.`)
}

/** A zip has its directory at its end, so it is held whole. The file in it comes out in pieces. */
class Unzipper implements Machine<Uint8Array | string, Uint8Array, ReadError> {
  private readonly zip = new ByteList()
  private readonly outer = gunzipOf("The gzip data")

  constructor(
    private readonly budget: Budget,
    private readonly warn: (issue: Issue) => void
  ) {}

  write(chunks: ReadonlyArray<Uint8Array | string>): Steps<Uint8Array, ReadError> {
    return catching(this.collect(chunks), isReadError)
  }

  end(): Steps<Uint8Array, ReadError> {
    return catching(this.unpack(), isReadError)
  }

  private *collect(chunks: ReadonlyArray<Uint8Array | string>): Steps<Uint8Array, never> {
    for (const chunk of chunks) if (typeof chunk !== "string") yield* this.hold(this.outer.write(chunk))
  }

  private *hold(pieces: Iterable<Uint8Array>): Steps<Uint8Array, never> {
    for (const piece of pieces) {
      this.budget.checkHeld("documentBytes", this.zip.length + piece.length)
      this.zip.add(piece)
      yield []
    }
  }

  private *unpack(): Steps<Uint8Array, never> {
    yield* this.hold(this.outer.end())
    const entry = chosenOf(entriesOf(this.zip.all) ?? refuseZip("The zip is damaged or cut short"), this.warn)
    const what = `${quote(entry.name)} in the zip`
    const gunzip = gunzipOf(what)
    for (const chunk of entry.gzip() ?? refuseZip(`${what} is encrypted, or packed in a rare way; unpack it first`)) {
      for (const piece of gunzip.write(chunk)) yield [piece]
    }
    yield [...gunzip.end()]
  }
}

/** The bytes of the one readable file in a zip. */
export const unzipped = <E, R>(
  zip: Source<E, R>,
  { limits }: ImportOptions,
  warn: (issue: Issue) => void
): Stream.Stream<Uint8Array, E | ReadError, R> =>
  transduce(zip, () => new Unzipper(new Budget(limits, true, () => ({})), warn))
