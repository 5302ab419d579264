/** The result of a pure function that can fail. Effect 4 calls it `Result`. */
import type { Effect } from "effect/Effect"
import type { Either } from "effect/Either"

export {
  all,
  type Either,
  flatMap,
  gen,
  getOrElse,
  getOrThrowWith,
  getOrUndefined,
  isEither,
  left,
  map,
  mapLeft,
  match,
  right,
  try
} from "effect/Either"

/** An effect with the same outcome. */
export const toEffect = <A, E>(self: Either<A, E>): Effect<A, E> => self
