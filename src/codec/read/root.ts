/** Reads the root element. Several documents in a row are read as one. */
import { InvalidValue, InvalidXml, MissingAttribute } from "../../model/GpxError.js"
import { GPX_10, GPX_11 } from "../../model/internal/namespaces.js"
import type { Root, Version } from "../../model/internal/root.js"
import { defined, without } from "../../model/internal/updates.js"
import type { Metadata } from "../../model/Metadata.js"
import type { SourcePosition } from "../../text/problems.js"
import { detach, quote } from "../../text/strings.js"
import { XMLNS_NAMESPACE, XSI_NAMESPACE } from "../../xml/syntax.js"
import { type Name, qualified } from "../../xml/tree.js"
import { metadata } from "../internal/fields.js"
import type { Context } from "./context.js"
import type { Attributes, Frame } from "./frame.js"
import { misplaced, type PartOwner, readBlock, readPoint, RouteFrame, TrackFrame } from "./parts.js"
import { checkAttributes, FieldsFrame, gpxTag, keepUnknown } from "./records.js"
import { ExtensionList } from "./trees.js"

const ORDER = ["metadata", "wpt", "rte", "trk", "extensions"]

type PartTag = "wpt" | "rte" | "trk"

const isPart = (tag: string | undefined): tag is PartTag => tag === "wpt" || tag === "rte" || tag === "trk"

/** The namespace decides where there is a right one, because a file's content follows it more often than `version`. */
const versionOf = (namespace: string, stated: string | undefined): Version => {
  if (namespace === GPX_10 || namespace === GPX_11) return namespace === GPX_10 ? "1.0" : "1.1"
  if (stated === "1.0" || stated === "1.1") return stated
  return /\/1\/0\/?$/.test(namespace) ? "1.0" : "1.1"
}

export class RootFrame implements Frame, PartOwner {
  current: Frame | undefined
  private documents = 0
  private readonly extensions: ExtensionList
  private readonly metadata: FieldsFrame<Metadata>
  private metadataAt: SourcePosition | undefined
  /** Metadata goes out before the first part. What comes of it later waits for the end, so that it goes out once. */
  private metadataState: "none" | "early" | "settled" | "late" = "none"
  private rank = -1
  // The parts made up for points and segments that stand directly in the root.
  private impliedRoute: RouteFrame | undefined
  private impliedTrack: TrackFrame | undefined

  constructor(private readonly context: Context) {
    this.extensions = new ExtensionList(context)
    this.metadata = new FieldsFrame<Metadata>(context, metadata, {})
  }

  /** Starts a document. */
  open(name: Name, attributes: Attributes): Frame {
    const { context } = this
    const isFirst = this.documents++ === 0
    if (!isFirst) {
      const outcome = "kept its contents, but not its root's attributes or any bounds"
      context.report({ code: "multiple-documents", problem: "Another document follows the first", outcome }, InvalidXml)
    }
    const known = checkAttributes(context, attributes, ["version", "creator"], this.extensions)
    context.namespace = name.namespace
    context.values.version = versionOf(name.namespace, known.version)
    this.rank = -1
    this.metadata.restart()
    gpxTag(context, name)
    this.checkRoot(known)
    if (isFirst) context.events.emit({ _tag: "Document", root: this.fields(known, attributes) }, context.mark())
    return this
  }

  child(text: string, name: Name, attributes: Attributes): Frame {
    const { context } = this
    this.extensions.stray(text)
    const tag = gpxTag(context, name)
    if (tag === "gpx") return this.open(name, attributes)
    if (tag === undefined && context.version === "1.0") {
      this.place("extensions", qualified(name))
      return this.extensions.keep(name, attributes)
    }
    if (tag === "extensions") {
      const frame = readBlock(this.extensions, attributes, ORDER[this.rank] === tag)
      this.place(tag)
      return frame
    }
    if (tag === "metadata" || (tag !== undefined && this.metadata.has(tag)))
      return this.readMetadata(tag, name, attributes)
    if (!isPart(tag)) return this.loose(tag, attributes) ?? keepUnknown(this.extensions, name, attributes)
    this.place(tag)
    return this.part(tag, attributes)
  }

  close(text: string): void {
    this.extensions.stray(text)
    this.settleMetadata()
  }

  adopt(tag: string | undefined, attributes: Attributes): Frame | undefined {
    if (!isPart(tag)) return undefined
    misplaced(this.context, tag, "a child of the root")
    return this.part(tag, attributes)
  }

