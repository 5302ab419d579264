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

/**
 * A copy of a point that is only written, so `undefined` may stand for a missing field. Spreading takes five times as
 * long.
 */
type Draft = { -readonly [K in keyof Waypoint]: Waypoint[K] }
export const draftOf = (point: Waypoint): Draft => Object.assign({}, point)

/** Whether a point has a `<speed>` or `<course>` extension with no namespace of its own. */
export const hasBareMotion = ({ extensions }: Waypoint): boolean =>
  extensions !== undefined &&
  extensions.some((it) => (it.name === "speed" || it.name === "course") && isBare(it.namespace))

const isWrapper = ({ name }: Extension): boolean => name === "TrackPointExtension"

/** Turns the speed and course among a point's extensions into its fields: the bare ones, and Garmin's if asked. */
export const motionToFields = (point: Draft, fromGarmin: boolean): void => {
  const lift = (element: Extension): boolean => {
    const { attributes, content, name, namespace } = element
    if ((name !== "speed" && name !== "course") || attributes !== undefined || point[name] !== undefined) return false
    if (!isBare(namespace) && !(fromGarmin && namespace === TRACK_POINT_V2)) return false
    const value = typeof content === "string" ? parseLooseNumber(content) : NaN
    if (name === "speed" && value >= 0 && value < Infinity) point.speed = value
    else if (name === "course" && angles.has(value)) point.course = value
    return point[name] !== undefined
  }
  const rest: Array<Extension> = []
  for (const element of point.extensions ?? []) {
    const inner = isWrapper(element) ? children(element) : []
    const content = inner.filter((it) => !lift(it))
    if (content.length === inner.length) {
      if (!lift(element)) rest.push(element)
    } else if (content.length > 0 || element.attributes !== undefined) rest.push({ ...element, content })
  }
  point.extensions = rest
}

/** Whether a reader could take this element, or one in it, for a speed or a course. */
const mayBeMotion = (element: Extension): boolean =>
  typeof element.content === "string" ? MOTION.has(element.name) : children(element).some(mayBeMotion)

const MOTION = new Set(["speed", "course", "heading", "bearing"])

/** Adds a reading. Garmin's schema allows one of each, so a second stands bare, and in front to be read first. */
const withReading = (extensions: ReadonlyArray<Extension>, name: Sensor, content: string): Array<Extension> =>
  extensions
    .flatMap((it) => (isWrapper(it) ? children(it) : isBare(it.namespace) ? it : []))
    .some((it) => it.name === name)
    ? [{ namespace: UNQUALIFIED, prefix: "", name, content }, ...extensions]
    : addReading(extensions, name, content)

/** Gives a point its speed and course in Garmin's TrackPointExtension v2, in place of its fields. */
export const motionToExtensions = (point: Draft, printer: ElementPrinter): void => {
  const { course, extensions = [], speed } = point
  const readings: Array<Extension & { readonly name: Sensor; readonly content: string }> = []
  if (speed !== undefined) readings.push(trackPointElement("speed", printer.print(Values.decimal, speed, "speed")))
  if (course !== undefined) readings.push(trackPointElement("course", printer.print(Values.course, course, "course")))
  if (readings.length === 0) return
  point.speed = point.course = undefined
  if (!extensions.some((it) => isWrapper(it) || mayBeMotion(it))) {
    point.extensions = [...extensions, trackPointElement("TrackPointExtension", readings)]
    return
  }
  const joined = readings.reduce((list, { content, name }) => withReading(list, name, content), extensions)
  // The first reading counts, so those of other makers go last.
  const isRival = (it: Extension): number => Number(!isWrapper(it) && !isBare(it.namespace) && mayBeMotion(it))
  point.extensions = joined.toSorted((a, b) => isRival(a) - isRival(b))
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
