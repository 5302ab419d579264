/** Reads KML, one placemark at a time. Points become waypoints, and the lines of a placemark become one track. */
import type { LineKind } from "../../analysis/filter/filter.js"
import type { Purpose } from "../../codec/internal/options.js"
import { type Attributes, type Frame, skip } from "../../codec/read/frame.js"
import type { Meter } from "../../codec/read/budget.js"
import type { Reader } from "../../codec/read/reader.js"
import type { Place } from "../../issues/fault.js"
import type { Work } from "../../runtime/machine.js"
import { detach, isBlank, quote } from "../../text/strings.js"
import { colored } from "../../vendors/colors.js"
import type { Service } from "../../xml/Tokenizer.js"
import { type Entry, sharing } from "../import/builder.js"
import { type Field, fieldFor } from "../import/fields.js"
import { type Importer, type MarkupFormat, markupReader } from "../import/importer.js"
import { type Property, PropertyNames } from "../import/names.js"
import type { ImporterOptions } from "../import/options.js"
import { fromBalloon } from "./balloons.js"
import { type Inherited, isGeometry, isPoint, pointsOf, type Shape, shapesIn } from "./geometry.js"
import { kindWithId } from "./ids.js"
import { allOf, childOf, type Node, textOf, treeFrame } from "./nodes.js"
import { Pins } from "./pins.js"
import { type Style, styleIn, Styles } from "./styles.js"
import { asTime } from "./times.js"

const TEXT_FIELDS = new Map([
  ["name", fieldFor("name", "name")],
  ["description", fieldFor("description", "desc")],
  ["Snippet", fieldFor("Snippet", "cmt")],
  ["snippet", fieldFor("snippet", "cmt")],
  ["address", fieldFor("address")],
  ["phoneNumber", fieldFor("phoneNumber")]
])

const TIME_STAMP = fieldFor("TimeStamp", "time")
const [BEGIN, END] = [fieldFor("begin"), fieldFor("end")]

/** What is read elsewhere, or only says how a viewer shows things. */
const NO_LOSS = /^(styleUrl|Style|StyleMap|Schema|open|visibility|balloonVisibility|LookAt|Camera|Region|[sS]nippet)$/

/** The children of a placemark that are read, besides its texts and its geometry. */
const READ = /^(ExtendedData|TimeStamp|TimeSpan)$/

const KINDS_OF_LOSS = new Map([
  ["ExtendedData", "the data of folders"],
  ["Tour", "tours"],
  ...["GroundOverlay", "ScreenOverlay", "PhotoOverlay"].map((name) => [name, "overlays"] as const)
])

/** So many names of a file's own kinds of placemark are remembered. */
const MAX_SCHEMAS = 1000

/** A line whose style comes later keeps about so many elements besides its own values. */
const UNCOLORED_SIZE = 10

const present = (entries: ReadonlyArray<readonly [Field, string | undefined]>): Array<Entry> =>
  entries.flatMap(([field, value]) => (value?.trim() ? [[field, value.trim()] as const] : []))

/** The values of a `TimeStamp` or a `TimeSpan`. */
const timesIn = (node: Node | undefined): Array<Entry> =>
  present([
    [TIME_STAMP, node?.lists.when?.[0]],
    [BEGIN, textOf(node, "begin")],
    [END, textOf(node, "end")]
  ])

/** A placemark that waits to be made points, with the time of the folders around it. */
interface Placemark {
  readonly node: Node
  readonly place: Place
  readonly times: ReadonlyArray<Entry>
}

class KmlImporter implements MarkupFormat {
  readonly roots = /^(kml|Document|Folder|Placemark)$/i
  readonly texts = ["name", "description", "Snippet", "snippet", "address", "value"]
  private readonly styles = new Styles()
  private readonly pins: Pins
  private readonly names: PropertyNames
  /** KML 2.0 let a file name its own kinds of placemark, as Google Earth did for shapefiles. */
  private readonly placemarkNames = new Set(["Placemark"])
  /** The ways to colour the lines whose styles may come later in the file. */
  private uncolored: Array<() => void> = []
  private readonly uncoloredSize: Meter
  private readonly closed: Array<Placemark> = []
  private containers = 0
  private placemarks = 0
  /** The place of the placemark that is being turned into points. */
  private place: Place | undefined
  private readonly locateTag: () => Place

