/** Hands the warnings of a synchronous machine to the caller. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Issue from "../model/Issue.js"

/** Where warnings go. */
export interface WarningOptions {
  /** Called for each warning, and run if it gives an effect. Without it, a short summary is logged at the end. */
  readonly onWarning?: ((issue: Issue.Issue) => unknown) | undefined
  /** How many warnings of one kind are listed before the rest are only counted. The default is 5. */
  readonly maxRepeats?: number | undefined
}

const isRunnable = (value: unknown): value is Effect.Effect<unknown> => Effect.isEffect(value)

/** Calls `onWarning` for each issue, in order. */
export const notify = (
  issues: ReadonlyArray<Issue.Issue>,
  onWarning: (issue: Issue.Issue) => unknown
): Effect.Effect<void> =>
  Effect.forEach(
    issues,
    (issue) =>
      Effect.suspend(() => {
        const result = onWarning(issue)
        return isRunnable(result) ? result : Effect.void
      }),
    { discard: true }
  )

/** Passes on the issues, or logs their summary. */
const deliver = (issues: ReadonlyArray<Issue.Issue>, { onWarning }: WarningOptions): Effect.Effect<void> => {
  const [first] = issues
  if (onWarning !== undefined) return notify(issues, onWarning)
  if (first === undefined) return Effect.void
  const count = issues.reduce((sum, issue) => sum + (issue.count ?? 1), 0)
  const others = count === 1 ? "" : ` and ${count - 1} more; the onWarning option gets them all`
  return Effect.logWarning(`GPX: ${Issue.format(first)}${others}`)
}

/** Runs a stream whose maker may warn. `onWarning` hears of each before the next chunk, and the log at the end. */
export const withWarnings = <A, E, R>(
  options: WarningOptions,
  make: (warn: (issue: Issue.Issue) => void) => Stream.Stream<A, E, R>
): Stream.Stream<A, E, R> =>
  Stream.suspend(() => {
    const pending: Array<Issue.Issue> = []
    const flush = Effect.suspend(() => deliver(pending.splice(0), options))
    const stream = make((issue) => pending.push(issue))
    return Stream.ensuring(
      options.onWarning === undefined ? stream : Stream.mapChunksEffect(stream, (chunk) => Effect.as(flush, chunk)),
      flush
    )
  })
