/** The options of importing. */
import { checkReadOptions, READ_OPTIONS, type ReadOptions } from "../../codec/internal/options.js"
import { checkChoice, checkOptional, checkZone, zeroOrMore, type ZoneInput } from "../../model/internal/arguments.js"
import type { OptionNames } from "../../model/internal/dual.js"
import type { Archive } from "./archive.js"

export const FORMATS = ["gpx", "fit", "tcx", "kml", "geojson", "csv"] as const
export const PART_KINDS = ["waypoint", "route", "track"] as const
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const

/** A format that can be read. */
export type Format = (typeof FORMATS)[number]

/** What a point belongs to. */
export type PartKind = (typeof PART_KINDS)[number]

/** The order of day, month and year in a date. */
export type DateOrder = (typeof DATE_ORDERS)[number]

/** How to read any format. */
export interface ImportOptions extends ReadOptions {
  /** By default the format is told from the content. */
  readonly format?: Format | undefined
  /** Called with the format once it is known. For a zip it is called with `"zip"`, and again for the file in it. */
  readonly onFormat?: ((format: Format | "zip") => void) | undefined
  /** What the rows of a table become. In the other formats that are not GPX, it chooses between routes and tracks. */
  readonly as?: PartKind | undefined
  /** How to read a date such as `03/06/2024`. By default the file's own dates must settle it. */
  readonly dateOrder?: DateOrder | undefined
  /** The zone of times that name none, such as `"Europe/Vienna"`. The default is UTC, which GPX itself always has. */
  readonly timeZone?: ZoneInput | undefined
  /**
   * Lets a FIT or TCX workout that has no position through. With `true` it is a track with its totals and no points.
   * With `"samples"` the track also has each timed sample, as a point at 0,0.
   */
  readonly allowIndoor?: boolean | "samples" | undefined
}

/** How to read any format, with `allowIndoor` as a switch. Programs may rely on that, so this type stays narrow. */
export interface PlainImportOptions extends ImportOptions {
  /** Lets a FIT or TCX workout that has no position through, as a track with its totals and no points. */
  readonly allowIndoor?: boolean | undefined
}

export const IMPORT_OPTIONS: OptionNames<ImportOptions> = {
  ...READ_OPTIONS,
  format: true,
  onFormat: true,
  as: true,
  dateOrder: true,
  timeZone: true,
  allowIndoor: true
}

/** It throws `InvalidValue` for an option that is not what its type says. */
export const checkImportOptions = (options: ImportOptions): void => {
  checkReadOptions(options)
  checkOptional("maxRepeats", options.maxRepeats, zeroOrMore)
  checkChoice("format", options.format, FORMATS)
  checkChoice("as", options.as, PART_KINDS)
  checkChoice("dateOrder", options.dateOrder, DATE_ORDERS)
  if (typeof options.allowIndoor === "string") checkChoice("allowIndoor", options.allowIndoor, ["samples"])
  checkZone(options.timeZone)
}

/** The options of an importer. */
export interface ImporterOptions extends ImportOptions {
  /** Whether no one can hear a warning, so that a point or value that cannot be read must be an error. */
  readonly isUnheard?: boolean
  /** Whether input that is in order and has no point gives an empty document. */
  readonly allowEmpty?: boolean
  /** Whether only times and sensors are wanted, so that samples and rows need no position, and are put at 0,0. */
  readonly ignoresPositions?: boolean
  /** The zip that the input came out of. */
  readonly archive?: Archive
}
