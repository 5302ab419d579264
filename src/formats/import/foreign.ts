/** The readers of the formats that are not GPX. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { mapBatches } from "#runtime/streams"
import type { Purpose } from "../../codec/internal/options.js"
import { notGpx } from "../../codec/read/sniff.js"
import { byteIntake } from "../../codec/read/byteIntake.js"
import type { Reader } from "../../codec/read/reader.js"
import { readWith } from "../../codec/read/streams.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Service } from "../../xml/Tokenizer.js"
import { csvReader } from "../csv/import.js"
import { fitReader } from "../fit/reader.js"
import { geoJsonReader } from "../geojson/import.js"
import { kmlReader } from "../kml/reader.js"
import { tcxReader } from "../tcx/reader.js"
import { readAnyWith, type ReadForeign } from "./dispatch.js"
import type { Format, ImportOptions } from "./options.js"
import { unzipped } from "./unzip.js"

type MakeReader = (options: ImportOptions, purpose: Purpose, tokenizer: Service) => Reader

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
    const warnings: Array<GpxEvent> = []
    const inner = unzipped(input, options, (issue) => warnings.push({ _tag: "Warning", issue }))
    return mapBatches(readAnyWith(Effect.succeed(readerAt(depth + 1)))(inner, options, purpose), (events) =>
      warnings.splice(0).concat(events)
    )
  }

export const readForeign: ReadForeign = readerAt(0)
