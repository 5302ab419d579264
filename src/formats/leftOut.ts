/** Names what a document has and a format does not hold, so that its writer can say so in one warning. */
import * as Option from "effect/Option"
import * as Sensors from "../analysis/Sensors.js"
import { issueOf } from "../issues/fault.js"
import { attribute, children, type Extension, type Holder } from "../model/Extension.js"
import type { Gpx } from "../model/Gpx.js"
import { eventsOf, type GpxEvent } from "../model/internal/events.js"
import type { Issue } from "../model/Issue.js"
import { unsafeMake } from "../model/Waypoint.js"
import { quote } from "../text/strings.js"
import { meaningOf } from "../vendors/meanings.js"
import { isProperty } from "./import/properties.js"
import { listOf, remember } from "./import/report.js"

/** The parts of a document, as a warning calls them. */
const PARTS = {
  file: "the file",
  waypoint: "waypoints",
  line: "routes and tracks",
  segment: "segments",
  point: "route and track points"
} as const

type Part = keyof typeof PARTS

/** What a format holds of each part: the names of fields, and `readings`, `color`, `properties`, `road` and `turn`. */
export type Holds = { readonly format: string } & { readonly [P in Part]?: ReadonlyArray<string> }

/** Bounds follow from the points, and extensions are looked into. */
const UNNAMED = ["bounds", "extensions"]

const ANYWHERE = unsafeMake([0, 0])

/** An element in a unit of its own is no reading. */
const isReadable = (element: Extension): boolean =>
  element.attributes === undefined || Object.keys(Sensors.read({ ...ANYWHERE, extensions: [element] })).length > 0

export class LeftOut {
  private readonly names = new Map<Part, Set<string>>()

  constructor(private readonly holds: Holds) {}

  add(event: GpxEvent): void {
    if ("point" in event) this.look(event._tag === "Waypoint" ? "waypoint" : "point", event.point)
    else if ("header" in event) this.look("line", event.header)
    else if ("metadata" in event) this.look("file", event.metadata)
    else if ("extensions" in event)
      this.lookInto(event._tag === "SegmentExtensions" ? "segment" : "file", event.extensions)
  }

  addAll(gpx: Gpx): this {
    for (const event of eventsOf(gpx)) this.add(event)
    return this
  }

  /** Notes something that only the writer knows it leaves out. */
  name(part: Part, name: string): void {
    const names = this.names.get(part) ?? new Set()
    this.names.set(part, names)
    remember(names, name)
  }

  /** The one warning, if anything was left out. Its location tells it from what an import could not put in GPX. */
  issues(): Array<Issue> {
    if (this.names.size === 0) return []
    const { format } = this.holds
    const lists = Array.from(this.names, ([part, names]) => `${listOf(names, 300 / this.names.size)} of ${PARTS[part]}`)
    const problem = `Left out of the ${format}: ${lists.join("; ")}`
    return [issueOf("warning", { code: "not-representable", problem }, { path: format })]
  }

  private has(part: Part, what: string): boolean {
    return this.holds[part]?.includes(what) === true
  }

  private look(part: Part, holder: Holder): void {
    for (const [field, value] of Object.entries(holder)) {
      const isEmpty = value === undefined || (Array.isArray(value) && value.length === 0)
      if (!isEmpty && !this.has(part, field) && !UNNAMED.includes(field)) this.name(part, field)
    }
    if (holder.extensions !== undefined) this.lookInto(part, holder.extensions)
  }

  private lookInto(part: Part, extensions: ReadonlyArray<Extension>): void {
    for (const element of extensions) {
      const { color, derived, isWrapper, reading, turn } = meaningOf(element) ?? {}
      if (turn !== undefined && this.has(part, "turn")) continue
      if (element.name === "RoutePointExtension" && children(element).some(({ name }) => name === "rpt")) {
        if (!this.has(part, "road")) this.name(part, "the road")
      } else if (isWrapper && derived === undefined) this.lookInto(part, children(element))
      else if (isProperty(element)) {
        if (!this.has(part, "properties"))
          this.name(part, quote(Option.getOrElse(attribute(element, "name"), () => "")))
      } else if (reading !== undefined && isReadable(element)) {
        if (!this.has(part, "readings")) this.name(part, reading)
      } else if (color === undefined || !this.has(part, "color")) this.name(part, `<${element.name}>`)
    }
  }
}
