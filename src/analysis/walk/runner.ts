/** Runs an analysis over events. It alone decides whether the tracks count, or the routes, or a workout indoors. */
import type { LatLon } from "../../model/Coordinate.js"
import { eventsOf, type GpxEvent } from "../../model/internal/events.js"
import { type Fold, runFold } from "../../runtime/fold.js"
import { roadAfter } from "../../vendors/roads.js"
import { isZero } from "../filter/zeros.js"
import { type Analysis, startOf, type StepFold } from "./analysis.js"
import { areIndoors, documentOf, kindOf, linesOf, type Way } from "./lines.js"
import type { StatsOptions } from "./options.js"
import type { WalkStep } from "./step.js"
import { Walk } from "./walk.js"

/** What may count. `indoors` is the tracks once more, with no point a stray for being at 0,0. */
const CHOICES = ["route", "indoors", "track"] as const
type Choice = (typeof CHOICES)[number]

/** One start of the analysis, and what it listens to. */
interface Candidate<A> {
  readonly fold: StepFold<A>
  readonly onEvent: Array<(event: GpxEvent) => void>
  readonly onPosition: Array<(position: LatLon) => void>
}

export class Runner<A> implements Fold<GpxEvent, A> {
  private readonly walks: Readonly<Record<Choice, Walk>>
  /** Those that may still count. */
  private candidates: Partial<Record<Choice, Candidate<A>>> = {}
  private listeners: ReadonlyArray<Candidate<A>> = []
  private choice: Choice = "route"
  private isInSegment = false

  /** A stream does not tell at first what will count, so unless that is `known`, the analysis is started for each. */
  constructor(analysis: Analysis<A>, options: StatsOptions = {}, known?: Choice) {
    const walkOf = (choice: Choice): Walk =>
      new Walk(choice === "route" ? choice : "track", options, (step) => this.visit(step, choice), choice === "indoors")
    const walks = (this.walks = { route: walkOf("route"), indoors: walkOf("indoors"), track: walkOf("track") })
    for (const choice of known === undefined ? CHOICES : [known]) {
      const listening: Omit<Candidate<A>, "fold"> = { onEvent: [], onPosition: [] }
      const fold = startOf(analysis)({
        options,
        kind: choice === "route" ? choice : "track",
        walks: { route: walks.route, track: choice === "indoors" ? walks.indoors : walks.track },
        onEvent: (listener) => listening.onEvent.push(listener),
        onPosition: (listener) => listening.onPosition.push(listener)
      })
      this.candidates[choice] = { fold, ...listening }
    }
    this.listeners = Object.values(this.candidates)
  }

  add(event: GpxEvent): void {
    const { candidates, walks } = this
    for (const { onEvent } of this.listeners) for (const listener of onEvent) listener(event)
    switch (event._tag) {
      case "TrackPoint":
        if (!this.isInSegment) this.startSegment()
        if (this.choice !== "track") this.choose(isZero(event.point) ? "indoors" : "track")
        if (this.choice === "indoors" && candidates.indoors !== undefined) walks.indoors.add(event.point)
        return candidates.track && walks.track.add(event.point)
      case "RoutePoint":
        if (walks.route.lines === 0) walks.route.startLine()
        walks.route.add(event.point)
        for (const point of roadAfter(event.point)) walks.route.add(point, true)
        return
      case "Route":
        return walks.route.startLine()
      case "Segment":
        return this.startSegment()
      case "Track":
        this.isInSegment = false
    }
  }

  result(): A {
    for (const choice of CHOICES) this.walks[choice].end()
    // The candidates are in the order of the choices, and those before the one that counts are gone.
    const [{ fold }] = this.listeners as [Candidate<A>]
    return fold.result()
  }

  private startSegment(): void {
    this.isInSegment = true
    this.walks.indoors.startLine()
    this.walks.track.startLine()
  }

  private choose(choice: Choice): void {
    if (choice === this.choice) return
    this.choice = choice
    const { indoors, track } = this.candidates
    this.candidates = { ...(choice === "indoors" && indoors && { indoors }), ...(track && { track }) }
    this.listeners = Object.values(this.candidates)
  }

  private visit(step: WalkStep, choice: Choice): void {
    const { indoors, route, track } = this.candidates
    const fold = (choice === "track" ? track : choice === "route" ? route : indoors)?.fold
    if (step.isStray) return fold?.addStray?.(step)
    fold?.add?.(step)
    if (choice === "indoors") return
    for (const { onPosition } of this.listeners) for (const listener of onPosition) listener(step.sample)
  }
}

export const run = <A>(way: Way, analysis: Analysis<A>, options?: StatsOptions): A => {
  const gpx = documentOf(way)
  const choice = kindOf(gpx) === "route" ? "route" : areIndoors(linesOf(gpx, "track")) ? "indoors" : "track"
  return runFold(new Runner(analysis, options, choice), eventsOf(gpx))
}
