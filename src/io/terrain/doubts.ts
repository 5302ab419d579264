/** Where the heights of a model are unlikely to be those of the way. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { issueOf } from "../../issues/fault.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"

/** Polders and the noise of a shore stay above this many metres. */
const SEA_FLOOR = -10

/** The steepest streets have about this grade. */
const STEEPEST_ROAD = 0.35

/** A grade is taken over at least so many metres, which is more than a cell. */
const RUN = 100

/** The places of one doubt: how many there are, and the worst. */
class Places {
  private count = 0
  private isInOne = false
  private worst: { readonly size: number; readonly point: Waypoint } | undefined

  /** `size` is how bad it is at the next point of a line, and is not above 0 where there is no doubt. */
  add(point: Waypoint, size: number): void {
    if (size > 0 && !this.isInOne) this.count++
    this.isInOne = size > 0
    if (size > (this.worst?.size ?? 0)) this.worst = { size, point }
  }

  endLine(): void {
    this.isInOne = false
  }

  issues(what: (size: number) => string, why: string): Array<Issue> {
    if (this.worst === undefined) return []
    const { point, size } = this.worst
    const others = this.count === 1 ? "" : `, the worst of ${this.count} such places`
    const problem = `${what(size)} at ${point.lat.toFixed(5)},${point.lon.toFixed(5)}${others}. ${why}`
    return [issueOf("warning", { code: "doubtful-terrain", problem }, {})]
  }
}

/** `heightOf` gives what the terrain gave a point, or `NaN`. */
export const doubtsIn = (
  lines: ReadonlyArray<ReadonlyArray<Waypoint>>,
  heightOf: (point: Waypoint) => number
): Array<Issue> => {
  const [depths, grades] = [new Places(), new Places()]
  for (const line of lines) {
    const points = line.filter((point) => Number.isFinite(heightOf(point)))
    const along: Array<number> = []
    let start = 0
    points.forEach((point, i) => {
      const [height, here] = [heightOf(point), (along[i - 1] ?? 0) + roughDistance(points[i - 1] ?? point, point)]
      along.push(here)
      while (here - (along[start + 1] ?? here) >= RUN) start++
      const from = heightOf(points[start] ?? point)
      const grade = Math.abs(height - from) / Math.max(RUN, here - (along[start] ?? 0))
      depths.add(point, height < SEA_FLOOR ? -height : 0)
      grades.add(point, grade > STEEPEST_ROAD && Math.min(from, height) >= SEA_FLOOR ? grade : 0)
    })
    depths.endLine()
    grades.endLine()
  }
  return [
    ...depths.issues(
      (depth) => `The terrain is ${Math.round(depth)} m below sea level`,
      "If the way is on water there, that is the sea floor, and the climb is too large"
    ),
    ...grades.issues(
      (grade) => `The terrain gives a grade of ${Math.round(100 * grade)}%`,
      "No road is so steep. In a tunnel, on a bridge or beside a cliff, the climb is too large"
    )
  ]
}
