/** What the names in foreign files mean: the column `Altitude (ft)` is an elevation in feet. */
import { metres, metresPerSecond } from "../../geo/Units.js"
import type { Extension } from "../../model/Extension.js"
import type { Sensor } from "../../model/internal/readings.js"
import { withoutNoise } from "../../text/numbers.js"
import { detach } from "../../text/strings.js"
import { propertyNamed } from "./properties.js"

export const TEXT_KEYS = ["name", "cmt", "desc", "src", "sym", "type"] as const
export const NUMBER_KEYS = ["sat", "hdop", "vdop", "pdop", "magvar", "geoidheight", "ageofdgpsdata", "dgpsid"] as const

export type TextKey = (typeof TEXT_KEYS)[number]
export type NumberKey = (typeof NUMBER_KEYS)[number] | "ele"

/** What a value can become in a point. */
export type Key = "lat" | "lon" | "time" | "fix" | "links" | TextKey | NumberKey | Sensor

/** The names that mean each key beyond doubt, besides its own, and after a bar those that usually mean it. */
const NAMES: Readonly<Record<Key, string>> = {
  lat: "latitude | positionlat latitudedegrees declat latdd latitudens breite breitengrad latitud",
  lon: "longitude lng long | positionlong positionlon longitudedegrees declon declong londd longdd longitudeew länge längengrad longitud",
  ele: "elevation altitude alt | height galt elev enhancedaltitude altitudemeters heightabove altitudeabove heightabovesealevel altitudeabovesealevel höhe altitud",
  time: "timestamp coordtime | datetime dateandtime epoch epochtime unixtime unixtimestamp tst isotst isotime basedatetime zeit uhrzeit",
  name: "| title",
  desc: "description | beschreibung",
  cmt: "comment | notes note",
  src: "",
  sym: "| symbol",
  type: "",
  fix: "",
  links: "",
  sat: "| satellites sats satused numsat numsats",
  hdop: "",
  vdop: "",
  pdop: "",
  magvar: "",
  geoidheight: "",
  ageofdgpsdata: "",
  dgpsid: "",
  heartRate: "hr heart | pulse bpm heartratebpm",
  cadence: "cad | runcadence",
  power: "| watts",
  airTemperature: "atemp | temperature temp",
  waterTemperature: "wtemp | watertemp",
  depth: "",
  speed: "| enhancedspeed gspd velocity sog speedoverground",
  course: "| bearing heading hdg cog courseoverground"
}

/** The names of a date, which is the time only where nothing says more. */
const DATES = ["date", "day", "datum", "fecha", "eventdate"]

/** The names that tell their unit by themselves. */
const USUAL_UNITS = new Map([
  ["sog", "kn"],
  ["speedoverground", "kn"]
])

const isKey = (name: string): name is Key => Object.hasOwn(NAMES, name)

const MEANINGS = new Map(
  Object.keys(NAMES)
    .filter(isKey)
    .flatMap((key) => {
      const [sure = "", usual = ""] = NAMES[key].split("|")
      const meaning = (names: string, isGuess: boolean) =>
        names.split(" ").flatMap((name) => (name === "" ? [] : [[name, { key, isGuess }] as const]))
      return [
        ...meaning(`${key.toLowerCase()} ${sure}`, key === "links"),
        ...meaning(key === "time" ? `${usual} ${DATES.join(" ")}` : usual, true)
      ]
    })
)

/** Turns a number in some unit into GPX's unit. */
export type Convert = (value: number) => number

const same: Convert = (value) => value

const units = (...rows: ReadonlyArray<readonly [spellings: string, Convert | number]>): ReadonlyMap<string, Convert> =>
  new Map(
    rows.flatMap(([spellings, size]) => {
      const convert: Convert = typeof size === "number" ? (value) => withoutNoise(value * size) : size
      return spellings.split(" ").map((spelling) => [spelling, convert] as const)
    })
  )

const DEGREES = "deg degree degrees dd decimal decimaldegrees"
const LENGTHS = units(
  ["m meter meters metre metres", same],
  ["ft feet foot", metres.ft],
  ["km", metres.km],
  ["cm", 0.01]
)
const TEMPERATURES = units(["c degc celsius", same], ["f degf fahrenheit", (value) => withoutNoise((value - 32) / 1.8)])

const position = (positive: string, negative: string): ReadonlyMap<string, Convert> =>
  units(
    [`${DEGREES} dms ddm ${positive}`, same],
    [negative, (value) => -Math.abs(value)],
    ["rad radians", (value) => (value * 180) / Math.PI],
    ["semicircles", (value) => (value * 180) / 2 ** 31],
    ["e7", (value) => value / 1e7]
  )

/** The units of each key, spelled as {@link plainName} leaves them. */
const UNITS: Partial<Record<Key, ReadonlyMap<string, Convert>>> = {
  lat: position("n north degn ns y", "s south degs"),
  lon: position("e east dege ew x", "w west degw"),
  ele: LENGTHS,
  geoidheight: LENGTHS,
  depth: LENGTHS,
  time: units(["s sec seconds ms millis milliseconds epoch unix iso iso8601", same]),
  speed: units(
    ["ms mps msec", same],
    ["kmh kph kmph kmhr", metresPerSecond["km/h"]],
    ["mph mih", metresPerSecond.mph],
    ["kn kt kts knot knots", metresPerSecond.kn],
    ["fts fps", metres.ft]
  ),
  course: units([`${DEGREES} true t`, same]),
  heartRate: units(["bpm 1min", same]),
  cadence: units(["rpm 1min", same]),
  power: units(["w watt watts", same], ["kw", 1000]),
  airTemperature: TEMPERATURES,
  waterTemperature: TEMPERATURES
}

