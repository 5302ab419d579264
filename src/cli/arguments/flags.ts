/** The kinds of flag, and the flags that several commands have. */
import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import { LIMIT_NAMES, type Limits, type WriteOptions } from "../../codec/internal/options.js"
import * as Export from "../../formats/Export.js"
import { DATE_ORDERS, type ImportOptions } from "../../formats/import/options.js"
import { metres, metresPerSecond } from "../../geo/Units.js"
import { usableEncoding } from "../../text/decoder.js"
import { parseDecimal } from "../../text/numbers.js"
import { parseLooseTime } from "../../text/times.js"
import type { Arguments, Flag } from "./command.js"

export const toggle = (name: string, help: string): Flag<true> => ({ name, help, read: () => true })

export const text = (name: string, value: string, help: string): Flag<string> => ({
  name,
  value,
  help,
  read: (it) => it
})

export const choice = <const A extends string>(name: string, words: ReadonlyArray<A>, help: string): Flag<A> => ({
  name,
  help,
  value: words.join("|"),
  expected: `one of ${words.join(", ")}`,
  read: (text) => words.find((word) => word === text)
})

export const integer = (name: string, min: number, max: number, help: string): Flag<number> => ({
  name,
  help,
  value: "N",
  expected: `a whole number from ${min} to ${max}`,
  read: (text) => (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined)
})

/** A number from 0 up with one of these units, in the unit whose size is 1. */
const readQuantity = (text: string, sizes: Readonly<Record<string, number>>, usual: string): number | undefined => {
  const [, number = "", unit = usual] = /^([\d.]+) ?([a-z/]+)?$/.exec(text.trim()) ?? []
  const value = parseDecimal(number) * (new Map(Object.entries(sizes)).get(unit) ?? NaN)
  return Number.isFinite(value) ? value : undefined
}

/** The metres in text such as `5`, `2km` or `100ft`. */
export const readLength = (text: string): number | undefined => readQuantity(text, metres, "m")

export const aboveZero = (value: number | undefined): number | undefined => (value === 0 ? undefined : value)

export const length = (name: string, help: string): Flag<number> => ({
  name,
  help,
  value: "LENGTH",
  expected: "a length above 0, such as 5m, 2km or 100ft",
  read: (text) => aboveZero(readLength(text))
})

/** A flag in metres a second. A bare number could be in any unit, so it is refused. */
export const speed = (name: string, help: string): Flag<number> => ({
  name,
  help,
  value: "SPEED",
  expected: "a speed with its unit, such as 20km/h, 12mph, 5kn or 1.5m/s",
  read: (text) => (text === "0" ? 0 : readQuantity(text, { ...metresPerSecond, kmh: metresPerSecond["km/h"] }, ""))
})

export const timeZone: Flag<DateTime.TimeZone> = {
  name: "time-zone",
  value: "ZONE",
  help: "the zone of imported times that name none (default: UTC)",
  expected: "a zone such as Europe/Vienna or +02:00",
  read: (text) => Option.getOrUndefined(DateTime.zoneFromString(text))
}

/** Whether `--time-zone` is given and reading has no use for it, since the times of GPX are in UTC. */
export const hasIdleZone = ({ files: [input = ""], get }: Arguments): boolean =>
  get(timeZone) !== undefined && /\.gpx(\.gz)?$/i.test(input)

const dateOrder = choice("date-order", DATE_ORDERS, "how to read an imported date such as 03/06/2024")

export const encoding: Flag<string> = {
  name: "encoding",
  value: "NAME",
  help: "the input's code page, such as cp1251, if it does not say",
  expected: "a code page such as cp1251 or shift_jis",
  read: usableEncoding
}

const SECONDS: Readonly<Record<string, number>> = { w: 604_800, d: 86_400, h: 3600, min: 60, m: 60, s: 1, "": 1 }
const CENTURY = 36_525 * 86_400

/** The seconds in text such as `90`, `1h30m` or `-2w`. */
export const readDuration = (text: string): number | undefined => {
  if (!/^[+-]?((\d+(\.\d+)?(min|[wdhms]))+|\d+(\.\d+)?)$/.test(text)) return undefined
  const parts = Array.from(text.matchAll(/([\d.]+)([a-z]*)/g), ([, n, unit = ""]) => Number(n) * (SECONDS[unit] ?? 1))
  const seconds = parts.reduce((sum, part) => sum + part) * (text.startsWith("-") ? -1 : 1)
  return Math.abs(seconds) <= CENTURY ? seconds : undefined
}

