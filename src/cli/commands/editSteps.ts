/** The edits of `edit`, in the order in which they are applied. */
import * as Effect from "effect/Effect"
import { isDeepStrictEqual } from "node:util"
import * as Stats from "../../analysis/Stats.js"
import * as Edit from "../../edit/Edit.js"
import type { Services } from "../../io/GpxFile.js"
import * as Gpx from "../../model/Gpx.js"
import { attempt, timeOf } from "../../model/internal/arguments.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { LocalClock } from "../../text/zones.js"
import type { Arguments, CommandError, Flag } from "../arguments/command.js"
import { box, circle, day, isDate, slice, trimDuration, trimLength } from "../arguments/editFlags.js"
import * as Flags from "../arguments/flags.js"
import { printersFor } from "../display/printers.js"
import type { Job } from "../files/job.js"
import { addedByJoin, changedByResampling, changedClimb, staleTurns, unseenBreaks } from "./remarks.js"
import { addSensors, sensorsFrom, sensorsShift } from "./sensors.js"

/** A flag, and the edit that it asks for. */
export interface EditStep {
  readonly flag: Flag<unknown>
  readonly apply: (gpx: Gpx.Gpx, args: Arguments, job: Job) => Effect.Effect<Gpx.Gpx, CommandError, Services>
  /** What the user should hear of its result, if anything. It completes a sentence that starts with the flag. */
  readonly remark: Remark
}

type Remark = (before: Gpx.Gpx, after: Gpx.Gpx, args: Arguments) => string | undefined

const step = <A>(
  flag: Flag<A>,
  edit: (gpx: Gpx.Gpx, value: A, args: Arguments) => Gpx.Gpx,
  ...remarks: ReadonlyArray<Remark>
): EditStep => ({
  flag,
  apply: (gpx, args) => {
    const value = args.get(flag)
    return attempt(() => (value === undefined ? gpx : edit(gpx, value, args)))
  },
  remark: (before, after, args) =>
    remarks.reduce<string | undefined>((said, it) => said ?? it(before, after, args), undefined)
})

const toggle = (name: string, edit: (gpx: Gpx.Gpx) => Gpx.Gpx, ...remarks: ReadonlyArray<Remark>): EditStep =>
  step(Flags.toggle(name, ""), (gpx) => edit(gpx), ...remarks)

const isSame = (a: Gpx.Gpx, b: Gpx.Gpx): boolean =>
  Gpx.pointCount(a) === Gpx.pointCount(b) && isDeepStrictEqual(Gpx.refreshBounds(a), Gpx.refreshBounds(b))

const ifSame =
  (lack: string): Remark =>
  (before, after) =>
    isSame(before, after) ? `found ${lack}.` : undefined

const needs =
  (lack: string, has: (point: Waypoint) => boolean): Remark =>
  (before) => {
    for (const point of Gpx.points(before)) if (has(point)) return undefined
    return `found ${lack}.`
  }

const needsTimes = needs("no times", ({ time }) => time !== undefined)
const needsElevations = needs("no elevations", ({ ele }) => ele !== undefined)
const needsLines: Remark = (gpx) =>
  Gpx.pointCount(gpx) === gpx.waypoints.length ? "found no track or route." : undefined

const needsTrueTimes: Remark = (gpx) =>
  Stats.ofGpx(gpx).movingSeconds === undefined ? "found no true times to go by." : undefined

const { timeZone } = Flags
export const from: Flag<string> = Flags.instant("from")
export const to: Flag<string> = Flags.instant("to")
export const start: Flag<string> = Flags.instant("start")
export const speed: Flag<number> = Flags.courseSpeed
export const name: Flag<string> = Flags.text("name", "NAME", "")
export const shift: Flag<number> = Flags.duration("shift", "signed", "")
export const only: Flag<Edit.Shift["only"]> = Flags.choice("only", ["tracks", "routes", "waypoints"], "")
export const mirrorTimes: Flag<true> = Flags.toggle("mirror-times", "")
const tolerance = Flags.length("simplify", "")
const elevation = Flags.length("simplify-elevation", "")
const maxPoints = Flags.integer("max-points", 2, 1e9, "")

export const instantOf = (text: string, { get }: Arguments): Date => new Date(new LocalClock(get(timeZone)).parse(text))

const swappedBox: Remark = (before, after, { get }) => {
  const edges = get(box)
  if (edges === undefined || Gpx.pointCount(after) > 0) return undefined
  const swapped = { minlat: edges.minlon, minlon: edges.minlat, maxlat: edges.maxlon, maxlon: edges.maxlat }
  if (swapped.minlat > swapped.maxlat || Gpx.pointCount(Edit.cropByBox(before, swapped)) === 0) return undefined
  return `It takes the longitude first, and --box ${edges.minlat},${edges.minlon},${edges.maxlat},${edges.maxlon} would fit.`
}

