/** Figures along the path, for each point. */
import type { Waypoint } from "../../model/Waypoint.js"
import type { FilterOptions } from "../filter/filter.js"
import type { StepFold } from "../walk/analysis.js"
import type { WalkStep } from "../walk/step.js"
import { Grades } from "./grades.js"

/** A point, with the figures of the leg that ends at it. The first point of a segment has no leg. */
export interface ProfilePoint {
  readonly point: Waypoint
  /** Counts from 0 through all tracks. */
  readonly segment: number
  /** Metres from the start, without the gaps between segments. */
  readonly distance: number
  /** Metres as recorded, unless it has none or a stray one. */
  readonly elevation: number | undefined
  /** The leg's time, if that is known. */
  readonly seconds: number | undefined
  /** Metres a second over the leg. A jump has none. */
  readonly speed: number | undefined
  /** Rise over run, across about 100 m or the leg if that is longer: 0.1 is a climb of 10%. */
  readonly grade: number | undefined
  /** It is there if the position is a stray. Such a point has no leg, and the distance of the point before it. */
  readonly isStray?: true
}

const finite = (value = NaN): number | undefined => (Number.isFinite(value) ? value : undefined)

export class ProfilePoints implements StepFold<Array<ProfilePoint>> {
  private readonly rows: Array<ProfilePoint & { grade: number | undefined }> = []
  private readonly grades: Grades
  /** The seconds of the road since the last route point. */
  private onRoad = 0

  constructor(options: FilterOptions) {
    this.grades = new Grades(options)
  }

  add(step: WalkStep): void {
    const { along: distance, leg, point, sample, segment } = step
    const seconds = this.onRoad + (leg?.seconds ?? NaN)
    this.onRoad = step.isRoad ? seconds : 0
    if (step.isRoad) return
    this.grades.add(step)
    this.rows.push({
      point,
      segment,
      distance,
      elevation: finite(sample.ele),
      seconds: finite(seconds),
      speed: finite(leg?.speed),
      grade: undefined
    })
  }

  addStray({ along: distance, isRoad, point, segment }: WalkStep): void {
    const nothing = { elevation: undefined, seconds: undefined, speed: undefined, grade: undefined }
    if (!isRoad) this.rows.push({ point, segment, distance, ...nothing, isStray: true })
  }

  result(): Array<ProfilePoint> {
    const grades = this.grades.result().grade.values()
    for (const row of this.rows) if (!row.isStray) row.grade = finite(grades.next().value)
    return this.rows
  }
}
