/**
 * The one place that decides which positions, elevations and times to believe. It looks a bounded number of points
 * ahead, so its memory is constant, and it gives every point back in order.
 */
import type { Waypoint } from "../../model/Waypoint.js"
import { type Judge, judging } from "./lookAhead.js"
import { Outliers } from "./outliers.js"
import { Placeholders } from "./placeholders.js"
import { elevations, positions } from "./quantities.js"
import { Replays } from "./replays.js"
import { Sample, type Stage } from "./sample.js"
import { Times } from "./times.js"
import { Zeros } from "./zeros.js"

/** Whether to use the filter. */
export interface FilterOptions {
  /** With `true`, no position or elevation is passed over as a stray, and nothing is smoothed. */
  readonly raw?: boolean | undefined
}

/**
 * The points of a route were placed by hand, and its times may be the dates on which they were, so it has fewer checks.
 */
export type LineKind = "track" | "route"

export class Filter<Tag> {
  private readonly first: Stage
  private line = 0

  constructor(kind: LineKind, { raw }: FilterOptions, accept: (sample: Sample<Tag>) => void) {
    // The stages pass on the very samples that `add` makes, so each still has its tag.
    const last: Stage = { add: accept, end: () => {} }
    const ofTracks = [() => new Times(), () => new Replays(), () => new Outliers(positions)]
    const ofAll = [() => new Placeholders(), () => new Outliers(elevations)]
    const judges: ReadonlyArray<() => Judge> = kind === "track" ? [...ofTracks, ...ofAll] : ofAll
    this.first = raw === true ? last : new Zeros(judging(judges, (sample) => last.add(sample)))
  }

  /** Starts a new segment or route. */
  startLine(): void {
    this.line++
  }

  add(point: Waypoint, tag: Tag): void {
    this.first.add(new Sample(point, this.line, tag))
  }

  /** Gives back the points that it still holds. */
  end(): void {
    this.first.end()
  }
}

/** What is believed of each point of some lines, in the shape of the lines. */
export const samplesOf = (
  lines: ReadonlyArray<ReadonlyArray<Waypoint>>,
  kind: LineKind,
  options: FilterOptions = {}
): Array<Array<Sample>> => {
  const samples = lines.map(() => new Array<Sample>())
  const filter = new Filter<undefined>(kind, options, (sample) => samples[sample.line]?.push(sample))
  for (const points of lines) {
    for (const point of points) filter.add(point, undefined)
    filter.startLine()
  }
  filter.end()
  return samples
}
