/** Finds the one file to read in a zip, and the files that it links to. */
import type * as Stream from "effect/Stream"
import { transduce } from "#runtime/streams"
import { Budget } from "../../codec/read/budget.js"
import { notGpx, type Sniffed, Sniffer } from "../../codec/read/sniff.js"
import type { Source } from "../../codec/read/streams.js"
import { errorFields } from "../../issues/fault.js"
import { catching, isReadError } from "../../issues/thrown.js"
import { InvalidValue, type ReadError } from "../../model/GpxError.js"
import type { Machine, Batches } from "../../runtime/machine.js"
import { ByteList } from "../../text/bytes.js"
import { Gunzip } from "../../text/gunzip.js"
import { quote } from "../../text/strings.js"
import { entriesOf, type ZipEntry } from "../../text/zip.js"
import type { Archive } from "./archive.js"
import type { ImportOptions } from "./options.js"
import { listOf } from "./report.js"

const READABLE = /\.(gpx|fit|tcx|kml|kmz|geojson|csv)(\.gz)?$/i

/** Folders, and what macOS and others put beside a file. */
export const CLUTTER: RegExp = /\/$|(^|\/)(\.[^./]|__MACOSX\/)/

/** How many files with no telling name are looked into. */
const MAX_SNIFFED = 100

/** An entry of the directory takes as much time and memory as so many elements, and one for each of its bytes. */
const ENTRY_SIZE = 100

export const refuseZip = (problem: string): never => {
  throw new InvalidValue(errorFields({ problem }))
}

const gunzipOf = (what: string): Gunzip =>
  new Gunzip({ repaired: () => {}, broken: () => refuseZip(`${what} is damaged or cut short`) })

/** The content of a file, in pieces. */
export function* contentOf(entry: ZipEntry): Generator<Uint8Array, void> {
  const what = `${quote(entry.name)} in the zip`
  const gunzip = gunzipOf(what)
  for (const chunk of entry.gzip() ?? refuseZip(`${what} is encrypted, or packed in a rare way; unpack it first`))
    yield* gunzip.write(chunk)
  yield* gunzip.end()
}

const hasKnownFormat = (entry: ZipEntry): boolean => {
  const sniffer = new Sniffer()
  const format = [...(entry.gzip() ?? []), undefined].reduce<Sniffed | undefined>(
    (found, chunk) => found ?? sniffer.see(chunk),
    undefined
  )
  // Any prose with a comma looks like a table.
  return format !== "unknown" && format !== "csv"
}

/** The main file of a KMZ is `doc.kml`, or else the one file at its top. The others are there for it to link to. */
const mainOf = <A extends { readonly name: string }>(readable: ReadonlyArray<A>): A | undefined => {
  if (readable.length === 1) return readable[0]
  const top = readable.filter(({ name }) => !name.includes("/"))
  return top.find(({ name }) => (top.length === 1 ? /\.kml$/i : /^doc\.kml$/i).test(name))
}

/** Whether a zip with these files is one document, which `Import.parse` reads. */
export const isOneDocument = (files: ReadonlyArray<{ readonly name: string }>): boolean =>
  mainOf(files.filter(({ name }) => READABLE.test(name))) !== undefined

const refuseFiles = (files: ReadonlyArray<ZipEntry>, readable: ReadonlyArray<ZipEntry>): never => {
  const names = (list: ReadonlyArray<ZipEntry>): string => listOf(list.map(({ name }) => quote(name)))
  if (readable.length > 0)
    refuseZip(
      `The zip holds ${readable.length} files that can be read, so choose one, or read them all with Import.entries or --output-dir: ${names(readable)}`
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
    private readonly archive: Archive
  ) {}

  write(chunks: ReadonlyArray<Uint8Array | string>): Batches<Uint8Array, ReadError> {
    return catching(this.collect(chunks), isReadError)
  }

  end(): Batches<Uint8Array, ReadError> {
    return catching(this.unpack(), isReadError)
  }

  private *collect(chunks: ReadonlyArray<Uint8Array | string>): Batches<Uint8Array, never> {
    for (const chunk of chunks) if (typeof chunk !== "string") yield* this.hold(this.outer.write(chunk))
  }

  private *hold(pieces: Iterable<Uint8Array>): Batches<Uint8Array, never> {
    for (const piece of pieces) {
      this.budget.check("documentBytes", this.zip.length + piece.length)
      this.zip.add(piece)
      yield []
    }
  }

  private *unpack(): Batches<Uint8Array, never> {
    yield* this.hold(this.outer.end())
    const entries = entriesOf(this.zip.all, (length) => this.budget.kept.weigh(ENTRY_SIZE + length))
    const files = (entries ?? refuseZip("The zip is damaged or cut short")).filter(({ name }) => !CLUTTER.test(name))
    const readable = files.filter(({ name }) => files.length === 1 || READABLE.test(name))
    for (const file of readable.length > 0 ? [] : files.slice(0, MAX_SNIFFED)) {
      if (hasKnownFormat(file)) readable.push(file)
      yield []
    }
    const entry = mainOf(readable) ?? refuseFiles(files, readable)
    this.archive.fill(entry, readable)
    for (const piece of contentOf(entry)) yield [piece]
  }
}

/** The bytes of the main file of a zip. Before the first of them, `archive` is given the others. */
export const unzipped = <E, R>(
  zip: Source<E, R>,
  { limits }: ImportOptions,
  archive: Archive
): Stream.Stream<Uint8Array, E | ReadError, R> =>
  transduce(zip, () => new Unzipper(new Budget(limits, true, () => ({})), archive))
