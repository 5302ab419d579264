/** Reads Garmin's Training Center XML. Elements are known by their local names, since vendors differ in namespaces. */
import type { Purpose } from "../../codec/internal/options.js"
import { type Attributes, type Frame, skip } from "../../codec/read/frame.js"
import type { XmlInput } from "../../codec/read/input.js"
import type { Reader } from "../../codec/read/reader.js"
import type { Work } from "../../runtime/machine.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { detach, quote } from "../../text/strings.js"
import { isWritableTime } from "../../text/times.js"
import { type Figure, type Totals, totalsOf, TotalsSum } from "../../vendors/totals.js"
import type { Service } from "../../xml/Tokenizer.js"
import type { Entry } from "../import/builder.js"
import { type Field, fieldFor } from "../import/fields.js"
import { type Importer, type MarkupFormat, markupReader } from "../import/importer.js"
import { parseQuantity } from "../import/numbers.js"
import type { ImportOptions } from "../import/options.js"
import { MEASURES, Recording } from "../import/recording.js"
import { fieldTable, pointFrame, type TextEntry, textFrame, WRAPPERS } from "./points.js"

const LINE_FIELDS = fieldTable({ Name: "name", Notes: "desc" })
const SPORT = fieldFor("Sport", "type")
const DEVICE = fieldFor("Creator", "src")

const MEASURE_OF: ReadonlyMap<string, number> = new Map(MEASURES.map((key, i) => [key, i]))

/** The elements that lead to activities and courses. */
const CONTAINERS =
  /^(Activities|Courses|History|MultiSportSession|MultiSport|FirstSport|NextSport|CourseFolder|Folder|Running|Biking|Other)$/

/** The elements of a lap that hold a figure, at any depth. */
const LAP_FIGURES = new Map<string, Figure>([
  ["TotalTimeSeconds", "timerSeconds"],
  ["DistanceMeters", "distance"],
  ["MaximumSpeed", "maxSpeed"],
  ["Calories", "calories"],
  ["AverageHeartRateBpm", "averageHeartRate"],
  ["MaximumHeartRateBpm", "maxHeartRate"],
  ["Cadence", "averageCadence"],
  ["AvgRunCadence", "averageCadence"],
  ["AvgSpeed", "averageSpeed"],
  ["AvgWatts", "averagePower"],
  ["MaxWatts", "maxPower"]
])

/** What is passed over without a word, because it only names the file's parts or follows from the points. */
const CLERICAL = /^(Id|Author|Folders|SensorState|DistanceMeters|Training)$/

const KINDS_OF_LOSS = new Map([
  ["Workouts", "planned workouts"],
  ["Extensions", "an app's own data"]
])

const frameOf = (child: (name: string, attributes: Attributes) => Frame, close: () => void = () => {}): Frame => ({
  child: (_, { name }, attributes) => child(name, attributes),
  close
})

class TcxImporter implements MarkupFormat {
  readonly roots = /^TrainingCenterDatabase$/i
  readonly texts = ["Name", "Notes"]
  private readonly recording: Recording
  private readonly cue: Frame
  private readonly sample: Frame
  /** Those of the present sample, which the recording copies. */
  private readonly values = MEASURES.map(() => NaN)
  private lastTime = NaN

  constructor(
    private readonly importer: Importer,
    private readonly input: XmlInput
  ) {
    this.recording = new Recording(importer, (line) => ({ line }))
    const lost = (name: string): Frame => this.lost(name)
    this.cue = pointFrame(importer.budget, (entries) => this.addCue(entries), lost)
    this.sample = pointFrame(importer.budget, (entries) => this.addSample(entries), lost)
  }

  open(): Frame {
    return frameOf((name, attributes) => {
      if (name === "Activity" || name === "Run") return this.activity(attributes.Sport)
      if (name === "Course") return this.activity(undefined, "isCourse")
      if (name !== "Transition") return CONTAINERS.test(name) ? this.open() : this.lost(name)
      const track = this.recording.startTrack()
      this.recording.describe(track, SPORT, name)
      return this.lap(attributes, (totals) => (track.totals = totals))
    })
  }

  read(): Work {
    return this.recording.isFull ? this.recording.makeRoom() : []
  }

  finish(): Work {
    return this.recording.end()
  }

  private lost(name: string): Frame {
    if (!CLERICAL.test(name)) this.importer.report.lose(KINDS_OF_LOSS.get(name) ?? name)
    return skip
  }

