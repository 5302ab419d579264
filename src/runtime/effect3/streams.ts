/** The ways between plain synchronous loops and streams. Each enters Effect once a chunk, never once a value. */
import * as Channel from "effect/Channel"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import { SyncScheduler } from "effect/Scheduler"
import type * as Scope from "effect/Scope"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import type { Fold } from "../fold.js"
import type { Machine, Pull, Batches } from "../machine.js"
import { afterTurn, turnTimer } from "../turns.js"

/** Whether a value is a stream. In Effect 3, an effect is one too. */
export const isStream = (value: unknown): value is Stream.Stream<unknown, unknown, unknown> =>
  Predicate.hasProperty(value, Stream.StreamTypeId)

/** Gives the event loop a turn, unless the effect is being run synchronously. */
const turn: Effect.Effect<void> = Effect.withFiberRuntime((fiber) =>
  fiber.currentScheduler instanceof SyncScheduler
    ? Effect.void
    : Effect.async((resume) => afterTurn(() => resume(Effect.void)))
)

const emit = <O, E>(steps: Batches<O, E>, isTurnDue: () => boolean): Channel.Channel<Chunk.Chunk<O>, unknown, E> => {
  const next: Channel.Channel<Chunk.Chunk<O>, unknown, E> = Channel.suspend(() => {
    while (!isTurnDue()) {
      const step = steps.next()
      if (step.done) return step.value === undefined ? Channel.void : Channel.fail(step.value)
      if (step.value.length > 0) return Channel.flatMap(Channel.write(Chunk.unsafeFromArray(step.value)), () => next)
    }
    return Channel.flatMap(Channel.fromEffect(turn), () => next)
  })
  return next
}

/** A stream of the output of some work, which is started anew for each run. */
export const fromBatches = <O, E>(start: () => Batches<O, E>): Stream.Stream<O, E> =>
  Stream.suspend(() => Stream.fromChannel(emit(start(), turnTimer())))

/** Runs a stream through a machine that is made anew for each run. Output before an error is still emitted. */
export const transduce = <I, O, E, E2, R>(
  input: Stream.Stream<I, E, R>,
  make: () => Machine<I, O, E2>
): Stream.Stream<O, E | E2, R> =>
  Stream.suspend(() => {
    const [machine, isTurnDue] = [make(), turnTimer()]
    const loop: Channel.Channel<Chunk.Chunk<O>, Chunk.Chunk<I>, E | E2, E> = Channel.readWithCause({
      onInput: (chunk: Chunk.Chunk<I>) =>
        Channel.flatMap(emit(machine.write(Chunk.toReadonlyArray(chunk)), isTurnDue), () =>
          machine.isDone ? Channel.void : loop
        ),
      onFailure: Channel.failCause,
      onDone: () => emit(machine.end(), isTurnDue)
    })
    return Stream.pipeThroughChannel(input, loop)
  })

/** Changes the values of each chunk together. */
export const mapBatches = <A, B, E, R>(
  stream: Stream.Stream<A, E, R>,
  f: (values: ReadonlyArray<A>) => ReadonlyArray<B>
): Stream.Stream<B, E, R> => Stream.mapChunks(stream, (chunk) => Chunk.unsafeFromArray(f(Chunk.toReadonlyArray(chunk))))

/**
 * Runs an effect before each chunk is passed on. `Stream.mapChunksEffect` would put the chunk in a closure that V8 makes
 * in its old generation, where it keeps every point alive until a full collection. That doubles the time of a read.
 */
export const tapBatches = <A, E, E2, R>(
  stream: Stream.Stream<A, E, R>,
  f: (values: ReadonlyArray<A>) => Effect.Effect<unknown, E2>
): Stream.Stream<A, E | E2, R> => {
  const loop: Channel.Channel<Chunk.Chunk<A>, Chunk.Chunk<A>, E | E2, E> = Channel.readWithCause({
    onInput: (chunk: Chunk.Chunk<A>) =>
      Channel.flatMap(Channel.fromEffect(f(Chunk.toReadonlyArray(chunk))), () =>
        Channel.flatMap(Channel.write(chunk), () => loop)
      ),
    onFailure: Channel.failCause,
    onDone: () => Channel.void
  })
  return Stream.pipeThroughChannel(stream, loop)
}

/** The pull of a stream, which is released with the scope. */
export const toPull = <A, E, R>(stream: Stream.Stream<A, E, R>): Effect.Effect<Pull<A, E, R>, never, R | Scope.Scope> =>
  Effect.map(Stream.toPull(stream), (pull) =>
    Effect.matchEffect(pull, {
      onSuccess: (chunk) => Effect.succeed(Chunk.toReadonlyArray(chunk)),
      onFailure: Option.match({ onNone: () => Effect.succeed(undefined), onSome: Effect.fail })
    })
  )

/** The stream of a pull, which is opened for each run and released when the stream ends or is left. */
export const fromPull = <A, E, R>(open: Effect.Effect<Pull<A, E, R>, E, R | Scope.Scope>): Stream.Stream<A, E, R> =>
  Stream.unwrapScoped(
    Effect.map(open, (pull) =>
      Stream.repeatEffectChunkOption(
        Effect.flatMap(Effect.mapError(pull, Option.some), (values) =>
          values === undefined ? Effect.fail(Option.none()) : Effect.succeed(Chunk.unsafeFromArray(values))
        )
      )
    )
  )

const addChunk = <In, Out>(fold: Fold<In, Out>, chunk: Chunk.Chunk<In>): Fold<In, Out> => {
  for (const value of Chunk.toReadonlyArray(chunk)) fold.add(value)
  return fold
}

/** A sink that makes a new fold for each run. */
export const foldSink = <In, Out>(make: () => Fold<In, Out>): Sink.Sink<Out, In> =>
  Sink.suspend(() => Sink.foldLeftChunks(make(), addChunk<In, Out>)).pipe(Sink.map((fold) => fold.result()))

/** The stream that an effect gives. What the effect opens is released when the stream ends or is left. */
export const scopedStream = <A, E, E2, R>(
  open: Effect.Effect<Stream.Stream<A, E, R>, E2, R | Scope.Scope>
): Stream.Stream<A, E | E2, R> => Stream.unwrapScoped(open)
