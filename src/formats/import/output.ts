/** Turns the points and lines of an import into events, in the order that the writer needs wherever it can. */
import type { LineKind } from "../../analysis/filter/filter.js"
import { pointEvent } from "../../codec/read/basics.js"
import type { Input } from "../../codec/read/input.js"
import type { Extension } from "../../model/Extension.js"
import type { Header } from "../../model/internal/commonFields.js"
import { DEFAULT_CREATOR, type GpxEvent } from "../../model/internal/events.js"
import { defined } from "../../model/internal/updates.js"
import type { Metadata } from "../../model/Metadata.js"
import type { Waypoint } from "../../model/Waypoint.js"
import type { Work } from "../../runtime/machine.js"
import type { Declaration } from "../../xml/tree.js"
import type { PartKind } from "./options.js"

/** A stream holds back so many events of lines, or elements in them, in case a waypoint comes later. */
const [MAX_HELD, MAX_HELD_ELEMENTS] = [50_000, 1_000_000]

interface OpenLine {
  readonly kind: LineKind
  header: Header
  /** Its first event, once it has one. */
  start?: { readonly _tag: "Route" | "Track"; header: Header }
  needsSegment: boolean
}

export class ImportOutput {
  pointCount = 0
  /** It can be changed until the first point is out. */
  metadata: Metadata = {}
  /** The namespaces to declare at the root, besides those of the first point. */
  namespaces: ReadonlyArray<Declaration> = []
  /** The document's own, which come last. */
  readonly extensions: Array<Extension> = []
  private hasStarted = false
  private readonly lines: Partial<Record<LineKind, OpenLine>> = {}
  private held: Record<LineKind, Array<GpxEvent>> | undefined
  private isHolding = false
  private heldElements = 0
  /** The elements that had been made at the last event. */
  private made = 0

  constructor(
    private readonly input: Input,
    private readonly as: PartKind | undefined
  ) {}

  /** Whether the header of a line that has ended can still be changed. */
  get holdsLines(): boolean {
    return this.held !== undefined
  }

  get hasLines(): boolean {
    return this.lines.route !== undefined || this.lines.track !== undefined
  }

  /** From here on, lines wait for the waypoints that may follow them, as far as memory stays flat. */
  holdLines(): void {
    if (!this.isHolding) this.held = { route: [], track: [] }
    this.isHolding = true
  }

  waypoint(point: Waypoint): void {
    this.count(point)
    this.made = this.input.budget.kept.weight
    this.input.events.emit({ _tag: "Waypoint", point })
  }

  /** Starts a line, which is left out if it gets no point. It gives the way to change the header later. */
  startLine(given: LineKind, header: Header): (header: Header) => void {
    const line: OpenLine = {
      kind: this.as === "route" || this.as === "track" ? this.as : given,
      header,
      needsSegment: true
    }
    this.lines[given] = line
    return (header) => {
      line.header = header
      if (line.start === undefined) return
      if (this.held === undefined) this.emit(line, { _tag: `${line.start._tag}Update`, header })
      else line.start.header = header
    }
  }

  /** Keeps the latest line even if it gets no point. */
  keepLine(kind: LineKind): void {
    this.opened(kind)
  }

  /** The next point of the track starts a segment. */
  endSegment(): void {
    if (this.lines.track !== undefined) this.lines.track.needsSegment = true
  }

  linePoint(kind: LineKind, point: Waypoint): void {
    this.count(point)
    const line = this.opened(kind)
    if (line.kind === "route") return this.emit(line, { _tag: "RoutePoint", point })
    if (line.needsSegment) this.emit(line, { _tag: "Segment" })
    line.needsSegment = false
    this.emit(line, pointEvent("TrackPoint", point))
  }

  *end(): Work {
    const { extensions, input } = this
    this.start()
    for (const event of this.release()) yield input.events.emit(event)
    if (extensions.length > 0 && input.options.extensions !== "skip")
      input.events.emit({ _tag: "DocumentExtensions", extensions })
  }

  private count(point: Waypoint): void {
    // Lines may wait long before they are events.
    this.input.budget.check("points", ++this.pointCount)
    if (!this.hasStarted) this.start(point)
  }

  private start(point?: Waypoint): void {
    if (this.hasStarted) return
    this.hasStarted = true
    const used = (point?.extensions ?? []).map(({ namespace, prefix }) => ({ prefix, uri: namespace }))
    const namespaces = [...new Map([...this.namespaces, ...used].map((it) => [it.prefix, it])).values()]
    const { events } = this.input
    events.emit({
      _tag: "Document",
      root: { version: "1.1", creator: DEFAULT_CREATOR, ...(namespaces.length > 0 && { namespaces }) }
    })
    const metadata = defined(this.metadata)
    if (Object.keys(metadata).length > 0) events.emit({ _tag: "Metadata", metadata })
  }

  private opened(kind: LineKind): OpenLine {
    const line = this.lines[kind]
    if (line === undefined) {
      this.startLine(kind, {})
      return this.opened(kind)
    }
    if (line.start === undefined) {
      this.start()
      line.start = { _tag: line.kind === "route" ? "Route" : "Track", header: line.header }
      this.emit(line, line.start)
    }
    return line
  }

  private emit({ kind }: OpenLine, event: GpxEvent): void {
    const { budget, events, purpose } = this.input
    if (this.held === undefined) return events.emit(event)
    this.heldElements += budget.kept.weight - this.made
    this.made = budget.kept.weight
    const isFull = this.held[kind].push(event) > MAX_HELD || this.heldElements > MAX_HELD_ELEMENTS
    if (isFull && purpose !== "document") for (const held of this.release()) events.emit(held)
  }

  private *release(): Generator<GpxEvent> {
    const { route = [], track = [] } = this.held ?? {}
    this.held = undefined
    yield* route
    yield* track
  }
}
