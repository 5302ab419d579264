/** The checks of a validation, and of the `validate` option: a fold over events. */
import { millisOf } from "#runtime/renamed"
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { Places } from "../../issues/places.js"
import { Tally } from "../../issues/tally.js"
import type { Bounds } from "../../model/Bounds.js"
import { ValidationError } from "../../model/GpxError.js"
import { anyNumber, checkOptional, timeOf, zeroOrMore } from "../../model/internal/arguments.js"
import type { OptionNames } from "../../model/internal/dual.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Code, Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import type { SourcePosition } from "../../text/problems.js"
import { isUnsetTime } from "../../text/times.js"
import { Filter, type FilterOptions } from "../filter/filter.js"
import type { Sample } from "../filter/sample.js"
import { isZero } from "../filter/zeros.js"
import { Periods } from "../stats/periods.js"

/** Where validation starts to warn. */
export interface ValidationOptions extends FilterOptions {
  /** In metres a second, between two points or as a point's `speed`. The default is 200. */
  readonly maxSpeed?: number | undefined
  /** In metres. The default is -1000. */
  readonly minElevation?: number | undefined
  /** In metres. The default is 15000. */
  readonly maxElevation?: number | undefined
  /** The default is 50. */
  readonly maxDop?: number | undefined
  /** The default is 64. */
  readonly maxSatellites?: number | undefined
  /** How many findings of one kind are listed before the rest are only counted. The default is 100. */
  readonly maxRepeats?: number | undefined
}

export const VALIDATION_OPTIONS: OptionNames<ValidationOptions> = {
  raw: true,
  maxSpeed: true,
  minElevation: true,
  maxElevation: true,
  maxDop: true,
  maxSatellites: true,
  maxRepeats: true
}

/** It throws `InvalidValue` for a threshold that is no number. */
export const checkValidationOptions = (options: ValidationOptions): void => {
  for (const name of ["maxSpeed", "maxDop", "maxSatellites", "maxRepeats"] as const)
    checkOptional(name, options[name], zeroOrMore)
  for (const name of ["minElevation", "maxElevation"] as const) checkOptional(name, options[name], anyNumber)
}

/** How many findings of one kind a validation lists by default. */
export const LISTED_FINDINGS = 100

/** Devices round stored bounds to fewer decimals than points. This is about a metre. */
const BOUNDS_SLACK = 1e-5

/** The error for a breach. */
export const validationError = (issue: Issue): ValidationError =>
  new ValidationError({
    message: `The document breaks the GPX specification: ${issue.message} (${issue.location})`,
    ...(issue.line === undefined ? {} : { line: issue.line, column: issue.column }),
    issues: [issue]
  })

/** Lists warnings, and throws at the first error. */
export const failingOnErrors =
  (list: (issue: Issue) => void) =>
  (issue: Issue): void => {
    if (issue.level === "error") throw validationError(issue)
    list(issue)
  }

/** Where an event was, in the document and in the source. */
interface Spot {
  readonly places: Places
  readonly at: SourcePosition | undefined
}

/** A route, track or segment that has had no point yet. */
interface Unfilled {
  readonly noun: string
  readonly spot: Spot
}

const PASSED_OVER = "a stray, which the statistics pass over"

export class Validator {
  private readonly tally: Tally
  private readonly places = new Places()
  private at: SourcePosition | undefined
  private bounds: Bounds | undefined
  private lastTimed: { readonly point: Waypoint; readonly time: number; readonly track: number } | undefined
  private emptyPart: Unfilled | undefined
  private emptySegment: Unfilled | undefined
  private readonly routes: Filter<Spot>
  private readonly tracks: Filter<Spot>
  private readonly periods = new Periods<Sample<Spot>>(({ tag }, millis) =>
    this.report("warning", "time-overlap", `The segment overlaps an earlier one in time, for ${millis / 1000} s`, tag)
  )

  constructor(
    list: (issue: Issue) => void,
    private readonly options: ValidationOptions,
    /** Finds an event's faults against the schemas. The reader makes none, and the writer refuses them itself. */
    private readonly faultsIn: (event: GpxEvent) => ReadonlyArray<Pick<Issue, "code" | "message">> = () => []
  ) {
    checkValidationOptions(options)
    this.tally = new Tally(list, options.maxRepeats ?? LISTED_FINDINGS)
    this.routes = new Filter("route", options, (sample) => this.checkPlace(sample))
    this.tracks = new Filter("track", options, (sample) => {
      this.checkPlace(sample)
      this.periods.add(sample)
      if (!sample.isStray) this.checkLeg(sample.point, sample.tag)
    })
  }

  add(event: GpxEvent, at?: SourcePosition): void {
    this.places.add(event)
    this.at = at
    this.findEmpty(event)
    const faults = this.faultsIn(event)
    for (const { code, message } of faults) this.report("error", code, message)
    if (faults.length > 0) return
    if (event._tag === "Metadata") this.checkBounds(event.metadata.bounds)
    else if (event._tag === "Route") this.routes.startLine()
    else if (event._tag === "Segment") this.tracks.startLine()
    else if ("point" in event) {
      const { _tag, point } = event
      this.checkPoint(point)
      if (_tag === "Waypoint") this.checkPlace({ point, tag: this.spot, isStray: false, hasStrayElevation: false })
      else this[_tag === "RoutePoint" ? "routes" : "tracks"].add(point, this.spot)
    }
  }

