/** Prints a document event by event, and holds the events to GPX's order. */
import type { Extension } from "../../model/Extension.js"
import { EventOrderError } from "../../model/GpxError.js"
import { DEFAULT_CREATOR, type GpxEvent } from "../../model/internal/events.js"
import { namespaceOf } from "../../model/internal/namespaces.js"
import { withBarePower } from "../../model/internal/readings.js"
import type { Root } from "../../model/internal/root.js"
import type { Metadata } from "../../model/Metadata.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { XSI_NAMESPACE } from "../../xml/syntax.js"
import { header, metadata } from "../internal/fields.js"
import type { WriteOptions } from "../internal/options.js"
import * as Values from "../internal/values.js"
import * as Convert from "./convert.js"
import { ElementPrinter, type Findings } from "./elements.js"
import { type PointPrinter, pointPrinter } from "./points.js"

type Tag = GpxEvent["_tag"]

const IN_TRACK: ReadonlyArray<Tag> = ["Track", "Segment", "TrackPoint", "SegmentExtensions"]
const BEFORE_ROUTES: ReadonlyArray<Tag> = ["Document", "Metadata", "Waypoint"]
const BEFORE_TRACKS: ReadonlyArray<Tag> = [...BEFORE_ROUTES, "Route", "RoutePoint"]

/** The events that each one may follow. */
const FOLLOWS: Partial<Record<Tag, ReadonlyArray<Tag>>> = {
  Metadata: ["Document"],
  Waypoint: BEFORE_ROUTES,
  Route: BEFORE_TRACKS,
  RoutePoint: ["RoutePoint", "Route"],
  Track: [...IN_TRACK, ...BEFORE_TRACKS],
  Segment: IN_TRACK,
  TrackPoint: ["TrackPoint", "Segment"],
  SegmentExtensions: ["TrackPoint", "Segment"],
  DocumentExtensions: [...IN_TRACK, ...BEFORE_TRACKS]
}

export class DocumentPrinter {
  private readonly elements: ElementPrinter
  private readonly points: Readonly<Record<"wpt" | "rtept" | "trkpt", PointPrinter>>
  private last: Tag = "Document"
  private readonly open: Array<string> = []
  /** Where the last start tag ended, while its element may still turn out to be empty. */
  private start = -1
  /** The length of the output before the event that is being printed. */
  private sound = 0
  /** What GPX 1.0 can hold of the metadata only as foreign elements, and the root's own extensions. */
  private deferred: ReadonlyArray<Extension> = []

  constructor(
    private readonly root: Root,
    options: WriteOptions,
    private readonly findings: Findings
  ) {
    this.elements = new ElementPrinter(options.version ?? root.version, options, findings)
    this.points = {
      wpt: pointPrinter(this.elements, "wpt", 1),
      rtept: pointPrinter(this.elements, "rtept", 2),
      trkpt: pointPrinter(this.elements, "trkpt", 3)
    }
    this.elements.out.write('<?xml version="1.0" encoding="UTF-8"?>\n<gpx')
    this.rootAttributes()
    this.opened("gpx")
  }

  get length(): number {
    return this.elements.out.length
  }

  /** The bytes since the last call, but for a `>` that may yet have to become `/>`, if it `holdsBack`. */
  take(holdsBack: boolean): Uint8Array {
    const { out } = this.elements
    const isUndecided = holdsBack && this.start === out.length
    if (isUndecided) out.length--
    const bytes = out.take()
    if (isUndecided) out.write(">")
    this.start = isUndecided ? out.length : -1
    this.sound = out.length
    return bytes
  }

  add(event: GpxEvent): void {
    const { elements } = this
    this.sound = elements.out.length
    this.checkOrder(event._tag)
    switch (event._tag) {
      case "TrackPoint":
        return this.point(this.points.trkpt, event.point)
      case "RoutePoint":
        return this.point(this.points.rtept, event.point)
      case "Waypoint":
        return this.point(this.points.wpt, event.point)
      case "Metadata":
        return this.metadata(event.metadata)
      case "Route":
      case "Track":
        this.startPart(event._tag === "Route" ? "rte" : "trk", 1)
        return elements.children(header, event.header)
      case "Segment":
        return this.startPart("trkseg", 2)
      case "SegmentExtensions":
        if (elements.version === "1.1") return elements.extensions(event.extensions)
        return elements.lose(event.extensions.length === 0 ? undefined : "the extensions of a segment")
      case "DocumentExtensions":
        this.deferred = this.deferred.concat(event.extensions)
    }
  }