const idleCircles: Remark = (before, _, { getAll }) => {
  const count = (gpx: Gpx.Gpx): number => Gpx.pointCount(Edit.routesToTracks(gpx))
  const hides = (place: Edit.Circle): boolean =>
    Math.abs(place.lat) <= 90 && count(Edit.hide(before, place)) < count(before)
  const remarks = getAll(circle).flatMap(({ lat, lon, radius }) => {
    if (hides({ lat, lon, radius })) return []
    const hint = hides({ lat: lon, lon: lat, radius })
      ? ` It takes the latitude first, and ${lon},${lat} would fit.`
      : ""
    return `found no point within ${printersFor().distance(radius)} of ${lat},${lon}.${hint}`
  })
  return remarks.join(" It also ") || undefined
}

const cutsDayOff: Remark = (before, _, { get }) => {
  const on = get(to) ?? ""
  if (!isDate(on)) return undefined
  const thatDay = Edit.cropByTime(before, { on, timeZone: get(timeZone) })
  const isHit = Array.from(Gpx.points(thatDay)).some(({ time }) => time !== undefined)
  return isHit
    ? `(${on} means the start of that day, so that day's points are dropped. To keep one day, use --on.)`
    : undefined
}

const overBudget: Remark = (_, after, { get }) => {
  const count = Gpx.pointCount(after) - after.waypoints.length
  return count > (get(maxPoints) ?? Infinity)
    ? `left ${count} points, since each segment keeps its ends. Add --merge-tracks --merge-segments.`
    : undefined
}

const unmaskedStrays: Remark = (before, after) =>
  (Stats.ofGpx(after).strayPoints ?? 0) < (Stats.ofGpx(before).strayPoints ?? 0)
    ? "left stray points that only their times gave away. To take them out, add --drop-strays."
    : undefined

const backwardTimes: Remark = (_, after, { get }) => {
  const isMended = get(mirrorTimes) ?? get(start) ?? get(stripTimes.flag)
  const timesOf = (points: Iterable<Waypoint>): Array<number> => Array.from(points).flatMap((it) => timeOf(it) ?? [])
  const isBackward = after.tracks.some(({ segments }) => {
    const times = timesOf(segments.flatMap(({ points }) => points))
    return (times[0] ?? 0) > (times.at(-1) ?? 0)
  })
  return isBackward && !isMended
    ? "left times that run backwards. To make them run forward, add --mirror-times."
    : undefined
}

const simplified = (gpx: Gpx.Gpx, _: unknown, { get }: Arguments): Gpx.Gpx =>
  Edit.simplify(gpx, { tolerance: get(tolerance), elevation: get(elevation), maxPoints: get(maxPoints) })

const flattens: Remark = (before, after, { get }) =>
  get(elevation) === undefined
    ? changedClimb(Stats.ofGpx(before), Stats.ofGpx(after), { fell: "To keep the hills, add --simplify-elevation." })
    : undefined

/** The three flags of simplifying make one edit together, which the first of them that is given applies. */
const simplifyStep = (flag: Flag<number>, ...remarks: ReadonlyArray<Remark>): EditStep =>
  step(
    flag,
    (gpx, value, args) =>
      [tolerance, elevation, maxPoints].find((it) => args.get(it) !== undefined) === flag
        ? simplified(gpx, value, args)
        : gpx,
    ...remarks
  )

export const toTracks: EditStep = toggle("routes-to-tracks", Edit.routesToTracks, ifSame("no routes"))
export const toRoutes: EditStep = toggle("tracks-to-routes", Edit.tracksToRoutes, ifSame("no tracks"), addedByJoin)
export const reverse: EditStep = step(
  Flags.toggle("reverse", ""),
  (gpx, _, { get }) => (get(mirrorTimes) ? Edit.mirrorTimes(Edit.reverse(gpx)) : Edit.reverse(gpx)),
  needsLines,
  (before, after, args) =>
    [backwardTimes(before, after, args), staleTurns(before)].filter(Boolean).join(" It also ") || undefined
)
const stripTimes = toggle("strip-times", Edit.stripTimes, ifSame("no times"), unmaskedStrays)
const stripText = toggle("strip-text", Edit.stripText, ifSame("no text"))
const stripExtensions = toggle("strip-extensions", Edit.stripExtensions, ifSame("no extensions"))
const hide = step(circle, (gpx, _, { getAll }) => Edit.hide(gpx, getAll(circle)), idleCircles)
const hideEnds = step(
  Flags.length("hide-ends", ""),
  (gpx, metres) => Edit.hideEnds(gpx, metres),
  needsLines,
  unseenBreaks
)

/** The edits that keep something private. */
export const HIDING: ReadonlyArray<EditStep> = [hide, hideEnds, stripTimes, stripText, stripExtensions]

export const terrainSource: Flag<string> = Flags.text("terrain", "FOLDER|URL", "")
export const terrainCache: Flag<string> = Flags.text("terrain-cache", "FOLDER", "")
export const replaceElevations: Flag<true> = Flags.toggle("replace-elevations", "")

