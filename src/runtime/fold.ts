import * as Channel from "effect/Channel"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"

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

const addChunk = <In, Out>(fold: Fold<In, Out>, chunk: Chunk.Chunk<In>): Fold<In, Out> => {
  for (const value of Chunk.toReadonlyArray(chunk)) fold.add(value)
  return fold
}

/** A sink that makes a new fold for each run, and enters Effect once a chunk. */
export const foldSink = <In, Out>(make: () => Fold<In, Out>): Sink.Sink<Out, In> =>
  Sink.suspend(() => Sink.foldLeftChunks(make(), addChunk<In, Out>)).pipe(Sink.map((fold) => fold.result()))

/** Runs a stream into a new fold. Unlike `Stream.run`, it keeps the code of sinks out of a bundle. */
export const foldStream = <In, Out, E, R>(
  stream: Stream.Stream<In, E, R>,
  make: () => Fold<In, Out>
): Effect.Effect<Out, E, R> =>
  Effect.suspend(() => {
    const fold = make()
    const filling = Channel.mapOut(Stream.toChannel(stream), (chunk) => addChunk(fold, chunk))
    return Effect.map(Channel.runDrain(filling), () => fold.result())
  })
