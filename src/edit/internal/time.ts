/** Edits of times. */
import type * as DateTime from "effect/DateTime"
import { dual } from "effect/Function"
import { utc } from "#runtime/renamed"
import type { LineKind } from "../../analysis/filter/filter.js"
import { Grades } from "../../analysis/stats/grades.js"
import { Periods } from "../../analysis/stats/periods.js"
import { type Lines, mapLines, stepsOf } from "../../analysis/walk/lines.js"
import type { WalkStep } from "../../analysis/walk/step.js"
import { type Holder, textContent } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import {
  aboveZero,
  checkChoice,
  checkNumber,
  checkSeconds,
  checkTime,
  refuse,
  type DurationInput,
  type TimeInput,
  timeOf
} from "../../model/internal/arguments.js"
import { type Update, withField, withoutFields } from "../../model/internal/updates.js"
import type { Track } from "../../model/Track.js"
import { isWritableTime, parseLooseTime, TimePrinter } from "../../text/times.js"
import { mapKnownIn } from "../../vendors/meanings.js"
import { pathOf } from "./pieces.js"
import { settle } from "./settle.js"
import { mapParts, type Owner } from "./strip.js"
import { mapAllLines } from "./traverse.js"

/** How far to move times, and which. */
export interface Shift<Amount extends DurationInput = number> {
  /** It is negative for earlier. */
  readonly seconds: Amount
  /** By default every time moves, the metadata's too. */
  readonly only?: "tracks" | "routes" | "waypoints" | undefined
}

/** A document's own extensions hold laps, which go with its tracks. */
const OWNERS = { tracks: ["TrackPoint", "Document"], routes: ["RoutePoint"], waypoints: ["Waypoint"] } as const

type Timed = Holder & { readonly time?: DateTime.Utc | undefined }

/** Checks a shift, and gives the function that applies it to one part. */
export const shifting = ({ only, seconds }: Shift<DurationInput>): (<A extends Timed>(part: A, owner: Owner) => A) => {
  const millis = Math.round(checkSeconds("seconds", seconds) * 1000)
  const owners: ReadonlyArray<Owner> | undefined =
    only && OWNERS[checkChoice("only", only, ["tracks", "routes", "waypoints"])]
  const printer = new TimePrinter()
  const move = (time: number): number =>
    isWritableTime(time + millis)
      ? time + millis
      : refuse("seconds", "small enough to keep times in the years 1 to 9999", seconds)
  return (part, owner) => {
    if (owners?.includes(owner) === false) return part
    const time = timeOf(part)
    return mapKnownIn(time === undefined ? part : { ...part, time: utc(move(time)) }, (element, { isTime, shift }) => {
      if (shift !== undefined) return { ...element, content: shift(move) }
      const inner = isTime ? parseLooseTime(textContent(element)) : NaN
      return Number.isNaN(inner) ? element : { ...element, content: printer.print(move(inner)) }
    })
  }
}

/** Moves times, as for a device whose clock or zone was wrong. The times in known extensions move too. */
export const shiftTimes: Update<Gpx, Shift<DurationInput>> = dual(2, (gpx: Gpx, shift: Shift<DurationInput>) =>
  mapParts(gpx, shifting(shift))
)

/** Takes away the time of every point and of the metadata, and the times and durations in known extensions. */
export const stripTimes = (gpx: Gpx): Gpx =>
  mapParts(gpx, (part) =>
    mapKnownIn(withoutFields(part, ["time"]), (element, { dependsOn, isTime }) =>
      isTime || dependsOn === "times" ? undefined : element
    )
  )

/** Gives the metres a second on a leg, from its length in metres and its grade, where 0.1 is a climb of 10%. */
export type LegSpeed = (leg: { readonly distance: number; readonly grade: number }) => number

/** When to set out, and how fast to go. */
export interface Schedule<Speed extends number | LegSpeed = number> {
  readonly start: TimeInput
  /** Metres a second, or a function that gives them for each leg. */
  readonly speed: Speed
}

/**
 * Gives the tracks times, as if they were travelled one after another. It does so for the routes too. A leg's grade is
 * that of `Stats.profile`, and 0 where there are no elevations. It returns an object for each point.
 */
export const setTimes: Update<Gpx, Schedule<number | LegSpeed>> = dual(
  2,
  (gpx: Gpx, schedule: Schedule<number | LegSpeed>) => {
    const [start, { speed }] = [checkTime("start", schedule.start), schedule]
    if (typeof speed !== "function") checkNumber("speed", speed, aboveZero)
    const timed = mapAllLines(gpx, (lines, kind) => {
      const grades = new Grades({})
      if (typeof speed === "function")
        for (const step of stepsOf(pathOf(gpx, kind).lines, kind)) if (!step.isStray) grades.add(step)
      const { grade } = grades.result()
      let [index, seconds] = [0, 0]
      const timeAt = ({ along, isStray, leg }: WalkStep): DateTime.Utc => {
        if (typeof speed !== "function") seconds = along / speed
        else if (leg?.distance)
          seconds +=
            leg.distance / checkNumber("speed", speed({ distance: leg.distance, grade: grade[index] || 0 }), aboveZero)
        if (!isStray) index++
        const millis = Math.round(start + 1000 * seconds)
        return isWritableTime(millis)
          ? utc(millis)
          : refuse("speed", "high enough to arrive before the year 10000", speed)
      }
      return mapLines(lines, kind, (steps) => Array.from(steps, (step) => withField(step.point, "time", timeAt(step))))
    })
    return settle(gpx, timed)
  }
)

/** The start and the end of some lines, as the statistics give them. */
const periodOf = (lines: Lines, kind: LineKind): Periods["whole"] => {
  const periods = new Periods()
  for (const { sample } of stepsOf(lines, kind)) periods.add(sample)
  periods.endLine()
  return periods.whole
}

/**
 * Mirrors the times of the tracks, and of the routes, between their start and their end. After `reverse` they run
 * forward.
 */
export const mirrorTimes = (gpx: Gpx): Gpx => {
  const mirrored = mapAllLines(gpx, (lines, kind) => {
    const { end = NaN, start = NaN } = periodOf(lines, kind) ?? {}
    return lines.map((line) =>
      line.map((point) => {
        const time = start + end - (timeOf(point) ?? NaN)
        return isWritableTime(time) ? { ...point, time: utc(time) } : point
      })
    )
  })
  return settle(gpx, mirrored)
}

/** A stable sort that puts the items with no key last. */
export const sortedBy = <A, K>(
  items: ReadonlyArray<A>,
  keyOf: (item: A) => K | undefined,
  compare: (a: K, b: K) => number
): Array<A> =>
  items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort(({ key: a }, { key: b }) =>
      a === undefined || b === undefined ? Number(a === undefined) - Number(b === undefined) : compare(a, b)
    )
    .map(({ item }) => item)

const startOf = (segments: Track["segments"]): number | undefined =>
  periodOf(
    segments.map(({ points }) => points),
    "track"
  )?.start

/** Puts the tracks in the order in which they start, and so the segments of each. Those with no times go last. */
export const sortByTime = (gpx: Gpx): Gpx => {
  const byStart = <A>(items: ReadonlyArray<A>, keyOf: (item: A) => number | undefined): Array<A> =>
    sortedBy(items, keyOf, (a, b) => a - b)
  const tracks = gpx.tracks.map((track) => ({ ...track, segments: byStart(track.segments, (it) => startOf([it])) }))
  return settle(gpx, { ...gpx, tracks: byStart(tracks, (track) => startOf(track.segments)) })
}