  end(): void {
    this.routes.end()
    this.tracks.end()
    this.periods.endLine()
    this.closePart()
    this.tally.end()
  }

  private findEmpty({ _tag }: GpxEvent): void {
    if (_tag === "RoutePoint" || _tag === "TrackPoint") this.emptyPart = this.emptySegment = undefined
    else if (_tag === "Route" || _tag === "Track") {
      this.closePart()
      this.emptyPart = { noun: _tag.toLowerCase(), spot: this.spot }
    } else if (_tag === "Segment") {
      this.reportEmpty(this.emptySegment)
      this.emptySegment = { noun: "segment", spot: this.spot }
    }
  }

  private closePart(): void {
    this.reportEmpty(this.emptyPart ?? this.emptySegment)
    this.emptyPart = this.emptySegment = undefined
  }

  private reportEmpty(part: Unfilled | undefined): void {
    if (part === undefined) return
    this.report("warning", "empty-part", `The ${part.noun} has no points`, part.spot)
  }

  private get spot(): Spot {
    return { places: this.places.copy(), at: this.at }
  }

  private report(level: Issue["level"], code: Code, problem: string, spot: Spot = this.spot): void {
    this.tally.add(level, { code, problem }, () => ({ path: spot.places.location, ...spot.at }))
  }

  private checkBounds(bounds: Bounds | undefined): void {
    const isInverted = bounds !== undefined && (bounds.minlat > bounds.maxlat || bounds.minlon > bounds.maxlon)
    this.bounds = isInverted ? undefined : bounds
    if (isInverted) this.report("error", "inverted-bounds", "The bounds have a minimum above its maximum")
  }

  private isOutside(bounds: Bounds, point: Waypoint): boolean {
    const { maxlat, maxlon, minlat, minlon } = bounds
    const past = Math.max(minlat - point.lat, point.lat - maxlat, minlon - point.lon, point.lon - maxlon)
    return past > BOUNDS_SLACK
  }

  private checkPoint(point: Waypoint): void {
    const { maxDop = 50, maxSatellites = 64 } = this.options
    const { sat, speed, time } = point
    if (this.bounds !== undefined && this.isOutside(this.bounds, point)) {
      this.report("warning", "outside-bounds", "The point is outside the stated bounds")
    }
    if (sat !== undefined && sat > maxSatellites) {
      this.report("warning", "implausible-satellites", `A count of ${sat} satellites is implausible`)
    }
    for (const dop of [point.hdop, point.vdop, point.pdop]) {
      if (dop === undefined || (dop > 0 && dop <= maxDop)) continue
      this.report("warning", "implausible-dop", `A dilution of precision of ${dop} is implausible`)
    }
    if (time !== undefined && isUnsetTime(millisOf(time))) {
      this.report("warning", "implausible-time", "The time is before 1990, as from a clock that was never set")
    }
    if (speed !== undefined) this.checkSpeed(speed)
  }

  /** Checks a position and an elevation, once the filter has judged them. */
  private checkPlace(sample: Pick<Sample<Spot>, "point" | "tag" | "isStray" | "hasStrayElevation">): void {
    const { hasStrayElevation, isStray, point, tag } = sample
    const { maxElevation = 15_000, minElevation = -1000 } = this.options
    const { ele = NaN } = point
    const warn = (code: Code, problem: string, isPassedOver = false): void =>
      this.report("warning", code, isPassedOver ? `${problem}: ${PASSED_OVER}` : problem, tag)
    if (isZero(point)) warn("zero-position", "The point is at 0,0", isStray)
    else if (isStray) warn("stray-position", `The position is ${PASSED_OVER}`)
    if (ele < minElevation || ele > maxElevation) {
      warn("implausible-elevation", `An elevation of ${ele} m is implausible`, hasStrayElevation)
    } else if (hasStrayElevation) warn("stray-elevation", `The elevation of ${ele} m is ${PASSED_OVER}`)
  }

  private checkLeg(point: Waypoint, spot: Spot): void {
    const { lastTimed: last } = this
    const time = timeOf(point)
    if (time === undefined) return
    this.lastTimed = { point, time, track: spot.places.track }
    if (last?.track !== spot.places.track) return
    const seconds = (time - last.time) / 1000
    if (seconds > 0) this.checkSpeed(roughDistance(last.point, point) / seconds, spot)
    else if (seconds < 0) {
      this.report("warning", "time-order", `The time is ${-seconds} s before that of the point before`, spot)
    }
  }

  private checkSpeed(speed: number, spot?: Spot): void {
    if (speed >= 0 && speed <= (this.options.maxSpeed ?? 200)) return
    this.report("warning", "implausible-speed", `A speed of ${Math.round(speed)} m/s is implausible`, spot)
  }
}
