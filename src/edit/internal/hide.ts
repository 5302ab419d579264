/** Takes a place out of a document, and out of its extensions. */
import { dual } from "effect/Function"
import { linesOf, stepsOf } from "../../analysis/walk/lines.js"
import { RADIANS } from "../../geo/internal/ellipsoid.js"
import { legLength } from "../../geo/internal/legLength.js"
import type { LatLon } from "../../model/Coordinate.js"
import { children, type Extension, replaceAll, textContent } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import { aboveZero, checkNumber, checkPosition, zeroOrMore } from "../../model/internal/arguments.js"
import type { Update } from "../../model/internal/updates.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { meaningOf } from "../../vendors/meanings.js"
import { cut } from "./crop.js"
import { mapParts } from "./strip.js"

/** A place, and the metres around it. */
export interface Circle extends LatLon {
  readonly radius: number
}

/** No degree of latitude has fewer metres. */
const SHORTEST_DEGREE = 110_574

/** Most points are so far north or south of a circle that the slow geodesic is not needed. */
const isAbreast = (circle: Circle, lat: number): boolean =>
  Math.abs(lat - circle.lat) * SHORTEST_DEGREE <= circle.radius

/** A comma may part two numbers or be a decimal sign, so text is read both ways. */
const numbersIn = (text: string): Array<number> =>
  [...(text.match(/-?\d+(\.\d+)?/g) ?? []), ...(text.match(/-?\d+,\d+/g) ?? [])].map((it) =>
    Number(it.replace(",", "."))
  )

/** How many numbers of one part are tried as latitudes, which keeps the time linear. */
const MAX_LATITUDES = 256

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
    const isHidden = (point: LatLon): boolean =>
      circles.some((it) => isAbreast(it, point.lat) && legLength(it, point) <= it.radius)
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
    /** The elements that have one of two numbers which, in either order, are a hidden position. */
    const tracesAmong = (extensions: ReadonlyArray<Extension>): Set<Extension> => {
      const numbers = extensions.flatMap((element) =>
        meaningOf(element)?.holdsNumbers ? numbersIn(textContent(element)).map((value) => ({ element, value })) : []
      )
      const latitudes = numbers
        .filter(({ value }) => circles.some((it) => isAbreast(it, value)))
        .slice(0, MAX_LATITUDES)
      return new Set(
        latitudes.flatMap((lat) =>
          numbers.flatMap((lon) =>
            lon !== lat && Math.abs(lon.value) <= 180 && isHidden({ lat: lat.value, lon: lon.value })
              ? [lat.element, lon.element]
              : []
          )
        )
      )
    }
    return mapParts(
      cut(gpx, (point) => !isHidden(point)),
      (part) => {
        const { extensions } = part
        if (extensions === undefined) return part
        const [traces, spellsOut] = [tracesAmong(extensions), isHidden(positionOf(extensions))]
        const others = extensions.filter((it) => !traces.has(it) && !(spellsOut && isCoordinate(it)))
        return replaceAll(part, others.flatMap(scrub))
      }
    )
  }
)

/**
 * A circle that covers so many metres around a place, and whose centre is a quarter to half of that away from it. The
 * centre is on a grid, so the many rides from one door all get the same circle, and together tell no more than one.
 */
const circleAround = (place: LatLon, metres: number): Circle => {
  const side = Math.min((metres * Math.SQRT1_2) / SHORTEST_DEGREE, 10)
  const snap = (degrees: number, step: number, offset: number): number =>
    (Math.round(degrees / step - offset) + offset) * step
  const width = Math.min(side / Math.abs(Math.cos(snap(place.lat, side, 0) * RADIANS)), 90)
  const nodeOf = (offset: number): LatLon => ({
    lat: Math.max(-90, Math.min(90, snap(place.lat, side, offset))),
    lon: snap(place.lon, width, offset)
  })
  const centre = legLength(place, nodeOf(0)) < metres / 4 ? nodeOf(0.5) : nodeOf(0)
  return { ...centre, radius: metres + Math.max(0.51 * metres, legLength(place, centre)) }
}

/**
 * Hides the places where the tracks start and end, and the routes too: at least so many metres around each, and at most
 * twice that. What is hidden is not centred on them, so the points that are left do not point to a door.
 *
 * @example
 * ```ts
 * import { Edit, Gpx } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * console.log(Gpx.trackPointCount(Edit.hideEnds(await readFile("ride.gpx"), 300)) < 421) // => true
 * ```
 */
export const hideEnds: Update<Gpx, number> = dual(2, (gpx: Gpx, metres: number) => {
  checkNumber("metres", metres, aboveZero)
  const ends = (["track", "route"] as const).flatMap((kind) => {
    const all = Array.from(stepsOf(linesOf(gpx, kind), kind), ({ sample }) => sample)
    // A stray at an end is often a fix that was cached at home.
    return [all, all.filter(({ isStray }) => !isStray)].flatMap((samples) => [
      ...samples.slice(0, 1),
      ...samples.slice(-1)
    ])
  })
  return hide(
    gpx,
    ends.map((end) => circleAround(end, metres))
  )
})
