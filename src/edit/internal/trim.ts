/** Cuts the start and the end off the tracks of a document, or off its routes if no track has points. */
import { dual } from "effect/Function"
import type { Step } from "../../analysis/stats/walk.js"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import { checkNumber, checkSeconds, type Seconds, zeroOrMore } from "../../model/internal/arguments.js"
import type { Update } from "../../model/internal/updates.js"
import { assemble, cutAt, wayOf } from "./pieces.js"
import { settle } from "./settle.js"
import { timeSpanOf } from "./time.js"

/** How much to cut off each end. The default is nothing. */
export interface Trim<Amount = number> {
  readonly start?: Amount | undefined
  readonly end?: Amount | undefined
}

const keepBetween = (
  gpx: Gpx,
  [kind, lines]: ReturnType<typeof wayOf>,
  measure: (step: Step) => number,
  from: number,
  to: number
): Gpx => {
  const marks = [from, to]
  // With no cut at the start, the first piece is the one to keep, with all its points that have no measure.
  if (from === -Infinity) marks.shift()
  const kept =
    from < to
      ? assemble(
          gpx,
          kind,
          cutAt(lines, measure, (i) => marks[i] ?? Infinity)
        ).get(marks.length - 1)
      : undefined
  return settle(gpx, { ...gpx, ...(kept ?? (kind === "track" ? { tracks: [] } : { routes: [] })) })
}

/** Cuts so many metres off each end, exactly: a point is put in where a cut falls between two. */
export const trim: Update<Gpx, Trim> = dual(2, (gpx: Gpx, { end = 0, start = 0 }: Trim) => {
  checkNumber("start", start, zeroOrMore)
  checkNumber("end", end, zeroOrMore)
  const way = wayOf(gpx)
  const length = way[1].findLast((steps) => steps.length > 0)?.at(-1)?.along
  if (length === undefined || start + end === 0) return refreshBounds(gpx)
  const to = start + end >= length ? -Infinity : end === 0 ? Infinity : length - end
  return keepBetween(gpx, way, (step) => step.along, start || -Infinity, to)
})

/** Like {@link trim}, for so many seconds. A document with no times stays as it is. */
export const trimTime: Update<Gpx, Trim<Seconds>> = dual(2, (gpx: Gpx, amounts: Trim<Seconds>) => {
  const start = checkSeconds("start", amounts.start ?? 0, zeroOrMore) * 1000
  const end = checkSeconds("end", amounts.end ?? 0, zeroOrMore) * 1000
  const way = wayOf(gpx)
  const [first, last] = timeSpanOf(way[1].map((steps) => steps.map((step) => step.sample))) ?? []
  if (first === undefined || last === undefined || start + end === 0) return refreshBounds(gpx)
  const to = start + end >= last - first ? -Infinity : end === 0 ? Infinity : last - end
  return keepBetween(gpx, way, (step) => step.sample.time, start === 0 ? -Infinity : first + start, to)
})
