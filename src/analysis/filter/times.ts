/** Finds times that are out of order between others that are in order. */
import { isUnsetTime } from "../../text/times.js"
import type { Judge } from "./lookAhead.js"
import type { Sample } from "./sample.js"

/** A longer run of times that are too late is a clock that was changed, and not a stray. */
const MAX_RUN = 3

export class Times implements Judge {
  readonly needs = "time"
  private last = -Infinity

  judge(sample: Sample, queue: ReadonlyArray<Sample>, index: number): void {
    const { time } = sample
    const isStray = time < this.last ? this.isTooEarly(time, queue, index) : this.isTooLate(time, queue, index)
    if (isStray) sample.time = NaN
    else this.last = time
  }

  /** The clock was never set, or the times soon go on from where they were. */
  private isTooEarly(time: number, queue: ReadonlyArray<Sample>, index: number): boolean {
    const { last } = this
    return (
      (isUnsetTime(time) && !isUnsetTime(last)) || queue.slice(index, index + MAX_RUN + 1).some((it) => it.time >= last)
    )
  }

  /** More times follow, in order, from before this one than follow on from it. */
  private isTooLate(time: number, queue: ReadonlyArray<Sample>, index: number): boolean {
    const timeAt = (offset: number): number => queue[index + offset]?.time ?? NaN
    let run = 1
    while (run <= MAX_RUN && timeAt(run) >= time) run++
    if (run > MAX_RUN || (isUnsetTime(timeAt(run)) && !isUnsetTime(time))) return false
    // The first time of a line has none before it to bear the others out, so it takes one more to outvote it.
    const needed = this.last === -Infinity ? run + 1 : run
    for (let i = run, before = this.last; i < run + needed; before = timeAt(i++)) {
      if (!(timeAt(i) >= before && timeAt(i) < time)) return false
    }
    return true
  }
}
