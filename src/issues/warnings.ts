/** Hands the warnings of a synchronous machine to the caller. */
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import * as Either from "#runtime/Either"
import { tapBatches } from "#runtime/streams"
import * as Issue from "../model/Issue.js"

/** Where warnings go. */
export interface WarningOptions {
  /**
   * Called for each warning, and run if it gives an effect, whose failure is a defect. Without it, a short summary is
   * logged at the end.
   */
  readonly onWarning?: ((issue: Issue.Issue) => unknown) | undefined
  /** How many warnings of one kind are listed before the rest are only counted. The default is 5. */
  readonly maxRepeats?: number | undefined
}

/**
 * The effect that a callback gave, if it gave one. An `Option` or an `Either` is a value here, although Effect 3 can
 * run those too. The type of `onWarning` has no place for a failure, so one is a defect, as an exception is.
 */
const effectIn = (result: unknown): Effect.Effect<unknown> => {
  if (!Effect.isEffect(result) || Option.isOption(result) || Either.isEither(result)) return Effect.void
  // The effect runs in the caller's own fiber, so it has the caller's services, and one that is missing is a defect.
  return Effect.orDie(result as Effect.Effect<unknown, unknown>)
}

/** Calls `onWarning` for each issue, in order. */
export const notify = (
  issues: ReadonlyArray<Issue.Issue>,
  onWarning: (issue: Issue.Issue) => unknown
): Effect.Effect<void> =>
  Effect.forEach(issues, (issue) => Effect.suspend(() => effectIn(onWarning(issue))), { discard: true })

/** Passes on the issues, or logs their summary. */
export const deliver = (issues: ReadonlyArray<Issue.Issue>, { onWarning }: WarningOptions): Effect.Effect<void> => {
  const [first] = issues
  if (onWarning !== undefined) return notify(issues, onWarning)
  if (first === undefined) return Effect.void
  // The first says itself how many it stands for.
  const count = issues.slice(1).reduce((sum, issue) => sum + (issue.count ?? 1), 0)
  const others = count === 0 ? "" : ` and ${count} more; the onWarning option gets them all`
  return Effect.logWarning(`GPX: ${Issue.format(first)}${others}`)
}

/** Runs a stream that may warn. `onWarning` hears of each before the next chunk, and the log at the end. */
export const withWarnings = <A, E, R>(
  options: WarningOptions,
  make: (warn: (issue: Issue.Issue) => void) => Stream.Stream<A, E, R>
): Stream.Stream<A, E, R> =>
  Stream.suspend(() => {
    const pending: Array<Issue.Issue> = []
    const flush = Effect.suspend(() => deliver(pending.splice(0), options))
    const stream = make((issue) => pending.push(issue))
    return Stream.ensuring(options.onWarning === undefined ? stream : tapBatches(stream, () => flush), flush)
  })
