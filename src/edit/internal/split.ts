/**
 * Splits a document into several. Each has the metadata, with bounds of its own. Waypoints, routes and the document's
 * extensions go with the first, unless a function says otherwise.
 */
import * as DateTime from "effect/DateTime"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import type { LineKind } from "../../analysis/filter/filter.js"
import type { Sample } from "../../analysis/filter/sample.js"
import { nearest } from "../../analysis/Locate.js"
import { kindOf } from "../../analysis/walk/lines.js"
import type { WalkStep } from "../../analysis/walk/step.js"
import { legLength } from "../../geo/internal/legLength.js"
import type { Gpx } from "../../model/Gpx.js"
import {
  aboveZero,
  checkNumber,
  checkSeconds,
  checkZone,
  refuse,
  type DurationInput,
  zeroOrMore,
  type ZoneInput
} from "../../model/internal/arguments.js"
import { without } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { DOCUMENT, type WithOptions, withOptions } from "../../model/internal/dual.js"
import { areOnDifferentDays } from "../../text/zones.js"
import { assemble, cutAt, cutBefore, lengthOf, pathOf } from "./pieces.js"
import { settling } from "./settle.js"

const documents = (gpx: Gpx, contents: Iterable<Partial<Gpx>>): Array<Gpx> => {
  const later = { ...without(gpx, "extensions"), waypoints: [], routes: [], tracks: [] }
  const settled = settling([gpx])
  const parts = Array.from(contents, (content, i) => settled({ ...(i === 0 ? gpx : later), ...content }))
  return parts.length === 0 ? [gpx] : parts
}

/** More parts than this come from a mistaken unit, and would fill the memory. */
const MAX_PARTS = 200_000

const splitBefore = (gpx: Gpx, isCut: (step: WalkStep) => boolean, kind: LineKind = "track"): Array<Gpx> => {
  let count = 1
  const pieces = cutBefore(
    pathOf(gpx, kind),
    (step) => isCut(step) && (++count <= MAX_PARTS || refuse("A split", `one of at most ${MAX_PARTS} parts`, "more"))
  )
  return documents(gpx, assemble(gpx, kind, pieces).values())
}

/** Cuts by the believed times of neighbouring points. Made-up times date their line, and cut nothing within it. */
const splitByTimes = (gpx: Gpx, isCut: (before: number, after: number) => boolean): Array<Gpx> => {
  let last: Sample | undefined
  return splitBefore(gpx, ({ sample }) => {
    const before = last
    if (sample.isStray || Number.isNaN(sample.time)) return false
    last = sample
    return (
      before !== undefined && !(sample.hasMadeUpTime && sample.line === before.line) && isCut(before.time, sample.time)
    )
  })
}

/** A document for each track. */
export const splitByTrack = (gpx: Gpx): Array<Gpx> =>
  documents(
    gpx,
    gpx.tracks.map((track) => ({ tracks: [track] }))
  )

/** Whose midnight ends a day. The default is UTC. */
export interface DayOptions<Zone extends ZoneInput = DateTime.TimeZone> {
  readonly timeZone?: Zone | undefined
}

/** A new document wherever the date changes. */
export const splitByDay: WithOptions<Gpx, DayOptions<ZoneInput>, Array<Gpx>> = withOptions(
  DOCUMENT,
  { timeZone: true },
  (gpx: Gpx, options: DayOptions<ZoneInput> = {}) => {
    const zone = checkZone(options.timeZone) ?? DateTime.zoneMakeOffset(0)
    return splitByTimes(gpx, (before, after) => areOnDifferentDays(before, after, zone))
  }
)

/** A split that takes one amount. */
export interface SplitBy<Amount = number> {
  (amount: Amount): (gpx: Gpx) => Array<Gpx>
  (gpx: Gpx, amount: Amount): Array<Gpx>
}

/** The metres between two points past which there is a gap. */
export interface Gap {
  readonly distance: number
}

/**
 * A new document wherever more than so many seconds pass between two track points. With `{ distance }` it is wherever
 * two are further apart than that, and routes are cut if no track has points.
 */
export const splitByGap: SplitBy<DurationInput | Gap> = dual(2, (gpx: Gpx, gap: DurationInput | Gap) => {
  if (!Predicate.hasProperty(gap, "distance")) {
    const millis = checkSeconds("gap", gap, zeroOrMore) * 1000
    return splitByTimes(gpx, (before, after) => Math.abs(after - before) > millis)
  }
  const metres = checkNumber("distance", gap.distance, zeroOrMore)
  let last: Waypoint | undefined
  const isCut = ({ isStray, point }: WalkStep): boolean => !isStray && legLength(last ?? point, (last = point)) > metres
  return splitBefore(gpx, isCut, kindOf(gpx))
})

/** How long the stages of a split are. */
export interface Stages {
  /** Metres. */
  readonly distance: number
  /**
   * Whether the stages meet. Each is then cut at the exact distance, the next starts at that point, and each waypoint
   * goes with the nearest stage. If no track has points, the routes are cut, and their stages always meet.
   */
  readonly connect?: boolean | undefined
}

const connectedStages = (gpx: Gpx, distance: number): Array<Gpx> => {
  const path = pathOf(gpx)
  const length = lengthOf(path) ?? 0
  if (length / distance > MAX_PARTS) refuse("distance", `long enough to give at most ${MAX_PARTS} stages`, distance)
  const stages = [
    ...assemble(
      gpx,
      path.kind,
      cutAt(path, (i) => (i + 1) * distance)
    ).values()
  ]
  const waypoints = stages.map(() => new Array<Waypoint>())
  for (const waypoint of gpx.waypoints) {
    const along = Option.getOrUndefined(nearest(gpx, waypoint))?.along ?? 0
    waypoints[Math.min(Math.max(0, Math.ceil(along / distance) - 1), stages.length - 1)]?.push(waypoint)
  }
  return documents(
    gpx,
    stages.map((stage, i) => ({ ...stage, waypoints: waypoints[i] ?? [] }))
  )
}

/**
 * A new document at the first track point past each multiple of so many metres, or at the exact place with `connect`.
 *
 * @example
 * ```ts
 * import { Edit } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const stages = Edit.splitByDistance(await readFile("ride.gpx"), { distance: 10_000, connect: true })
 * console.log(stages.length) // => 3
 * ```
 */
export const splitByDistance: SplitBy<number | Stages> = dual(2, (gpx: Gpx, stages: number | Stages) => {
  const { connect, distance } = typeof stages === "object" ? stages : { distance: stages }
  checkNumber("distance", distance, aboveZero)
  if (connect === true || kindOf(gpx) === "route") return connectedStages(gpx, distance)
  let stage = 0
  return splitBefore(gpx, ({ along }) => {
    const before = stage
    stage = Math.floor(along / distance)
    return stage > before
  })
})
