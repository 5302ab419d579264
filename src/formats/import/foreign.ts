/** The readers of the formats that are not GPX. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Purpose } from "../../codec/internal/options.js"
import { notGpx } from "../../codec/read/sniff.js"
import { byteIntake } from "../../codec/read/byteIntake.js"
import type { Reader } from "../../codec/read/reader.js"
import { readWith } from "../../codec/read/streams.js"
import type { Service } from "../../xml/Tokenizer.js"
import { csvReader } from "../csv/import.js"
import { fitReader } from "../fit/reader.js"
import { geoJsonReader } from "../geojson/import.js"
import { kmlReader } from "../kml/reader.js"
import { tcxReader } from "../tcx/reader.js"
import { Archive } from "./archive.js"
import { readAnyWith, type ReadForeign } from "./dispatch.js"
import type { Format, ImporterOptions } from "./options.js"
import { unzipped } from "./unzip.js"

type MakeReader = (options: ImporterOptions, purpose: Purpose, tokenizer: Service) => Reader

const READERS: Readonly<Record<Exclude<Format, "gpx">, MakeReader>> = {
  csv: csvReader,
  fit: fitReader,
  geojson: geoJsonReader,
  kml: kmlReader,
  tcx: tcxReader
}

/** A KMZ may be in a zip. Any deeper, a zip could hold itself. */
const MAX_ZIP_DEPTH = 2

const readerAt =
  (depth: number): ReadForeign =>
  (format) =>
  (input, options, purpose) => {
    if (format !== "zip")
      return readWith(input, byteIntake, (tokenizer) => READERS[format](options, purpose, tokenizer))
    if (depth === MAX_ZIP_DEPTH) return Stream.fail(notGpx("zip", "It is in two other zips, which is too deep."))
    const inner: ImporterOptions & { readonly archive: Archive } = { ...options, archive: new Archive() }
    return readAnyWith(Effect.succeed(readerAt(depth + 1)))(unzipped(input, options, inner.archive), inner, purpose)
  }

export const readForeign: ReadForeign = readerAt(0)
