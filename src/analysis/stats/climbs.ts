/** The climbs of a path: the stretches that gain more than a gentle slope would. */
import * as Schema from "#runtime/Schema"
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { Decimal } from "../../model/internal/scalars.js"
import type { StepFold } from "../walk/analysis.js"
import type { WalkStep } from "../walk/step.js"
import { Levels } from "./grades.js"

const fields = {
  /** Metres from the start to its foot. */
  along: Decimal,
  /** Its length in metres. */
  distance: Decimal,
  /** The metres by which its top is above its foot. */
  gain: Decimal,
  /** Its average rise over run. */
  grade: Decimal,
  /** The rise over run of its steepest 100 m. */
  maxGrade: Decimal,
  category: Schema.described(
    Schema.Literal("4", "3", "2", "1", "HC"),
    "Strava's category, from the easiest to the hardest; a small or gentle climb has none"
  )
}

/** One climb, from its foot to its top. */
export interface Climb extends Schema.Fields<typeof fields> {}

/** The schema of a climb. */
export const Climb: Schema.Schema<Climb> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Climb",
  description: "One climb, from its foot to its top"
})

/** The least gain of each category, and the least grade of them all. */
const CATEGORIES = [
  ["HC", 800],
  ["1", 640],
  ["2", 320],
  ["3", 160],
  ["4", 80]
] as const
const CATEGORY_GRADE = 0.03

/** The least gain and length of a climb with no category. A stair may be shorter if it gains more. */
const SMALL = { gain: 25, distance: 200, stairGain: 40 }

/** A slope that is gentler counts against a climb. One that is steeper is a lift, or an altimeter that was set. */
const FLAT = 0.02
const STEEPEST = 2

/** The metres by which a climb may fall behind a flat slope and go on: the least, its share of the climb, and the most. */
const DIP = { least: 25, share: 0.15, most: 150 }

/** The metres of dip that part two rises, and how many rises one dip may have in it. That keeps the time linear. */
const BUMP = 8
const MAX_BUMPS = 100

/** A climb goes on into the next segment if that starts within so many metres, as after a rest. */
const REST = 200

/** The indexes of a foot and a top. */
type Stretch = readonly [foot: number, top: number]

/** The stretches that gain on a slope. Each runs from where the path is furthest below it to where it is furthest above. */
const stretchesIn = (levels: Levels, [first, last]: Stretch, slope: number): Array<Stretch> => {
  const [along, elevation] = [levels.along.values, levels.elevation.values]
  const lead = (index: number): number => (elevation[index] ?? NaN) - slope * (along[index] ?? NaN)
  const rises: Array<Stretch> = []
  for (let [foot, top, index] = [first, first, first + 1]; index <= last + 1; index++) {
    const here = index > last ? -Infinity : lead(index)
    if (here > lead(top)) top = index
    if (here > Math.max(lead(foot), lead(top) - BUMP)) continue
    if (top > foot) rises.push([foot, top])
    foot = top = index
  }
  const joined: Array<Stretch> = []
  for (let i = 0; i < rises.length; i++) {
    const [foot, own] = rises[i] ?? [0, 0]
    let [top, highest, dip] = [own, lead(own), 0]
    for (let next = i + 1; next < rises.length && next <= i + MAX_BUMPS; next++) {
      const [low, high] = rises[next] ?? [0, 0]
      dip = Math.max(dip, highest - lead(low))
      if (lead(low) <= lead(foot) || dip > DIP.most) break
      if (lead(high) <= highest) continue
      highest = lead(high)
      if (dip <= DIP.least + DIP.share * (highest - lead(foot))) [top, i] = [high, next]
    }
    joined.push([foot, top])
  }
  return joined
}

const climbOf = (levels: Levels, [foot, top]: Stretch): Climb | undefined => {
  const [x, y] = [levels.along.values, levels.elevation.values]
  const along = x[foot] ?? NaN
  const [distance, gain] = [(x[top] ?? NaN) - along, (y[top] ?? NaN) - (y[foot] ?? NaN)]
  const grade = gain / distance
  const [category] = CATEGORIES.find(([, least]) => gain >= least) ?? []
  const isSteep = grade >= CATEGORY_GRADE
  const isLarge = distance < SMALL.distance ? gain >= SMALL.stairGain && grade <= STEEPEST : gain >= SMALL.gain
  if (!isLarge || (!isSteep && category === undefined)) return undefined
  const gradeOf = levels.grades(foot, top)
  let maxGrade = grade
  for (let i = foot; i <= top; i++) maxGrade = Math.max(maxGrade, gradeOf(x[Math.max(foot, i - 1)] ?? 0, x[i] ?? 0))
  return { along, distance, gain, grade, maxGrade, ...(isSteep && category && { category }) }
}

/** A false flat does not take the category from a hill, so a gentle climb is cut around the hills in it that have one. */
const partsOf = (levels: Levels, whole: Stretch): Array<Stretch> => {
  if ((climbOf(levels, whole)?.grade ?? Infinity) >= CATEGORY_GRADE) return [whole]
  const hills = stretchesIn(levels, whole, CATEGORY_GRADE).filter((it) => climbOf(levels, it)?.category !== undefined)
  const cuts = [whole[0], ...hills.flat(), whole[1]]
  return cuts.slice(1).map((top, i) => [cuts[i] ?? top, top])
}

export class Climbs implements StepFold<Array<Climb>> {
  private readonly climbs: Array<Climb> = []
  private readonly levels = new Levels()
  private last: WalkStep | undefined
  /** What is added to the elevations of this segment, so that the step to it is no part of a climb. */
  private offset = 0

  add(step: WalkStep): void {
    const { last } = this
    if (step.elevation === undefined) return
    this.last = step
    if (last?.elevation !== undefined && last.segment !== step.segment) {
      if (roughDistance(last.sample, step.sample) > REST) this.endRun()
      else this.offset += last.elevation - step.elevation
    }
    this.levels.add(step.along, step.elevation + this.offset)
  }

  result(): Array<Climb> {
    this.endRun()
    return this.climbs
  }

  private endRun(): void {
    const { levels } = this
    for (const stretch of stretchesIn(levels, [0, levels.length - 1], FLAT).flatMap((it) => partsOf(levels, it))) {
      const climb = climbOf(levels, stretch)
      if (climb !== undefined) this.climbs.push(climb)
    }
    levels.clear()
  }
}