const terrain: EditStep = {
  flag: terrainSource,
  apply: (gpx, { get }, job) =>
    Effect.flatMap(
      Effect.promise(() => import("./terrain.js")),
      ({ fillFrom }) =>
        fillFrom(get(terrainSource) ?? "", get(terrainCache), gpx, {
          replace: get(replaceElevations),
          onWarning: job.warn(job.input)
        })
    ),
  remark: (before, _, { get }) =>
    get(replaceElevations) || Array.from(Gpx.points(before)).some(({ ele }) => ele === undefined)
      ? undefined
      : "found no point that lacks an elevation. To replace them, add --replace-elevations."
}

type Row = readonly [group: string, entries: ReadonlyArray<EditStep | Flag<unknown>>, help: string]

export const ROWS: ReadonlyArray<Row> = [
  ["Clean", [toggle("drop-strays", Edit.dropStrays, needsLines)], "drop stray fixes and elevations"],
  ["Join", [toTracks], "make each route a track"],
  [
    "Join",
    [
      toggle("merge-tracks", Edit.mergeTracks, ifSame("no tracks to join")),
      toggle("merge-segments", Edit.mergeSegments, ifSame("no segments to join"), addedByJoin)
    ],
    "make all tracks one; make each track one segment"
  ],
  [
    "Mend",
    [
      step(Flags.length("resample", ""), (gpx, metres) => Edit.resample(gpx, metres), needsLines, changedByResampling),
      step(
        Flags.duration("resample-time", "positive", ""),
        (gpx, seconds) => Edit.resampleTime(gpx, seconds),
        needsLines,
        needsTrueTimes,
        changedByResampling
      )
    ],
    "put the points at even steps"
  ],
  ["Mend", [terrain, replaceElevations], "missing elevations from .hgt tiles; or all"],
  ["Mend", [terrainCache], "keep the tiles that are fetched here"],
  [
    "Mend",
    [
      toggle(
        "fill-times",
        Edit.fillTimes,
        ifSame("no gap between two times to fill. To give a plan times, use --start and --speed")
      ),
      toggle("fill-elevations", Edit.fillElevations, ifSame("no gap between two elevations to fill")),
      step(
        Flags.integer("smooth", 1, 100_000, ""),
        (gpx, window) => Edit.smoothElevation(gpx, { window }),
        needsElevations
      )
    ],
    "fill gaps; average elevation over N points"
  ],
  [
    "Mend",
    [
      step(
        shift,
        (gpx, seconds, { get }) => Edit.shiftTimes(gpx, { seconds, only: get(only) }),
        ifSame("no times to move")
      ),
      only
    ],
    "move times, as in 2h or -1h30m"
  ],
  [
    "Mend",
    [{ flag: sensorsFrom, apply: addSensors, remark: () => undefined }, sensorsShift],
    "add a second recording's readings; move them"
  ],
  [
    "Cut",
    [
      step(from, (gpx, text, args) => Edit.cropByTime(gpx, { from: instantOf(text, args) }), needsTimes),
      step(to, (gpx, text, args) => Edit.cropByTime(gpx, { to: instantOf(text, args) }), needsTimes, cutsDayOff)
    ],
    "drop the points before or after a time"
  ],
  [
    "Cut",
    [step(day, (gpx, on, { get }) => Edit.cropByTime(gpx, { on, timeZone: get(timeZone) }), needsTimes), timeZone],
    "keep one day; the zone is for WHEN too"
  ],
  [
    "Cut",
    [
      step(trimLength, (gpx, ends) => Edit.trim(gpx, ends), needsLines),
      step(
        trimDuration,
        (gpx, ends) => Edit.trimTime(gpx, ends),
        needsTimes,
        needsLines,
        ifSame("no true times to go by")
      )
    ],
    "cut off the ends, as in 500m,1km; as in 0,10min"
  ],
  [
    "Cut",
    [
      step(slice, (gpx, ends) => Edit.slice(gpx, ends), needsLines),
      step(box, (gpx, edges) => Edit.cropByBox(gpx, edges), swappedBox)
    ],
    "keep a part, as in 2km,5km; keep a box"
  ],
  ["Cut", [hide, hideEnds], "hide a place, or several; the ends and long breaks"],
  [
    "Thin",
    [simplifyStep(tolerance, needsLines, flattens), simplifyStep(elevation, needsElevations)],
    "drop points, staying this near the line, the profile"
  ],
  ["Thin", [simplifyStep(maxPoints, needsLines, overBudget, flattens)], "keep the N points that matter most"],
  ["Turn", [reverse, mirrorTimes], "turn round; keep times running forward"],
  [
    "Turn",
    [
      step(
        start,
        (gpx, text, args) => Edit.setTimes(gpx, { start: instantOf(text, args), speed: args.get(speed) ?? NaN }),
        needsLines
      ),
      speed
    ],
    "give new times, as for a plan at 20km/h"
  ],
  ["Turn", [toRoutes], "make each track a route"],
  ["Tidy", [stripTimes, stripText, stripExtensions], "take out times; names and links; extensions"],
  ["Tidy", [step(name, (gpx, text) => Edit.rename(gpx, text))], "name the file, and its only track or route"],
  [
    "Tidy",
    [toggle("drop-empty", Edit.dropEmpty), toggle("store-bounds", Gpx.storeBounds)],
    "drop empty parts; put bounds in the metadata"
  ]
]
