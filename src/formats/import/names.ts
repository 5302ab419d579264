/** What a set of names means as a whole: the header of a table, or the properties of a feature. */
import type { Budget } from "../../codec/read/budget.js"
import { parseDecimal } from "../../text/numbers.js"
import { detach } from "../../text/strings.js"
import type { Entry } from "./builder.js"
import { fromEpoch } from "./clock.js"
import { type Field, fieldFor, fieldNamed, type Key } from "./fields.js"

/** Exports that name no units. Each is known by some of its names, and says what others of them stand for, if anything. */
const KNOWN_EXPORTS: ReadonlyArray<readonly [marks: string, meanings: Readonly<Record<string, string>>]> = [
  // Flightradar24, and other logs of transponders.
  ["callsign position direction", { altitude: "ele ft", speed: "speed kn", direction: "course" }],
  ["squawk", { altitude: "ele ft", alt: "ele ft", speed: "speed kn", groundspeed: "speed kn" }],
  // OwnTracks.
  ["tst", { vel: "speed km/h" }],
  ["isotst", { vel: "speed km/h" }],
  // Movebank.
  ["locationlat locationlong", { groundspeed: "speed m/s" }],
  // The radios of model aircraft. `Ele` is the elevator's stick, `Alt` beside `GAlt` is a height above the start, and
  // the unit of `GSpd` depends on the sensor.
  ["ele thr", { ele: "" }],
  ["ele ail", { ele: "" }],
  ["galtm", { altm: "", altft: "" }],
  ["galtft", { altm: "", altft: "" }],
  ["gspd", { gspd: "" }]
]

const EXPORTS = KNOWN_EXPORTS.map(([marks, meanings]) => ({
  marks: marks.split(" "),
  meanings: new Map(Object.entries(meanings).map(([name, meaning]) => [name, fieldNamed(meaning)]))
}))

const withKnownUnits = (fields: ReadonlyArray<Field>): ReadonlyArray<Field> => {
  const known = EXPORTS.filter(({ marks }) => marks.every((mark) => fields.some(({ plain }) => plain === mark)))
  if (known.length === 0) return fields
  return fields.map((field) => {
    const { convert, key } = known.flatMap(({ meanings }) => meanings.get(field.plain ?? "") ?? [])[0] ?? field
    return { ...field, key, convert }
  })
}

const rankOf = ({ isDate, isGuess, isUtc, key, title }: Field): number =>
  title === key ? 0 : isGuess !== true ? 1 : (isUtc === true ? 2 : 3) + (isDate === true ? 2 : 0)

/** Leaves each key to one of the fields that claim it: the chosen one, or GPX's own name first and a guess last. */
const withoutRivals = (fields: ReadonlyArray<Field>, chosen?: Field): Array<Field> => {
  const best = new Map<Key | undefined, Field>()
  for (const field of fields) {
    const rival = best.get(field.key)
    if (rival === undefined || rankOf(field) < rankOf(rival)) best.set(field.key, field)
  }
  if (chosen !== undefined) best.set(chosen.key, chosen)
  return fields.map((field) =>
    field.key === undefined || best.get(field.key) === field ? field : { ...field, key: undefined }
  )
}

const CLOCK_ONLY = /^(\d\d?[:.]\d\d([:.]\d\d([.,]\d+)?)?|\d{6}(\.\d+)?)\s*([ap]\.?\s?m\.?)?\s*(z|utc|[+-][\d:]+)?$/i

/** A spreadsheet may give a date the time of midnight. */
const MIDNIGHT = /[ T](0?0:00(:00(\.0+)?)?Z?|12:00(:00)?\s?A\.?\s?M\.?)$/i

/** A spreadsheet or a database may give a time of day the date from which it counts, in any spelling. */
const DAY_ZERO = /^[^:]{0,24}?\b(1899|1900|1904|1970)\b[^:]{0,12}?[ T](?=\d\d?:)/

const isClock = (text: string): boolean => CLOCK_ONLY.test(text.replace(DAY_ZERO, ""))

const isMoment = (text: string): boolean =>
  /^.{5,40}([ T_]\d\d?[:.]\d\d(?!\.\d{4})|T\d{4}|[ _]\d{6})|^\d{14}$/.test(text)
    ? !CLOCK_ONLY.test(text)
    : !Number.isNaN(fromEpoch(parseDecimal(text)))

/** The date and the time of day as one text, or nothing if one is missing. */
export const joinTime = (date: string, clock: string): string =>
  date === "" || clock === "" ? "" : `${date.replace(MIDNIGHT, "")} ${clock.replace(DAY_ZERO, "")}`

