import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"
import type * as Stream from "effect/Stream"
import { forkDaemon, isInterrupted } from "#runtime/renamed"
import { fromPull, toPull } from "#runtime/streams"

const LINGER = "5 seconds"

/**
 * Leaving a request's body early makes the platform close the connection, and then the client never sees the answer
 * that says why. This throws the rest of the body away in the background for a while, as web servers do.
 */
export const lingering = <A, E>(body: Stream.Stream<A, E>): Stream.Stream<A, E> =>
  fromPull(
    Effect.gen(function* () {
      const scope = yield* Scope.make()
      const pull = yield* Effect.provideService(toPull(body), Scope.Scope, scope)
      const readToEnd: Effect.Effect<void, E> = Effect.flatMap(pull, (values) =>
        values === undefined ? Effect.void : readToEnd
      )
      yield* Effect.addFinalizer((exit) => {
        const close = Scope.close(scope, exit)
        const drain = readToEnd.pipe(Effect.interruptible, Effect.timeout(LINGER), Effect.ignore)
        return isInterrupted(exit) ? close : forkDaemon(Effect.ensuring(drain, close))
      })
      return pull
    })
  )
