/** Reads Garmin's Training Center XML. Elements are known by their local names, since makers differ in namespaces. */
import type { Purpose } from "../../codec/internal/options.js"
import { type Attributes, type Frame, skip } from "../../codec/read/frame.js"
import type { Reader } from "../../codec/read/reader.js"
import { SENSOR_NAMESPACES } from "../../model/internal/readings.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { isBlank } from "../../text/strings.js"
import type { Service } from "../../xml/Tokenizer.js"
import type { Entry } from "../import/builder.js"
import { type Field, fieldFor, type Key } from "../import/fields.js"
import { type Importer, type MarkupFormat, markupReader } from "../import/importer.js"
import type { ImportOptions } from "../import/options.js"

const fieldTable = (keys: Readonly<Record<string, Key>>): ReadonlyMap<string, Field> =>
  new Map(Object.entries(keys).map(([name, key]) => [name, fieldFor(name, key)]))

/** The elements of a track point or a cue that hold a value, at any depth. */
const POINT_FIELDS = fieldTable({
  LatitudeDegrees: "lat",
  LongitudeDegrees: "lon",
  Time: "time",
  AltitudeMeters: "ele",
  HeartRateBpm: "heartRate",
  Cadence: "cadence",
  RunCadence: "cadence",
  Speed: "speed",
  Watts: "power",
  Temperature: "airTemperature",
  Name: "name",
  PointType: "type",
  Notes: "desc"
})

const LINE_FIELDS = fieldTable({ Name: "name", Notes: "desc" })
const SPORT = fieldFor("Sport", "type")

/** The elements that lead to activities and courses. */
const CONTAINERS =
  /^(Activities|Courses|History|MultiSportSession|MultiSport|FirstSport|NextSport|CourseFolder|Folder|Running|Biking|Other)$/

/** What is passed over without a word, because it only names the file's parts or its maker. */
const CLERICAL = /^(Id|Author|Folders|SensorState)$/

const KINDS_OF_LOSS = new Map([
  ["Creator", "the device"],
  ["DistanceMeters", "the device's distances"]
])

/** Gives the text of an element, or of the `Value` in it. */
const textFrame = (take: (text: string) => void): Frame => {
  let hasChild = false
  return {
    child: () => {
      hasChild = true
      return textFrame(take)
    },
    close: (text) => {
      if (!hasChild && !isBlank(text)) take(text.trim())
    }
  }
}

const frameOf = (child: (name: string, attributes: Attributes) => Frame, close: () => void = () => {}): Frame => ({
  child: (_, { name }, attributes) => child(name, attributes),
  close
})

class TcxImporter implements MarkupFormat {
  readonly roots = /^TrainingCenterDatabase$/i
  private hasRecords = false

  constructor(private readonly importer: Importer) {
    importer.output.namespaces = SENSOR_NAMESPACES
  }

  open(): Frame {
    return frameOf((name, { Sport }) => {
      if (name === "Activity" || name === "Run") return this.line(Sport)
      if (name === "Transition") return this.line("Transition", "isLap")
      if (name !== "Course") return CONTAINERS.test(name) ? this.open() : this.lost(name)
      // The cues of a course come after its track.
      this.importer.output.holdLines()
      return this.line(undefined)
    })
  }

  finish(): void {
    if (!this.hasRecords)
      this.importer.report.refuse({ problem: "The file has no track, and so no position that GPX could hold" })
  }

  private lost(name: string): Frame {
    if (!CLERICAL.test(name)) this.importer.report.lose(KINDS_OF_LOSS.get(name) ?? name)
    return skip
  }

  private line(sport: string | undefined, isLap?: "isLap"): Frame {
    const { builder, output } = this.importer
    const entries = new Map([[SPORT, sport]])
    const update = output.startLine("track", builder.header(entries))
    if (isLap) return this.lap()
    let tracks = 0
    return frameOf((name) => {
      if (name === "Lap") return this.lap()
      if (name === "Track") return this.track(tracks++ > 0)
      if (name === "CoursePoint") return this.point("waypoint")
      const field = LINE_FIELDS.get(name)
      return field === undefined
        ? this.lost(name)
        : textFrame((text) => update(builder.header(entries.set(field, text))))
    })
  }

  /** A lap starts a track of its own, but only a second one in the same lap means a pause. */
  private lap(): Frame {
    let tracks = 0
    this.importer.report.lose("laps and their totals")
    return frameOf((name) => (name === "Track" ? this.track(tracks++ > 0) : skip))
  }

  private track(followsPause: boolean): Frame {
    if (followsPause) this.importer.output.endSegment()
    return frameOf((name) => (name === "Trackpoint" ? this.point("track") : this.lost(name)))
  }

  private point(kind: "waypoint" | "track"): Frame {
    const entries: Array<Entry> = []
    const child = (name: string): Frame => {
      const field = POINT_FIELDS.get(name)
      if (field === undefined)
        return /^(Position|Extensions|TPX|ActivityTrackpointExtension)$/.test(name) ? frameOf(child) : this.lost(name)
      this.importer.budget.check("extensionElements", entries.length)
      return textFrame((text) => entries.push([field, text]))
    }
    return frameOf(child, () => this.add(kind, entries))
  }

  private add(kind: "waypoint" | "track", entries: ReadonlyArray<Entry>): void {
    const { builder, output, report } = this.importer
    this.hasRecords = true
    const [lat, lon] = ["lat", "lon"].map((axis) => entries.find(([{ key }]) => key === axis)?.[1])
    if (lat === undefined && lon === undefined) return report.skipUnplaced()
    if (!builder.start(parseLooseNumber(String(lat)), parseLooseNumber(String(lon)))) return
    for (const [field, value] of entries) if (field.key !== "lat" && field.key !== "lon") builder.set(field, value)
    if (kind === "waypoint") output.waypoint(builder.point())
    else output.linePoint(kind, builder.point())
  }
}

export const tcxReader = (options: ImportOptions, purpose: Purpose, tokenizer: Service): Reader =>
  markupReader(options, purpose, tokenizer, (importer) => new TcxImporter(importer))
