/** The result of a pure function that can fail, under the names that the shared source uses. */
import * as Result from "effect/Result"

export { fromResult as toEffect } from "effect/Effect"
export {
  all,
  fail as left,
  flatMap,
  gen,
  getOrElse,
  getOrThrowWith,
  getOrUndefined,
  isResult as isEither,
  map,
  mapError as mapLeft,
  type Result as Either,
  succeed as right,
  try
} from "effect/Result"

export const match = <A, E, B, C>(
  self: Result.Result<A, E>,
  cases: { readonly onLeft: (error: E) => B; readonly onRight: (value: A) => C }
): B | C => Result.match(self, { onFailure: cases.onLeft, onSuccess: cases.onRight })
