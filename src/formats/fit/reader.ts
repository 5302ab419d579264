/** Reads the activities, courses and saved locations of Garmin's FIT. */
import { getFitGarminProductDisplayName, getFitManufacturerName, getFitSportName } from "fit-file-parser/profile"
import { utc } from "#runtime/renamed"
import type { Purpose } from "../../codec/internal/options.js"
import type { Reader } from "../../codec/read/reader.js"
import type { Work } from "../../runtime/machine.js"
import { withoutNoise } from "../../text/numbers.js"
import { quote } from "../../text/strings.js"
import type { Totals } from "../../vendors/totals.js"
import type { Entry } from "../import/builder.js"
import { type Convert, fieldFor, fieldNamed, unitOf } from "../import/fields.js"
import { type Importer, type PlainFormat, plainReader } from "../import/importer.js"
import type { ImportOptions } from "../import/options.js"
import { type Activity, MEASURES, Recording } from "../import/recording.js"
import { type Definition, developerId, FitDecoder, type Message } from "./decode.js"
import * as Profile from "./profile.js"
import { degreesOf, KINDS, millisOf, valueIn } from "./profile.js"

const NAME = fieldFor("name", "name")
const DESCRIPTION = fieldFor("description", "desc")
const TYPE = fieldFor("type", "type")
const DEVICE = fieldFor("device", "src")
const ELEVATION = fieldFor("altitude", "ele")

const QUANTITIES = MEASURES.map((key) => Profile.MEASURE_FIELDS[key])
const [HEART_RATE, SPEED] = [MEASURES.indexOf("heartRate"), MEASURES.indexOf("speed")]

/** The messages that tell of a track. A chained file with none of them, as from a chest strap, adds to the last. */
const OF_A_TRACK: ReadonlySet<number> = new Set([
  KINDS.record,
  KINDS.event,
  KINDS.session,
  KINDS.lap,
  KINDS.sport,
  KINDS.course
])

/** A record is so little work that a pause after each would show. */
const RECORDS_PER_STEP = 256

const COURSE_FILE = 6
const [TIMER, START] = [0, 0]
const STOPS = [1, 4, 8, 9]

const deviceIn = (fileId: Message): string | undefined => {
  const vendor = getFitManufacturerName(fileId.number(1))
  const model = vendor === "garmin" ? getFitGarminProductDisplayName(fileId.number(2)) : null
  return model === null ? (fileId.text(8) ?? vendor ?? undefined) : `Garmin ${model}`
}

const totalsIn = (message: Message, figures: Profile.FigureFields, recording: Recording): Totals =>
  recording.totalsOf((figure) => {
    const quantity = figures[figure]
    return figure === "startTime" ? millisOf(message.number(2)) : quantity && valueIn(message, quantity)
  })

/** A developer's field of a record. */
interface DeveloperField {
  readonly name: string
  readonly baseType: number
  /** The index of the measure that it stands in for, or -1. */
  readonly measure: number
  readonly convert: Convert
  /** Whether the warning has its name already. */
  isNamed?: boolean
}

/** What the records of one definition hold, which is worked out once for them all. */
interface RecordPlan {
  /** For each measure, with only the fields that the definition has. */
  readonly quantities: ReadonlyArray<Profile.Quantity>
  /** The fields that are left out, as long as none of their kind has had a value. */
  unnamed: ReadonlyArray<number>
}

const planOf = ({ numbers, slots }: Definition): RecordPlan => ({
  quantities: QUANTITIES.map((it) => ({ ...it, fields: it.fields.filter((field) => slots[field] !== undefined) })),
  unnamed: numbers.filter((number) => Profile.LOST_FIELDS[number] !== undefined)
})

/** It is the native field whose number it names, or else what its name and its unit say, as for Stryd's `Power`. */
const developerFieldIn = (description: Message): DeveloperField => {
  const [name = "an app's data", unit = ""] = [description.text(3), description.text(8)]
  const [scale, offset, kind] = [description.number(6) || 1, description.number(7) || 0, description.number(14)]
  const isOfRecord = Number.isNaN(kind) || kind === KINDS.record
  const native = isOfRecord ? QUANTITIES.findIndex(({ fields }) => fields.includes(description.number(15))) : -1
  const named = fieldNamed(`${name} (${unit})`).key
  const measure = native === -1 ? MEASURES.findIndex((key) => key === named) : native
  const convert = unitOf(MEASURES[measure] ?? "ele", unit) ?? withoutNoise
  return { name, baseType: description.number(2), measure, convert: (value) => convert(value / scale - offset) }
}

