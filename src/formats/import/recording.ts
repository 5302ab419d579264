/**
 * What a device recorded, on its way to becoming tracks. Readings belong to a time and not to a record, and the sport
 * and the totals come after the points, so the samples wait here, as plain numbers, up to a fixed amount.
 */
import type { Meter } from "../../codec/read/budget.js"
import type { Place } from "../../issues/fault.js"
import type { Header } from "../../model/internal/commonFields.js"
import { Joining } from "../../model/internal/joining.js"
import { isReading, SENSOR_NAMESPACES } from "../../model/internal/readings.js"
import type { Work } from "../../runtime/machine.js"
import { detach } from "../../text/strings.js"
import { type Figure, lap, type Totals, TOTALS_NAMESPACES, totalsOf, trackStats } from "../../vendors/totals.js"
import type { Entry } from "./builder.js"
import type { Field } from "./fields.js"
import type { Importer } from "./importer.js"

/** What a sample may hold besides its time and its position. */
export const MEASURES = ["ele", "heartRate", "cadence", "power", "airTemperature", "depth", "speed"] as const

const IN_WORDS = ["elevations", "heart rates", "cadences", "power readings", "temperatures", "depths", "speeds"]

/** One record of a device. What it lacks is `NaN`. */
export interface Sample {
  /** Where it stands in the file, as a number that the importer can make a place of. */
  readonly at: number
  readonly time: number
  readonly lat: number
  readonly lon: number
  /** In the order of {@link MEASURES}. */
  readonly values: ReadonlyArray<number>
  /** Its values that are not such numbers. */
  readonly rest?: ReadonlyArray<Entry> | undefined
}

/** One track, which may be told more about itself after its samples. */
export interface Activity {
  readonly entries: Map<Field, string>
  totals?: Totals
}

/** Where a track or a segment starts: at a time, or else at a count of samples. */
interface Mark {
  readonly time: number | undefined
  count: number
}

/** The places in a row of numbers. The measures follow them. */
const [AT, TIME, LAT, LON, VALUES] = [0, 1, 2, 3, 4]
const WIDTH = VALUES + MEASURES.length

/** How many numbers wait: 18 MB, or 55 hours at a sample a second. */
const MAX_WAITING = 200_000 * WIDTH

/** How many of the latest samples and readings stay when the rest go, since they may yet find each other. */
const OVERLAP = 64

/** A point or a reading is so little work that a pause after each would show. */
const PER_STEP = 32

/** A receiver takes a while to find its first fix, and loses it in a tunnel. Longer than this, it is worth a warning. */
const LONG_OUTAGE = 5 * 60_000

/** A longer time between two records is a pause. */
const LONGEST_STEP = 30_000

/** About as many elements as a lap or a track's totals have. */
const TOTALS_SIZE = 50

const isUsable = (measure: number, value: number): boolean => {
  const key = MEASURES[measure] ?? "ele"
  return key === "ele" ? Number.isFinite(value) : isReading(key, value)
}

export class Recording {
  /** It is used again and again, and is outside the heap, so that the collector has nothing to do with it. */
  private rows = new Float64Array(1024 * WIDTH)
  private filled = 0
  private readonly rests = new Map<number, ReadonlyArray<Entry>>()
  private restSize = 0
  /** The readings that came with no position, each as its time, its measure and its value. */
  private loose: Array<number> = []
  private readonly looseMeasures = new Set<number>()
  private readonly placedMeasures = MEASURES.map(() => false)
  /** The number of samples that have become points. */
  private released = 0
  private readonly tracks: Array<Mark & Activity> = []
  private readonly pauses: Array<Mark> = []
  private nextTrack = 0
  private nextPause = 0
  private closeTrack: (() => void) | undefined
  private outage: { readonly at: number; records: number; time: number; length: number } | undefined
  private laps = 0
  /** Whether samples with no position are kept at 0,0, as they are on request until one has a position. */
  private isIndoors: boolean
  private readonly held: Meter
  private readonly setters: ReadonlyArray<(value: number) => void>
  /** The place of the sample that is being made a point. */
  private at: number | undefined

  constructor(
    private readonly importer: Importer,
    private readonly placeAt: (at: number) => Place
  ) {
    const { locate } = importer
    importer.locate = () => (this.at === undefined ? locate() : placeAt(this.at))
    importer.output.namespaces = [...SENSOR_NAMESPACES, ...TOTALS_NAMESPACES]
    this.isIndoors = importer.options.allowIndoor === "samples"
    this.held = importer.budget.holding()
    this.setters = MEASURES.map((key) => importer.builder.setter(key))
  }

