/** The options of reading and writing. */
import type { Mode } from "../../issues/policy.js"
import type { WarningOptions } from "../../issues/warnings.js"
import { checkChoice, checkOptional, checkOptionalOptions, refuse, zeroOrMore } from "../../model/internal/arguments.js"
import type { OptionNames } from "../../model/internal/dual.js"
import type { Version } from "../../model/internal/root.js"
import { usableEncoding } from "../../text/decoder.js"
import type { Dropped } from "../../xml/read/problems.js"

/**
 * The bounds on what reading holds in memory. `Infinity` lifts one. With `extensionElements` or `documentElements` below
 * its default, both also count whatever else takes memory or time, such as imported text, JSON and the files of a zip.
 */
export interface Limits {
  /** Elements inside one another. It cannot be raised past 1000. */
  readonly depth: number
  /** Attributes on one element. */
  readonly attributes: number
  /** Characters in one text, comment or attribute value. */
  readonly textLength: number
  /** Characters that the entities of a DOCTYPE may add, in all. */
  readonly entityExpansion: number
  /** Elements and attributes in the extensions of one part. */
  readonly extensionElements: number
  /** Bytes of input after gunzip. A stream has this limit only for what it must hold, such as a zip. */
  readonly documentBytes: number
  /**
   * Elements in all. An attribute of an extension counts as one, a route, track or segment as three, and an import
   * counts what it makes in the same way. A stream has this limit only for what it must hold.
   */
  readonly documentElements: number
  /** Points of any kind, in a stream too, with those of the road of a Garmin route. By default there is no limit. */
  readonly points?: number
}

/** The limits that hold unless an option says otherwise. */
export const defaultLimits: Limits = {
  depth: 64,
  attributes: 256,
  textLength: 16 * 1024 * 1024,
  entityExpansion: 1024 * 1024,
  extensionElements: 1_000_000,
  documentBytes: 512 * 1024 * 1024,
  documentElements: 10_000_000
}

export const LIMIT_NAMES: ReadonlyArray<string> = [...Object.keys(defaultLimits), "points"]

/**
 * Limits for input from strangers. They admit 100,000 points with sensors in any format, and keep a read within a heap
 * of 512 MB.
 */
export const uploadLimits: Limits = {
  ...defaultLimits,
  textLength: 8_000_000,
  extensionElements: 100_000,
  documentBytes: 80_000_000,
  documentElements: 2_000_000
}

/** How to read. */
export interface ReadOptions extends WarningOptions {
  /** The default is `"lenient"`. */
  readonly mode?: Mode | undefined
  /** Also validate what is read, as `Validation` does: suspect data gives warnings, and a breach fails. */
  readonly validate?: boolean | undefined
  /** With `"skip"`, no extension is built or checked. The default is `"keep"`. */
  readonly extensions?: "keep" | "skip" | undefined
  /** Changes some of `defaultLimits`. */
  readonly limits?: Partial<Limits> | undefined
  /** The code page of input that declares none, or a wrong one, such as `"cp1251"`. A byte-order mark overrules it. */
  readonly encoding?: string | undefined
  /** Called with the text of each XML comment. Comments are no part of a document, so they are not written again. */
  readonly onComment?: ((text: string) => void) | undefined
  /** Called for the other valid markup that is no part of a document, and so is not written again. */
  readonly onDropped?: ((what: Dropped) => void) | undefined
}

/** How to write. */
export interface WriteOptions extends WarningOptions {
  /** The default is the document's own. */
  readonly version?: Version | undefined
  /** The spaces for each level (the default is 2), `"tab"`, or `"none"` or 0 for no layout. */
  readonly indent?: number | "tab" | "none" | undefined
  /** The most decimals of any number in a GPX field. By default nothing is rounded. */
  readonly precision?: number | undefined
  /** Also validate what is written, as `Validation` does: suspect data gives warnings, and a breach fails. */
  readonly validate?: boolean | undefined
  /**
   * Write extensions such as `<power>` with no namespace of their own, for programs that need them exactly so. The
   * GPX 1.1 schema does not allow that, and GPX 1.0 has no place for it.
   */
  readonly bareExtensions?: boolean | undefined
}

const SHARED_OPTIONS = { onWarning: true, maxRepeats: true, validate: true } as const

export const READ_OPTIONS: OptionNames<ReadOptions> = {
  ...SHARED_OPTIONS,
  mode: true,
  extensions: true,
  limits: true,
  encoding: true,
  onComment: true,
  onDropped: true
}

export const WRITE_OPTIONS: OptionNames<WriteOptions> = {
  ...SHARED_OPTIONS,
  version: true,
  indent: true,
  precision: true,
  bareExtensions: true
}

/** What a read is for. A `document` is held in memory, and a `report` lists breaches where others fail on them. */
export type Purpose = "stream" | "document" | "report"

/** It throws `InvalidValue` for an option that is not what its type says. */
export const checkReadOptions = (options: ReadOptions): void => {
  const { encoding, extensions, limits = {}, mode } = checkOptionalOptions(options)
  checkChoice("mode", mode, ["strict", "lenient", "recover"])
  checkChoice("extensions", extensions, ["keep", "skip"])
  for (const [name, limit] of Object.entries(limits)) {
    checkChoice("A name in limits", name, LIMIT_NAMES)
    checkOptional(`limits.${name}`, limit, zeroOrMore)
  }
  if (encoding !== undefined && usableEncoding(String(encoding)) === undefined) {
    refuse("encoding", "a code page that this runtime knows, such as cp1251", encoding)
  }
}