  constructor(private readonly importer: Importer) {
    this.locateTag = importer.locate
    this.pins = new Pins(importer, this.styles)
    this.names = new PropertyNames(importer.budget)
    this.uncoloredSize = importer.budget.holding()
    importer.locate = () => this.place ?? this.locateTag()
    importer.output.holdLines()
  }

  open(name: string, attributes: Attributes = {}, times: ReadonlyArray<Entry> = []): Frame {
    const { placemarkNames } = this
    const tree = (take: (node: Node) => void): Frame => treeFrame(name, attributes, this.importer.budget, take)
    if (placemarkNames.has(name)) {
      const place = this.locateTag()
      this.placemarks++
      return tree((node) => this.closed.push({ node, place, times }))
    }
    if (/^(Style|StyleMap|CascadingStyle)$/.test(name)) return tree((node) => this.styles.add(node))
    if (/^(kml|Document|Folder)$/i.test(name)) return this.container(name !== "kml" && ++this.containers === 1, times)
    if (name === "NetworkLink") return tree((node) => this.link(node))
    if (name === "Schema" && attributes.parent === "Placemark" && placemarkNames.size < MAX_SCHEMAS)
      placemarkNames.add(detach(attributes.name?.slice(0, 200) ?? "Placemark"))
    this.lose(name)
    return skip
  }

  *read(): Work {
    for (const placemark of this.closed.splice(0)) yield* this.placemark(placemark)
  }

  *finish(include: (chunks: Iterable<Uint8Array>) => Work): Work {
    const { options, report } = this.importer
    for (const file of options.archive?.linkedFiles() ?? []) {
      // Each file has its own styles.
      yield* this.paint()
      yield* include(file)
    }
    yield* this.paint()
    for (const name of options.archive?.unread ?? []) report.skip(`the file ${quote(name)} in the KMZ`)
  }

  private *paint(): Work {
    yield* this.pins.release()
    const { uncolored } = this
    this.uncolored = []
    this.uncoloredSize.clear()
    if (this.importer.output.holdsLines) for (const paint of uncolored) yield paint()
  }

  private lose(name: string): void {
    if (!NO_LOSS.test(name)) this.importer.report.lose(KINDS_OF_LOSS.get(name) ?? name)
  }

  private link(node: Node): void {
    const { options, report } = this.importer
    const href = textOf(childOf(node, "Link") ?? childOf(node, "Url"), "href") ?? ""
    if (options.archive?.follow(href) !== true) report.skip("links to other files, which are never followed")
  }

  /** The outermost container names the document, and each gives its time to the placemarks that have none. */
  private container(isOutermost: boolean, outerTimes: ReadonlyArray<Entry>): Frame {
    const { budget, output, report } = this.importer
    const before = this.placemarks
    let times = outerTimes
    const take = (node: Node): void => {
      const { name, text } = node
      if (name.startsWith("Time")) {
        if (this.placemarks > before) report.skip("the times of folders, where they follow the placemarks")
        times = timesIn(node).map(([field, value]) => [field, String(value).slice(0, 100)])
      } else if (isBlank(text)) return
      else if (!isOutermost || output.pointCount > 0) report.lose("the names and descriptions of folders")
      else output.metadata = { ...output.metadata, [name === "name" ? name : "desc"]: fromBalloon(text.trim()) }
    }
    return {
      child: (_, { name }, attributes) =>
        /^(name|description|TimeStamp|TimeSpan)$/.test(name)
          ? treeFrame(name, attributes, budget, take)
          : this.open(name, attributes, times),
      close: () => {}
    }
  }