  /** Whether it is time for {@link makeRoom}. */
  get isFull(): boolean {
    return this.filled + this.loose.length + this.restSize > MAX_WAITING
  }

  /** Starts a track at this time, or else with the next sample. */
  startTrack(time?: number): Activity {
    const track = { time, count: this.count, entries: new Map<Field, string>() }
    this.held.add(1)
    this.held.weigh(TOTALS_SIZE)
    this.tracks.push(track)
    return track
  }

  /** Gives a track its name, its sport or the like. */
  describe({ entries }: Activity, field: Field, text: string | null | undefined): void {
    if (text === undefined || text === null) return
    this.held.add(1, text.length)
    entries.set(field, detach(text))
  }

  /** Starts a segment at this time, or else with the next sample. */
  pause(time?: number): void {
    this.held.add(1)
    this.pauses.push({ time, count: this.count })
  }

  /** The figures of a lap or a track that can be true. The others are named in a warning. */
  totalsOf(valueOf: (figure: Figure) => number | undefined): Totals {
    return totalsOf(valueOf, (figure) => this.importer.report.skip(`a stored ${figure} that cannot be true`))
  }

  addLap(totals: Totals): void {
    this.held.add(1)
    this.held.weigh(TOTALS_SIZE)
    this.importer.budget.kept.weigh(TOTALS_SIZE)
    this.importer.output.extensions.push(lap(this.laps++, totals))
  }

  add(sample: Sample): void {
    const { at, lat, lon, time, values } = sample
    if (this.importer.options.ignoresPositions) return this.addRow({ ...sample, lat: 0, lon: 0 })
    if (Number.isNaN(lat + lon)) {
      for (let measure = 0; measure < values.length; measure++) this.addReading(time, measure, values[measure] ?? NaN)
      if (this.isIndoors && !Number.isNaN(time)) this.addRow({ at, time, lat: 0, lon: 0, values })
      return this.extendOutage(at, time)
    }
    if (this.isIndoors) this.goOutdoors()
    if (this.outage !== undefined) this.endOutage()
    this.addRow(sample)
  }

  /** The samples so far only waited for a fix. Their readings are still among the loose ones. */
  private goOutdoors(): void {
    this.isIndoors = false
    this.filled = 0
    for (const mark of [...this.tracks, ...this.pauses]) mark.count = Math.min(mark.count, this.released)
  }

  private addRow({ at, lat, lon, rest, time, values }: Sample): void {
    if (rest !== undefined) {
      this.rests.set(this.count, rest)
      for (const [, value] of rest) this.restSize += WIDTH + String(value).length
    }
    if (this.filled === this.rows.length) {
      const larger = new Float64Array(2 * this.filled)
      larger.set(this.rows)
      this.rows = larger
    }
    const { filled, rows } = this
    rows[filled + AT] = at
    rows[filled + TIME] = time
    rows[filled + LAT] = lat
    rows[filled + LON] = lon
    for (let measure = 0; measure < MEASURES.length; measure++) rows[filled + VALUES + measure] = values[measure] ?? NaN
    this.filled += WIDTH
  }

  /** A reading that belongs to the position of its time, wherever in the file that is. */
  addReading(time: number, measure: number, value: number): void {
    if (Number.isNaN(time) || !isUsable(measure, value)) return
    if (this.importer.options.ignoresPositions)
      return this.addRow({
        at: this.count,
        time,
        lat: 0,
        lon: 0,
        values: MEASURES.map((_, i) => (i === measure ? value : NaN))
      })
    this.loose.push(time, measure, value)
    this.looseMeasures.add(measure)
  }

  /** Makes points of all but the latest samples. */
  *makeRoom(): Work {
    yield* this.release(this.restSize > MAX_WAITING / 2 ? 0 : OVERLAP)
  }

  /** Makes points of all the samples, and ends their tracks. */
  *flush(): Work {
    yield* this.release(0)
    this.endOutage()
    while (this.nextTrack < this.tracks.length) yield this.openTrack()
    this.closeTrack?.()
    this.closeTrack = undefined
    this.nextPause = this.pauses.length
  }

  *end(): Work {
    yield* this.flush()
    const { report } = this.importer
    if (this.tracks.some(({ totals }) => totals !== undefined)) report.isWorkout = true
    for (const measure of this.looseMeasures) {
      if (!this.placedMeasures[measure]) report.skip(`${IN_WORDS[measure]} from times that have no position`)
    }
  }

