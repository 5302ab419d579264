/** The climbs of a path: the stretches that gain more than a gentle slope would. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { type Fold, runFold } from "../../runtime/fold.js"
import { gradesAlong, type Level } from "./grades.js"
import type { StatsOptions } from "./options.js"
import { type Step, stepsAlong, type Way } from "./walk.js"

/** One climb, from its foot to its top. */
export interface Climb {
  /** Metres from the start to its foot. */
  readonly along: number
  /** Its length in metres. */
  readonly distance: number
  /** The metres by which its top is above its foot. */
  readonly gain: number
  /** Rise over run: on average, and on its steepest 100 m. */
  readonly grade: number
  readonly maxGrade: number
  /** Strava's category, from the easiest to the hardest. A small or gentle climb has none. */
  readonly category?: "4" | "3" | "2" | "1" | "HC"
}

/** The least gain of each category, and the least grade of them all. */
const CATEGORIES = [
  ["HC", 800],
  ["1", 640],
  ["2", 320],
  ["3", 160],
  ["4", 80]
] as const
const CATEGORY_GRADE = 0.03

/** A climb with no category is worth a mention if it is this large and steep enough, or as high as one that has. */
const SMALL = { gain: 25, distance: 200 }

/** A slope that is gentler counts against a climb. */
const FLAT = 0.02

/** The metres by which a climb may fall behind that slope and go on: the least, its share of the climb, and the most. */
const DIP = { least: 25, share: 0.15, most: 70 }

/** A climb goes on into the next segment if that starts within so many metres, as after a rest. */
const REST = 200

const climbBetween = (levels: ReadonlyArray<Level>, foot: number, top: number): Climb | undefined => {
  const [from, to] = [levels[foot], levels[top]]
  if (from === undefined || to === undefined) return undefined
  const [distance, gain] = [to.along - from.along, to.height - from.height]
  const grade = gain / distance
  const [category] = CATEGORIES.find(([, least]) => gain >= least) ?? []
  const isSteep = grade >= CATEGORY_GRADE
  if (gain < SMALL.gain || distance < SMALL.distance || (!isSteep && category === undefined)) return undefined
  const own = levels.slice(foot, top + 1)
  const gradeOf = gradesAlong(own)
  const maxGrade = own.reduce((most, it, i) => Math.max(most, gradeOf(own[i - 1]?.along ?? it.along, it.along)), grade)
  return { along: from.along, distance, gain, grade, maxGrade, ...(isSteep && category && { category }) }
}

/** A climb runs from where the height is furthest below a flat slope to where it is furthest above. */
const climbsIn = (levels: ReadonlyArray<Level>): Array<Climb> => {
  const leads = levels.map(({ along, height }) => height - FLAT * along)
  const leadAt = (index: number): number => leads[index] ?? -Infinity
  const climbs: Array<Climb> = []
  for (let [foot, top, index] = [0, 0, 1]; index <= leads.length; index++) {
    if (leadAt(index) > leadAt(top)) top = index
    const dip = Math.min(DIP.most, DIP.least + DIP.share * (leadAt(top) - leadAt(foot)))
    if (leadAt(index) > Math.max(leadAt(foot), leadAt(top) - dip)) continue
    const climb = climbBetween(levels, foot, top)
    // A smaller climb may lie between the top and the place where this one was given up.
    if (climb !== undefined) {
      climbs.push(climb)
      index = top + 1
    }
    foot = top = index
  }
  return climbs
}

export class Climbs implements Fold<Step, Array<Climb>> {
  private readonly runs: Array<Array<Level>> = []
  private last: Step | undefined
  /** What is added to the heights of this segment, so that the step to it is no part of a climb. */
  private offset = 0

  add(step: Step): void {
    const { along, sample } = step
    const last = this.last?.sample
    if (sample.isStray || Number.isNaN(sample.height)) return
    this.last = step
    if (last === undefined || (last.line !== sample.line && roughDistance(last, sample) > REST)) this.runs.push([])
    else if (last.line !== sample.line) this.offset += last.height - sample.height
    this.runs.at(-1)?.push({ along, height: sample.height + this.offset })
  }

  result(): Array<Climb> {
    return this.runs.flatMap(climbsIn)
  }
}

export const climbsOf = (way: Way, options?: StatsOptions): Array<Climb> =>
  runFold(new Climbs(), stepsAlong(way, options).flat())
