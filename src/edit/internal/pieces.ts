/** Cuts the lines of a document into pieces, and puts those together as several documents. */
import type { LineKind } from "../../analysis/filter/filter.js"
import { pointBetween } from "../../analysis/locate/wayIndex.js"
import { linesOf } from "../../analysis/stats/profile.js"
import { type Step, stepsOf } from "../../analysis/stats/walk.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Route } from "../../model/Route.js"
import type { Track } from "../../model/Track.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { withoutIdentity } from "../../vendors/meanings.js"
import { intoRoad, withRoadElevations } from "../../vendors/roads.js"
import { pointsOfLines } from "./traverse.js"

/** Some points of one line, and the number of the document that they go to. */
export interface Piece {
  readonly number: number
  readonly points: Array<Waypoint>
}

/** The pieces of each line. Even a line with no points has one. */
export type Pieces = ReadonlyArray<ReadonlyArray<Piece>>

/** Starts a new document before each point for which `isCut` holds. */
export const cutBefore = (lines: ReadonlyArray<ReadonlyArray<Step>>, isCut: (step: Step) => boolean): Pieces => {
  let number = 0
  return lines.map((steps) => {
    const pieces: Array<Piece> = []
    for (const step of steps) {
      if (isCut(step)) number++
      if (pieces.at(-1)?.number !== number) pieces.push({ number, points: [] })
      pieces.at(-1)?.points.push(step.sample.point)
    }
    return pieces.length === 0 ? [{ number, points: [] }] : pieces
  })
}

/** A measure that is this near a mark is on it. It keeps rounding errors from making a leg of no length. */
const NEAR = 1e-3

/**
 * Cuts exactly where a measure, such as the distance so far, passes each mark. The pieces on both sides have the point
 * of the cut. `measure` gives `NaN` for a point that goes with the one before it, and `markAt` gives rising marks.
 */
export const cutAt = (
  lines: ReadonlyArray<ReadonlyArray<Step>>,
  measure: (step: Step) => number,
  markAt: (number: number) => number
): Pieces => {
  let number = 0
  return lines.map((steps) => {
    let piece: Piece = { number, points: [] }
    const pieces = [piece]
    let last: Step | undefined
    for (const step of steps) {
      const value = step.sample.isStray ? NaN : measure(step)
      while (value > markAt(number) + NEAR) {
        const from = last && measure(last)
        const share = from === undefined || markAt(number) - from <= NEAR ? 0 : (markAt(number) - from) / (value - from)
        const point = last && (share === 0 ? last.sample.point : pointBetween(last.sample, step.sample, share))
        if (point !== undefined && share > 0) piece.points.push(point)
        piece = { number: ++number, points: point === undefined ? piece.points.splice(0) : [withoutIdentity(point)] }
        pieces.push(piece)
      }
      piece.points.push(step.sample.point)
      if (!Number.isNaN(value)) last = step
    }
    // A line that starts on a mark, or past it, leaves nothing before that.
    return pieces.filter(({ points }) => points.length > 1 || points === piece.points)
  })
}

/** The routes, or the tracks, of each document. Only the first piece of a line keeps what tells it from others. */
export const assemble = (
  gpx: Gpx,
  kind: LineKind,
  pieces: Pieces
): Map<number, Pick<Partial<Gpx>, "routes" | "tracks">> => {
  const documents = new Map<number, { routes: Array<Route>; tracks: Array<Track> }>()
  const documentAt = (number: number): { routes: Array<Route>; tracks: Array<Track> } => {
    const found = documents.get(number) ?? { routes: [], tracks: [] }
    documents.set(number, found)
    return found
  }
  if (kind === "route") {
    gpx.routes.forEach((route, line) =>
      pieces[line]?.forEach(({ number, points }, i) =>
        documentAt(number).routes.push({ ...(i === 0 ? route : withoutIdentity(route)), points: intoRoad(points) })
      )
    )
    return new Map(Array.from(documents, ([number, { routes }]) => [number, { routes }]))
  }
  let [line, latest] = [0, 0]
  for (const track of gpx.tracks) {
    const segments = new Map<number, Array<TrackSegment>>()
    for (const segment of track.segments) {
      pieces[line++]?.forEach(({ number, points }, i) => {
        if (!segments.has((latest = number))) segments.set(number, [])
        segments.get(number)?.push({ ...(i === 0 && segment), points })
      })
    }
    if (segments.size === 0) segments.set(latest, [])
    Array.from(segments).forEach(([number, own], i) =>
      documentAt(number).tracks.push({ ...(i === 0 ? track : withoutIdentity(track)), segments: own })
    )
  }
  return new Map(Array.from(documents, ([number, { tracks }]) => [number, { tracks }]))
}

/** The kind of line that a document is measured along, and the steps of those lines. */
export const wayOf = (gpx: Gpx): readonly [LineKind, Array<Array<Step>>] => {
  const [kind] = linesOf(gpx)
  const lines = pointsOfLines(gpx, kind)
  return [kind, stepsOf(kind === "route" ? lines.map(withRoadElevations) : lines, kind)]
}