  /** The number of samples so far that have a position. */
  private get count(): number {
    return this.released + this.filled / WIDTH
  }

  private extendOutage(at: number, time: number): void {
    const outage = (this.outage ??= { at, records: 0, time, length: 0 })
    this.importer.report.isWorkout = true
    outage.records++
    // With no time, there is no telling how much is missing.
    outage.length += Number.isNaN(time - outage.time) ? Infinity : Math.min(Math.abs(time - outage.time), LONGEST_STEP)
    outage.time = time
  }

  private endOutage(): void {
    const { outage } = this
    this.outage = undefined
    if (outage !== undefined && outage.length > LONG_OUTAGE && !this.isIndoors)
      this.importer.report.skipUnplaced(outage.records, () => this.placeAt(outage.at))
  }

  /** Gives each loose reading to the position that is nearest in time, unless that has its own or a nearer one. */
  private *join(): Work {
    const { filled, loose, rows } = this
    const cellOf = (point: number, measure: number): number => point * WIDTH + VALUES + measure
    const joining = new Joining(
      Float64Array.from({ length: filled / WIDTH }, (_, point) => rows[point * WIDTH + TIME] ?? NaN),
      MEASURES.length,
      (point, measure) => isUsable(measure, rows[cellOf(point, measure)] ?? NaN)
    )
    for (let i = 0; i < loose.length && filled > 0; i += 3) {
      const [time = NaN, measure = 0, value = NaN] = [loose[i], loose[i + 1], loose[i + 2]]
      const point = joining.pointFor(time, measure)
      if (point !== undefined) rows[cellOf(point, measure)] = value
      if (i % (3 * PER_STEP) === 0) yield
    }
  }

  private *release(staying: number): Work {
    if (this.loose.length > 0) yield* this.join()
    const end = Math.max(0, this.filled - staying * WIDTH)
    for (let row = 0; row < end; row += WIDTH) {
      const time = this.rows[row + TIME] ?? NaN
      while (this.hasCome(this.tracks[this.nextTrack], time)) yield this.openTrack()
      for (; this.hasCome(this.pauses[this.nextPause], time); this.nextPause++) this.importer.output.endSegment()
      this.emit(row, time)
      if (row % (PER_STEP * WIDTH) === 0 || this.restSize > 0) yield
    }
    this.rows.copyWithin(0, end, this.filled)
    this.filled -= end
    this.loose = this.loose.slice(Math.max(0, this.loose.length - 3 * staying))
  }

  private hasCome(mark: Mark | undefined, time: number): boolean {
    return mark !== undefined && (mark.time === undefined ? mark.count <= this.released : mark.time <= time)
  }

  private emit(row: number, time: number): void {
    const { builder, output } = this.importer
    const { placedMeasures, rests, rows, setters } = this
    const rest = rests.size === 0 ? undefined : rests.get(this.released)
    if (rest !== undefined) {
      rests.delete(this.released)
      for (const [, value] of rest) this.restSize -= WIDTH + String(value).length
    }
    this.released++
    this.at = rows[row + AT]
    if (builder.start(rows[row + LAT] ?? NaN, rows[row + LON] ?? NaN)) {
      if (!Number.isNaN(time)) builder.setTime(time)
      for (let measure = 0; measure < setters.length; measure++) {
        const value = rows[row + VALUES + measure] ?? NaN
        if (Number.isNaN(value)) continue
        setters[measure]?.(value)
        placedMeasures[measure] = true
      }
      if (rest !== undefined) for (const [field, value] of rest) builder.set(field, value)
      output.linePoint("track", builder.point())
    }
    this.at = undefined
  }

  private openTrack(): void {
    const { builder, output } = this.importer
    const track = this.tracks[this.nextTrack++]
    this.closeTrack?.()
    if (track === undefined) return
    const { entries, totals } = track
    const header = (): Header => builder.header(entries, totals && trackStats(totals))
    const [known, update] = [entries.size, output.startLine("track", header())]
    if (totals !== undefined) output.keepLine("track")
    this.closeTrack = () => {
      if (entries.size > known) update(header())
      // Totals that come after the first points have gone belong to the document, so that the events stay in order.
      if (totals === undefined && track.totals !== undefined) output.extensions.push(...trackStats(track.totals))
    }
  }
}