  /** TCX has no totals but those of the laps. The lap of a course is only what its planner worked out. */
  private activity(sport: string | undefined, isCourse?: "isCourse"): Frame {
    const { recording } = this
    const [activity, laps] = [recording.startTrack(), new TotalsSum()]
    const describe = (field: Field): Frame => textFrame((text) => recording.describe(activity, field, text))
    recording.describe(activity, SPORT, sport)
    let tracks = 0
    return frameOf(
      (name, attributes) => {
        if (name === "Lap") return this.lap(attributes, isCourse ? undefined : (totals) => laps.add(totals))
        if (name === "Track") return this.track(tracks++ > 0)
        if (name === "CoursePoint") return this.cue
        if (name === "Creator") return frameOf((name) => (name === "Name" ? describe(DEVICE) : skip))
        const field = LINE_FIELDS.get(name)
        return field === undefined ? this.lost(name) : describe(field)
      },
      () => {
        if (laps.count > 0) activity.totals = laps.result()
      }
    )
  }

  /** A lap has a track of its own, and only a second one in the same lap means a pause. */
  private lap({ StartTime }: Attributes, take: ((totals: Totals) => void) | undefined): Frame {
    const figures: Totals = { startTime: this.importer.builder.clock.read(StartTime) }
    let tracks = 0
    const child = (name: string): Frame => {
      if (name === "Track") return this.track(tracks++ > 0)
      if (name === "Notes") this.importer.report.lose("the notes of laps")
      const figure = LAP_FIGURES.get(name)
      if (figure === undefined) return WRAPPERS.test(name) ? frameOf(child) : skip
      return textFrame((text) => (figures[figure] = parseLooseNumber(text)))
    }
    return frameOf(child, () => {
      const totals = this.recording.totalsOf((figure) => figures[figure])
      if (take === undefined || Object.keys(totals).length === 0) return
      // Its one time is also the length of the lap to the readers of Cluetrust's laps.
      this.recording.addLap(totalsOf((figure) => totals[figure === "elapsedSeconds" ? "timerSeconds" : figure]))
      take(totals)
    })
  }

  private track(followsPause: boolean): Frame {
    if (followsPause) this.recording.pause()
    return frameOf((name) => (name === "Trackpoint" ? this.sample : this.lost(name)))
  }

  /** It is `NaN` for a point that has none, and `undefined` for one that was skipped. */
  private positionIn(entries: ReadonlyArray<TextEntry>): readonly [lat: number, lon: number] | undefined {
    let lat: string | undefined
    let lon: string | undefined
    for (const entry of entries) {
      if (entry[0].key === "lat") lat ??= entry[1]
      else if (entry[0].key === "lon") lon ??= entry[1]
    }
    if ((lat ?? lon) === undefined) return [NaN, NaN]
    const position = [parseLooseNumber(lat ?? ""), parseLooseNumber(lon ?? "")] as const
    if (!Number.isNaN(position[0] + position[1])) return position
    this.importer.report.skipPoint(`${quote(`${lat ?? ""}, ${lon ?? ""}`)} is not a latitude and a longitude`)
    return undefined
  }

  private addCue(entries: ReadonlyArray<TextEntry>): void {
    const { builder, output, report } = this.importer
    const position = this.positionIn(entries)
    if (position === undefined) return
    if (Number.isNaN(position[0])) return report.skipUnplaced()
    if (!builder.start(...position)) return
    for (const [field, text] of entries) if (field.key !== "lat" && field.key !== "lon") builder.set(field, text)
    output.waypoint(builder.point())
  }

  private addSample(entries: ReadonlyArray<TextEntry>): void {
    const { importer } = this
    const position = this.positionIn(entries)
    if (position === undefined) return
    const values = this.values.fill(NaN)
    let time = NaN
    let rest: Array<Entry> | undefined
    for (const [field, text] of entries) {
      const { key } = field
      if (key === undefined || key === "lat" || key === "lon") continue
      const measure = MEASURE_OF.get(key) ?? -1
      if (key === "time" && Number.isNaN(time)) {
        time = this.lastTime = importer.builder.clock.read(text, field, this.lastTime)
        if (isWritableTime(time)) continue
        time = NaN
      } else if (measure !== -1 && Number.isNaN(values[measure])) {
        values[measure] = parseQuantity(text, key, field, ".")
        if (!Number.isNaN(values[measure])) continue
      }
      // The builder keeps what is no plain reading, and says why.
      rest ??= []
      rest.push([field, detach(text)])
    }
    this.recording.add({ at: this.input.cursor.position.line, time, lat: position[0], lon: position[1], values, rest })
  }
}

export const tcxReader = (options: ImportOptions, purpose: Purpose, tokenizer: Service): Reader =>
  markupReader(options, purpose, tokenizer, (importer, input) => new TcxImporter(importer, input))