/** A name with no case, spaces or punctuation. */
export const plainName = (name: string): string =>
  name
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "")

/** The conversion from a unit of this key, if it is one. A degree sign alone says nothing new. */
export const unitOf = (key: Key, unit: string): Convert | undefined =>
  /^[°º]$/.test(unit) && key !== "ele"
    ? same
    : UNITS[key]?.get(plainName(unit.replace(/º|\b(from |above )?(a?msl|asl|wgs ?84)$/gi, "")))

/** A column, a property or an element, and what its values become. */
export interface Field {
  /** Its name in the file. */
  readonly title: string
  /** Without a key, its values are kept as extensions. */
  readonly key?: Key | undefined
  /** Whether it may well mean something else, so that a value which does not fit the key is no fault. */
  readonly isGuess?: boolean | undefined
  readonly convert?: Convert | undefined
  /** Whether its name says that its times are in UTC. */
  readonly isUtc?: boolean | undefined
  /** Whether its name says that it may have no time of day. */
  readonly isDate?: boolean | undefined
  /** Whether a date whose order is open is kept as it is, and does not make the import fail. */
  readonly isOptional?: boolean | undefined
  /** The zone that the file gives for its time. */
  readonly zone?: string | undefined
  /** Its name as {@link plainName} leaves it, if it was looked up. */
  readonly plain?: string | undefined
  /** The same without a unit or a remark in brackets after it, if it has one. */
  readonly stem?: string | undefined
  readonly toExtension: (value: unknown) => Extension
}

/** A name is written again with each value, so a longer one would make the output out of all proportion. */
const MAX_TITLE_LENGTH = 1000

/** A field with this key, or with none. */
export const fieldFor = (name: string, key?: Key): Field => {
  const title = detach(name.length > MAX_TITLE_LENGTH ? `${name.slice(0, MAX_TITLE_LENGTH)}…` : name)
  return { title, key, toExtension: propertyNamed(title) }
}

/** Words beside a name that do not change what it means. */
const FILLERS =
  /\b(gps|gnss|wgs ?-?84|utc|gmt|local|lcl|a?msl|a\.?s\.?l)\b|(?<![a-z])[ymdhs]{2,4}([-/.: t]+[ymdhsz]{1,4}){2,}/g

const MAX_NAME_LENGTH = 80

const LONGEST_MEANING = Math.max(...Array.from(MEANINGS.keys(), ({ length }) => length))

/** A name in lower case, with spaces where its spelling parts the words. */
export const wordsOf = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])|(?<=GPS|UTC)|_/g, " ").toLowerCase()

/** A name that ends in a zone, such as `Time (UTC+2)`, `Time [Europe/Vienna]` or `Time (PST)`. */
const WITH_ZONE =
  /^(.+?)[\s_([]+((?:UTC|GMT) ?[+\-−]\d[\d:.]*|[A-Z][a-z]+\/[\w/]+|(?<=[([])(?!GMT)[A-Z]{2,4}T)[)\]]?\s*$/

/** The field that a name stands for. With a unit that is not known, a name means nothing. */
export const fieldNamed = (title: string): Field => {
  if (title.length > MAX_NAME_LENGTH) return fieldFor(title)
  const plain = plainName(title)
  const bracket = title.search(/(?<=.)[([（]/)
  const field = { ...fieldFor(title), plain, stem: bracket === -1 ? undefined : plainName(title.slice(0, bracket)) }
  const [, start, zone] = WITH_ZONE.exec(title) ?? []
  const zoned = start === undefined ? undefined : fieldNamed(start)
  if (zoned?.key === "time") return { ...zoned, ...field, key: "time", isGuess: true, isUtc: false, zone }
  const words = wordsOf(title)
  const text = plain === "utc" ? "time" : plainName(words.replace(FILLERS, "").replace(/ in /, " "))
  for (let end = Math.min(text.length, LONGEST_MEANING); end > 0; end--) {
    const name = text.slice(0, end)
    const meaning = MEANINGS.get(name)
    if (meaning === undefined) continue
    const isDate = DATES.includes(name)
    const unit = text.slice(end).replace(isDate ? /^[dmy]{6,8}$/ : /^$/, "")
    // A single letter is a unit only where it stands apart: `lats` is not `lat (S)`.
    const isApart = unit.length !== 1 || /[^a-z][a-z][^a-z]*$/.test(words)
    const convert = isApart ? unitOf(meaning.key, unit || (USUAL_UNITS.get(name) ?? "")) : undefined
    if (unit !== "" && convert === undefined) continue
    const isGuess = meaning.isGuess || plain !== name
    return { ...field, key: meaning.key, isGuess, convert, isDate, isUtc: /utc|gmt/.test(words) }
  }
  return field
}
