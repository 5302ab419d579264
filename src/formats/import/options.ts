/** The options of importing. */
import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import { checkReadOptions, type ReadOptions } from "../../codec/internal/options.js"
import { checkChoice, checkOptional, checkZone, refuse, zeroOrMore } from "../../model/internal/arguments.js"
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
  readonly timeZone?: DateTime.TimeZone | string | undefined
  /** Lets a FIT or TCX workout that has no position through, as a track with its totals and no points. */
  readonly allowIndoor?: boolean | undefined
}

/** It throws `InvalidValue` for a zone that does not exist. */
export const zoneOf = ({ timeZone }: ImportOptions): DateTime.TimeZone | undefined =>
  typeof timeZone === "string"
    ? Option.getOrElse(DateTime.zoneFromString(timeZone), () =>
        refuse("timeZone", "a zone such as Europe/Vienna", timeZone)
      )
    : checkZone(timeZone)

/** It throws `InvalidValue` for an option that is not what its type says. */
export const checkImportOptions = (options: ImportOptions): void => {
  checkReadOptions(options)
  checkOptional("maxRepeats", options.maxRepeats, zeroOrMore)
  checkChoice("format", options.format, FORMATS)
  checkChoice("as", options.as, PART_KINDS)
  checkChoice("dateOrder", options.dateOrder, DATE_ORDERS)
  zoneOf(options)
}

/** The options of an importer. */
export interface ImporterOptions extends ImportOptions {
  /** Whether no one can hear a warning, so that a point or value that cannot be read must be an error. */
  readonly isUnheard?: boolean
  /** Whether input that is in order and has no point gives an empty document. */
  readonly allowEmpty?: boolean
  /** The zip that the input came out of. */
  readonly archive?: Archive
}
