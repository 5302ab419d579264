/** Reads the activities and courses of Garmin's FIT. */
import { getFitGarminProductDisplayName } from "fit-file-parser"
import { utc } from "#runtime/renamed"
import type { Purpose } from "../../codec/internal/options.js"
import type { Reader } from "../../codec/read/reader.js"
import { SENSOR_NAMESPACES } from "../../model/internal/readings.js"
import { isRecord } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { ByteList } from "../../text/bytes.js"
import { withoutNoise } from "../../text/numbers.js"
import { type Field, fieldFor, fieldNamed, type Key } from "../import/fields.js"
import { type Importer, type PlainFormat, plainReader } from "../import/importer.js"
import type { ImportOptions } from "../import/options.js"
import { FitDecoder, hasFitHeader, type Messages } from "./decode.js"

type Message = Readonly<Record<string, unknown>>

/** The fields that GPX has a place for. Of several with one key, the first that a message has counts. */
const POINT_FIELDS: ReadonlyArray<ReadonlyArray<Field>> = Object.entries({
  ele: "enhanced_altitude altitude",
  heartRate: "heart_rate",
  cadence: "cadence",
  // Stryd's foot pod writes its power as a developer's field.
  power: "power Power",
  airTemperature: "temperature",
  depth: "depth",
  speed: "enhanced_speed speed",
  name: "name",
  type: "type"
} satisfies Partial<Record<Key, string>>).map(([key, names]) =>
  names.split(" ").map((name) => fieldFor(name, fieldNamed(key).key))
)

const READ_FIELDS = new Set([
  "timestamp",
  "position_lat",
  "position_long",
  ...POINT_FIELDS.flat().map(({ title }) => title)
])

const [TIME, NAME, SPORT, DEVICE] = [
  fieldFor("timestamp", "time"),
  fieldFor("name", "name"),
  fieldFor("sport", "type"),
  fieldFor("device", "src")
]

/** The kinds of message that are lost, for people. All the others tell of the device and its settings. */
const KINDS_OF_LOSS = new Map(
  Object.entries({
    lap: "laps",
    session: "totals",
    length: "pool lengths",
    hr: "heart rates from a chest strap's memory",
    hrv: "heart rate variability",
    workout_step: "workout steps",
    set: "sets",
    segment_lap: "segment times",
    device_info: "details of the devices"
  })
)

/** FIT counts a time before this from when the device was switched on. */
const FIRST_DATE = Date.UTC(1989, 11, 31) + 0x10000000 * 1000

const millisAt = (time: unknown): number =>
  time instanceof Date && time.getTime() >= FIRST_DATE ? time.getTime() : NaN

const textAt = (value: unknown): string | undefined => (typeof value === "string" && value !== "" ? value : undefined)

/** The messages of one kind. A damaged file can give any field any type, so each is checked where it is used. */
const listIn = (messages: Messages, kind: keyof Messages): ReadonlyArray<Message> => {
  const list: ReadonlyArray<unknown> = messages[kind] ?? []
  return list.filter(isRecord)
}

const deviceOf = ({ manufacturer, product, product_name }: Message = {}): string | undefined => {
  const model =
    manufacturer === "garmin" && typeof product === "number" ? getFitGarminProductDisplayName(product) : undefined
  return model ? `Garmin ${model}` : (textAt(product_name) ?? textAt(manufacturer))
}

/** The times at which the timer was stopped, to be started again. */
const pausesIn = (events: ReadonlyArray<Message>): Array<number> =>
  events
    .filter(({ event }) => event === "timer")
    .filter(({ event_type }, i, all) => textAt(event_type)?.startsWith("stop") && all[i + 1]?.event_type === "start")
    .map(({ timestamp }) => millisAt(timestamp))
    .filter((time) => !Number.isNaN(time))

/** A semicircle is 8e-8 degrees, so nine decimals lose nothing. */
const degreesAt = (value: unknown): number => (typeof value === "number" ? Math.round(value * 1e9) / 1e9 : NaN)

class FitImporter implements PlainFormat {
  private readonly content = new ByteList()
  private path = ""
  private record = 0
  private hasRecords = false

  constructor(private readonly importer: Importer) {
    importer.locate = () => (this.record === 0 ? {} : { path: `${this.path} ${this.record}` })
    importer.output.namespaces = SENSOR_NAMESPACES
  }

