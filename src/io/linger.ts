import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"

const LINGER = "5 seconds"

/**
 * Leaving a request's body early makes the platform close the connection, and then the client never sees the answer
 * that says why. This throws the rest of the body away in the background for a while, as web servers do.
 */
export const lingering = <A, E>(body: Stream.Stream<A, E>): Stream.Stream<A, E> =>
  Stream.unwrapScoped(
    Effect.gen(function* () {
      const scope = yield* Scope.make()
      const pull = yield* Scope.extend(Stream.toPull(body), scope)
      yield* Effect.addFinalizer((exit) => {
        const close = Scope.close(scope, exit)
        const drain = Effect.forever(pull).pipe(Effect.interruptible, Effect.timeout(LINGER), Effect.ignore)
        return Exit.isInterrupted(exit) ? close : Effect.forkDaemon(Effect.ensuring(drain, close))
      })
      return Stream.repeatEffectChunkOption(pull)
    })
  )
