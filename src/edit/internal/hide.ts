/** Takes a place out of a document, and out of its extensions. */
import { dual } from "effect/Function"
import { linesOf, stepsOf } from "../../analysis/walk/lines.js"
import type { WalkStep } from "../../analysis/walk/step.js"
import { RADIANS } from "../../geo/internal/ellipsoid.js"
import { legLength } from "../../geo/internal/legLength.js"
import { roughDistance } from "../../geo/internal/roughDistance.js"
import type { LatLon } from "../../model/Coordinate.js"
import { children, type Extension, replaceAll, textContent } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import { aboveZero, checkNumber, checkPosition, zeroOrMore } from "../../model/internal/arguments.js"
import type { Update } from "../../model/internal/updates.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { meaningOf } from "../../vendors/meanings.js"
import { type Circle, Circles, SHORTEST_DEGREE } from "./circles.js"
import { cut } from "./crop.js"
import { odometersIn } from "./odometers.js"
import { mapParts } from "./strip.js"

export type { Circle }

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

/** A comma may part two numbers or be a decimal sign, so text is read both ways. */
const NUMBERS = [/-?\d+(\.\d+)?/g, /-?\d+,\d+/g]

/** How many pairs of a part's numbers are tried, beyond one for each number. That keeps the time linear. */
const SPARE_PAIRS = 256

/** The elements that have one of two numbers which, in either order, are a hidden position. In doubt they count. */
const tracesAmong = (extensions: ReadonlyArray<Extension>, circles: Circles): Set<Extension> => {
  const holders = new Map<number, Array<Extension>>()
  for (const element of extensions.filter((it) => meaningOf(it)?.holdsNumbers)) {
    for (const pattern of NUMBERS) {
      for (const [text] of textContent(element).matchAll(pattern)) {
        const value = Number(text.replace(",", "."))
        const known = holders.get(value)
        if (known === undefined && Math.abs(value) <= 180) holders.set(value, [element])
        else if (known !== undefined && known.at(-2) !== element) known.push(element)
      }
    }
  }
  const numbers = [...holders.keys()]
  const latitudes = numbers.filter((value) => Math.abs(value) <= 90 && circles.reaches(value))
  const isPair = (lat: number, lon: number): boolean =>
    (lat !== lon || holders.get(lat)?.length !== 1) && circles.has({ lat, lon })
  const found =
    (latitudes.length - 1) * numbers.length > SPARE_PAIRS
      ? latitudes
      : latitudes.flatMap((lat) => numbers.flatMap((lon) => (isPair(lat, lon) ? [lat, lon] : [])))
  return new Set([...new Set(found)].flatMap((value) => holders.get(value) ?? []))
}

const hideAll = (gpx: Gpx, circles: Circles): Gpx => {
  let hidesAny = false
  const left = cut(gpx, (point) => !(circles.has(point) && (hidesAny = true)))
  const isOdometer = hidesAny ? odometersIn(gpx) : () => false
  const isTrace = (element: Extension): boolean => {
    const { attributes } = element
    if (attributes?.some(({ name }) => name === "minlat") || (attributes && circles.has(positionAmong(attributes))))
      return true
    return typeof element.content === "string" ? isOdometer(element) : circles.has(positionOf(children(element)))
  }
  const scrub = (element: Extension): Array<Extension> => {
    if (isTrace(element)) return []
    if (typeof element.content === "string") return [element]
    const content = element.content.flatMap<Extension | string>((node) =>
      typeof node === "string" ? node : scrub(node)
    )
    const isSame = content.length === element.content.length && content.every((node, i) => node === element.content[i])
    return [isSame ? element : { ...element, content: content.length === 0 ? "" : content }]
  }
  return mapParts(left, (part) => {
    const { extensions } = part
    if (extensions === undefined) return part
    const [traces, spellsOut] = [tracesAmong(extensions, circles), circles.has(positionOf(extensions))]
    const others = extensions.filter((it) => !traces.has(it) && !(spellsOut && isCoordinate(it))).flatMap(scrub)
    return others.length === extensions.length && others.every((it, i) => it === extensions[i])
      ? part
      : replaceAll(part, others)
  })
}

/**
 * Takes out every point in a circle, or in any of several, and starts a new segment where a track comes out again.
 * Extensions that give a position in the circle go too, and so do bounds and running distances. Names and descriptions
 * stay.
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
    const all = [places].flat().map(checkPosition)
    const circles = new Circles(
      all.reduce((most, it) => Math.max(most, checkNumber("radius", it.radius, zeroOrMore)), 0)
    )
    for (const circle of all) circles.add(circle)
    return hideAll(gpx, circles)
  }
)

/**
 * A circle that covers so many metres around a place, and whose centre is a quarter to half of that away from it. The
 * centre is on a grid, so the many rides from one door get only a few different circles.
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

/** A break is so many milliseconds without a fix, or without getting further than so many metres. */
const BREAK = { millis: 3 * 3_600_000, metres: 100 }

/** The first and the last point of each track and route, and the points on both sides of each break in a track. */
function* endsOf(gpx: Gpx): Generator<LatLon> {
  for (const kind of ["track", "route"] as const) {
    const lines = linesOf(gpx, kind)
    const owners =
      kind === "route" ? lines.map((_, i) => i) : gpx.tracks.flatMap(({ segments }, i) => segments.map(() => i))
    // A stray at an end is often a fix that was cached at home, so the ends count both with and without strays.
    const lasts: [any?: WalkStep, believed?: WalkStep] = []
    let [arrival, lastTimed]: Array<WalkStep | undefined> = []
    for (const step of stepsOf(lines, kind)) {
      for (let i = 0; i < (step.isStray ? 1 : 2); i++) {
        const last = lasts[i]
        if (last === undefined || owners[last.segment] !== owners[step.segment])
          yield* last ? [last.point, step.point] : [step.point]
        lasts[i] = step
      }
      if (kind === "route" || step.isStray || Number.isNaN(step.sample.time)) continue
      // A tracker that reports only every few hours is on its way in between.
      const isUnderWay =
        step.leg?.isMoving === true && !step.leg.isPause && 1000 * (step.leg.seconds ?? 0) >= BREAK.millis
      const isBreak = !isUnderWay && Math.abs(step.sample.time - (arrival ?? step).sample.time) >= BREAK.millis
      if (isBreak) yield* [(lastTimed ?? step).point, step.point]
      if (arrival === undefined || isBreak || roughDistance(arrival.sample, step.sample) > BREAK.metres) arrival = step
      lastTimed = step
    }
    for (const last of lasts) if (last !== undefined) yield last.point
  }
}

/**
 * Hides the places where each track and route starts and ends, and both sides of a break of three hours or more: at
 * least so many metres around each, and at most twice that. What is hidden is not centred on those places, so the
 * points that are left do not point to a door.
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
  const circles = new Circles(2 * metres)
  for (const end of endsOf(gpx)) circles.add(circleAround(end, metres))
  return hideAll(gpx, circles)
})
