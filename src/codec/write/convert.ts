/** Moves data between the fields of one GPX version and the extensions of the other. */
import { children, type Extension } from "../../model/Extension.js"
import { isBare, namespaceOf, UNQUALIFIED } from "../../model/internal/namespaces.js"
import { angles } from "../../model/internal/ranges.js"
import { addReading, type Sensor, TRACK_POINT_V2, trackPointElement } from "../../model/internal/readings.js"
import type { Version } from "../../model/internal/root.js"
import { without } from "../../model/internal/updates.js"
import type { Metadata } from "../../model/Metadata.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { addressOf, fitsGpx10 } from "../internal/fields.js"
import * as Values from "../internal/values.js"
import type { ElementPrinter } from "./elements.js"

/** A copy of a point that is only written, so `undefined` may stand for a missing field. */
type Draft = { -readonly [K in keyof Waypoint]: Waypoint[K] }

export const draftOf = (point: Waypoint): Draft => Object.assign({}, point)

/** Whether a point has a `<speed>` or `<course>` extension with no namespace of its own. */
export const hasBareMotion = ({ extensions }: Waypoint): boolean =>
  extensions !== undefined &&
  extensions.some((it) => (it.name === "speed" || it.name === "course") && isBare(it.namespace))

const isWrapper = ({ name }: Extension): boolean => name === "TrackPointExtension"

/** Whether a reader could take this element, or one in it, for this reading. The first such element counts. */
const mayHold = (element: Extension, sensor: Sensor): boolean =>
  element.name === sensor ||
  (sensor === "course" && (element.name === "heading" || element.name === "bearing")) ||
  (typeof element.content !== "string" && children(element).some((it) => mayHold(it, sensor)))

/** Turns the speed and course among a point's extensions into its fields: the bare ones, and Garmin's if asked. */
export const motionToFields = (point: Draft, fromGarmin: boolean): void => {
  const rest: Array<Extension> = []
  const lift = ({ attributes, content, name, namespace }: Extension): boolean => {
    if ((name !== "speed" && name !== "course") || attributes !== undefined || point[name] !== undefined) return false
    if (!isBare(namespace) && !(fromGarmin && namespace === TRACK_POINT_V2)) return false
    // A field would overrule the element that counts now.
    if (rest.some((it) => mayHold(it, name))) return false
    const value = typeof content === "string" ? parseLooseNumber(content) : NaN
    if (name === "speed" && value >= 0 && value < Infinity) point.speed = value
    else if (name === "course" && angles.has(value)) point.course = value
    return point[name] !== undefined
  }
  for (const element of point.extensions ?? []) {
    const inner = isWrapper(element) ? children(element) : []
    const content = inner.filter((it) => !lift(it))
    if (content.length === inner.length) {
      if (!lift(element)) rest.push(element)
    } else if (content.length > 0 || element.attributes !== undefined) rest.push({ ...element, content })
  }
  point.extensions = rest
}

/** Gives a point its speed and course in Garmin's TrackPointExtension v2, in place of its fields. */
export const motionToExtensions = (point: Draft, printer: ElementPrinter): void => {
  const { course, extensions = [], speed } = point
  const readings: Array<Extension & { readonly name: Sensor; readonly content: string }> = []
  if (speed !== undefined) readings.push(trackPointElement("speed", printer.print(Values.decimal, speed, "speed")))
  if (course !== undefined) readings.push(trackPointElement("course", printer.print(Values.course, course, "course")))
  if (readings.length === 0) return
  point.speed = point.course = undefined
  // Beside another such reading, this one goes in front, so that it still counts.
  const hasRival = ({ name }: { readonly name: Sensor }): boolean => extensions.some((it) => mayHold(it, name))
  if (!extensions.some(isWrapper)) {
    const wrapper = trackPointElement("TrackPointExtension", readings)
    point.extensions = readings.some(hasRival) ? [wrapper, ...extensions] : [...extensions, wrapper]
    return
  }
  // Garmin's schema allows one of each in a wrapper, so a second stands bare.
  point.extensions = readings.reduce(
    (list, it) =>
      hasRival(it) ? [{ ...it, namespace: UNQUALIFIED, prefix: "" }, ...list] : addReading(list, it.name, it.content),
    extensions
  )
}

/** Splits metadata into what the root of GPX 1.0 holds as fields, and what it must hold as foreign elements. */
export const metadataFor10 = (metadata: Metadata): readonly [Metadata, ReadonlyArray<Extension>] => {
  const { author, extensions = [] } = metadata
  const fields = without(metadata, "extensions")
  const address = author?.email && addressOf(author.email)
  if (author === undefined || address === undefined || fitsGpx10(address)) return [fields, extensions]
  const email = { namespace: UNQUALIFIED, prefix: "", name: "email", content: address }
  return [{ ...fields, author: without(author, "email") }, [email, ...extensions]]
}

/** A `schemaLocation` whose pair for the other version, if it has one, is replaced by that for this one. */
export const schemaLocationFor = (location: string, version: Version): string => {
  const [own, other] = [namespaceOf(version), namespaceOf(version === "1.0" ? "1.1" : "1.0")]
  const words = location.trim().split(/\s+/)
  const index = words.findIndex((word, i) => word === other && i % 2 === 0)
  return index === -1 || words.includes(own) ? location : words.toSpliced(index, 2, own, `${own}/gpx.xsd`).join(" ")
}
