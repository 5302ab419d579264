/** Validation with the filter, which finds the strays. A program that only reads and writes does not carry it. */
import type { GpxEvent, PointEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import { Filter } from "../filter/filter.js"
import type { Sample } from "../filter/sample.js"
import { Spans } from "../stats/spans.js"
import { type Spot, type ValidationOptions, Validator } from "./validator.js"

const PASSED_OVER = "a stray, which the statistics pass over"

const remarkIf = (isStray: boolean): string => (isStray ? `: ${PASSED_OVER}` : "")

export class FullValidator extends Validator {
  private readonly routes: Filter<Spot>
  private readonly tracks: Filter<Spot>
  private readonly spans = new Spans<Sample<Spot>>(({ tag }, millis) =>
    this.report("warning", "time-overlap", `The segment overlaps an earlier one in time, for ${millis / 1000} s`, tag)
  )

  constructor(
    list: (issue: Issue) => void,
    options: ValidationOptions,
    /** Finds an event's faults against the schemas. What the reader gives has none. */
    private readonly faultsIn: (event: GpxEvent) => ReadonlyArray<Pick<Issue, "code" | "message">> = () => []
  ) {
    super(list, options)
    this.routes = new Filter("route", options, (sample) => this.checkSample(sample))
    this.tracks = new Filter("track", options, (sample) => {
      this.checkSample(sample)
      this.spans.add(sample)
      if (!sample.isStray) this.checkLeg(sample.point, sample.tag)
    })
  }

  override end(): void {
    this.routes.end()
    this.tracks.end()
    this.spans.endLine()
    super.end()
  }

  protected override check(event: GpxEvent): void {
    const faults = this.faultsIn(event)
    for (const { code, message } of faults) this.report("error", code, message)
    if (faults.length > 0) return
    if (event._tag === "Route") this.routes.startLine()
    else if (event._tag === "Segment") this.tracks.startLine()
    else super.check(event)
  }

  protected override follow(event: PointEvent): void {
    if (event._tag === "Waypoint") return super.follow(event)
    const filter = event._tag === "RoutePoint" ? this.routes : this.tracks
    filter.add(event.point, this.spot)
  }

  /** Checks a position and an elevation, once the filter has judged them. */
  private checkSample({ hasStrayElevation, isStray, point, tag: spot }: Sample<Spot>): void {
    if (!this.checkPosition(point, spot, remarkIf(isStray)) && isStray) {
      this.report("warning", "stray-position", `The position is ${PASSED_OVER}`, spot)
    }
    if (!this.checkElevation(point, spot, remarkIf(hasStrayElevation)) && hasStrayElevation) {
      this.report("warning", "stray-elevation", `The elevation of ${point.ele} m is ${PASSED_OVER}`, spot)
    }
  }
}
