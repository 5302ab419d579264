/** Prints a document event by event, and holds the events to GPX's order. */
import type { GpxEvent } from "../../model/events.js"
import type { Extension } from "../../model/Extension.js"
import { EventOrderError } from "../../model/GpxError.js"
import type { Metadata } from "../../model/Metadata.js"
import { DEFAULT_CREATOR, type Root } from "../../model/root.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { XSI_NAMESPACE } from "../../xml/syntax.js"
import { header, metadata, point } from "../fields.js"
import type { WriteOptions } from "../options.js"
import * as Values from "../values.js"
import * as Convert from "./convert.js"
import { Elements, type Findings } from "./elements.js"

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

export class Document {
  private readonly elements: Elements
  private text = ""
  private last: Tag = "Document"
  private readonly open: Array<string> = []
  /** Whether the last start tag still lacks its `>`, because its element may turn out to be empty. */
  private isUnfinished = false
  /** What GPX 1.0 can hold of the metadata only as foreign elements at the end of the root. */
  private deferred: ReadonlyArray<Extension> = []

  constructor(
    private readonly root: Root,
    options: WriteOptions,
    private readonly findings: Findings
  ) {
    this.elements = new Elements(options.version ?? root.version, options, findings)
    this.text = `<?xml version="1.0" encoding="UTF-8"?>\n<gpx${this.rootAttributes()}`
    this.open.push("gpx")
    this.isUnfinished = true
  }

  get length(): number {
    return this.text.length
  }

  /** The text since the last call. */
  take(): string {
    const { text } = this
    this.text = ""
    return text
  }

  add(event: GpxEvent): void {
    const { elements } = this
    this.checkOrder(event._tag)
    switch (event._tag) {
      case "TrackPoint":
        return this.append(elements.record("trkpt", point, this.converted(event.point, true), 3))
      case "RoutePoint":
        return this.append(elements.record("rtept", point, this.converted(event.point, false), 2))
      case "Waypoint":
        return this.append(elements.record("wpt", point, this.converted(event.point, false), 1))
      case "Metadata":
        return this.append(this.metadata(event.metadata))
      case "Route":
      case "Track":
        this.start(event._tag === "Route" ? "rte" : "trk", 1)
        return this.append(elements.children(header, event.header, 2))
      case "Segment":
        return this.start("trkseg", 2)
      case "SegmentExtensions":
        if (elements.version === "1.1") return this.append(elements.extensions(event.extensions, 3))
        return elements.lose(event.extensions.length === 0 ? undefined : "the extensions of a segment")
      case "DocumentExtensions":
        this.deferred = this.deferred.concat(event.extensions)
    }
  }

  end(): void {
    this.closeTo(1)
    this.append(this.elements.extensions(this.deferred, 1))
    this.closeTo(0)
    this.text += "\n"
  }

  private checkOrder(tag: Tag): void {
    if (FOLLOWS[tag]?.includes(this.last) !== true) {
      throw new EventOrderError({
        message: `A ${tag} event cannot follow a ${this.last} event (${this.findings.location()}). GpxEvent.inSchemaOrder sorts the events of a file.`
      })
    }
    this.last = tag
  }

  private append(markup: string): void {
    if (markup === "") return
    this.text += this.isUnfinished ? `>${markup}` : markup
    this.isUnfinished = false
  }

  private start(tag: string, depth: number): void {
    this.closeTo(depth)
    this.append(`${this.elements.printer.line(depth)}<${tag}`)
    this.open.push(tag)
    this.isUnfinished = true
  }

  private closeTo(depth: number): void {
    while (this.open.length > depth) {
      const tag = this.open.pop() ?? ""
      this.text += this.isUnfinished ? "/>" : `${this.elements.printer.line(this.open.length)}</${tag}>`
      this.isUnfinished = false
    }
  }

  private converted(original: Waypoint, isTrackPoint: boolean): Waypoint {
    const { elements } = this
    const hasFields = isTrackPoint && elements.version === "1.0"
    const fromGarmin = hasFields && this.root.version === "1.1" && original.extensions !== undefined
    const needsHome = !elements.writesBare && Convert.hasBareMotion(original)
    const lifted = fromGarmin || needsHome ? Convert.motionToFields(original, fromGarmin) : original
    const { course, speed } = lifted
    if (hasFields || (speed === undefined && course === undefined)) return lifted
    return Convert.motionToExtensions(lifted, {
      speed: speed === undefined ? undefined : Number(elements.value(Values.decimal, speed, "speed")),
      course: course === undefined ? undefined : Number(elements.value(Values.course, course, "course"))
    })
  }

  private metadata(value: Metadata): string {
    const { elements } = this
    if (elements.version === "1.1") return elements.record("metadata", metadata, value, 1)
    const [fields, foreign] = Convert.metadataFor10(value)
    this.deferred = foreign
    if (value.author?.link !== undefined) elements.lose("the link of an author")
    return elements.children(metadata, fields, 1)
  }

  private rootAttributes(): string {
    const { elements } = this
    const { printer, version } = elements
    const { creator, namespaces = [], schemaLocation } = this.root
    const declared = new Map(namespaces.map(({ prefix, uri }) => [prefix, uri]))
    declared.delete("")
    let location = ""
    if (schemaLocation !== undefined) {
      let prefix = Array.from(declared).find(([, uri]) => uri === XSI_NAMESPACE)?.[0] ?? "xsi"
      while ((declared.get(prefix) ?? XSI_NAMESPACE) !== XSI_NAMESPACE) prefix += "_"
      declared.set(prefix, XSI_NAMESPACE)
      location = printer.attribute(`${prefix}:schemaLocation`, Convert.schemaLocationFor(schemaLocation, version))
    }
    return [
      elements.attribute(Values.version, version, "version"),
      elements.attribute(Values.text, creator === "" ? DEFAULT_CREATOR : creator, "creator"),
      printer.declare({ prefix: "", uri: Convert.namespaceOf(version) }),
      ...Array.from(declared, ([prefix, uri]) => printer.declare({ prefix, uri })),
      location
    ].join("")
  }
}
