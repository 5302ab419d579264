/** Which format an output gets, and its bytes. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { basename } from "node:path"
import { firstLineOf } from "../../analysis/walk/lines.js"
import * as Export from "../../formats/Export.js"
import * as Plot from "../../formats/Plot.js"
import type { Gpx } from "../../model/Gpx.js"
import { attempt } from "../../model/internal/arguments.js"
import { type Arguments, type Flag, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { warn } from "../display/terminal.js"

/** What a command writes. */
export type OutputFormat = Export.Format | "svg"

/** File extensions that promise a format which cannot be written. */
const PICTURES = /^(png|jpe?g|gif|webp|bmp|tiff?|avif|pdf|eps)$/
const OTHERS = /^(tcx|crs|kmz|zip|tar|tgz|bz2|xz|zst|7z|xlsx?|ods|tsv|docx?|html?|shp|gpkg|gdb|osm|nmea|igc|parquet)$/

/** The extension of a file's name in lower case, without `.gz`. */
export const fileExtensionOf = (file: string): string =>
  /\.(\w+)$/.exec(file.replace(/\.gz$/i, ""))?.[1]?.toLowerCase() ?? ""

/** The name of a file, without its folder and its extension. */
export const stemOf = (file: string): string => basename(file).replace(/(\.\w+)?(\.gz)?$/i, "")

export const formatName = (format: string): string => (format === "geojson" ? "GeoJSON" : format.toUpperCase())

export const formatNamedBy = (file: string): OutputFormat | undefined =>
  fileExtensionOf(file) === "svg" ? "svg" : Export.formatOf(file)

const FLAGS: Readonly<Record<OutputFormat, ReadonlyArray<Flag<unknown>>>> = {
  gpx: Flags.ofGpx,
  fit: [Flags.sport, Flags.courseSpeed, Flags.raw],
  kml: [Flags.altitude],
  geojson: [],
  csv: [Flags.bom],
  svg: [Flags.width, Flags.title, Flags.units, Flags.raw]
}

/** The format of an output: the one that `--format` gives, or else its name, or else the command. */
export const formatFor = (
  file: string,
  { get }: Arguments,
  usual: OutputFormat
): Effect.Effect<OutputFormat, UsageError> =>
  Effect.gen(function* () {
    const [chosen, named, extension] = [get(Flags.outputFormat), formatNamedBy(file), fileExtensionOf(file)]
    const format = chosen ?? named ?? usual
    const isUnwritable = PICTURES.test(extension) || OTHERS.test(extension)
    if (isUnwritable && chosen === undefined) {
      const advice = PICTURES.test(extension)
        ? "A picture is written as .svg"
        : `The formats are .${Object.keys(FLAGS).join(", .")}`
      return yield* new UsageError({
        message: `Cannot write ${file}: .${extension} is not an output format. ${advice}.`
      })
    }
    if (isUnwritable || (named ?? format) !== format)
      yield* warn(`${file} is written as ${formatName(format)}, despite its file extension.`)
    if (usual === "svg" && format !== usual)
      yield* warn(`${file} is written as ${formatName(format)}. For a picture, name it .svg.`)
    for (const flag of new Set(Object.values(FLAGS).flat())) {
      if (get(flag) !== undefined && !FLAGS[format].includes(flag))
        yield* warn(`--${flag.name} has no effect on ${formatName(format)}.`)
    }
    return format
  })

/** How many courses of this run have each name. A device lists courses by their names, so no two should share one. */
const courseNames = new Map<string, number>()

/** What a command knows of one output. */
export interface Naming {
  /** The name that the user gave it. */
  readonly name?: string | undefined
  /** Its place among the parts of one input. */
  readonly number?: number | undefined
}

/** Devices cut a long name short, so a number goes in front. */
const courseName = (own: string, number: number | undefined): string => {
  const name = number === undefined ? own : `${number} ${own}`
  const count = (courseNames.get(name) ?? 0) + 1
  courseNames.set(name, count)
  return count === 1 ? name : `${count} ${name}`
}

export const exportOptions = (args: Arguments): Export.Options => {
  const { get } = args
  const others = { bom: get(Flags.bom), altitude: get(Flags.altitude), raw: get(Flags.raw) }
  return { ...Flags.writeOptions(args), ...others, sport: get(Flags.sport), speed: get(Flags.courseSpeed) }
}

/** A document that has no name of its own gets that of its input. */
export const bytesFor = (
  gpx: Gpx,
  format: OutputFormat,
  args: Arguments,
  { input, name, number, onWarning }: Naming & Pick<Export.Options, "onWarning"> & { readonly input: string }
): Stream.Stream<Uint8Array, Export.ExportError> => {
  const { get } = args
  const line = firstLineOf(gpx)
  const fallback = input === "-" ? undefined : stemOf(input)
  if (format === "svg") {
    const title = get(Flags.title) ?? gpx.metadata?.name ?? line?.name ?? fallback
    const options = { title, width: get(Flags.width), units: get(Flags.units), raw: get(Flags.raw) }
    return Stream.encodeText(Stream.suspend(() => attempt(() => Plot.svg(gpx, options))))
  }
  const own = name || line?.name || gpx.metadata?.name || fallback || "Course"
  return Export.write(gpx, {
    ...exportOptions(args),
    format,
    onWarning,
    name: format === "fit" ? courseName(own, number) : undefined
  })
}
