/** Douglas–Peucker, which gives each point a weight: how far the line would be from it if it were dropped. */
import * as Arr from "effect/Array"
import { dual } from "effect/Function"
import { legsOf } from "../../analysis/filter/sample.js"
import { linesOf } from "../../analysis/walk/lines.js"
import { Leg, packXyz } from "../../geo/internal/legs.js"
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import { aboveZero, checkNumber, checkOptional, zeroOrMore } from "../../model/internal/arguments.js"
import { counts } from "../../model/internal/ranges.js"
import type { Update } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { isOnRoad } from "../../vendors/roads.js"
import { interpolated } from "./interpolate.js"
import { settle } from "./settle.js"
import { mapAllLines } from "./traverse.js"

/** How much to simplify. With several of these, the result meets `maxPoints` first. */
export interface SimplifyOptions {
  /** The metres by which a dropped point may be off the line that is left. By default it is `elevation`. */
  readonly tolerance?: number | undefined
  /** The metres by which a dropped point may be above or below the profile that is left. By default, any. */
  readonly elevation?: number | undefined
  /** The most route and track points in the document. The two ends of each segment stay, even if they are more. */
  readonly maxPoints?: number | undefined
}

/**
 * Some shapes, such as a zigzag, make the method split off one point at a time, which is quadratic. Past this
 * depth a span is halved instead. That may keep a few more points, and keeps the time at n log n.
 */
const MAX_DEPTH = 48

/** Weights are metres, so this puts a labelled point above all others but the ends. */
const LABELLED = 1e9

const LABELS = ["name", "cmt", "desc", "sym"] as const

/** The indexes of the points with a label. One that most of the line's points share, digits aside, is automatic. */
export const labelledIn = (
  points: ReadonlyArray<Waypoint>,
  fields: ReadonlyArray<(typeof LABELS)[number]> = LABELS
): Set<number> => {
  const own = points.length - points.filter(isOnRoad).length
  const labelled = new Set<number>()
  for (const field of fields) {
    const labels = points.flatMap((point, index) => {
      const label = point[field]?.trim()
      return label ? { index, pattern: `:${label.replace(/[+-]?\d[\d.,]*/g, "0")}` } : []
    })
    for (const alike of Object.values(Arr.groupBy(labels, ({ pattern }) => pattern))) {
      if (alike.length === 1 || alike.length <= own / 2) for (const { index } of alike) labelled.add(index)
    }
  }
  return labelled
}

/** Gives the metres by which the point at `index` is above or below the slope between two others. */
const offProfileIn = (points: ReadonlyArray<Waypoint>): ((from: number, to: number, index: number) => number) => {
  let total = 0
  const along = [0, ...legsOf(points, (from, to) => (total += roughDistance(from, to)))]
  const heights = interpolated(
    points,
    points.map(({ ele }) => ele ?? NaN)
  )
  const ends = [points.findIndex(({ ele }) => ele !== undefined), points.findLastIndex(({ ele }) => ele !== undefined)]
  return (from, to, index) => {
    // The first and the last elevation must stay, or the profile would be shorter.
    if (ends.includes(index)) return LABELLED
    const [start, low] = [along[from] ?? 0, heights[from] ?? NaN]
    const share = ((along[index] ?? 0) - start) / ((along[to] ?? 0) - start) || 0
    return Math.abs((points[index]?.ele ?? NaN) - low - ((heights[to] ?? NaN) - low) * share) || 0
  }
}