/** The heart rates that a strap stored. Its clock counts 1,024 to the second, and now and then a message sets it. */
class StrapMemory {
  /** The time on FIT's clock at which the strap's was at 0. */
  private origin = NaN
  private ticks = NaN

  read(message: Message, recording: Recording): void {
    const [rates, whole, packed] = [message.numbers(6), message.numbers(9), message.bytes(10)]
    const fraction = message.number(0) / 32768 || message.number(1) / 256 || 0
    const origin = message.timestamp + fraction - (whole[0] ?? NaN) / 1024
    if (!Number.isNaN(origin)) this.origin = origin
    rates.forEach((rate, i) => {
      // Most messages have only the low twelve bits of each time, packed two in three bytes.
      const byte = (i * 3) >> 1
      const low = ((packed[byte] ?? 0) | ((packed[byte + 1] ?? 0) << 8)) >> (i % 2 === 0 ? 0 : 4)
      const ticks = whole[i] ?? (byte + 1 < packed.length ? this.ticks + ((low - this.ticks) & 0xfff) : NaN)
      if (Number.isNaN(ticks + rate)) return
      this.ticks = ticks
      recording.addReading(millisOf(this.origin + ticks / 1024), HEART_RATE, rate)
    })
  }
}

/** What is known of the file that is being read, which may be one of a chain. */
interface FitFile {
  readonly number: number
  readonly developerFields: Map<number, DeveloperField>
  /** What all its tracks have in common. */
  name?: string | undefined
  device?: string | undefined
  isCourse?: boolean
  firstTrack?: Activity
  hasSession?: boolean
  /** When the timer was stopped, if it has not been started again. */
  stoppedAt?: number | undefined
}

class FitImporter implements PlainFormat {
  private readonly decoder: FitDecoder
  private readonly recording: Recording
  private readonly strap = new StrapMemory()
  private file: FitFile = { number: 0, developerFields: new Map() }
  private records = 0
  private readonly plans = new WeakMap<Definition, RecordPlan>()
  /** Those of the present record, which the recording copies. */
  private readonly values = QUANTITIES.map(() => NaN)

  constructor(private readonly importer: Importer) {
    this.decoder = new FitDecoder(importer.budget, importer.report)
    this.recording = new Recording(importer, (at) => ({ path: `record ${at}` }))
  }

  bytes(bytes: Uint8Array): void {
    this.decoder.add(bytes)
  }

  *read(): Work {
    const { decoder, recording } = this
    for (let message = decoder.next(); message !== undefined; message = decoder.next()) {
      if (this.file.number !== decoder.files) this.file = { number: decoder.files, developerFields: new Map() }
      const { file } = this
      if (file.firstTrack === undefined && OF_A_TRACK.has(message.definition.kind)) {
        yield* recording.flush()
        file.firstTrack = this.startTrack()
      }
      if (file.firstTrack !== undefined) this.takeForTrack(message, file.firstTrack)
      if (message.definition.kind !== KINDS.record) this.take(message)
      if (recording.isFull) yield* recording.makeRoom()
      if (message.definition.kind !== KINDS.record || this.records % RECORDS_PER_STEP === 0) yield
    }
  }

  endOfText(): void {
    this.decoder.end()
  }

  finish(): Work {
    return this.recording.end()
  }

  private startTrack(time?: number): Activity {
    const { file, recording } = this
    const track = recording.startTrack(time)
    recording.describe(track, NAME, file.name)
    recording.describe(track, DEVICE, file.device)
    return track
  }

  private takeForTrack(message: Message, track: Activity): void {
    const { file, recording } = this
    switch (message.definition.kind) {
      case KINDS.record:
        return this.record(message)
      case KINDS.sport:
        if (!track.entries.has(TYPE)) recording.describe(track, TYPE, getFitSportName(message.number(0)))
        return
      case KINDS.course:
        recording.describe(track, NAME, (file.name = message.text(5)))
        return recording.describe(track, TYPE, getFitSportName(message.number(4)))
      case KINDS.session:
        return this.session(message, track)
      case KINDS.lap:
        // The lap of a course is only what its planner worked out.
        if (file.isCourse !== true) recording.addLap(totalsIn(message, Profile.LAP_FIGURES, recording))
        return
      case KINDS.event:
        if (message.number(0) === TIMER) this.timer(message.number(1), millisOf(message.timestamp))
    }
  }

