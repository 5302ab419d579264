import { millisOf } from "#runtime/renamed"
import * as Sensors from "../../analysis/Sensors.js"
import type { GpxEvent, PointEvent } from "../../model/internal/events.js"
import type { Machine, Steps } from "../../runtime/machine.js"
import { printDecimal } from "../../text/numbers.js"
import { TimePrinter } from "../../text/times.js"
import { textCell } from "./cells.js"
import { COLUMNS, KINDS, NUMBERS, TEXTS } from "./columns.js"

const numberCell = (value: number | undefined): string =>
  value === undefined || !Number.isFinite(value) ? "" : printDecimal(value)

/** Prints a row for each point. */
export class RowPrinter implements Machine<GpxEvent, string, never> {
  private text = `${COLUMNS.join(",")}\n`
  private readonly times = new TimePrinter()
  private readonly route = { number: 0, name: "" }
  private readonly track = { number: 0, name: "" }
  private segment = 0;

  *write(events: ReadonlyArray<GpxEvent>): Steps<string, never> {
    for (const event of events) {
      if ("point" in event) this.text += this.row(event)
      else if (event._tag === "Segment") this.segment++
      else if (event._tag === "Route" || event._tag === "Track") {
        const part = event._tag === "Route" ? this.route : this.track
        part.number++
        part.name = textCell(event.header.name)
        if (event._tag === "Track") this.segment = 0
      }
    }
    yield* this.end()
  }

  *end(): Steps<string, never> {
    const { text } = this
    this.text = ""
    if (text !== "") yield [text]
  }

  private row({ _tag, point }: PointEvent): string {
    const part = _tag === "Waypoint" ? undefined : _tag === "RoutePoint" ? this.route : this.track
    const readings = Sensors.read(point)
    const cells = [
      KINDS[_tag],
      numberCell(part?.number),
      part?.name ?? "",
      _tag === "TrackPoint" ? this.segment : "",
      numberCell(point.lat),
      numberCell(point.lon),
      numberCell(point.ele),
      point.time === undefined ? "" : this.times.print(millisOf(point.time)),
      ...TEXTS.map((key) => textCell(point[key])),
      ...Sensors.all.map((sensor) => numberCell(readings[sensor])),
      ...NUMBERS.map((key) => numberCell(point[key]))
    ]
    return `${cells.join(",")}\n`
  }
}
