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

/** The seconds by which times of creation may run ahead of the clock, on a server that writes many courses. */
const AHEAD = 3600

const latest = new WeakMap<Clock.Clock, { readonly second: number; readonly serial: number }>()

/** A device treats two courses as duplicates if they have the same creation time, so each gets a second of its own. */
const creationTime = (clock: Clock.Clock, now: number, serial: number): number => {
  const [last, present] = [latest.get(clock), Math.floor(now / 1000)]
  const isTaken = last !== undefined && last.second >= present && last.second < present + AHEAD
  const second = isTaken ? last.second + Number(last.serial !== serial) : present
  latest.set(clock, { second, serial })
  return 1000 * second
}

/**
 * Writes the tracks, or else the routes, as one course without strays. Turns, named route points and the waypoints
 * within 35 m of the line become cues. A place is told each time that the line passes it, and a turn only where the line
 * makes it. The time of creation is that of Effect's `Clock`, or the next second that no other course has.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Fit, GpxFile } from "effect-gpx"
 * import { layer, readFile } from "effect-gpx/node"
 *
 * const course = Fit.writeCourse(await readFile("ride.gpx"), { name: "Saddle loop", onWarning: console.warn })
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
          const [clock, now] = [yield* Clock.clockWith(Effect.succeed), yield* Clock.currentTimeMillis]
          // The encoder and its tables are loaded only by a program that writes a course.
          const { encodeCourse } = yield* Effect.promise(() => import("./fit/course.js"))
          const bytes = yield* Either.toEffect(
            attempt(() => encodeCourse(gpx, options, (serial) => creationTime(clock, now, serial), warn))
          )
          return bytes ?? (yield* new MissingElement({ message: "A course needs a track or route with two places" }))
        })
      )
    ),
  Stream.fail
)