/** A flag in seconds. */
export const duration = (name: string, sign: "signed" | "positive", help: string): Flag<number> => ({
  name,
  help,
  value: "TIME",
  expected: `a duration such as 90s, 10min, 1h30m${sign === "signed" ? " or -2d" : " or 1w"}`,
  read: (text) => (sign === "signed" || (readDuration(text) ?? 0) > 0 ? readDuration(text) : undefined)
})

/** A flag that holds a time, as text, since its meaning may depend on `--time-zone`. */
export const instant = (name: string): Flag<string> => ({
  name,
  help: "",
  value: "WHEN",
  expected: "a time such as 2024-06-01T06:00:00Z",
  read: (text) => (Number.isNaN(parseLooseTime(text)) ? undefined : text)
})

export const mode: Flag<"strict" | "lenient" | "recover"> = choice(
  "mode",
  ["strict", "lenient", "recover"],
  "how to take faulty input (default: lenient)"
)

export const limits: Flag<Partial<Limits>> = {
  name: "limits",
  value: "NAME=N,...",
  help: "change the reader's limits, as in depth=100",
  expected: `NAME=N or NAME=none, where NAME is one of ${LIMIT_NAMES.join(", ")}`,
  read: (text) => {
    const pairs = text.split(",").map((pair) => {
      const [, name = "", size] = /^(\w+)=(\d+|none)$/.exec(pair) ?? []
      return [name, size === "none" ? Infinity : Number(size)] as const
    })
    return pairs.every(([name]) => LIMIT_NAMES.includes(name)) ? Object.fromEntries(pairs) : undefined
  }
}

export const verbose: Flag<true> = { ...toggle("verbose", "list every warning, the harmless ones too"), short: "v" }
export const quiet: Flag<true> = { ...toggle("quiet", "leave the harmless warnings out"), short: "q" }

/** The flags of every command that reads a document. */
export const reading: ReadonlyArray<Flag<unknown>> = [mode, limits, encoding, dateOrder, timeZone, verbose, quiet]

export const readOptions = ({ get }: Arguments): ImportOptions => ({
  mode: get(mode),
  limits: get(limits),
  encoding: get(encoding),
  dateOrder: get(dateOrder),
  timeZone: get(timeZone)
})

export const raw: Flag<true> = toggle("raw", "keep stray points, and smooth nothing")

export const json: Flag<true> = toggle("json", "print one line of JSON for each file")

export const units: Flag<"metric" | "imperial" | "nautical"> = choice(
  "units",
  ["metric", "imperial", "nautical"],
  "units to show (default: metric)"
)

const version = choice("gpx-version", ["1.0", "1.1"], "version to write (default: the input's)")
const precision = integer("precision", 0, 100, "round numbers to this many decimals")
const bare = toggle("bare-extensions", "write <power> and the like with no namespace in GPX 1.1, against its schema")
const spaces = integer("indent", 0, 16, "spaces for each level (default: 2)")

const indent: Flag<WriteOptions["indent"]> = {
  ...spaces,
  value: "N|tab|none",
  expected: "tab, none, or 0 to 16 spaces",
  read: (text) => (text === "tab" || text === "none" ? text : spaces.read(text))
}

/** The flags that only GPX heeds. */
export const ofGpx: ReadonlyArray<Flag<unknown>> = [version, indent, precision, bare]

export const outputFormat: Flag<Export.Format> = choice(
  "format",
  Export.formats,
  "by default, told from the file extension"
)
export const bom: Flag<true> = toggle("bom", "start a CSV with the byte-order mark that Excel needs")
export const altitude: Flag<"ground" | "absolute"> = choice(
  "altitude",
  ["ground", "absolute"],
  "absolute draws KML in the air"
)
export const sport: Flag<string> = text("sport", "NAME", "the sport of a FIT course, such as cycling or hiking")
export const width: Flag<number> = integer("width", 280, 2000, "in pixels (default: 800)")
export const title: Flag<string> = text("title", "TEXT", "heading (default: the name in the file, or of the file)")

export const courseSpeed: Flag<number> = {
  ...speed("speed", "the speed of a FIT course (default: its own times, or 18km/h)"),
  read: (it) => aboveZero(speed("", "").read(it))
}

export const noBackup: Flag<true> = toggle("no-backup", "keep no backup of a file that is replaced")

/** The flags of every command that writes a document, in the format that its output's name tells. */
export const rewriting: ReadonlyArray<Flag<unknown>> = [
  noBackup,
  ...ofGpx,
  bom,
  altitude,
  sport,
  courseSpeed,
  raw,
  ...reading
]

export const writeOptions = ({ get }: Arguments): WriteOptions => ({
  version: get(version),
  indent: get(indent),
  precision: get(precision),
  bareExtensions: get(bare)
})
