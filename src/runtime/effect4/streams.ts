/** The ways between plain synchronous loops and streams. Each enters Effect once a chunk, never once a value. */
import { isReadonlyArrayNonEmpty, type NonEmptyReadonlyArray } from "effect/Array"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Pulls from "effect/Pull"
import type * as Scope from "effect/Scope"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import type { Fold } from "../fold.js"
import type { Machine, Pull, Batches } from "../machine.js"
import { turnTimer } from "../turns.js"

export { isStream } from "effect/Stream"

/** The stream that an effect gives. What the effect opens is released when the stream ends or is left. */
export const scopedStream = <A, E, E2, R>(
  open: Effect.Effect<Stream.Stream<A, E, R>, E2, R | Scope.Scope>
): Stream.Stream<A, E | E2, R> => Stream.unwrap(open)

/** The pull of a stream, which is released with the scope. */
export const toPull = <A, E, R>(stream: Stream.Stream<A, E, R>): Effect.Effect<Pull<A, E, R>, never, R | Scope.Scope> =>
  Effect.map(Stream.toPull(stream), (pull) =>
    Pulls.matchEffect(pull, {
      onSuccess: Effect.succeed,
      onFailure: Effect.failCause,
      onDone: () => Effect.succeed(undefined)
    })
  )

/** The stream of a pull, which is opened for each run and released when the stream ends or is left. */
export const fromPull = <A, E, R>(open: Effect.Effect<Pull<A, E, R>, E, R | Scope.Scope>): Stream.Stream<A, E, R> =>
  Stream.unwrap(
    Effect.map(open, (pull) => {
      const next: Pulls.Pull<NonEmptyReadonlyArray<A>, E, void, R> = Effect.flatMap(pull, (values) =>
        values === undefined ? Cause.done() : isReadonlyArrayNonEmpty(values) ? Effect.succeed(values) : next
      )
      return Stream.fromPull(Effect.succeed(next))
    })
  )

/**
 * The output of some work, and then that of the work that `more` gives. Effect 4's own yield is a turn of the event
 * loop.
 */
const pullSteps = <O, E, E2, R>(
  more: Effect.Effect<Batches<O, E> | undefined, E2, R>,
  first?: Batches<O, E>
): Pull<O, E | E2, R> => {
  const isTurnDue = turnTimer()
  let steps = first
  return Effect.suspend((): Pull<O, E | E2, R> => {
    if (isTurnDue()) return Effect.as(Effect.yieldNow, [])
    const step = steps?.next()
    if (step !== undefined && step.done !== true) return Effect.succeed(step.value)
    if (step?.value !== undefined) return Effect.fail(step.value)
    return Effect.map(more, (next) => (steps = next) && [])
  })
}

/** A stream of the output of some work, which is started anew for each run. */
export const fromBatches = <O, E>(start: () => Batches<O, E>): Stream.Stream<O, E> =>
  fromPull(Effect.sync(() => pullSteps(Effect.succeed(undefined), start())))

/** Runs a stream through a machine that is made anew for each run. Output before an error is still emitted. */
export const transduce = <I, O, E, E2, R>(
  input: Stream.Stream<I, E, R>,
  make: () => Machine<I, O, E2>
): Stream.Stream<O, E | E2, R> =>
  fromPull(
    Effect.map(toPull(input), (pull) => {
      const machine = make()
      let hasEnded = false
      const stepsFor = (values: ReadonlyArray<I> | undefined): Batches<O, E2> => {
        hasEnded = values === undefined
        return values === undefined ? machine.end() : machine.write(values)
      }
      return pullSteps(
        Effect.suspend(() => (hasEnded || machine.isDone ? Effect.succeed(undefined) : Effect.map(pull, stepsFor)))
      )
    })
  )

/** Changes the values of each chunk together. */
export const mapBatches = <A, B, E, R>(
  stream: Stream.Stream<A, E, R>,
  f: (values: ReadonlyArray<A>) => ReadonlyArray<B>
): Stream.Stream<B, E, R> =>
  fromPull(Effect.map(toPull(stream), (pull) => Effect.map(pull, (values) => values && f(values))))

/** Runs an effect before each chunk is passed on. `Stream.mapArrayEffect` would bring queues into every bundle. */
export const tapBatches = <A, E, E2, R>(
  stream: Stream.Stream<A, E, R>,
  f: (values: ReadonlyArray<A>) => Effect.Effect<unknown, E2>
): Stream.Stream<A, E | E2, R> =>
  fromPull<A, E | E2, R>(
    Effect.map(toPull(stream), (pull) => Effect.tap(pull, (values) => (values === undefined ? Effect.void : f(values))))
  )

const addAll = <In, Out>(fold: Fold<In, Out>, values: ReadonlyArray<In>): Fold<In, Out> => {
  for (const value of values) fold.add(value)
  return fold
}

/** A sink that makes a new fold for each run. */
export const foldSink = <In, Out>(make: () => Fold<In, Out>): Sink.Sink<Out, In> =>
  Sink.map(Sink.reduceArray(make, addAll<In, Out>), (fold) => fold.result())
