/** Prints points as the rows of a table. */
import * as Stream from "effect/Stream"
import { transduce } from "#runtime/streams"
import * as Sensors from "../../analysis/Sensors.js"
import { type WarningOptions, withWarnings } from "../../issues/warnings.js"
import type { GpxEvent, PointEvent } from "../../model/internal/events.js"
import { timeOf } from "../../model/internal/arguments.js"
import type { Issue } from "../../model/Issue.js"
import type { Machine, Batches } from "../../runtime/machine.js"
import { BLOCK_LENGTH } from "../../text/bytes.js"
import { printDecimal } from "../../text/numbers.js"
import { TimePrinter } from "../../text/times.js"
import { NUMBER_KEYS, TEXT_KEYS } from "../import/fields.js"
import { type Holds, LeftOut } from "../leftOut.js"
import { textCell } from "./cells.js"

const KINDS: Readonly<Record<PointEvent["_tag"], string>> = {
  Waypoint: "waypoint",
  RoutePoint: "route",
  TrackPoint: "track"
}

const TEXTS = [...TEXT_KEYS, "fix"] as const

export const COLUMNS: ReadonlyArray<string> = [
  ...["kind", "part", "partName", "segment", "lat", "lon", "ele", "time"],
  ...TEXTS,
  ...Sensors.all,
  ...NUMBER_KEYS
]

const OF_A_POINT = ["lat", "lon", "ele", "time", "speed", "course", "readings", ...TEXTS, ...NUMBER_KEYS]
const HOLDS: Holds = { format: "CSV", waypoint: OF_A_POINT, point: OF_A_POINT, line: ["name"] }

const numberCell = (value: number | undefined): string =>
  value === undefined || !Number.isFinite(value) ? "" : printDecimal(value)

/** How much text is held back for a route or track that has no name yet. */
const MAX_HELD_LENGTH = 4 * 1024 * 1024

interface Part {
  readonly number: number
  /** As a cell. */
  name: string
}

/** A row without the name of its part, which an untidy file gives only after the points. */
type OpenRow = readonly [start: string, part: Part | undefined, rest: string]

/** Prints a row for each point. */
class RowPrinter implements Machine<GpxEvent, string, never> {
  private text: string
  private held: Array<OpenRow> = []
  private heldLength = 0
  /** The part whose rows wait for its name. */
  private unnamed: Part | undefined
  private readonly times = new TimePrinter()
  private readonly parts: Record<"Route" | "Track", Part> = {
    Route: { number: 0, name: "" },
    Track: { number: 0, name: "" }
  }
  private segment = 0

  private readonly leftOut = new LeftOut(HOLDS)

  constructor(
    hasMark: boolean,
    private readonly warn: ((issue: Issue) => void) | undefined
  ) {
    this.text = `${hasMark ? "\uFEFF" : ""}${COLUMNS.join(",")}\n`
  }

  *write(events: ReadonlyArray<GpxEvent>): Batches<string, never> {
    for (const event of events) {
      if (this.warn !== undefined) this.leftOut.add(event)
      if ("point" in event) this.add(this.row(event))
      else if (event._tag === "Segment") this.segment++
      else if (event._tag === "Route" || event._tag === "Track") {
        yield* this.release()
        const part = { number: this.parts[event._tag].number + 1, name: textCell(event.header.name) }
        this.parts[event._tag] = part
        if (part.name === "") this.unnamed = part
        if (event._tag === "Track") this.segment = 0
      } else if (event._tag === "RouteUpdate" || event._tag === "TrackUpdate") {
        const part = this.parts[event._tag === "RouteUpdate" ? "Route" : "Track"]
        part.name = textCell(event.header.name)
        if (part.name !== "") yield* this.release()
      }
      if (this.heldLength > MAX_HELD_LENGTH) yield* this.release()
      // A long name is repeated in every row.
      if (this.text.length > BLOCK_LENGTH) yield* this.take()
    }
    yield* this.take()
  }

  *end(): Batches<string, never> {
    yield* this.release()
    yield* this.take()
    for (const issue of this.leftOut.issues()) this.warn?.(issue)
  }

  private *take(): Batches<string, never> {
    const { text } = this
    this.text = ""
    if (text !== "") yield [text]
  }

  private add(row: OpenRow): void {
    const [start, part, rest] = row
    if (this.unnamed === undefined) this.text += start + (part?.name ?? "") + rest
    else {
      this.held.push(row)
      this.heldLength += rest.length
    }
  }

  private *release(): Batches<string, never> {
    const { held } = this
    this.unnamed = undefined
    this.held = []
    this.heldLength = 0
    for (const row of held) {
      this.add(row)
      if (this.text.length > BLOCK_LENGTH) yield* this.take()
    }
  }

  private row({ _tag, point }: PointEvent): OpenRow {
    const part = _tag === "Waypoint" ? undefined : this.parts[_tag === "RoutePoint" ? "Route" : "Track"]
    const readings = Sensors.read(point)
    const cells = [
      _tag === "TrackPoint" ? this.segment : "",
      numberCell(point.lat),
      numberCell(point.lon),
      numberCell(point.ele),
      point.time === undefined ? "" : this.times.print(timeOf(point) ?? NaN),
      ...TEXTS.map((key) => textCell(point[key])),
      ...Sensors.all.map((sensor) => numberCell(readings[sensor])),
      ...NUMBER_KEYS.map((key) => numberCell(point[key]))
    ]
    return [`${KINDS[_tag]},${numberCell(part?.number)},`, part, `,${cells.join(",")}\n`]
  }
}

/** How to write a table. */
export interface TableOptions {
  /** Starts it with a byte-order mark, without which Excel misreads letters outside ASCII. */
  readonly bom?: boolean | undefined
  /** Hears at the end what the table has no column for, and is run if it gives an effect. */
  readonly onWarning?: WarningOptions["onWarning"]
}

/** The points of the events as a table in UTF-8. */
export const printRows = <E, R>(
  events: Stream.Stream<GpxEvent, E, R>,
  { bom, onWarning }: TableOptions = {}
): Stream.Stream<Uint8Array, E, R> =>
  withWarnings({ onWarning }, (warn) =>
    Stream.encodeText(transduce(events, () => new RowPrinter(bom === true, onWarning && warn)))
  )
