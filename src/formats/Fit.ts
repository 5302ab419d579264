/** FIT courses, to follow on a watch or a bike computer. `Import` reads them, and FIT activities. */
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Either from "#runtime/Either"
import { withWarnings } from "../issues/warnings.js"
import type { Gpx } from "../model/Gpx.js"
import { type InvalidValue, MissingElement } from "../model/GpxError.js"
import { attempt } from "../model/internal/arguments.js"
import { DOCUMENT, type WithOptions, withOptions } from "../model/internal/dual.js"
import type { CourseOptions } from "./fit/course.js"

export type { CourseOptions }

/**
 * Writes the tracks, or else the routes, as one course without strays. Named route points become cues, and so do the
 * waypoints within 35 m of the line, each time that it passes them. The time of creation is that of Effect's `Clock`.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Fit, GpxFile } from "effect-gpx"
 * import { layer, readFile } from "effect-gpx/node"
 *
 * const course = Fit.writeCourse(await readFile("ride.gpx"), { name: "Saddle loop" })
 * await Effect.runPromise(Effect.provide(GpxFile.writeBytes("course.fit", course), layer))
 * ```
 */
export const writeCourse: WithOptions<
  Gpx,
  CourseOptions,
  Stream.Stream<Uint8Array, InvalidValue | MissingElement>
> = withOptions(
  DOCUMENT,
  { name: true, sport: true, speed: true, raw: true, onWarning: true },
  (gpx: Gpx, options: CourseOptions = {}) =>
    withWarnings(options, (warn) =>
      Stream.fromEffect(
        Effect.gen(function* () {
          const now = yield* Clock.currentTimeMillis
          // The encoder and its tables are loaded only by a program that writes a course.
          const { encodeCourse } = yield* Effect.promise(() => import("./fit/course.js"))
          const bytes = yield* Either.toEffect(attempt(() => encodeCourse(gpx, options, now, warn)))
          return bytes ?? (yield* new MissingElement({ message: "A course needs a track or route with two places" }))
        })
      )
    ),
  Stream.fail
)
