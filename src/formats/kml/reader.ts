/** Reads KML, one placemark at a time. Points become waypoints, and the lines of a placemark become one track. */
import type { Purpose } from "../../codec/internal/options.js"
import { type Attributes, type Frame, skip } from "../../codec/read/frame.js"
import type { Reader } from "../../codec/read/reader.js"
import type { Place } from "../../issues/fault.js"
import { isBlank } from "../../text/strings.js"
import { colored } from "../../vendors/colors.js"
import type { Service } from "../../xml/Tokenizer.js"
import { type Entry, sharing } from "../import/builder.js"
import { type Field, fieldFor, fieldNamed } from "../import/fields.js"
import { type Importer, type MarkupFormat, markupReader } from "../import/importer.js"
import type { ImportOptions } from "../import/options.js"
import { isGeometry, pointsOf, shapesIn } from "./geometry.js"
import { allOf, childOf, type Node, textOf, treeFrame } from "./nodes.js"
import { styleIn, Styles } from "./styles.js"

const TEXT_FIELDS = new Map([
  ["name", fieldFor("name", "name")],
  ["description", fieldFor("description", "desc")],
  ["Snippet", fieldFor("Snippet", "cmt")],
  ["snippet", fieldFor("snippet", "cmt")],
  ["address", fieldFor("address")],
  ["phoneNumber", fieldFor("phoneNumber")]
])

const TIME_STAMP = fieldFor("TimeStamp", "time")
const SPAN = [fieldFor("begin"), fieldFor("end")]

/** What is read elsewhere, or only says how a viewer shows things. */
const NO_LOSS =
  /^(ExtendedData|TimeStamp|TimeSpan|styleUrl|Style|StyleMap|Schema|open|visibility|balloonVisibility|LookAt|Camera|Region|[sS]nippet)$/

const KINDS_OF_LOSS = new Map([
  ["NetworkLink", "links to other files, which are never followed"],
  ...["GroundOverlay", "ScreenOverlay", "PhotoOverlay"].map((name) => [name, "overlays"] as const)
])

/** The values of a placemark. Its own come first, so that extended data of the same meaning is kept beside them. */
const entriesOf = (placemark: Node): Array<Entry> => {
  const data = childOf(placemark, "ExtendedData")
  const named = [
    ...allOf(data, "Data").map(({ attributes, lists }) => [attributes.name, lists.value?.[0]] as const),
    ...allOf(data, "SimpleData").map(({ attributes, text }) => [attributes.name, text] as const)
  ]
  const entries: ReadonlyArray<readonly [Field, string | undefined]> = [
    ...Array.from(TEXT_FIELDS, ([name, field]) => [field, textOf(placemark, name)] as const),
    [TIME_STAMP, childOf(placemark, "TimeStamp")?.lists.when?.[0]],
    ...SPAN.map((field) => [field, textOf(childOf(placemark, "TimeSpan"), field.title)] as const),
    ...named.map(([name = "data", value]) => [{ ...fieldNamed(name), isGuess: true }, value] as const)
  ]
  return entries.flatMap(([field, value]) => (value?.trim() ? [[field, value.trim()] as const] : []))
}

class KmlImporter implements MarkupFormat {
  readonly roots = /^(kml|Document|Folder|Placemark)$/i
  private readonly styles = new Styles()
  /** The ways to colour the lines whose styles may come later in the file. */
  private uncolored: Array<() => void> = []
  private readonly closed: Array<readonly [Node, Place]> = []
  private containers = 0
  private hasLinks = false
  /** The place of the placemark that is being turned into points. */
  private place: Place | undefined
  private readonly locateTag: () => Place

  constructor(private readonly importer: Importer) {
    this.locateTag = importer.locate
    importer.locate = () => this.place ?? this.locateTag()
    importer.output.holdLines()
  }

  open(name: string, attributes: Attributes = {}): Frame {
    const { importer } = this
    const tree = (take: (node: Node) => void): Frame => treeFrame(name, attributes, importer.budget, take)
    if (name === "Placemark") {
      const place = this.locateTag()
      return tree((node) => this.closed.push([node, place]))
    }
    if (/^(Style|StyleMap|CascadingStyle)$/.test(name)) return tree((node) => this.styles.add(node))
    if (/^(kml|Document|Folder)$/i.test(name)) return this.container(name !== "kml" && ++this.containers === 1)
    this.hasLinks ||= name === "NetworkLink"
    this.lose(name)
    return skip
  }

  *read(): Generator<void> {
    for (const [node, place] of this.closed.splice(0)) yield* this.placemark(node, place)
  }

  *finish(): Generator<void> {
    const { output, report } = this.importer
    if (output.holdsLines) for (const paint of this.uncolored) yield paint()
    if (output.pointCount === 0 && this.hasLinks) {
      report.refuse({
        problem:
          "The file has no position, only links to other files, which are never followed. If they are in this KMZ, unzip it and import them"
      })
    }
  }

  private lose(name: string): void {
    if (!NO_LOSS.test(name)) this.importer.report.lose(KINDS_OF_LOSS.get(name) ?? name)
  }

  /** The outermost container names the document. */
  private container(isOutermost: boolean): Frame {
    const { budget, output, report } = this.importer
    return {
      child: (_, { name }, attributes) => {
        if (name !== "name" && name !== "description") return this.open(name, attributes)
        return treeFrame(name, attributes, budget, ({ text }) => {
          if (isBlank(text)) return
          if (!isOutermost || output.pointCount > 0) report.lose("the names and descriptions of folders")
          else output.metadata = { ...output.metadata, [name === "name" ? name : "desc"]: text.trim() }
        })
      },
      close: () => {}
    }
  }

  private *placemark(node: Node, place: Place): Generator<void> {
    const { importer } = this
    const { output, report } = importer
    this.place = place
    for (const child of node.children) if (!isGeometry(child) && !TEXT_FIELDS.has(child.name)) this.lose(child.name)
    for (const { name } of childOf(node, "ExtendedData")?.children ?? []) {
      if (name !== "Data" && name !== "SchemaData") report.lose("extended data in other XML")
    }
    const entries = entriesOf(node)
    const shapes = shapesIn(node)
    if (shapes.length === 0) report.lose("placemarks with no point or line")
    if (shapes.some(({ node }) => node.name !== "Point")) this.startTrack(node, entries)
    const shared = sharing(entries, report)
    for (const shape of shapes) {
      const isPoint = shape.node.name === "Point"
      if (!isPoint) output.endSegment()
      for (const point of pointsOf(shape, importer, isPoint ? shared : undefined)) {
        yield point && (isPoint ? output.waypoint(point) : output.linePoint("track", point))
      }
    }
    this.place = undefined
  }

  private startTrack(placemark: Node, entries: ReadonlyArray<Entry>): void {
    const { builder, output } = this.importer
    const style = styleIn(placemark)
    const color = this.styles.colorOf(style)
    const update = output.startLine("track", builder.header(entries, colored(color)))
    if (!output.holdsLines) this.uncolored = []
    else if (color === undefined && style.target !== undefined) {
      this.uncolored.push(() => update(builder.header(entries, colored(this.styles.colorOf(style)))))
    }
  }
}

export const kmlReader = (options: ImportOptions, purpose: Purpose, tokenizer: Service): Reader =>
  markupReader(options, purpose, tokenizer, (importer) => new KmlImporter(importer))
