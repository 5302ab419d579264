/** The slope of the ground, which one short leg is too rough to show. */
import { Column } from "../column.js"
import type { FilterOptions } from "../filter/filter.js"
import type { WalkStep } from "../walk/step.js"

/** The metres over which a grade is taken, and the fewest that can show one. */
const WIDTH = 100
const SHORTEST = 20

/** Gives the grade between two places on a line, or `NaN`. A stretch of under 100 m is widened to that. */
type GradeOf = (from: number, to: number) => number

/** The elevations along a path, each with its metres from the start. */
export class Levels {
  readonly along: Column = new Column()
  readonly elevation: Column = new Column()

  get length(): number {
    return this.along.length
  }

  add(along: number, elevation: number | undefined): void {
    if (elevation === undefined || Number.isNaN(elevation)) return
    this.along.push(along)
    this.elevation.push(elevation)
  }

  clear(): void {
    this.along.length = this.elevation.length = 0
  }

  /** The grades of the line between two indexes. It is quickest when each place is near the last. */
  grades(start = 0, end: number = this.length - 1): GradeOf {
    const [behind, ahead] = [this.elevations(start, end), this.elevations(start, end)]
    const [first = NaN, last = NaN] = end > start ? [this.along.values[start], this.along.values[end]] : []
    return (from, to) => {
      if (!(from >= first && to <= last && last - first >= SHORTEST)) return NaN
      const width = Math.min(Math.max(WIDTH, to - from), last - first)
      const foot = Math.max(first, Math.min((from + to - width) / 2, last - width))
      return (ahead(foot + width) - behind(foot)) / width
    }
  }

  private elevations(start: number, end: number): (along: number) => number {
    const [x, y] = [this.along.values, this.elevation.values]
    let i = start + 1
    return (along) => {
      while (i > start + 1 && (x[i - 1] ?? 0) >= along) i--
      while (i < end && (x[i] ?? 0) < along) i++
      const from = x[i - 1] ?? NaN
      const low = y[i - 1] ?? NaN
      return low + ((y[i] ?? NaN) - low) * ((along - from) / ((x[i] ?? NaN) - from) || 0)
    }
  }
}

/** The metres from the start to each step, and the grade of the leg that ends there. */
export class Grades {
  private readonly distance = new Column()
  private readonly grade = new Column()
  private readonly levels = new Levels()
  private last: WalkStep | undefined

  constructor(private readonly options: FilterOptions) {}

  add(step: WalkStep): void {
    const { along, elevation = NaN } = step
    const last = this.last?.segment === step.segment ? this.last : undefined
    this.last = step
    if (last === undefined) this.endLine()
    this.distance.push(along)
    if (!this.options.raw) return this.levels.add(along, elevation)
    const grade = (elevation - (last?.elevation ?? NaN)) / (along - (last?.along ?? NaN))
    this.grade.push(Number.isFinite(grade) ? grade : NaN)
  }

  result(): { readonly distance: Float64Array; readonly grade: Float64Array } {
    this.endLine()
    return { distance: this.distance.result(), grade: this.grade.result() }
  }

  private endLine(): void {
    const { distance, grade, levels } = this
    const [gradeOf, start] = [levels.grades(), grade.length]
    for (let i = start; i < distance.length; i++)
      grade.push(i === start ? NaN : gradeOf(distance.values[i - 1] ?? NaN, distance.values[i] ?? NaN))
    levels.clear()
  }
}
