/** Gives waypoints the colours of their pins. A style may come after its placemark, so a waypoint can wait for it. */
import type { Waypoint } from "../../model/Waypoint.js"
import type { Work } from "../../runtime/machine.js"
import { pinColor } from "../../vendors/colors.js"
import type { Importer } from "../import/importer.js"
import type { Style, Styles } from "./styles.js"

/** In a stream they wait while so many elements are made, which is less than the lines that must follow them do. */
const MAX_WAIT = 40_000

export class Pins {
  private waiting: Array<readonly [Waypoint, Style]> = []
  /** The elements that had been made when the first of them came. */
  private since = 0

  constructor(
    private readonly importer: Importer,
    private readonly styles: Styles
  ) {}

  private get isEmpty(): boolean {
    return this.waiting.length === 0
  }

  get isDue(): boolean {
    const { budget, input } = this.importer
    return !this.isEmpty && input.purpose !== "document" && budget.kept.weight - this.since > MAX_WAIT
  }

  add(point: Waypoint, style: Style): void {
    if (this.isEmpty && !this.styles.isOpen(style)) return this.emit(point, style)
    if (this.isEmpty) this.since = this.importer.budget.kept.weight
    this.waiting.push([point, style])
  }

  *release(): Work {
    const { waiting } = this
    this.waiting = []
    for (const [point, style] of waiting) yield this.emit(point, style)
  }

  private emit(point: Waypoint, style: Style): void {
    const { budget, options, output } = this.importer
    const color = this.styles.colorOf(style, "pin")
    // White leaves an icon as it is.
    if (color === undefined || color === "FFFFFF" || options.extensions === "skip") return output.waypoint(point)
    budget.kept.weigh(2)
    output.waypoint({ ...point, extensions: [pinColor(color), ...(point.extensions ?? [])] })
  }
}