/** The weight of each point. Those that are sure to weigh no more than `floor` are left at 0. */
const weightsOf = (points: ReadonlyArray<Waypoint>, floor: number, heightScale: number | undefined): Float64Array => {
  const xyz = packXyz(points)
  const offProfile = heightScale === undefined ? undefined : offProfileIn(points)
  const weights = new Float64Array(points.length)
  const last = points.length - 1
  const fixed = [...new Set([0, ...labelledIn(points), last])].sort((a, b) => a - b)
  const spans: Array<readonly [from: number, to: number, depth: number, most: number]> = []
  fixed.forEach((index, i) => {
    const [before, after] = [fixed[i - 1], fixed[i + 1]]
    const isEnd = before === undefined || after === undefined
    weights[index] = isEnd ? Infinity : LABELLED + Math.sqrt(new Leg(xyz, before, after).squaredGap(xyz, index))
    if (after !== undefined) spans.push([index, after, 0, LABELLED])
  })
  for (let span = spans.pop(); span !== undefined; span = spans.pop()) {
    const [from, to, depth, most] = span
    const leg = new Leg(xyz, from, to)
    let [farthest, squared] = [from, 0]
    for (let i = from + 1; i < to; i++) {
      const gap = Math.max(leg.squaredGap(xyz, i), offProfile ? (offProfile(from, to, i) * (heightScale ?? 0)) ** 2 : 0)
      if (gap <= squared) continue
      squared = gap
      farthest = i
    }
    if (squared <= floor * floor) continue
    const middle = depth < MAX_DEPTH ? farthest : (from + to) >> 1
    // A point matters only once the one that made its span is kept, so it weighs less than that.
    const weight = (weights[middle] = Math.min(Math.sqrt(squared), most * (1 - 1e-12)))
    spans.push([from, middle, depth + 1, weight], [middle, to, depth + 1, weight])
  }
  return weights
}

/** Tells for each weight, in turn, whether its point is among the `budget` that weigh most. */
const withinBudget = (all: ReadonlyArray<Float64Array>, budget: number): ((weight: number) => boolean) => {
  const sorted = Float64Array.from(all.flatMap((weights) => [...weights]))
    .sort()
    .reverse()
  const least = sorted[budget - 1] ?? 0
  let ties = budget - sorted.indexOf(least)
  return (weight) => weight > least || weight === Infinity || (weight === least && weight > 0 && ties-- > 0)
}

/**
 * Drops points from routes and tracks. A number is the `tolerance` in metres. The ends of each segment stay, and so do
 * points with a name, a comment, a description or a symbol. The points that stay are unchanged.
 *
 * @example
 * ```ts
 * import { Edit, Gpx } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const small = Edit.simplify(await readFile("ride.gpx"), { maxPoints: 100 })
 * console.log(Gpx.trackPointCount(small)) // => 100
 * ```
 */
export const simplify: Update<Gpx, number | SimplifyOptions> = dual(2, (gpx: Gpx, given: number | SimplifyOptions) => {
  const options = typeof given === "object" ? given : { tolerance: checkNumber("tolerance", given, zeroOrMore) }
  const elevation = checkOptional("elevation", options.elevation, aboveZero)
  const tolerance = checkOptional("tolerance", options.tolerance, zeroOrMore) ?? elevation
  const maxPoints = checkOptional("maxPoints", options.maxPoints, counts)
  const lines = { route: linesOf(gpx, "route"), track: linesOf(gpx, "track") }
  const count = [...lines.route, ...lines.track].reduce((sum, line) => sum + line.length, 0)
  if (tolerance === undefined && count <= (maxPoints ?? Infinity)) return refreshBounds(gpx)
  const scale = elevation === undefined ? undefined : Math.max(tolerance ?? 0, 1e-9) / elevation
  const weigh = (line: ReadonlyArray<Waypoint>): Float64Array =>
    weightsOf(line, Math.max(tolerance ?? 0, scale ? 1e-9 : 0), scale)
  const weights = { route: lines.route.map(weigh), track: lines.track.map(weigh) }
  const isKept =
    maxPoints === undefined
      ? (weight: number) => weight > 0
      : withinBudget([...weights.route, ...weights.track], Math.max(1, maxPoints))
  return settle(
    gpx,
    mapAllLines(gpx, (all, kind) => all.map((line, i) => line.filter((_, j) => isKept(weights[kind][i]?.[j] ?? 0))))
  )
})
