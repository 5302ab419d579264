/** Runs effects for callers who want exceptions. Errors are thrown as they are, not wrapped in a `FiberFailure`. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import type * as Stream from "effect/Stream"
import { toPull } from "#runtime/streams"

/** A way to stop the work. It then throws the signal's reason. */
export interface Abortable {
  readonly signal?: AbortSignal | undefined
}

const unwrap = <A, E>(exit: Exit.Exit<A, E>): A => {
  if (Exit.isSuccess(exit)) return exit.value
  throw Cause.squash(exit.cause)
}

export const runSync = <A, E>(effect: Effect.Effect<A, E>): A => unwrap(Effect.runSyncExit(effect))

export const run = async <A, E>(effect: Effect.Effect<A, E>, { signal }: Abortable = {}): Promise<A> => {
  signal?.throwIfAborted()
  const exit = await Effect.runPromiseExit(effect, signal && { signal })
  if (Exit.isFailure(exit)) signal?.throwIfAborted()
  return unwrap(exit)
}

/** Leaving the loop early releases the source. */
export async function* iterate<A, E>(
  stream: Stream.Stream<A, E>,
  options: Abortable = {}
): AsyncGenerator<A, void, undefined> {
  const scope = runSync(Scope.make())
  try {
    const pull = await run(Effect.provideService(toPull(stream), Scope.Scope, scope), options)
    for (let values = await run(pull, options); values !== undefined; values = await run(pull, options)) {
      for (const value of values) {
        options.signal?.throwIfAborted()
        yield value
      }
    }
  } finally {
    await run(Scope.close(scope, Exit.void))
  }
}
