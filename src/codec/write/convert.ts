/** Moves data between the fields of one GPX version and the extensions of the other. */
import { type Extension, replaceAll } from "../../model/Extension.js"
import { isBare, namespaceOf, UNQUALIFIED } from "../../model/internal/namespaces.js"
import { addReading, rangeOf, readingIn, TRACK_POINT_V2 } from "../../model/internal/readings.js"
import type { Version } from "../../model/internal/root.js"
import { without } from "../../model/internal/updates.js"
import type { Metadata } from "../../model/Metadata.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { printDecimal } from "../../text/numbers.js"
import { mapKnown } from "../../vendors/meanings.js"
import { addressOf, fitsGpx10 } from "../internal/fields.js"

const isMotion = ({ name }: Extension): boolean => name === "speed" || name === "course"

/** Whether a point has a `<speed>` or `<course>` extension with no namespace of its own. */
export const hasBareMotion = ({ extensions }: Waypoint): boolean =>
  extensions !== undefined && extensions.some((it) => isMotion(it) && isBare(it.namespace))

/** Turns the speed and course among a point's extensions into its fields: the bare ones, and Garmin's if asked. */
export const motionToFields = (point: Waypoint, fromGarmin: boolean): Waypoint => {
  let lifted = point
  const rest = mapKnown(point.extensions ?? [], (element, { reading: sensor }) => {
    const isWanted = isBare(element.namespace) || (fromGarmin && element.namespace === TRACK_POINT_V2)
    if (!isWanted || (sensor !== "speed" && sensor !== "course") || element.attributes !== undefined) return element
    const value = readingIn(element, sensor)
    if (value === undefined || lifted[sensor] !== undefined || !rangeOf(sensor).has(value)) return element
    lifted = { ...lifted, [sensor]: value }
    return undefined
  })
  return lifted === point ? point : replaceAll(lifted, rest)
}

/** Gives a point this speed and course in Garmin's TrackPointExtension v2, in place of its fields. */
export const motionToExtensions = (
  point: Waypoint,
  values: Record<"speed" | "course", number | undefined>
): Waypoint => {
  let moved = point
  for (const key of ["speed", "course"] as const) {
    const value = values[key]
    if (value === undefined) continue
    const extensions = moved.extensions ?? []
    const isTaken =
      mapKnown(extensions, (element, { reading }) => (reading === key ? undefined : element)) !== extensions
    // Garmin's schema allows one of each, so beside another value this one stands bare, and in front to be read first.
    const second = { namespace: UNQUALIFIED, prefix: "", name: key, content: printDecimal(value) }
    const joined = isTaken ? [second, ...extensions] : addReading(extensions, key, value)
    moved = replaceAll(without(moved, key), joined)
  }
  return moved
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
