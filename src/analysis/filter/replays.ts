/** Finds a frozen fix that a receiver gives again and again among its live ones. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { type Judge, LOOK_AHEAD } from "./lookAhead.js"
import { isSamePlace, type Sample } from "./sample.js"

/** How many of the latest positions a fix is compared with. A replay that is rarer is an ordinary stray. */
const RECENT = 16

/** Standing still, a receiver goes back and forth between positions that are a few metres apart. */
const MIN_DETOUR = 20

/** Whether the way comes back to this exact place twice more, each time from far off and only to go on from there. */
const isFrozen = (place: Sample, ahead: ReadonlyArray<Sample>): boolean => {
  let returns = 0
  let live: Sample | undefined
  let hasReturned = false
  for (const sample of ahead) {
    if (isSamePlace(sample, place)) hasReturned = true
    else {
      const step = live !== undefined && hasReturned ? roughDistance(live, sample) : 0
      if (step > 0 && roughDistance(place, sample) > MIN_DETOUR + 2 * step) returns++
      live = sample
      hasReturned = false
    }
  }
  return returns >= 2
}

export class Replays implements Judge {
  readonly needs = "time"
  private readonly recent: Array<Sample> = []
  private count = 0
  private frozen: Sample | undefined
  private frozenAt = 0

  judge(sample: Sample, queue: ReadonlyArray<Sample>, index: number): void {
    const { count, frozen, recent } = this
    const last = recent[(count + RECENT - 1) % RECENT]
    if (last !== undefined && isSamePlace(sample, last)) return
    sample.isStray =
      (frozen !== undefined && count - this.frozenAt < LOOK_AHEAD && isSamePlace(sample, frozen)) ||
      (this.isRecent(sample) && isFrozen(sample, queue.slice(index, index + LOOK_AHEAD)))
    if (!sample.isStray) recent[this.count++ % RECENT] = sample
    else [this.frozen, this.frozenAt] = [sample, count]
  }

  private isRecent(sample: Sample): boolean {
    for (const earlier of this.recent) if (isSamePlace(earlier, sample)) return true
    return false
  }
}
