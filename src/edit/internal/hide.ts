/** Takes a place out of a document, and out of its extensions. */
import { dual } from "effect/Function"
import { legLength } from "../../geo/internal/legLength.js"
import type { LatLon } from "../../model/Coordinate.js"
import { children, type Extension, replaceAll, textContent } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import { checkNumber, checkPosition, zeroOrMore } from "../../model/internal/arguments.js"
import type { Update } from "../../model/internal/updates.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { cut } from "./crop.js"
import { mapParts } from "./strip.js"

/** A place, and the metres around it. */
export interface Circle extends LatLon {
  readonly radius: number
}

/** No degree of latitude has fewer metres. */
const SHORTEST_DEGREE = 110_574

const LATITUDE = /^lat(itude(Degrees)?)?$/i
const LONGITUDE = /^(lon|lng|long(itude(Degrees)?)?)$/i

/** The position that some attributes or elements spell out together. It has `NaN` for what they lack. */
const positionAmong = (named: ReadonlyArray<{ readonly name: string; readonly value: string }>): LatLon => {
  const numberAt = (pattern: RegExp): number =>
    parseLooseNumber(named.find(({ name }) => pattern.test(name))?.value ?? "")
  return { lat: numberAt(LATITUDE), lon: numberAt(LONGITUDE) }
}

const isCoordinate = ({ name }: Extension): boolean => LATITUDE.test(name) || LONGITUDE.test(name)

const positionOf = (elements: ReadonlyArray<Extension>): LatLon =>
  positionAmong(elements.filter(isCoordinate).map((it) => ({ name: it.name, value: textContent(it) })))

/**
 * Takes out every point in a circle, or in any of several, and starts a new segment where a track comes out again.
 * Extensions that give a position in the circle go too, and so do those that hold bounds. Names and descriptions stay.
 *
 * @example
 * ```ts
 * import { Edit, Gpx } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const ride = await readFile("ride.gpx")
 * const shared = Edit.hide(ride, { lat: 47.2787, lon: 11.415, radius: 500 })
 * console.log(Gpx.pointCount(shared) < Gpx.pointCount(ride)) // => true
 * ```
 */
export const hide: Update<Gpx, Circle | ReadonlyArray<Circle>> = dual(
  2,
  (gpx: Gpx, places: Circle | ReadonlyArray<Circle>) => {
    const circles = [places].flat().map(checkPosition)
    for (const { radius } of circles) checkNumber("radius", radius, zeroOrMore)
    // Most points are so far north or south that the slow geodesic is not needed.
    const isHidden = (point: LatLon): boolean =>
      circles.some(
        (it) => Math.abs(point.lat - it.lat) * SHORTEST_DEGREE <= it.radius && legLength(it, point) <= it.radius
      )
    const isTrace = (element: Extension): boolean => {
      const { attributes } = element
      if (attributes?.some(({ name }) => name === "minlat") || (attributes && isHidden(positionAmong(attributes))))
        return true
      return typeof element.content !== "string" && isHidden(positionOf(children(element)))
    }
    const scrub = (element: Extension): Array<Extension> => {
      if (isTrace(element)) return []
      if (typeof element.content === "string") return [element]
      const content = element.content.flatMap<Extension | string>((node) =>
        typeof node === "string" ? node : scrub(node)
      )
      return [{ ...element, content: content.length === 0 ? "" : content }]
    }
    return mapParts(
      cut(gpx, (point) => !isHidden(point)),
      (part) => {
        const { extensions } = part
        if (extensions === undefined) return part
        const others = isHidden(positionOf(extensions)) ? extensions.filter((it) => !isCoordinate(it)) : extensions
        return replaceAll(part, others.flatMap(scrub))
      }
    )
  }
)
