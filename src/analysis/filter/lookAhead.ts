/** Holds samples back, so that each can be judged by those that follow it in its line. */
import type { Sample, Stage } from "./sample.js"

/** How many of the following samples a judge may use. */
export const LOOK_AHEAD = 64

/** Samples are judged some hundreds at a time, so that the queue is seldom shifted. */
const BATCH = 4 * LOOK_AHEAD

/** The most samples that are held for a judge who asks for more. */
const MAX_HELD = 4096

/** Decides about the samples of one line. */
export interface Judge {
  /** Whether it has anything to say of this sample. It never sees the others. */
  concerns(sample: Sample): boolean
  /** Marks `sample`, which is `queue[index]`. `isAll` says that the queue ends where the line does. */
  judge(sample: Sample, queue: ReadonlyArray<Sample>, index: number, isAll: boolean): void
  /** Whether it must see further than usual before it judges the first of the queue. */
  wantsMore?(queue: ReadonlyArray<Sample>): boolean
}

export class LookAhead implements Stage {
  private line = NaN
  private judge: Judge
  private readonly held: Array<Sample> = []
  /** Those of the held samples that concern the judge. */
  private readonly queue: Array<Sample> = []

  constructor(
    private readonly newJudge: () => Judge,
    private readonly next: Stage
  ) {
    this.judge = newJudge()
  }

  add(sample: Sample): void {
    const { held, queue } = this
    if (sample.line !== this.line) {
      this.release(held.length)
      this.line = sample.line
      this.judge = this.newJudge()
    }
    if (!sample.isStray && this.judge.concerns(sample)) queue.push(sample)
    if (held.push(sample) % BATCH !== 0) return
    if (held.length === MAX_HELD || this.judge.wantsMore?.(queue) !== true) this.release(held.length - 2 * LOOK_AHEAD)
  }

  end(): void {
    this.release(this.held.length)
    this.next.end()
  }

  private release(count: number): void {
    const { held, judge, next, queue } = this
    const isAll = count === held.length
    let judged = 0
    for (const sample of held.splice(0, count)) {
      if (sample === queue[judged]) judge.judge(sample, queue, judged++, isAll)
      next.add(sample)
    }
    queue.splice(0, judged)
  }
}
