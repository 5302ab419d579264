/** Reads points, and the routes, tracks and segments that hold them. */
import type { Header } from "../../model/internal/commonFields.js"
import type { PointEvent } from "../../model/internal/events.js"
import type { SourcePosition } from "../../text/problems.js"
import type { Name } from "../../xml/tree.js"
import { header, point } from "../internal/fields.js"
import type { Context } from "./context.js"
import { type Attributes, type Frame, skip } from "./frame.js"
import { checkAttributes, FieldsFrame, gpxTag, keepUnknown } from "./records.js"
import { ExtensionList } from "./trees.js"

/** What a route, track or segment needs from the root that it is in. */
export interface PartOwner {
  /** The route or track that the next point joins. */
  current: Frame | undefined
  /** Reads a waypoint, route or track that is wrongly nested in another. Gives `undefined` for any other tag. */
  adopt(tag: string | undefined, attributes: Attributes): Frame | undefined
}

export const misplaced = (context: Context, tag: string, outcome: string): void =>
  context.report({
    code: "misplaced-element",
    subject: tag,
    problem: `<${tag}> does not belong here`,
    outcome: `read as ${outcome}`
  })

/** A route, track or segment takes the memory of this many elements more than its own. */
const PART_WEIGHT = 2

const { byKey } = point.index
const TRACK_POINT_ONLY = (byKey.get("speed") ?? 0) | (byKey.get("course") ?? 0)

/** Whether a start tag has `lat` and `lon` and nothing else, as nearly all have. */
const isPlain = (attributes: Attributes): boolean => {
  for (const key in attributes) if (key !== "lat" && key !== "lon") return false
  return true
}

/** Reads a point, or skips one that has no usable position. */
export const readPoint = (context: Context, _tag: PointEvent["_tag"], attributes: Attributes): Frame => {
  const extras = isPlain(attributes) ? undefined : new ExtensionList(context)
  const { lat, lon } = extras ? checkAttributes(context, attributes, point.attributeNames, extras) : attributes
  const draft = point.make([lat, lon], context.values)
  if (draft === undefined) return skip
  const at = context.mark()
  const frame = new FieldsFrame(context, point, draft, (point) => context.events.emit({ _tag, point }, at), extras)
  if (_tag !== "TrackPoint") frame.allowed &= ~TRACK_POINT_ONLY
  return context.watchPoint(frame, _tag)
}

/** A route or a track. Its fields go out with its first point or segment, and any that come later as an update. */
abstract class PartFrame extends FieldsFrame<Header> {
  private readonly at: SourcePosition | undefined
  private state: "waiting" | "announced" | "changed" = "waiting"

  constructor(
    context: Context,
    protected readonly owner: PartOwner,
    private readonly kind: "Route" | "Track",
    attributes: Attributes
  ) {
    super(context, header, {}, () => this.abandon())
    this.at = context.mark()
    context.budget.addElements(PART_WEIGHT)
    checkAttributes(context, attributes, [], this.extensions)
  }

  /** Reads a child that is or holds points, or gives `undefined`. */
  protected abstract member(tag: string | undefined, attributes: Attributes): Frame | undefined

  override element(tag: string | undefined, name: Name, attributes: Attributes): Frame {
    const frame = this.member(tag, attributes) ?? this.owner.adopt(tag, attributes)
    if (frame !== undefined) return frame
    this.change()
    return super.element(tag, name, attributes)
  }

  abandon(): void {
    if (this.state === "announced") return
    const { state } = this
    if (state === "waiting" || this.owner.current !== this) this.announce()
    else this.context.events.emit({ _tag: `${this.kind}Update`, header: this.value() }, this.at)
  }

  /** Makes this the route or track that the next point joins, and says whether that took an event. */
  announce(): boolean {
    this.rank = header.fields.length
    if (this.owner.current === this) return false
    this.owner.current = this
    // After a route or track that was wrongly nested in it, a part starts again with no fields.
    const isFresh = this.state !== "announced"
    this.context.events.emit({ _tag: this.kind, header: isFresh ? this.value() : {} }, this.at)
    this.state = "announced"
    return true
  }

