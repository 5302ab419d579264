/** Looks an extension element up among all the vendors. */
import { children, type Extension, type Holder, replaceAll } from "../model/Extension.js"
import { isBare } from "../model/internal/namespaces.js"
import type { Sensor } from "../model/internal/readings.js"
import { cluetrust } from "./cluetrust.js"
import { garmin } from "./garmin.js"
import { imported } from "./imported.js"
import { locus, opencpn, opentracks, osmand, topografix } from "./others.js"
import type { Meaning, Vendor } from "./vendor.js"

/** Where a line has colours of several vendors, the first of these counts. */
export const VENDORS: ReadonlyArray<Vendor> = [
  topografix,
  garmin,
  osmand,
  locus,
  cluetrust,
  opentracks,
  opencpn,
  imported
]

/** The elements that apps write with no namespace. GPX's own fields are kept so where they have no place. */
const BARE = new Map<string, Meaning>([
  ...VENDORS.flatMap(({ bare = [], elements }) => Object.entries(elements).filter(([name]) => bare.includes(name))),
  ["heartrate", { reading: "heartRate" }],
  ["bpm", { reading: "heartRate" }],
  ["cadence", { reading: "cadence" }],
  ["rpm", { reading: "cadence" }],
  ["time", { isTime: true }],
  ..."name cmt desc link url urlname keywords author email copyright text"
    .split(" ")
    .map((name) => [name, { isText: true }] as const)
])

const MAX_REMEMBERED = 64
const remembered = new Map<string, ReadonlyMap<string, Meaning>>()

const elementsIn = (namespace: string): ReadonlyMap<string, Meaning> => {
  const known = remembered.get(namespace)
  if (known !== undefined) return known
  const vendor = VENDORS.find(({ namespaces }) => namespaces.test(namespace))
  const found = isBare(namespace) ? BARE : new Map(Object.entries(vendor?.elements ?? {}))
  if (remembered.size === MAX_REMEMBERED) remembered.clear()
  remembered.set(namespace, found)
  return found
}

/** What is known of an element, if anything. */
export const meaningOf = (element: Extension): Meaning | undefined => {
  const meaning = elementsIn(element.namespace).get(element.name)
  return meaning?.refine?.(element) ?? meaning
}

/** Whether one of these elements, or one in a wrapper, is a reading of this sensor. */
export const holdsReading = (nodes: Extension["content"], sensor: Sensor): boolean =>
  typeof nodes !== "string" &&
  nodes.some((node) => {
    if (typeof node === "string") return false
    const meaning = meaningOf(node)
    return meaning?.reading === sensor || (meaning?.isWrapper === true && holdsReading(node.content, sensor))
  })

/**
 * Replaces each known element by what `change` gives, inside wrappers too. A wrapper that loses its last child goes as
 * well. If nothing changes, the result is the same list.
 */
export const mapKnown = (
  extensions: ReadonlyArray<Extension>,
  change: (element: Extension, meaning: Meaning) => Extension | undefined
): ReadonlyArray<Extension> => {
  const changed = extensions.flatMap((original) => {
    const meaning = meaningOf(original)
    const element = meaning === undefined ? original : change(original, meaning)
    if (element === undefined || meaning?.isWrapper !== true) return element ?? []
    const before = children(element)
    const after = mapKnown(before, change)
    if (after === before) return element
    return after.length === 0 && element.attributes === undefined ? [] : { ...element, content: after }
  })
  return changed.length === extensions.length && changed.every((it, i) => it === extensions[i]) ? extensions : changed
}

/** {@link mapKnown} on the extensions of a part. If nothing changes, the result is the same part. */
export const mapKnownIn = <A extends Holder>(
  holder: A,
  change: (element: Extension, meaning: Meaning) => Extension | undefined
): A => {
  const extensions = holder.extensions && mapKnown(holder.extensions, change)
  return extensions === undefined || extensions === holder.extensions ? holder : replaceAll(holder, extensions)
}

export const withoutIdentity = <A extends Holder>(holder: A): A =>
  mapKnownIn(holder, (element, { isIdentity }) => (isIdentity ? undefined : element))
