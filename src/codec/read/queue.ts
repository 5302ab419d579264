import { failingOnErrors, Validator } from "../../analysis/validation/validator.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Issue } from "../../model/Issue.js"
import type { SourcePosition } from "../../text/problems.js"
import { alongRoad } from "../../vendors/roads.js"
import type { Purpose, ReadOptions } from "../internal/options.js"
import type { Budget } from "./budget.js"

/** The events that a read has made and not yet handed on. They are validated as they come, if that was asked for. */
export class EventQueue {
  /** Takes a warning, or an error if the read is for a report. */
  readonly list: (issue: Issue) => void
  private readonly validator: Validator | undefined
  private events: Array<GpxEvent> = []
  private readonly countsPoints: boolean
  private points = 0

  constructor(
    options: ReadOptions,
    purpose: Purpose,
    private readonly budget: Budget
  ) {
    this.countsPoints = budget.limits.points !== Infinity
    const add = (issue: Issue): void => {
      this.events.push({ _tag: "Warning", issue })
    }
    this.list = purpose === "report" ? add : failingOnErrors(add)
    this.validator = options.validate === true ? new Validator(this.list, options) : undefined
  }

  /** Whether events need their positions in the source, which are too slow to find for nothing. */
  get wantsPositions(): boolean {
    return this.validator !== undefined
  }

  /** The latest event that has not been taken. */
  get last(): GpxEvent | undefined {
    return this.events.at(-1)
  }

  emit(event: GpxEvent, at?: SourcePosition): void {
    if (this.countsPoints && "point" in event)
      this.budget.check("points", (this.points += event._tag === "RoutePoint" ? alongRoad([event.point]).length : 1))
    this.validator?.add(event, at)
    this.events[this.events.length] = event
  }

  /** The events since the last call. */
  take(): Array<GpxEvent> {
    const { events } = this
    this.events = []
    return events
  }

  /** Emits the findings that wait for the end. */
  end(): void {
    this.validator?.end()
  }
}
