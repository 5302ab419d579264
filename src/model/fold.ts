import * as Chunk from "effect/Chunk"
import * as Sink from "effect/Sink"

/** Plain synchronous state that takes in values one by one. */
export interface Fold<In, Out> {
  add(value: In): void
  result(): Out
}

/** Runs a fold over values in memory. */
export const runFold = <In, Out>(fold: Fold<In, Out>, values: Iterable<In>): Out => {
  for (const value of values) fold.add(value)
  return fold.result()
}

/** A sink that makes a new fold for each run, and enters Effect once a chunk. */
export const foldSink = <In, Out>(make: () => Fold<In, Out>): Sink.Sink<Out, In> =>
  Sink.suspend(() =>
    Sink.foldLeftChunks(make(), (fold, chunk: Chunk.Chunk<In>) => {
      for (const value of Chunk.toReadonlyArray(chunk)) fold.add(value)
      return fold
    })
  ).pipe(Sink.map((fold) => fold.result()))
