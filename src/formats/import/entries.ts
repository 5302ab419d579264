/** Streams the files of a zip, one at a time. */
import type * as Stream from "effect/Stream"
import { fromBatches, transduce } from "#runtime/streams"
import { checkReadOptions, type ReadOptions } from "../../codec/internal/options.js"
import { Budget } from "../../codec/read/budget.js"
import { errorFields } from "../../issues/fault.js"
import { catching, checkingOptions, isReadError } from "../../issues/thrown.js"
import { LimitExceeded, type ReadError } from "../../model/GpxError.js"
import { checkOptional, zeroOrMore } from "../../model/internal/arguments.js"
import type { OptionNames } from "../../model/internal/dual.js"
import type { Machine, Batches } from "../../runtime/machine.js"
import { PIECE_LENGTH } from "../../text/bytes.js"
import { quote } from "../../text/strings.js"
import { type CutEntry, ZipCutter } from "../../text/zip.js"
import { CLUTTER, contentOf, refuseZip } from "./unzip.js"

/** A file in a zip. */
export interface Entry {
  /** Its path in the zip, as the zip gives it. It may start with `/` or hold `..`, so check it before you write there. */
  readonly name: string
  /** Its content. It can be run at any time, and more than once. */
  readonly bytes: Stream.Stream<Uint8Array, ReadError>
}

/** How much of a zip to take. By default there is no bound on the number of files or on their total size. */
export interface EntriesOptions extends Pick<ReadOptions, "limits"> {
  /** The most files and folders. */
  readonly maxFiles?: number | undefined
  /** The most bytes in all files together, once they are unpacked. */
  readonly maxTotalBytes?: number | undefined
}

export const ENTRIES_OPTIONS: OptionNames<EntriesOptions> = { limits: true, maxFiles: true, maxTotalBytes: true }

const BOUNDS = [
  ["maxFiles", "files"],
  ["maxTotalBytes", "bytes"]
] as const

function* piecesOf(entry: CutEntry, budget: Budget): Batches<Uint8Array, never> {
  if (entry.isDropped) budget.exceeded("documentBytes")
  budget.check("documentBytes", entry.size)
  let size = 0
  for (const piece of contentOf(entry)) {
    // The bounds are checked against the size that the zip claims, so a file may not give more.
    if ((size += piece.length) > entry.size) refuseZip(`${quote(entry.name)} in the zip is larger than it claims`)
    yield piece.length === 0 ? [] : [piece]
  }
}

class Entries implements Machine<Uint8Array, Entry, ReadError> {
  private readonly budget: Budget
  private readonly cutter: ZipCutter
  private readonly used = { maxFiles: 0, maxTotalBytes: 0 }

  constructor(private readonly options: EntriesOptions) {
    checkReadOptions(options)
    for (const [name] of BOUNDS) checkOptional(name, options[name], zeroOrMore)
    this.budget = new Budget(options.limits, true, () => ({}))
    this.cutter = new ZipCutter(this.budget.limits.documentBytes)
  }

  get isDone(): boolean {
    return this.cutter.state === "ended"
  }

  write(chunks: ReadonlyArray<Uint8Array>): Batches<Entry, ReadError> {
    return catching(this.cut(chunks), isReadError)
  }

  end(): Batches<Entry, ReadError> {
    return catching(this.cut([], true), isReadError)
  }

  private *cut(chunks: ReadonlyArray<Uint8Array>, isLast = false): Batches<Entry, never> {
    const { budget, cutter } = this
    for (const chunk of chunks) {
      for (let i = 0; i < chunk.length; i += PIECE_LENGTH) {
        for (const entry of cutter.write(chunk.subarray(i, i + PIECE_LENGTH))) {
          this.count(entry)
          const bytes = fromBatches(() => catching(piecesOf(entry, budget), isReadError))
          yield CLUTTER.test(entry.name) ? [] : [{ name: entry.name, bytes }]
        }
        yield []
      }
    }
    if (cutter.state === "damaged" || (isLast && !this.isDone))
      refuseZip(this.used.maxFiles === 0 ? "This is no zip, or it is damaged" : "The zip is damaged or cut short")
  }

  private count({ size }: CutEntry): void {
    this.used.maxFiles++
    this.used.maxTotalBytes += size
    for (const [limit, what] of BOUNDS) {
      const maximum = this.options[limit] ?? Infinity
      const fault = { problem: `Over ${maximum} ${what} in the zip`, option: limit }
      if (this.used[limit] > maximum) throw new LimitExceeded({ ...errorFields(fault), limit, maximum })
    }
  }
}

export const entriesIn = <E, R>(
  zip: Stream.Stream<Uint8Array, E, R>,
  options: EntriesOptions = {}
): Stream.Stream<Entry, E | ReadError, R> => transduce(zip, () => checkingOptions(() => new Entries(options)))
