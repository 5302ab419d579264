/** Finds the readings of a point among the extensions of all vendors. */
import type { Extension } from "../model/Extension.js"
import { isReading, readingIn, type Sensor } from "../model/internal/readings.js"
import type { Waypoint } from "../model/Waypoint.js"
import { meaningOf } from "./meanings.js"

type Found = { [S in Sensor]?: number | undefined }

/** The units that readings have here. */
const UNITS = /^(m\/s|mps|bpm|rpm|w|watts?|°?c|celsius|m|met(er|re)s?|°|deg(rees?)?)$/i

/** An element that names another unit, such as km/h, would be misread, so it holds no reading. */
export const hasOwnUnit = ({ attributes }: Extension): boolean =>
  attributes?.every(({ name, value }) => !/^(units?|uom)$/i.test(name) || UNITS.test(value.trim())) ?? true

const collect = (nodes: ReadonlyArray<Extension | string>, into: Found): void => {
  for (const node of nodes) {
    if (typeof node === "string") continue
    const meaning = meaningOf(node)
    if (typeof node.content !== "string") {
      if (meaning?.isWrapper === true) collect(node.content, into)
    } else if (meaning?.reading !== undefined && hasOwnUnit(node)) {
      const value = readingIn(node, meaning.reading)
      if (value !== undefined) into[meaning.reading] ??= value
    }
  }
}

/** Adds the readings of a point to an object that has none yet. */
export const readInto = <A extends Found>(point: Waypoint, into: A): A => {
  if (point.speed !== undefined && isReading("speed", point.speed)) into.speed = point.speed
  if (point.course !== undefined) into.course = point.course
  if (point.extensions !== undefined) collect(point.extensions, into)
  return into
}