  /** Takes back what was printed of an event that failed, so that the document can still be closed. */
  retract(): void {
    this.elements.out.length = this.sound
    this.elements.depth = this.open.length
    this.deferred = []
  }

  end(): void {
    this.closeTo(1)
    this.sound = this.length
    this.elements.extensions(this.deferred)
    this.closeTo(0)
    this.elements.out.write("\n")
  }

  private checkOrder(tag: Tag): void {
    if (FOLLOWS[tag]?.includes(this.last) !== true) {
      throw new EventOrderError({
        message: `A ${tag} event cannot follow a ${this.last} event (${this.findings.location()}). GpxEvent.inSchemaOrder sorts the events of a file.`
      })
    }
    this.last = tag
  }

  private startPart(tag: string, depth: number): void {
    this.closeTo(depth)
    this.elements.out.copy(this.elements.tags(tag, depth).start)
    this.opened(tag)
  }

  private opened(tag: string): void {
    const { elements } = this
    elements.out.write(">")
    elements.depth = this.open.push(tag)
    this.start = this.sound = elements.out.length
  }

  private closeTo(depth: number): void {
    const { elements } = this
    while (elements.depth > depth) {
      elements.out.endElement(this.start, elements.tags(this.open.pop() ?? "", --elements.depth).close)
      this.start = -1
    }
  }

  /** Prints a point, with its speed and course in the form that the version has for them. */
  private point(print: PointPrinter, point: Waypoint): void {
    const { elements } = this
    const { course, extensions, speed } = point
    const hasFields = print === this.points.trkpt && elements.version === "1.0"
    const fromGarmin = hasFields && this.root.version === "1.1" && extensions !== undefined
    const bare = elements.writesBare && extensions !== undefined ? withBarePower(extensions) : extensions
    const lifts = fromGarmin || (!elements.writesBare && Convert.hasBareMotion(point))
    if (!lifts && (hasFields || (speed === undefined && course === undefined))) return print(point, bare)
    const motion = { speed, course, extensions: lifts ? [] : [...(bare ?? [])] }
    if (lifts) Convert.motionToFields(motion, bare ?? [], fromGarmin)
    if (!hasFields) Convert.motionToExtensions(motion, elements)
    const keepsFields = motion.speed === speed && motion.course === course
    print(keepsFields ? point : { ...point, ...motion }, motion.extensions)
  }

  private metadata(value: Metadata): void {
    const { elements } = this
    if (elements.version === "1.1") return elements.record("metadata", metadata, value)
    const [fields, foreign] = Convert.metadataFor10(value)
    this.deferred = foreign
    if (value.author?.link !== undefined) elements.lose("the link of an author")
    elements.children(metadata, fields)
  }

  private rootAttributes(): void {
    const { elements } = this
    const { printer, version } = elements
    const { creator, namespaces = [], schemaLocation } = this.root
    elements.attribute("version", Values.version, version)
    elements.attribute("creator", Values.text, creator === "" ? DEFAULT_CREATOR : creator)
    const declared = new Map(namespaces.map(({ prefix, uri }) => [prefix, uri]))
    let xsi = Array.from(declared).find(([prefix, uri]) => uri === XSI_NAMESPACE && prefix !== "")?.[0] ?? "xsi"
    while ((declared.get(xsi) ?? XSI_NAMESPACE) !== XSI_NAMESPACE) xsi += "_"
    if (schemaLocation !== undefined) declared.set(xsi, XSI_NAMESPACE)
    printer.declare({ prefix: "", uri: namespaceOf(version) })
    for (const [prefix, uri] of declared) if (prefix !== "") printer.declare({ prefix, uri })
    if (schemaLocation === undefined) return
    elements.attribute(`${xsi}:schemaLocation`, Values.text, Convert.schemaLocationFor(schemaLocation, version))
  }
}
