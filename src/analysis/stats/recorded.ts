/** The totals and laps that a device stored in a document, as against those that are worked out from its points. */
import { utc } from "#runtime/renamed"
import * as Schema from "#runtime/Schema"
import type { Extension } from "../../model/Extension.js"
import type { GpxEvent } from "../../model/internal/events.js"
import { Decimal, Time } from "../../model/internal/scalars.js"
import type { Fold } from "../../runtime/fold.js"
import { type Figure, lapsIn, type Totals, totalsOf, TotalsSum, trackStatsIn } from "../../vendors/totals.js"

const fields = {
  startTime: Schema.described(Time, "When it started"),
  distance: Schema.described(Decimal, "Metres"),
  elapsedSeconds: Schema.described(Decimal, "Seconds from start to end"),
  timerSeconds: Schema.described(Decimal, "Seconds for which the timer ran"),
  movingSeconds: Schema.described(Decimal, "Seconds of moving"),
  stoppedSeconds: Schema.described(Decimal, "Seconds of standing still"),
  averageSpeed: Schema.described(Decimal, "Metres a second"),
  maxSpeed: Schema.described(Decimal, "Metres a second"),
  elevationGain: Schema.described(Decimal, "Metres climbed"),
  elevationLoss: Schema.described(Decimal, "Metres descended"),
  minElevation: Schema.described(Decimal, "Metres"),
  maxElevation: Schema.described(Decimal, "Metres"),
  calories: Schema.described(Decimal, "Kilocalories"),
  averageHeartRate: Schema.described(Decimal, "Beats a minute"),
  maxHeartRate: Schema.described(Decimal, "Beats a minute"),
  averageCadence: Schema.described(Decimal, "Revolutions a minute"),
  averagePower: Schema.described(Decimal, "Watts"),
  maxPower: Schema.described(Decimal, "Watts")
} satisfies Record<Figure, unknown>

/** What a device measured over an activity or a lap, under the names of `Stats`. Any figure may be absent. */
export interface Recorded extends Schema.Fields<typeof fields> {}

/** The JSON encoding of recorded figures. */
export interface RecordedEncoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of recorded figures. */
export const Recorded: Schema.Schema<Recorded, RecordedEncoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Recorded",
  description: "The figures that a device stored for an activity or a lap"
})

const asRecorded = ({ startTime, ...figures }: Totals): Recorded =>
  startTime === undefined ? figures : { startTime: utc(startTime), ...figures }

/** The figures that Garmin's track statistics may lack. */
const ONLY_IN_LAPS = /^startTime$|HeartRate|Cadence|Power/

/** Laps tell of the whole activity if their distance is within this share of its own. */
const LAP_TOLERANCE = 0.02

/** All that a device stored in one document. */
export interface DeviceFigures {
  readonly recorded: Recorded | undefined
  readonly laps: Array<Recorded>
}

/** Gathers the stored figures from events. It keeps the laps, and nothing for each point or track. */
export class RecordedFold implements Fold<GpxEvent, DeviceFigures> {
  private readonly laps: Array<Totals> = []
  private readonly ofTracks = new TotalsSum()
  private readonly ofDocument = new TotalsSum()
  /** The tracks that have points and no totals. */
  private bareTracks = 0
  private track: { extensions?: ReadonlyArray<Extension> | undefined; hasPoints: boolean } = { hasPoints: false }
  private metadata: ReadonlyArray<Extension> | undefined

  add(event: GpxEvent): void {
    if (event._tag === "TrackPoint") this.track.hasPoints = true
    else if (event._tag === "Track") this.nextTrack(event.header.extensions)
    else if (event._tag === "TrackUpdate") this.track.extensions = event.header.extensions
    else if (event._tag === "Metadata") this.metadata = event.metadata.extensions
    else if (event._tag === "DocumentExtensions") this.take(event.extensions, this.ofDocument)
  }

  result(): DeviceFigures {
    this.nextTrack(undefined)
    this.take(this.metadata, this.ofDocument)
    this.metadata = undefined
    const totals = this.totals()
    return {
      recorded: Object.keys(totals).length > 0 ? asRecorded(totals) : undefined,
      laps: this.laps.map(asRecorded)
    }
  }

  private take(extensions: ReadonlyArray<Extension> | undefined, sum: TotalsSum): void {
    for (const lap of lapsIn(extensions)) this.laps.push(lap)
    for (const totals of trackStatsIn(extensions)) sum.add(totals)
  }

  private nextTrack(extensions: ReadonlyArray<Extension> | undefined): void {
    const { count } = this.ofTracks
    this.take(this.track.extensions, this.ofTracks)
    if (this.track.hasPoints && this.ofTracks.count === count) this.bareTracks++
    this.track = { extensions, hasPoints: false }
  }

  /** The totals of only some tracks would pass for those of all, so they count for nothing. */
  private totals(): Totals {
    const { bareTracks, ofDocument, ofTracks } = this
    const sum = new TotalsSum()
    for (const lap of this.laps) sum.add(lap)
    const laps = sum.result()
    if (ofTracks.count + ofDocument.count === 0) return bareTracks <= 1 ? laps : {}
    if (bareTracks > ofDocument.count && ofTracks.count > 0) return {}
    // A document's own totals stand for the tracks that have none.
    const whole = new TotalsSum()
    if (ofTracks.count > 0) whole.add(ofTracks.result())
    if (ofTracks.count === 0 || bareTracks > 0) whole.add(ofDocument.result())
    const totals = whole.result()
    const { distance = 0 } = totals
    const areLapsWhole = Math.abs((laps.distance ?? 0) - distance) <= LAP_TOLERANCE * distance
    return totalsOf(
      (figure) => totals[figure] ?? (areLapsWhole && ONLY_IN_LAPS.test(figure) ? laps[figure] : undefined)
    )
  }
}
