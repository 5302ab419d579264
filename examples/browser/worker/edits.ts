// Makes an edit, and tells what it changed.
import { Match } from "effect"
import { Edit, type Gpx } from "effect-gpx"
import type { Change } from "../messages.js"
import type { Display } from "../print.js"
import type { Measured } from "./measure.js"
import { figuresOf } from "./view.js"

export const edited = ({ clockStart, gpx }: Measured, change: Change): Gpx.Gpx =>
  Match.typeTags<Change, Gpx.Gpx>()({
    Trim: ({ from, to }) =>
      clockStart === undefined
        ? Edit.slice(gpx, { from, to })
        : Edit.cropByTime(gpx, { from: new Date(clockStart + 1000 * from), to: new Date(clockStart + 1000 * to) }),
    Hide: ({ lat, lon, radius }) => Edit.hide(gpx, { lat, lon, radius }),
    HideEnds: ({ metres }) => Edit.hideEnds(gpx, metres),
    // Without `elevation`, a straight road over a hill would become a flat one.
    Simplify: ({ metres }) => Edit.simplify(gpx, { tolerance: metres, elevation: 1 }),
    DropStrays: () => Edit.dropStrays(gpx),
    Reverse: () => Edit.mirrorTimes(Edit.reverse(gpx))
  })(change)

const DONE: Record<Change["_tag"], string> = {
  Trim: "Trimmed.",
  Hide: "The place is hidden.",
  HideEnds: "The ends are hidden.",
  Simplify: "Simplified.",
  DropStrays: "The strays are dropped.",
  Reverse: "Reversed. Names and descriptions are unchanged, so check any that say left or right."
}

export const changesOf = (change: Change, before: Measured, after: Measured, display: Display): Array<string> => {
  const now = new Map(figuresOf(after, display).map(([label, value]) => [label, value]))
  const figures = figuresOf(before, display)
    .filter(([label, value]) => /Distance|Climb|Elapsed|Points/.test(label) && now.get(label) !== value)
    .map(([label, value]) => `${label}: ${value} → ${now.get(label) ?? "none"}`)
  const counts: ReadonlyArray<readonly [string, (it: Measured) => number]> = [
    ["Waypoints", (it) => it.stats.waypoints],
    ["Laps", (it) => it.laps.length]
  ]
  return [
    DONE[change._tag],
    ...(after.profile.lat.length === 0 ? ["Nothing of the track or route is left. Undo brings it back."] : []),
    ...figures,
    ...counts.flatMap(([label, of]) => (of(before) === of(after) ? [] : `${label}: ${of(before)} → ${of(after)}`)),
    ...(before.recorded && !after.recorded ? ["The device's totals are dropped, since they are no longer true."] : [])
  ]
}
