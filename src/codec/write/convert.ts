/** Moves data between the fields of one GPX version and the extensions of the other. */
import type { Extension } from "../../model/Extension.js"
import { isBare, namespaceOf, UNQUALIFIED } from "../../model/internal/namespaces.js"
import { angles } from "../../model/internal/ranges.js"
import {
  addReading,
  isTrackPointWrapper,
  readingIn,
  type Sensor,
  TRACK_POINT_V2,
  trackPointElement
} from "../../model/internal/readings.js"
import type { Version } from "../../model/internal/root.js"
import { without } from "../../model/internal/updates.js"
import type { Metadata } from "../../model/Metadata.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { mapKnown, meaningOf } from "../../vendors/meanings.js"
import { addressOf, fitsGpx10 } from "../internal/fields.js"
import * as Values from "../internal/values.js"
import type { ElementPrinter } from "./elements.js"

/** A copy of a point that is only written, so `undefined` may stand for a missing field. Spreading takes five times as long. */
type Draft = { -readonly [K in keyof Waypoint]: Waypoint[K] }
export const draftOf = (point: Waypoint): Draft => Object.assign({}, point)

/** Whether a point has a `<speed>` or `<course>` extension with no namespace of its own. */
export const hasBareMotion = ({ extensions }: Waypoint): boolean =>
  extensions !== undefined &&
  extensions.some((it) => (it.name === "speed" || it.name === "course") && isBare(it.namespace))

/** Turns the speed and course among a point's extensions into its fields: the bare ones, and Garmin's if asked. */
export const motionToFields = (point: Draft, fromGarmin: boolean): void => {
  point.extensions = mapKnown(point.extensions ?? [], (element, { reading: sensor }) => {
    if ((sensor !== "speed" && sensor !== "course") || element.attributes !== undefined) return element
    if (!isBare(element.namespace) && !(fromGarmin && element.namespace === TRACK_POINT_V2)) return element
    const value = point[sensor] === undefined ? readingIn(element, sensor) : undefined
    if (value === undefined) return element
    if (sensor === "speed") point.speed = value
    else if (angles.has(value)) point.course = value
    else return element
    return undefined
  })
}

const mayHoldMotion = (element: Extension): boolean => {
  const meaning = meaningOf(element)
  return (
    meaning?.isWrapper ??
    (isTrackPointWrapper(element) || meaning?.reading === "speed" || meaning?.reading === "course")
  )
}

/** Adds a reading beside others. Garmin's schema allows one of each, so a second stands bare, in front to be read first. */
const withReading = (extensions: ReadonlyArray<Extension>, sensor: Sensor, content: string): Array<Extension> =>
  mapKnown(extensions, (element, { reading }) => (reading === sensor ? undefined : element)) === extensions
    ? addReading(extensions, sensor, content)
    : [{ namespace: UNQUALIFIED, prefix: "", name: sensor, content }, ...extensions]

/** Gives a point its speed and course in Garmin's TrackPointExtension v2, in place of its fields. */
export const motionToExtensions = (point: Draft, printer: ElementPrinter): void => {
  const { course, extensions = [], speed } = point
  const readings: Array<Extension & { readonly name: Sensor; readonly content: string }> = []
  if (speed !== undefined) readings.push(trackPointElement("speed", printer.print(Values.decimal, speed, "speed")))
  if (course !== undefined) readings.push(trackPointElement("course", printer.print(Values.course, course, "course")))
  if (readings.length === 0) return
  point.speed = point.course = undefined
  point.extensions = extensions.some(mayHoldMotion)
    ? readings.reduce((list, { content, name }) => withReading(list, name, content), extensions)
    : [...extensions, trackPointElement("TrackPointExtension", readings)]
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
