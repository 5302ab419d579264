/** The lines that a path is measured along, and their steps. */
import type { Gpx } from "../../model/Gpx.js"
import { DOCUMENT, having, type Subject } from "../../model/internal/dual.js"
import type { Track } from "../../model/Track.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { alongRoad, isOnRoad, roadAfter } from "../../vendors/roads.js"
import type { LineKind } from "../filter/filter.js"
import { isZero } from "../filter/zeros.js"
import type { StatsOptions } from "./options.js"
import type { WalkStep } from "./step.js"
import { Walk } from "./walk.js"

export type Lines = ReadonlyArray<ReadonlyArray<Waypoint>>

/** A segment or a route. */
export interface PointList {
  readonly points: ReadonlyArray<Waypoint>
}

/** Anything with points in order. For a document that means its tracks, or its routes if the tracks have no points. */
export type Way = Gpx | Track | PointList

export const WAY: Subject = {
  expected: "a GPX document, a track, a segment or a route",
  is: (value) => DOCUMENT.is(value) || having("", "segments", "points").is(value)
}

/** The routes and tracks of a document. */
export type Parts = Pick<Gpx, "routes" | "tracks">

/** A list of points is a route if it has a field that a segment cannot have, or a road. */
const isRoute = (list: PointList): boolean =>
  Object.keys(list).some((key) => key !== "points" && key !== "extensions") ||
  list.points.some((point) => roadAfter(point).length > 0)

export const EMPTY: Gpx = { version: "1.1", creator: "", waypoints: [], routes: [], tracks: [] }

export const documentOf = (way: Way): Gpx => {
  if ("points" in way) return isRoute(way) ? { ...EMPTY, routes: [way] } : { ...EMPTY, tracks: [{ segments: [way] }] }
  return "segments" in way ? { ...EMPTY, tracks: [way] } : way
}

/** The points of all segments, or of all routes with their roads. */
export const linesOf = ({ routes = [], tracks = [] }: Parts, kind: LineKind): Lines =>
  kind === "route"
    ? routes.map(({ points = [] }) => alongRoad(points))
    : tracks.flatMap(({ segments = [] }) => segments.map(({ points = [] }) => points))

/** A document is measured along its tracks, or along its routes if no track has points. */
export const kindOf = ({ tracks = [] }: Parts): LineKind =>
  tracks.some(({ segments }) => segments?.some(({ points }) => points?.length > 0)) ? "track" : "route"

/** Whether there is no position in some lines but 0,0. */
export const areIndoors = (lines: Lines): boolean => lines.every((points) => points.every(isZero))

/** The step of each point of some lines, strays included. They are made as they are asked for. */
export function* stepsOf(lines: Lines, kind: LineKind, options: StatsOptions = {}): Generator<WalkStep, void> {
  const ready: Array<WalkStep> = []
  const walk = new Walk(kind, options, (step) => ready.push(step), areIndoors(lines))
  for (const points of lines) {
    walk.startLine()
    for (const point of points) {
      walk.add(point, kind === "route" && isOnRoad(point))
      if (ready.length > 0) yield* ready.splice(0)
    }
  }
  walk.end()
  yield* ready
}

/**
 * Calls a function on the steps of each line, which it must go through once and to the end. A step takes several times
 * the memory of its point, so the function should keep few.
 */
export const mapLines = <A>(
  lines: Lines,
  kind: LineKind,
  f: (steps: Iterable<WalkStep>, points: ReadonlyArray<Waypoint>) => A,
  options?: StatsOptions
): Array<A> => {
  const all = stepsOf(lines, kind, options)
  function* next(count: number): Generator<WalkStep> {
    for (let i = 0; i < count; i++) {
      const { value } = all.next()
      if (value !== undefined) yield value
    }
  }
  return lines.map((points) => f(next(points.length), points))
}

/** The first track that has points, or else the first route. A course or a picture takes its name. */
export const firstLineOf = ({ routes, tracks }: Parts): Track | Parts["routes"][number] | undefined =>
  tracks.find(({ segments }) => segments.some(({ points }) => points.length > 0)) ?? routes[0]
