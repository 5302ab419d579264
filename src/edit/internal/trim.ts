/** Cuts the start and the end off the tracks of a document, or off its routes if no track has points. */
import { dual } from "effect/Function"
import type { Sample } from "../../analysis/filter/sample.js"
import type { Step } from "../../analysis/stats/walk.js"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import {
  checkNumber,
  checkOptions,
  checkSeconds,
  type DurationInput,
  zeroOrMore
} from "../../model/internal/arguments.js"
import type { Update } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { assemble, cutAt, wayOf } from "./pieces.js"
import { settle } from "./settle.js"

/** How much to cut off each end. The default is nothing. */
export interface Trim<Amount = number> {
  readonly start?: Amount | undefined
  readonly end?: Amount | undefined
}

type Way = ReturnType<typeof wayOf>

/** The points that are `spared` stay wherever they are. */
const keepBetween = (
  gpx: Gpx,
  [kind, lines]: Way,
  [from, to]: readonly [number, number],
  elapsed?: ReadonlyMap<Step, number>,
  spared: ReadonlySet<Waypoint> = new Set()
): Gpx => {
  // With no cut at the start, the first piece is the one to keep.
  const marks = from === -Infinity ? [to] : [from, to]
  const wanted = from < to ? marks.length - 1 : -1
  const pieces = cutAt(lines, (i) => (from < to ? (marks[i] ?? Infinity) : Infinity), elapsed).map((line) =>
    line.flatMap((piece) => {
      const points = piece.number === wanted ? [] : piece.points.filter((point) => spared.has(point))
      return points.length === 0 ? piece : { number: wanted, points }
    })
  )
  const kept = assemble(gpx, kind, pieces).get(wanted)
  return settle(gpx, { ...gpx, ...(kept ?? (kind === "track" ? { tracks: [] } : { routes: [] })) })
}

/** Cuts so many metres off each end, exactly: a point is put in where a cut falls between two. */
export const trim: Update<Gpx, Trim> = dual(2, (gpx: Gpx, amounts: Trim) => {
  const { end = 0, start = 0 } = checkOptions(amounts)
  checkNumber("start", start, zeroOrMore)
  checkNumber("end", end, zeroOrMore)
  const way = wayOf(gpx)
  const length = way[1].findLast((steps) => steps.length > 0)?.at(-1)?.along
  if (length === undefined || start + end === 0) return refreshBounds(gpx)
  const to = start + end >= length ? -Infinity : end === 0 ? Infinity : length - end
  return keepBetween(gpx, way, [start || -Infinity, to])
})

/** The milliseconds from the start to each step that has a true time. A change of clock adds nothing. */
const elapsedTo = (lines: Way[1]): Map<Step, number> => {
  const elapsed = new Map<Step, number>()
  let sum = 0
  let last: Sample | undefined
  for (const step of lines.flat()) {
    if (step.sample.clock === undefined) continue
    if (last?.clock === step.sample.clock) sum += step.sample.time - last.time
    elapsed.set(step, sum)
    last = step.sample
  }
  return elapsed
}

/**
 * So few points with no time at an end of a line are a receiver's first or last fixes, and go with their neighbours.
 */
const MAX_UNTIMED = 10

/** The points of lines that have no times, and those of long stretches with none at the ends of a line. */
const untimedIn = (lines: Way[1]): Set<Waypoint> => {
  const isTimed = ({ sample }: Step): boolean => sample.point.time !== undefined && !sample.hasMadeUpTime
  const stretches = lines.flatMap((steps) =>
    steps.some(isTimed)
      ? [steps.slice(0, steps.findIndex(isTimed)), steps.slice(steps.findLastIndex(isTimed) + 1)].filter(
          ({ length }) => length > MAX_UNTIMED
        )
      : [steps]
  )
  return new Set(stretches.flat().map(({ sample }) => sample.point))
}

/** Like {@link trim}, for so many seconds. A line that has no true times stays as it is. */
export const trimTime: Update<Gpx, Trim<DurationInput>> = dual(2, (gpx: Gpx, amounts: Trim<DurationInput>) => {
  const start = checkSeconds("start", checkOptions(amounts).start ?? 0, zeroOrMore) * 1000
  const end = checkSeconds("end", amounts.end ?? 0, zeroOrMore) * 1000
  const way = wayOf(gpx)
  const elapsed = elapsedTo(way[1])
  const length = [...elapsed.values()].at(-1)
  if (length === undefined || start + end === 0) return refreshBounds(gpx)
  const to = start + end >= length ? -Infinity : end === 0 ? Infinity : length - end
  return keepBetween(gpx, way, [start || -Infinity, to], elapsed, untimedIn(way[1]))
})