  bytes(bytes: Uint8Array): void {
    this.importer.budget.checkHeld("documentBytes", this.content.length + bytes.length)
    this.content.add(bytes)
  }

  finish(): void {
    this.importer.later(this.read())
    this.importer.later(this.end())
  }

  private *read(): Generator<void> {
    const { budget, options, report } = this.importer
    const decoder = new FitDecoder(budget)
    let bytes = this.content.all
    if (!hasFitHeader(bytes)) report.refuse({ problem: "The file does not start with the header of FIT" })
    while (hasFitHeader(bytes)) {
      const { end, flaw, messages } = decoder.decode(bytes)
      if (flaw === "checksum")
        report.fault({
          code: "wrong-checksum",
          problem: "The checksum is wrong or missing, so some values may be wrong"
        })
      if (flaw !== "broken" || options.mode === "recover") yield* this.file(messages)
      this.record = 0
      if (flaw === "broken") report.broken("The FIT file is damaged or cut short")
      bytes = bytes.subarray(end)
    }
    if (bytes.some((byte) => byte !== 0))
      report.fault({ code: "outside-root", problem: "Skipped bytes after the FIT data" })
  }

  private *end(): Generator<void> {
    if (!this.hasRecords)
      this.importer.report.refuse({ problem: "The file has no records, and so no position that GPX could hold" })
    yield
  }

  private *file(messages: Messages): Generator<void> {
    const { output, report } = this.importer
    for (const kind of Object.keys(messages)) {
      const loss = KINDS_OF_LOSS.get(kind)
      if (loss !== undefined) report.lose(loss)
    }
    const created = millisAt(listIn(messages, "file_id")[0]?.time_created)
    if (!Number.isNaN(created)) output.metadata = { time: utc(created) }
    for (const [i, cue] of listIn(messages, "course_point").entries()) {
      const point = this.point(
        { ...cue, name: textAt(cue.name) ?? textAt(cue.type), message_index: undefined },
        "cue",
        i
      )
      yield point && output.waypoint(point)
    }
    yield* this.tracks(messages)
  }

  /** Each session of a multisport file is a track. */
  private *tracks(messages: Messages): Generator<void> {
    const { builder, output } = this.importer
    const [[course], [sport], [file]] = [
      listIn(messages, "course"),
      listIn(messages, "sport"),
      listIn(messages, "file_id")
    ]
    const sessions = listIn(messages, "session")
    const pauses = pausesIn(listIn(messages, "event"))
    const start = (session: Message | undefined): unknown =>
      output.startLine(
        "track",
        builder.header([
          [NAME, textAt(course?.name)],
          [SPORT, textAt((session ?? course ?? sport)?.sport)],
          [DEVICE, deviceOf(file)]
        ])
      )
    let [session, pause] = [0, 0]
    start(sessions[0])
    for (const [i, record] of listIn(messages, "record").entries()) {
      const time = millisAt(record.timestamp)
      while (time >= millisAt(sessions[session + 1]?.start_time)) start(sessions[++session])
      for (; time > (pauses[pause] ?? Infinity); pause++) output.endSegment()
      const point = this.point(record, "record", i)
      yield point && output.linePoint("track", point)
    }
  }

  private point(message: Message, path: string, index: number): Waypoint | undefined {
    const { builder, report } = this.importer
    this.hasRecords = true
    this.path = path
    this.record = index + 1
    const [lat, lon] = [degreesAt(message.position_lat), degreesAt(message.position_long)]
    if (Number.isNaN(lat + lon)) report.skipUnplaced()
    if (Number.isNaN(lat + lon) || !builder.start(lat, lon)) return undefined
    for (const name in message)
      if (!READ_FIELDS.has(name) && message[name] !== undefined) report.lose(name.replaceAll("_", " "))
    if (!Number.isNaN(millisAt(message.timestamp))) builder.set(TIME, message.timestamp)
    else if (message.timestamp !== undefined) report.lose("times that have no date")
    for (const rivals of POINT_FIELDS) {
      const field = rivals.find(({ title }) => typeof message[title] === "number" || typeof message[title] === "string")
      const value = field && message[field.title]
      if (field !== undefined) builder.set(field, typeof value === "number" ? withoutNoise(value) : value)
    }
    return builder.point()
  }
}

export const fitReader = (options: ImportOptions, purpose: Purpose): Reader =>
  plainReader(options, purpose, (importer) => new FitImporter(importer))
