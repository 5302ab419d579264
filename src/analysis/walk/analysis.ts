/** What an analysis is, and the ways to combine several. */
import { pipeArguments, type Pipeable } from "effect/Pipeable"
import * as Predicate from "effect/Predicate"
import type { LatLon } from "../../model/Coordinate.js"
import { checkSubject, OBJECT, type Subject } from "../../model/internal/dual.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Fold } from "../../runtime/fold.js"
import type { LineKind } from "../filter/filter.js"
import type { StatsOptions } from "./options.js"
import type { WalkStep } from "./step.js"
import type { Walk } from "./walk.js"

const TypeId: unique symbol = Symbol.for("effect-gpx/Analysis")

/** A way to work a result out from the steps of a path. It holds no state, so it can be run any number of times. */
export interface Analysis<out A> extends Pipeable {
  readonly [TypeId]: { readonly _A: (_: never) => A }
}

/** The fold of a built-in analysis. It may be told of steps, and of strays in their order among the steps. */
export interface StepFold<A> {
  add?(step: WalkStep): void
  addStray?(step: WalkStep): void
  result(): A
}

/** What a built-in analysis is told when it starts. The walks have their totals once the input has ended. */
export interface Run {
  readonly options: StatsOptions
  /** The kind of line that its steps are on. */
  readonly kind: LineKind
  readonly walks: Readonly<Record<LineKind, Walk>>
  /** Has a function called with each event, for what steps do not tell. */
  onEvent(listener: (event: GpxEvent) => void): void
  /** Has a function called with each believed position of the tracks and of the routes. */
  onPosition(listener: (position: LatLon) => void): void
}

type Start<A> = (run: Run) => StepFold<A>

class Built<A> implements Analysis<A> {
  readonly [TypeId] = { _A: (_: never): A => _ }

  constructor(readonly start: Start<A>) {}

  pipe(): unknown {
    // eslint-disable-next-line prefer-rest-params
    return pipeArguments(this, arguments)
  }
}

export const analysis = <A>(start: Start<A>): Analysis<A> => new Built(start)

export const ANALYSIS: Subject = { expected: "an Analysis", is: (value) => Predicate.hasProperty(value, TypeId) }

export const startOf = <A>(self: Analysis<A>): Start<A> =>
  // Only `analysis` makes values that have the mark of an analysis.
  (checkSubject("The analysis", self, ANALYSIS) as Built<A>).start

/** An analysis of the events, which needs no steps. */
export const ofEvents = <A>(make: () => Fold<GpxEvent, A>): Analysis<A> =>
  analysis((run) => {
    const fold = make()
    run.onEvent((event) => fold.add(event))
    return { result: () => fold.result() }
  })

export const map = <A, B>(self: Analysis<A>, f: (result: A) => B): Analysis<B> => {
  const start = startOf(self)
  return analysis((run) => {
    const fold = start(run)
    return {
      ...(fold.add && { add: (step) => fold.add?.(step) }),
      addStray: (step) => fold.addStray?.(step),
      result: () => f(fold.result())
    }
  })
}

/** The results of a record or a list of analyses, in the same shape. */
export type Results<Parts> = { -readonly [K in keyof Parts]: Parts[K] extends Analysis<infer A> ? A : never }

export const all = <const Parts extends Readonly<Record<string, Analysis<unknown>>> | ReadonlyArray<Analysis<unknown>>>(
  parts: Parts
): Analysis<Results<Parts>> => {
  const keys = Object.keys(checkSubject("The argument", parts, OBJECT))
  const starts = Object.values<Analysis<unknown>>(parts).map(startOf)
  return analysis((run) => {
    const folds = starts.map((start) => start(run))
    const stepping = folds.filter((fold) => fold.add !== undefined)
    return {
      add: (step) => {
        for (const fold of stepping) fold.add?.(step)
      },
      addStray: (step) => folds.forEach((fold) => fold.addStray?.(step)),
      result: () => {
        const results = folds.map((fold) => fold.result())
        const shaped = Array.isArray(parts) ? results : Object.fromEntries(keys.map((key, i) => [key, results[i]]))
        // Each result stands where its analysis did.
        return shaped as Results<Parts>
      }
    }
  })
}
