/** Cuts the lines of a document into pieces, and puts those together as several documents. */
import type { LineKind } from "../../analysis/filter/filter.js"
import type { Sample } from "../../analysis/filter/sample.js"
import { pointBetween } from "../../analysis/locate/wayIndex.js"
import { linesOf, type Step, stepsOf } from "../../analysis/stats/walk.js"
import type { Gpx } from "../../model/Gpx.js"
import { timeOf } from "../../model/internal/arguments.js"
import { without } from "../../model/internal/updates.js"
import type { Route } from "../../model/Route.js"
import type { Track } from "../../model/Track.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { withoutIdentity } from "../../vendors/meanings.js"
import { intoRoad, withRoadElevations } from "../../vendors/roads.js"

/** Some points of one line, and the number of the document that they go to. */
export interface Piece {
  readonly number: number
  points: Array<Waypoint>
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

/** The point of a cut. Within a jump or a gap its time is unknown, and a false one could make it a stray. */
const cutPoint = (from: Sample, to: Sample, share: number, isByTime: boolean): Waypoint => {
  const point = pointBetween(from, to, share)
  return isByTime || to.arrival === "usual" ? point : without(point, "time")
}

/**
 * Cuts exactly where the distance so far, or the time that `elapsed` gives, passes each mark. The pieces on both sides
 * have the point of the cut. A point with no such time goes with the one before it. `markAt` gives rising marks.
 */
export const cutAt = (
  lines: ReadonlyArray<ReadonlyArray<Step>>,
  markAt: (number: number) => number,
  elapsed?: ReadonlyMap<Step, number>
): Pieces => {
  const measure = (step: Step): number => (elapsed === undefined ? step.along : (elapsed.get(step) ?? NaN))
  let number = 0
  return lines.map((steps) => {
    let piece: Piece = { number, points: [] }
    const pieces = [piece]
    let last: Step | undefined
    // Strays wait for the next point, so that they stay between believed ones and are known again.
    const strays: Array<Waypoint> = []
    for (const step of steps) {
      if (step.sample.isStray) {
        strays.push(step.sample.point)
        continue
      }
      const value = measure(step)
      while (value > markAt(number) + NEAR) {
        const from = last && measure(last)
        const share = from === undefined || markAt(number) - from <= NEAR ? 0 : (markAt(number) - from) / (value - from)
        const point =
          last && (share === 0 ? last.sample.point : cutPoint(last.sample, step.sample, share, elapsed !== undefined))
        if (point !== undefined && share > 0) {
          const later = strays.findIndex((it) => !((timeOf(it) ?? NaN) <= (timeOf(point) ?? NaN)))
          piece.points = piece.points.concat(strays.splice(0, later === -1 ? strays.length : later), point)
        }
        piece = { number: ++number, points: point === undefined ? piece.points.splice(0) : [withoutIdentity(point)] }
        pieces.push(piece)
      }
      for (const stray of strays.splice(0)) piece.points.push(stray)
      piece.points.push(step.sample.point)
      if (!Number.isNaN(value)) last = step
    }
    piece.points = piece.points.concat(strays)
    // A line that starts on a mark, or past it, leaves nothing before that.
    return pieces.filter((it) => it.points.length > 1 || it === piece)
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
  const [kind, lines] = linesOf(gpx)
  return [kind, stepsOf(kind === "route" ? lines.map(withRoadElevations) : lines, kind)]
}
