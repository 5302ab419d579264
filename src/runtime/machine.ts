/** The shape that plain synchronous loops have, so that streams can run them. */
import type * as Effect from "effect/Effect"

/** Batches of output, each one turn of the runtime, and then the error that ended the work, if one did. */
export type Batches<O, E> = Generator<ReadonlyArray<O>, E | undefined | void>

/** Work that pauses where a machine may hand on its output. */
export type Work = Iterable<void, void>

/** Plain synchronous state that turns input into output. */
export interface Machine<I, O, E> {
  write(input: ReadonlyArray<I>): Batches<O, E>
  end(): Batches<O, E>
  /** Set when it has given all its output, and wants no more input. */
  readonly isDone?: boolean
}

/** Gives the next values of a stream each time that it is run, and `undefined` at the end. */
export type Pull<A, E, R = never> = Effect.Effect<ReadonlyArray<A> | undefined, E, R>

const BATCH_SIZE = 1024

/** Values as the steps of some work. */
export function* inBatches<A>(values: Iterable<A>): Batches<A, never> {
  let batch: Array<A> = []
  for (const value of values) {
    if (batch.push(value) < BATCH_SIZE) continue
    yield batch
    batch = []
  }
  yield batch
}
