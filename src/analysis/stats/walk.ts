/** Follows the tracks of a document, or its routes, through the filter, and adds up distance and climb on the path. */
import { legLength } from "../../geo/internal/legLength.js"
import type { Gpx } from "../../model/Gpx.js"
import { DOCUMENT, having, type Subject } from "../../model/internal/dual.js"
import type { Track } from "../../model/Track.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { alongRoad, isOnRoad, roadAfter } from "../../vendors/roads.js"
import { areIndoors, Filter, type LineKind } from "../filter/filter.js"
import type { Sample } from "../filter/sample.js"
import { Ascent } from "./ascent.js"
import { checkStatsOptions, maxTimeJumpOf, type StatsOptions } from "./options.js"

/** A point on the path, with the totals up to it. For a stray point they are those of the point before. */
export interface Step {
  readonly sample: Sample
  /** Whether it is a point of a Garmin route's road, and so no point of the document. */
  readonly isRoad: boolean
  /** The metres of the leg that ends here. It is 0 at the start of a line. */
  readonly leg: number
  readonly along: number
  /** The metres so far that were jumps, and so count for no speed. */
  readonly jumped: number
  readonly gain: number
  readonly loss: number
}

export class Walk {
  private readonly filter: Filter<boolean>
  private readonly climb: Ascent
  private last: Sample | undefined
  private along = 0
  private jumped = 0

  constructor(
    kind: LineKind,
    private readonly options: StatsOptions,
    private readonly visit: (step: Step) => void,
    isIndoors = false
  ) {
    checkStatsOptions(options)
    const settings = { raw: options.raw, maxJump: maxTimeJumpOf(options), isIndoors }
    this.filter = new Filter(kind, settings, (sample) => this.accept(sample))
    this.climb = new Ascent(options.climbThreshold)
  }

  startLine(): void {
    this.filter.startLine()
  }

  add(point: Waypoint, isRoad = false): void {
    this.filter.add(point, isRoad)
  }

  end(): void {
    this.filter.end()
  }

  private accept(sample: Sample<boolean>): void {
    const { climb, last } = this
    let leg = 0
    if (!sample.isStray) {
      if (last?.line === sample.line) leg = legLength(last, sample, this.options)
      else climb.restart()
      this.last = sample
      this.along += leg
      if (sample.arrival === "jump") this.jumped += leg
      if (!Number.isNaN(sample.height)) climb.add(sample.height, sample.noise)
    }
    const { along, jumped } = this
    this.visit({ sample, isRoad: sample.tag, leg, along, jumped, gain: climb.gain, loss: climb.loss })
  }
}

type Lines = ReadonlyArray<ReadonlyArray<Waypoint>>

/** The step of each point of some lines, in the shape of the lines. Those of routes must have their roads in them. */
export const stepsOf = (lines: Lines, kind: LineKind, options: StatsOptions = {}): Array<Array<Step>> => {
  const steps = lines.map(() => new Array<Step>())
  const walk = new Walk(kind, options, (step) => steps[step.sample.line]?.push(step), areIndoors(lines))
  for (const points of lines) {
    for (const point of points) walk.add(point, kind === "route" && isOnRoad(point))
    walk.startLine()
  }
  walk.end()
  return steps
}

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

/** A list of points is a route if it has a field that a segment cannot have, or a road. */
const isRoute = (list: PointList): boolean =>
  Object.keys(list).some((key) => key !== "points" && key !== "extensions") ||
  list.points.some((point) => roadAfter(point).length > 0)

/** The kind of line that a path is measured along, and the points of those lines, roads included. */
export const linesOf = (way: Way): readonly [LineKind, Lines] => {
  const ofTracks = (segments: ReadonlyArray<TrackSegment>) => ["track", segments.map((it) => it.points)] as const
  const ofRoutes = (routes: ReadonlyArray<PointList>) => ["route", routes.map((it) => alongRoad(it.points))] as const
  if ("points" in way) return isRoute(way) ? ofRoutes([way]) : ofTracks([way])
  if ("segments" in way) return ofTracks(way.segments)
  const segments = way.tracks.flatMap((track) => track.segments)
  return segments.some(({ points }) => points.length > 0) ? ofTracks(segments) : ofRoutes(way.routes)
}

/** The steps of each line of a path. */
export const stepsAlong = (way: Way, options?: StatsOptions): Array<Array<Step>> => {
  const [kind, lines] = linesOf(way)
  return stepsOf(lines, kind, options)
}