  private take(message: Message): void {
    const { output, report } = this.importer
    const { file } = this
    switch (message.definition.kind) {
      case KINDS.fileId: {
        const created = millisOf(message.number(4))
        if (!Number.isNaN(created)) output.metadata = { time: utc(created), ...output.metadata }
        file.isCourse = message.number(0) === COURSE_FILE
        file.device = deviceIn(message)
        return
      }
      case KINDS.coursePoint: {
        const type = Profile.CUE_TYPES[message.number(5)]
        return this.waypoint(message, 2, message.number(1), [
          [NAME, message.text(6) ?? type],
          [TYPE, type]
        ])
      }
      case KINDS.location:
        return this.waypoint(message, 1, message.timestamp, [
          [ELEVATION, valueIn(message, Profile.altitude(4))],
          [NAME, message.text(0)],
          [DESCRIPTION, message.text(6)]
        ])
      case KINDS.heartRates:
        return this.strap.read(message, this.recording)
      case KINDS.fieldDescription:
        return void file.developerFields.set(
          developerId(message.number(0) & 0xff, message.number(1) & 0xff),
          developerFieldIn(message)
        )
      default: {
        const lost = Profile.LOST_KINDS[message.definition.kind]
        if (lost !== undefined) report.lose(lost)
      }
    }
  }

  /** Each session of a multisport file is a track. */
  private session(message: Message, firstTrack: Activity): void {
    const totals = totalsIn(message, Profile.SESSION_FIGURES, this.recording)
    const track = this.file.hasSession === true ? this.startTrack(totals.startTime ?? Infinity) : firstTrack
    this.file.hasSession = true
    track.totals = totals
    this.recording.describe(track, TYPE, getFitSportName(message.number(5)))
  }

  /** A stop is a pause only if a start follows. The record at the time of the stop is the last before it. */
  private timer(type: number, time: number): void {
    const { stoppedAt } = this.file
    if (type === START && stoppedAt !== undefined) this.recording.pause(stoppedAt + 1)
    this.file.stoppedAt = STOPS.includes(type) && !Number.isNaN(time) ? time : undefined
  }

  private record(message: Message): void {
    const { report } = this.importer
    const { definition } = message
    const { developerSlots, slots } = definition
    const { plans, values } = this
    let plan = plans.get(definition)
    if (plan === undefined) plans.set(definition, (plan = planOf(definition)))
    let measure = 0
    for (const quantity of plan.quantities) values[measure++] = valueIn(message, quantity)
    if (slots[8] !== undefined && Number.isNaN(values[SPEED])) values[SPEED] = packedSpeedIn(message)
    for (const number of plan.unnamed) if (!Number.isNaN(message.number(number))) this.nameLost(number, plan)
    for (const slot of developerSlots) {
      const field = this.file.developerFields.get(slot.id)
      if (field === undefined) continue
      const isWanted = field.measure !== -1 && Number.isNaN(values[field.measure])
      const value = isWanted || field.isNamed !== true ? message.developerNumber(slot, field.baseType) : NaN
      if (Number.isNaN(value)) continue
      if (isWanted) values[field.measure] = field.convert(value)
      else {
        report.lose(`an app's ${quote(field.name)}`)
        field.isNamed = true
      }
    }
    const time = millisOf(message.timestamp)
    const isDateless = Number.isNaN(time) && !Number.isNaN(message.timestamp)
    if (isDateless && this.file.isCourse !== true) report.skip("times that have no date")
    const lat = degreesOf(message.number(0))
    this.recording.add({ at: ++this.records, time, lat, lon: degreesOf(message.number(1)), values })
  }

  private nameLost(field: number, plan: RecordPlan): void {
    const kind = Profile.LOST_FIELDS[field]
    if (kind !== undefined) this.importer.report.lose(kind)
    plan.unnamed = plan.unnamed.filter((it) => Profile.LOST_FIELDS[it] !== kind)
  }

  /** `latitude` is the number of that field, and the longitude is the next. */
  private waypoint(message: Message, latitude: number, seconds: number, entries: ReadonlyArray<Entry>): void {
    const { builder, output, report } = this.importer
    const [lat, lon] = [degreesOf(message.number(latitude)), degreesOf(message.number(latitude + 1))]
    if (Number.isNaN(lat + lon)) return report.skipUnplaced()
    if (!builder.start(lat, lon)) return
    if (!Number.isNaN(millisOf(seconds))) builder.setTime(millisOf(seconds))
    for (const [field, value] of entries) if (!Number.isNaN(value)) builder.set(field, value)
    output.waypoint(builder.point())
  }
}

/** Old devices pack the speed, in twelve bits of centimetres a second, with the distance. */
const packedSpeedIn = (record: Message): number => {
  const [low = 0xff, high = 0xff] = record.bytes(8)
  const speed = (low | (high << 8)) & 0xfff
  return speed === 0xfff ? NaN : speed / 100
}

export const fitReader = (options: ImportOptions, purpose: Purpose): Reader =>
  plainReader(options, purpose, (importer) => new FitImporter(importer))
