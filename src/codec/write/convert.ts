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
import { isGarminWrapper } from "../../vendors/garmin.js"
import { holdsReading } from "../../vendors/meanings.js"
import { addressOf, fitsGpx10 } from "../internal/fields.js"
import * as Values from "../internal/values.js"
import type { ElementPrinter } from "./elements.js"

/** What the conversion of a point changes. It is only written, so `undefined` may stand for a missing field. */
export interface Motion {
  speed: Waypoint["speed"]
  course: Waypoint["course"]
  extensions: Array<Extension>
}

/** Whether a point has a `<speed>` or `<course>` extension with no namespace of its own. */
export const hasBareMotion = ({ extensions }: Waypoint): boolean =>
  extensions !== undefined &&
  extensions.some((it) => (it.name === "speed" || it.name === "course") && isBare(it.namespace))

/** Makes a field of an element that follows the extensions so far, if it is a speed or a course that can be one. */
const lift = (motion: Motion, { attributes, content, name, namespace }: Extension, fromGarmin: boolean): boolean => {
  if ((name !== "speed" && name !== "course") || attributes !== undefined || typeof content !== "string") return false
  if (!isBare(namespace) && !(fromGarmin && namespace === TRACK_POINT_V2)) return false
  // A field would overrule the element that counts now.
  if ((name === "speed" ? motion.speed : motion.course) !== undefined || holdsReading(motion.extensions, name))
    return false
  const value = parseLooseNumber(content)
  if (name === "speed" && value >= 0 && value < Infinity) motion.speed = value
  else if (name === "course" && angles.has(value)) motion.course = value
  else return false
  return true
}

/** Adds some extensions, but turns the speed and course among them into fields: the bare ones, and Garmin's if asked. */
export const motionToFields = (motion: Motion, extensions: ReadonlyArray<Extension>, fromGarmin: boolean): void => {
  for (const element of extensions) {
    const left = isGarminWrapper(element) ? unwrapped(motion, element, fromGarmin) : element
    if (left !== undefined && !lift(motion, left, fromGarmin)) motion.extensions.push(left)
  }
}

/** What is left of a wrapper once its speed and course are fields. */
const unwrapped = (motion: Motion, wrapper: Extension, fromGarmin: boolean): Extension | undefined => {
  const inner = children(wrapper)
  const content = inner.filter((it) => !lift(motion, it, fromGarmin))
  if (content.length === inner.length) return wrapper
  return content.length > 0 || wrapper.attributes !== undefined ? { ...wrapper, content } : undefined
}

/** Puts the speed and course in Garmin's TrackPointExtension v2, in place of the fields. */
export const motionToExtensions = (motion: Motion, printer: ElementPrinter): void => {
  const { course, extensions, speed } = motion
  const readings: Array<Extension & { readonly name: Sensor; readonly content: string }> = []
  if (speed !== undefined) readings.push(trackPointElement("speed", printer.print(Values.decimal, speed, "speed")))
  if (course !== undefined) readings.push(trackPointElement("course", printer.print(Values.course, course, "course")))
  if (readings.length === 0) return
  motion.speed = motion.course = undefined
  // Beside another such reading, this one goes in front, so that it still counts.
  const hasRival = ({ name }: { readonly name: Sensor }): boolean => holdsReading(extensions, name)
  if (!extensions.some(isGarminWrapper)) {
    const wrapper = trackPointElement("TrackPointExtension", readings)
    if (readings.some(hasRival)) extensions.unshift(wrapper)
    else extensions.push(wrapper)
    return
  }
  // Garmin's schema allows one of each in a wrapper, so a second stands bare.
  motion.extensions = readings.reduce(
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