  /** Emits what waited for the end of the input. */
  end(): void {
    if (this.documents > 1 && this.metadata.draft.bounds !== undefined) {
      this.changeMetadata()
      this.metadata.draft = without(this.metadata.draft, "bounds")
    }
    if (this.metadataState === "late") this.metadataState = "early"
    this.settleMetadata()
    const { list } = this.extensions
    if (list !== undefined) this.context.events.emit({ _tag: "DocumentExtensions", extensions: list })
  }

  private part(tag: PartTag, attributes: Attributes): Frame {
    this.settleMetadata()
    if (tag === "wpt") return readPoint(this.context, "Waypoint", attributes)
    return new (tag === "rte" ? RouteFrame : TrackFrame)(this.context, this, attributes)
  }

  private loose(tag: string | undefined, attributes: Attributes): Frame | undefined {
    if (tag !== "rtept" && tag !== "trkseg" && tag !== "trkpt") return undefined
    const { context, current } = this
    misplaced(context, tag, `part of a ${tag === "rtept" ? "route" : "track"}`)
    this.settleMetadata()
    if (tag === "rtept") {
      if (current === undefined || current !== this.impliedRoute) this.impliedRoute = new RouteFrame(context, this, {})
      return this.impliedRoute?.member(tag, attributes)
    }
    if (current === undefined || current !== this.impliedTrack) this.impliedTrack = new TrackFrame(context, this, {})
    return tag === "trkseg" ? this.impliedTrack?.segment(attributes) : this.impliedTrack?.loosePoint(attributes)
  }

  private readMetadata(tag: string, name: Name, attributes: Attributes): Frame {
    const { context } = this
    const isWrapper = tag === "metadata"
    if (isWrapper !== (context.version === "1.1")) {
      context.report({
        code: "other-version",
        subject: tag,
        problem: `GPX ${context.version} has no <${tag}> here`,
        outcome: "read as metadata"
      })
    } else if (isWrapper && this.rank === 0)
      context.report({
        code: "repeated-element",
        subject: tag,
        problem: "<metadata> is repeated",
        outcome: "kept both"
      })
    this.place("metadata", tag)
    this.changeMetadata()
    this.metadataAt = context.mark()
    if (isWrapper || context.version === "1.1") this.metadata.restart()
    if (!isWrapper) return this.metadata.element(tag, name, attributes)
    checkAttributes(context, attributes, [], this.metadata.extensions)
    return this.metadata
  }

  private changeMetadata(): void {
    if (this.metadataState === "none") this.metadataState = "early"
    else if (this.metadataState === "settled") this.metadataState = "late"
  }

  private settleMetadata(): void {
    if (this.metadataState === "early") {
      const value = this.metadata.value()
      // The draft may be written to again, so the event gets a copy.
      this.context.events.emit(
        { _tag: "Metadata", metadata: defined({ ...value, links: value.links?.slice() }) },
        this.metadataAt
      )
    }
    if (this.metadataState !== "late") this.metadataState = "settled"
  }

  private place(kind: string, tag: string = kind): void {
    const rank = ORDER.indexOf(kind)
    if (rank >= this.rank) this.rank = rank
    else this.context.outOfOrder(tag)
  }

  private checkRoot({ creator, version: stated }: Attributes): void {
    const { context } = this
    const { namespace, version } = context
    const outcome = `read as GPX ${version}`
    if (namespace !== GPX_10 && namespace !== GPX_11) {
      const problem = namespace === "" ? "The root has no namespace" : `${quote(namespace)} is not a GPX namespace`
      context.report({ code: "wrong-namespace", problem, outcome })
    }
    if (stated === undefined)
      context.report({ code: "invalid-version", problem: "The root has no version", outcome }, MissingAttribute)
    else if (stated !== version) {
      context.report(
        { code: "invalid-version", problem: `The version ${quote(stated)} does not fit the file`, outcome },
        InvalidValue
      )
    }
    if (creator === undefined) {
      context.report(
        { code: "missing-attribute", subject: "creator", problem: "The root has no creator" },
        MissingAttribute
      )
    }
  }

  private fields({ creator = "" }: Attributes, attributes: Attributes): Root {
    const all = this.context.scope.attributes(attributes)
    const namespaces = all
      .filter(({ namespace }) => namespace === XMLNS_NAMESPACE)
      .map(({ name, value }) => ({ prefix: name, uri: value }))
    return defined({
      version: this.context.version,
      creator: detach(creator),
      namespaces: namespaces.length === 0 ? undefined : namespaces,
      schemaLocation: all.find(({ name, namespace }) => namespace === XSI_NAMESPACE && name === "schemaLocation")?.value
    })
  }
}