  protected override looseText(text: string): void {
    this.change()
    super.looseText(text)
  }

  private change(): void {
    if (this.state !== "announced") return
    this.state = "changed"
    const { links } = this.draft
    this.draft = links === undefined ? { ...this.draft } : { ...this.draft, links: [...links] }
  }
}

export class RouteFrame extends PartFrame {
  constructor(context: Context, owner: PartOwner, attributes: Attributes) {
    super(context, owner, "Route", attributes)
  }

  member(tag: string | undefined, attributes: Attributes): Frame | undefined {
    if (tag !== "rtept" && tag !== "trkpt") return undefined
    if (tag === "trkpt") misplaced(this.context, tag, "a route point")
    this.announce()
    return readPoint(this.context, "RoutePoint", attributes)
  }
}

export class TrackFrame extends PartFrame {
  /** The segment that the next point joins. */
  current: SegmentFrame | undefined
  /** The segment made up for points that stand outside any. */
  private implied: SegmentFrame | undefined

  constructor(context: Context, owner: PartOwner, attributes: Attributes) {
    super(context, owner, "Track", attributes)
  }

  member(tag: string | undefined, attributes: Attributes): Frame | undefined {
    if (tag === "trkseg") return this.segment(attributes)
    if (tag !== "trkpt" && tag !== "rtept") return undefined
    misplaced(this.context, tag, "a point of a segment")
    return this.loosePoint(attributes)
  }

  segment(attributes: Attributes): SegmentFrame {
    return new SegmentFrame(this.context, this.owner, this, attributes)
  }

  loosePoint(attributes: Attributes): Frame {
    if (this.implied === undefined || this.implied !== this.current) this.implied = this.segment({})
    return this.implied.point(attributes)
  }
}

class SegmentFrame implements Frame {
  private readonly extensions: ExtensionList
  private sawExtensions = false

  constructor(
    private readonly context: Context,
    private readonly owner: PartOwner,
    private readonly track: TrackFrame,
    attributes: Attributes
  ) {
    this.extensions = new ExtensionList(context)
    context.budget.addElements(PART_WEIGHT)
    checkAttributes(context, attributes, [], this.extensions)
    this.announce()
  }

  child(text: string, name: Name, attributes: Attributes): Frame {
    const { context, extensions } = this
    extensions.stray(text)
    const tag = gpxTag(context, name)
    if (tag === "trkpt" || tag === "rtept") {
      if (tag === "rtept") misplaced(context, tag, "a track point")
      if (this.sawExtensions) context.outOfOrder(tag)
      this.sawExtensions = false
      return this.point(attributes)
    }
    if (tag === "trkseg") {
      misplaced(context, tag, "the next segment")
      return this.track.segment(attributes)
    }
    if (tag !== "extensions") return this.owner.adopt(tag, attributes) ?? keepUnknown(extensions, name, attributes)
    const frame = readBlock(extensions, attributes, this.sawExtensions)
    this.sawExtensions = true
    return frame
  }

  point(attributes: Attributes): Frame {
    this.announce()
    return readPoint(this.context, "TrackPoint", attributes)
  }

  close(text: string): void {
    this.extensions.stray(text)
    this.abandon()
  }

  abandon(): void {
    const { list } = this.extensions
    if (list === undefined) return
    this.announce()
    this.context.events.emit({ _tag: "SegmentExtensions", extensions: list })
  }

  private announce(): void {
    if (!this.track.announce() && this.track.current === this) return
    this.track.current = this
    this.context.events.emit({ _tag: "Segment" }, this.context.mark())
  }
}

/** Reads the `<extensions>` of a segment or of the root. */
export const readBlock = (extensions: ExtensionList, attributes: Attributes, isRepeat: boolean): Frame => {
  const { context } = extensions
  if (isRepeat)
    context.report({
      code: "repeated-element",
      subject: "extensions",
      problem: "<extensions> is repeated",
      outcome: "kept both"
    })
  if (context.version === "1.0") {
    context.report({
      code: "other-version",
      subject: "extensions",
      problem: "GPX 1.0 has no <extensions>",
      outcome: "read all the same"
    })
  }
  checkAttributes(context, attributes, [])
  return extensions.block()
}