/** Each key with one field, and the indexes of those that make the time, or -1. */
export interface Meanings {
  readonly fields: Array<Field>
  readonly time: number
  /** The date, where `time` has only the time of day. */
  readonly date: number
  /** The offset from UTC, or the name of a zone. */
  readonly zone: number
}

/** A time goes by its values as well as its name, since `Time` may be elapsed seconds beside a true `Date`. */
export const meaningsOf = (
  named: ReadonlyArray<Field>,
  valuesOf: (index: number) => ReadonlyArray<string>
): Meanings => {
  const fields = withKnownUnits(named)
  const mostAre = (field: Field, fits: (text: string) => boolean): boolean => {
    const values = valuesOf(fields.indexOf(field))
    return 2 * values.filter(fits).length > values.length
  }
  const rivals = fields
    .filter(({ key }) => key === "time")
    .sort((a, b) => rankOf(a) - rankOf(b))
    .slice(0, MAX_RIVALS)
  const dateOf = (clock: Field): Field | undefined => {
    const isDay = (text: string): boolean => !isMoment(text.replace(MIDNIGHT, ""))
    const dates = rivals.filter((it) => it !== clock && it.isDate === true && mostAre(it, isDay))
    const date = dates.find(({ isUtc }) => isUtc === clock.isUtc) ?? dates[0]
    return date !== undefined && clock.isDate !== true && mostAre(clock, isClock) ? date : undefined
  }
  const time =
    (rivals.length > 1 ? rivals.find((it) => dateOf(it) !== undefined || mostAre(it, isMoment)) : undefined) ??
    rivals[0]
  const date = time && rivals.length > 1 ? dateOf(time) : undefined
  return {
    fields: withoutRivals(fields, time),
    time: time === undefined ? -1 : fields.indexOf(time),
    date: date === undefined ? -1 : fields.indexOf(date),
    zone: time === undefined || time.isUtc === true ? -1 : fields.findIndex(isZone)
  }
}

const MAX_RIVALS = 8

const ZONE =
  /^(timezone(name|id|offset)?|tz(id|name|offset)?|(utc|gmt)(offset|ofst)|offset(from|to)(utc|gmt))(h|hrs?|hours|hhmm|min|mins|minutes)?$/

const isZone = ({ plain = "", stem = plain }: Field): boolean => ZONE.test(plain) || ZONE.test(stem)

const MAX_REMEMBERED = 1000

/** A name and its value in one feature. */
export type Property = readonly [name: string, value: unknown]

/** Looks up the names of properties, which most features of a file have in common. */
export class PropertyNames {
  private readonly known = new Map<string, Field>()

  /** `unread` matches the names that mean something else in this format. */
  constructor(
    private readonly budget: Budget,
    private readonly unread?: RegExp
  ) {}

  /** A property is anyone's to name, so one that does not fit its key is no fault. */
  field(name: string): Field {
    let field = this.known.get(name)
    if (field === undefined) {
      field = this.unread?.test(name) === true ? fieldFor(name) : fieldNamed(name)
      if (this.known.size < MAX_REMEMBERED && name === field.title) this.known.set(detach(name), field)
    }
    return field
  }

  /** The properties of a line, which has no time of its own. */
  ofLine(properties: ReadonlyArray<Property>): Array<Entry> {
    const [fields, values] = this.present(properties)
    return withoutRivals(fields).map((field, i) => [guessed(field), values[i]])
  }

  /** The properties of a point. */
  ofPoint(properties: ReadonlyArray<Property>): Array<Entry> {
    const [named, values] = this.present(properties)
    const textAt = (index: number): string => {
      const value = values[index]
      return typeof value === "string" ? value.trim() : typeof value === "number" ? String(value) : ""
    }
    const { date, fields, time, zone } = meaningsOf(named, (index) => [textAt(index)])
    const entries = fields.map((field, i): Entry => {
      if (i !== time) return [guessed(field), values[i]]
      const isOptional = field.isDate === true || date !== -1
      const timeField = { ...field, isGuess: true, isOptional, zone: textAt(zone) || field.zone }
      return [timeField, date === -1 ? values[i] : joinTime(textAt(date), textAt(i))]
    })
    return date === -1 ? entries : entries.toSpliced(date, 1)
  }

  private present(properties: ReadonlyArray<Property>): readonly [Array<Field>, Array<unknown>] {
    this.budget.checkNames(properties.length)
    const present = properties.filter(([, value]) => value !== null && value !== undefined)
    return [present.map(([name]) => this.field(name)), present.map(([, value]) => value)]
  }
}

const guessed = (field: Field): Field =>
  field.key === undefined || field.isGuess === true ? field : { ...field, isGuess: true }
