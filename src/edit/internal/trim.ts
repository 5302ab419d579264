/** Cuts the start and the end off the tracks of a document, or off its routes if no track has points. */
import { dual } from "effect/Function"
import { mapLines } from "../../analysis/walk/lines.js"
import type { WalkStep } from "../../analysis/walk/step.js"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import {
  checkNumber,
  checkOptions,
  checkSeconds,
  type DurationInput,
  refuse,
  zeroOrMore
} from "../../model/internal/arguments.js"
import type { Update } from "../../model/internal/updates.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { assemble, cutAt, lengthOf, type Measure, type Path, pathOf } from "./pieces.js"
import { settle } from "./settle.js"

/** How much to cut off each end. The default is nothing. */
export interface Trim<Amount = number> {
  readonly start?: Amount | undefined
  readonly end?: Amount | undefined
}

/** The points that are `spared` stay wherever they are. */
const keepBetween = (
  gpx: Gpx,
  path: Path,
  [from, to]: readonly [number, number],
  measure?: Measure,
  spared: ReadonlySet<Waypoint> = new Set()
): Gpx => {
  // With no cut at the start, the first piece is the one to keep.
  const marks = from === -Infinity ? [to] : [from, to]
  const wanted = from < to ? marks.length - 1 : -1
  const pieces = cutAt(path, (i) => (from < to ? (marks[i] ?? Infinity) : Infinity), measure).map((line) =>
    line.flatMap((piece) => {
      const points = piece.number === wanted ? [] : piece.points.filter((point) => spared.has(point))
      return points.length === 0 ? piece : { number: wanted, points }
    })
  )
  const kept = assemble(gpx, path.kind, pieces).get(wanted)
  return settle(gpx, { ...gpx, ...(kept ?? (path.kind === "track" ? { tracks: [] } : { routes: [] })) })
}

/** Cuts so many metres off each end, exactly: a point is put in where a cut falls between two. */
export const trim: Update<Gpx, Trim> = dual(2, (gpx: Gpx, amounts: Trim) => {
  const { end = 0, start = 0 } = checkOptions(amounts)
  checkNumber("start", start, zeroOrMore)
  checkNumber("end", end, zeroOrMore)
  const path = pathOf(gpx)
  const length = lengthOf(path)
  if (length === undefined || start + end === 0) return refreshBounds(gpx)
  const to = start + end >= length ? -Infinity : end === 0 ? Infinity : length - end
  return keepBetween(gpx, path, [start || -Infinity, to])
})

/** The metres from the start at which a part begins and ends. By default those are the ends of the path. */
export interface Slice {
  readonly from?: number | undefined
  readonly to?: number | undefined
}

/**
 * Keeps the part between two distances from the start, and cuts exactly as {@link trim} does.
 *
 * @example
 * ```ts
 * import { Edit, Stats } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const ride = await readFile("ride.gpx")
 * const climbs = Stats.climbs(ride).map(({ along, distance }) => Edit.slice(ride, { from: along, to: along + distance }))
 * console.log(climbs.length) // => 2
 * ```
 */
export const slice: Update<Gpx, Slice> = dual(2, (gpx: Gpx, ends: Slice) => {
  const { from = 0, to = Infinity } = checkOptions(ends)
  if (checkNumber("to", to, zeroOrMore) < checkNumber("from", from, zeroOrMore)) refuse("to", "no less than from", to)
  const path = pathOf(gpx)
  const length = lengthOf(path)
  if (length === undefined || (from === 0 && to >= length)) return refreshBounds(gpx)
  return keepBetween(gpx, path, [
    from || -Infinity,
    from >= Math.min(to, length) ? -Infinity : to >= length ? Infinity : to
  ])
})

/** The milliseconds from the start to each step that has a true time. A change of clock adds nothing. */
const byTime = (): Measure => {
  let [sum, last, lastClock] = [0, NaN, NaN]
  return ({ sample: { clock = lastClock }, time }) => {
    if (time === undefined) return NaN
    if (clock === lastClock) sum += time - last
    ;[last, lastClock] = [time, clock]
    return sum
  }
}

/**
 * So few points with no time at an end of a line are a receiver's first or last fixes, and go with their neighbours.
 */
const MAX_UNTIMED = 10

/** The points of lines that have no times, and those of long stretches with none at the ends of a line. */
const untimedIn = ({ kind, lines }: Path): Set<Waypoint> => {
  const isTimed = ({ sample }: WalkStep): boolean => sample.point.time !== undefined && !sample.hasMadeUpTime
  const stretches = mapLines(lines, kind, (steps, points) => {
    const timed = Array.from(steps, isTimed)
    if (!timed.includes(true)) return points
    const ends = [points.slice(0, timed.indexOf(true)), points.slice(timed.lastIndexOf(true) + 1)]
    return ends.filter(({ length }) => length > MAX_UNTIMED).flat()
  })
  return new Set(stretches.flat())
}

/** Like {@link trim}, for so many seconds. A line that has no true times stays as it is. */
export const trimTime: Update<Gpx, Trim<DurationInput>> = dual(2, (gpx: Gpx, amounts: Trim<DurationInput>) => {
  const start = checkSeconds("start", checkOptions(amounts).start ?? 0, zeroOrMore) * 1000
  const end = checkSeconds("end", amounts.end ?? 0, zeroOrMore) * 1000
  const path = pathOf(gpx)
  const length = lengthOf(path, byTime())
  if (length === undefined || start + end === 0) return refreshBounds(gpx)
  const to = start + end >= length ? -Infinity : end === 0 ? Infinity : length - end
  return keepBetween(gpx, path, [start || -Infinity, to], byTime(), untimedIn(path))
})
