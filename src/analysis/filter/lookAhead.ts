/** Holds samples back, so that each can be judged by those that follow it in its line. */
import type { Sample, Stage } from "./sample.js"

/** How many of the following samples a judge may use. */
export const LOOK_AHEAD = 64

/** Samples go from judge to judge some hundreds at a time, which is much quicker than one by one. */
const BATCH = 8 * LOOK_AHEAD

/** The most samples that are held for a judge who asks for more. */
const MAX_HELD = 4096

/** Decides about the samples of one line. */
export interface Judge {
  /** What a sample must have for it to have anything to say. It never sees the others. */
  readonly needs: "time" | "ele"
  /** Marks `sample`, which is `queue[index]`. `isAll` says that the queue ends where the line does. */
  judge(sample: Sample, queue: ReadonlyArray<Sample>, index: number, isAll: boolean): void
  /** Whether it must see further than usual before it judges the first of the queue. */
  wantsMore?(queue: ReadonlyArray<Sample>): boolean
}

/** A stage that takes some samples of one line at a time. */
type BatchStage = Stage<ReadonlyArray<Sample>>

class LookAhead implements BatchStage {
  private judge: Judge
  private held: ReadonlyArray<Sample> = []
  /** Those of the held samples that the judge sees. */
  private queue: ReadonlyArray<Sample> = []

  constructor(
    private readonly newJudge: () => Judge,
    private readonly next: BatchStage
  ) {
    this.judge = newJudge()
  }

  add(samples: ReadonlyArray<Sample>): void {
    if (this.held[0] !== undefined && this.held[0].line !== samples[0]?.line) {
      this.release(this.held.length)
      this.judge = this.newJudge()
    }
    const needsTime = this.judge.needs === "time"
    this.queue = this.queue.concat(samples.filter((it) => !it.isStray && !Number.isNaN(needsTime ? it.time : it.ele)))
    const { length } = (this.held = this.held.concat(samples))
    if (length <= 2 * LOOK_AHEAD) return
    if (length >= MAX_HELD || this.judge.wantsMore?.(this.queue) !== true) this.release(length - 2 * LOOK_AHEAD)
  }

  end(): void {
    if (this.held.length > 0) this.release(this.held.length)
    this.next.end()
  }

  private release(count: number): void {
    const { held, judge, queue } = this
    const released = held.slice(0, count)
    let judged = 0
    for (const sample of released) {
      if (sample === queue[judged]) judge.judge(sample, queue, judged++, count === held.length)
    }
    this.held = held.slice(count)
    this.queue = queue.slice(judged)
    this.next.add(released)
  }
}

/** The stage that puts each sample before some judges in turn. Each line gets new ones. */
export const judging = (judges: ReadonlyArray<() => Judge>, accept: (sample: Sample) => void): Stage => {
  const last: BatchStage = { add: (samples) => samples.forEach((sample) => accept(sample)), end: () => {} }
  const first = judges.reduceRight<BatchStage>((next, make) => new LookAhead(make, next), last)
  let batch: Array<Sample> = []
  const flush = (): void => {
    if (batch.length > 0) first.add(batch)
    batch = []
  }
  return {
    add: (sample) => {
      if (batch.length === BATCH || batch[0]?.line !== sample.line) flush()
      batch.push(sample)
    },
    end: () => {
      flush()
      first.end()
    }
  }
}