  /** The named values of a placemark. It notes the children that are not read. */
  private dataOf(placemark: Node): Array<Property> {
    const { budget, report } = this.importer
    const data = childOf(placemark, "ExtendedData")
    const [typed, untyped] = [allOf(data, "SimpleData"), allOf(data, "Data")]
    const others = placemark.children.filter(
      (it) => !isGeometry(it) && !TEXT_FIELDS.has(it.name) && !READ.test(it.name)
    )
    budget.checkNames(typed.length + untyped.length + others.length)
    if (data?.children.some(({ name }) => name !== "Data" && name !== "SchemaData"))
      report.lose("extended data in other XML")
    const isOwnField = ({ children, name }: Node): boolean =>
      placemark.name !== "Placemark" && children.length === 0 && !NO_LOSS.test(name)
    for (const other of others) if (!isOwnField(other)) this.lose(other.name)
    return [
      ...untyped.map(({ label = "data", lists }) => [label, lists.value?.[0]] as const),
      ...typed.map(({ label = "data", text }) => [label, text] as const),
      ...others.filter(isOwnField).map(({ name, text }) => [name, text] as const)
    ].map(([name, text]) => [name, text?.trim() || undefined])
  }

  private *placemark({ node, place, times: outerTimes }: Placemark): Work {
    const { importer, names, pins } = this
    const { output, report } = importer
    this.place = place
    const data = this.dataOf(node)
    // Each of these looks through all the children, of which there may be very many.
    yield
    const texts = present(Array.from(TEXT_FIELDS, ([name, field]) => [field, fromBalloon(textOf(node, name) ?? "")]))
    yield
    const ownTimes = [...timesIn(childOf(node, "TimeStamp")), ...timesIn(childOf(node, "TimeSpan"))]
    const times = ownTimes.length > 0 ? ownTimes : outerTimes
    const shapes: Array<Shape> = []
    for (const shape of shapesIn(node)) yield void shapes.push(shape)
    const ownKind = kindWithId(node.label)
    // In a line of our own, a point is a segment of one point.
    const isPin = (shape: Shape): boolean => ownKind === undefined && isPoint(shape)
    const lines = shapes.filter((shape) => !isPin(shape))
    yield
    const [kind, style] = [ownKind ?? "track", styleIn(node)]
    yield
    if (shapes.length === 0) report.skip("placemarks with no point or line")
    // A path that is given a span of moments, as in a timeline, was travelled in it. An area only existed then.
    const isTravelled = lines.every(({ node }) => node.name === "LineString")
    const ends = ownTimes.filter(([field, text]) => isTravelled && field !== TIME_STAMP && /T\d/.test(String(text)))
    // The placemark's own values come first, so that extended data of the same meaning is kept beside them.
    if (lines.length > 0)
      this.startLine(kind, style, [...texts, ...times.filter((it) => !ends.includes(it)), ...names.ofLine(data)])
    const moments = (): Array<Entry> => times.map(([field, text]) => asTime(field, String(text), report))
    const shared = sharing(lines.length < shapes.length ? [...texts, ...moments(), ...names.ofPoint(data)] : [], report)
    for (const shape of shapes) {
      const endsOf: Inherited = (isFirst, isLast) =>
        ends
          .filter(([field]) => (field === BEGIN ? isFirst && shape === lines[0] : isLast && shape === lines.at(-1)))
          .map(([field, text]) => [{ ...field, key: "time" }, text])
      if (!isPin(shape)) output.endSegment()
      for (const point of pointsOf(shape, importer, isPin(shape) ? shared : endsOf)) {
        yield point && (isPin(shape) ? pins.add(point, style) : output.linePoint(kind, point))
        if (pins.isDue) yield* pins.release()
      }
      yield
    }
    this.place = undefined
    yield
  }

  private startLine(kind: LineKind, style: Style, entries: ReadonlyArray<Entry>): void {
    const { builder, options, output } = this.importer
    const color = this.styles.colorOf(style, "line")
    const header = builder.header(entries, colored(color))
    const update = output.startLine(kind, header)
    if (!output.holdsLines) this.uncolored = []
    else if (color === undefined && style.target !== undefined) {
      this.uncoloredSize.weigh(UNCOLORED_SIZE + 2 * entries.length)
      this.uncoloredSize.add(
        1,
        entries.reduce((sum, [, text]) => sum + String(text).length, 0)
      )
      this.uncolored.push(() => {
        const late = colored(this.styles.colorOf(style, "line"))
        if (late.length > 0 && options.extensions !== "skip")
          update({ ...header, extensions: [...late, ...(header.extensions ?? [])] })
      })
    }
  }
}

export const kmlReader = (options: ImporterOptions, purpose: Purpose, tokenizer: Service): Reader =>
  markupReader(options, purpose, tokenizer, (importer) => new KmlImporter(importer))
