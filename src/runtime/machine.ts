/** The bridge between the plain synchronous loops and streams. */
import * as Channel from "effect/Channel"
import * as Chunk from "effect/Chunk"
import * as Stream from "effect/Stream"

/** Batches of output, each one turn of the runtime, and then the error that ended the work, if one did. */
export type Steps<O, E> = Generator<ReadonlyArray<O>, E | undefined | void>

/** Plain synchronous state that turns input into output. */
export interface Machine<I, O, E> {
  write(input: ReadonlyArray<I>): Steps<O, E>
  end(): Steps<O, E>
  /** Set when it has given all its output, and wants no more input. */
  readonly isDone?: boolean
}

const emit = <O, E>(steps: Steps<O, E>): Channel.Channel<Chunk.Chunk<O>, unknown, E> =>
  Channel.suspend(() => {
    let step = steps.next()
    while (!step.done && step.value.length === 0) step = steps.next()
    if (step.done) return step.value === undefined ? Channel.void : Channel.fail(step.value)
    return Channel.flatMap(Channel.write(Chunk.unsafeFromArray(step.value)), () => emit(steps))
  })

/** Runs a stream through a machine that is made anew for each run. Output before an error is still emitted. */
export const transduce = <I, O, E, E2, R>(
  input: Stream.Stream<I, E, R>,
  make: () => Machine<I, O, E2>
): Stream.Stream<O, E | E2, R> =>
  Stream.suspend(() => {
    const machine = make()
    const loop: Channel.Channel<Chunk.Chunk<O>, Chunk.Chunk<I>, E | E2, E> = Channel.readWithCause({
      onInput: (chunk: Chunk.Chunk<I>) =>
        Channel.flatMap(emit(machine.write(Chunk.toReadonlyArray(chunk))), () =>
          machine.isDone ? Channel.void : loop
        ),
      onFailure: Channel.failCause,
      onDone: () => emit(machine.end())
    })
    return Stream.pipeThroughChannel(input, loop)
  })

const BATCH_SIZE = 1024

/** A stream of what an iterator gives, in batches, started anew for each run. */
export const batched = <A>(start: () => Iterable<A>): Stream.Stream<A> =>
  Stream.suspend(() => Stream.fromChannel(emit<A, never>(batches(start()))))

function* batches<A>(values: Iterable<A>): Steps<A, never> {
  let batch: Array<A> = []
  for (const value of values) {
    if (batch.push(value) < BATCH_SIZE) continue
    yield batch
    batch = []
  }
  yield batch
}
