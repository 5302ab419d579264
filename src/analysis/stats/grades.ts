/** The slope of the ground, which one short leg is too rough to show. */
import type { Step } from "./walk.js"

/** The metres over which a grade is taken, and the fewest that can show one. */
const SPAN = 100
const SHORTEST = 20

/** The metres along a path, and the height there. */
export interface Level {
  readonly along: number
  readonly height: number
}

export const levelsOf = (steps: ReadonlyArray<Step>): Array<Level> =>
  steps.flatMap(({ along, sample: { height, isStray } }) => (isStray || Number.isNaN(height) ? [] : { along, height }))

/** Gives the height at any place between some levels. It is quickest when each place is near the last. */
const heightsAlong = (levels: ReadonlyArray<Level>): ((along: number) => number) => {
  let index = 1
  return (along) => {
    while (index > 1 && (levels[index - 1]?.along ?? 0) >= along) index--
    while (index < levels.length - 1 && (levels[index]?.along ?? 0) < along) index++
    const [from, to] = [levels[index - 1], levels[index]]
    if (from === undefined || to === undefined) return NaN
    return from.height + (to.height - from.height) * ((along - from.along) / (to.along - from.along) || 0)
  }
}

/** Gives the grade between two places on one line. A shorter stretch than the span is widened to it. */
export const gradesAlong = (levels: ReadonlyArray<Level>): ((from: number, to: number) => number) => {
  const [behind, ahead] = [heightsAlong(levels), heightsAlong(levels)]
  const [first, last] = [levels[0]?.along ?? NaN, levels.at(-1)?.along ?? NaN]
  return (from, to) => {
    if (!(from >= first && to <= last && last - first >= SHORTEST)) return NaN
    const span = Math.min(Math.max(SPAN, to - from), last - first)
    const start = Math.max(first, Math.min((from + to - span) / 2, last - span))
    return (ahead(start + span) - behind(start)) / span
  }
}
