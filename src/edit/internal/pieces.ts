/** Cuts the lines of a document into pieces, and puts those together as several documents. */
import type { LineKind } from "../../analysis/filter/filter.js"
import { type LegEnd, pointBetween } from "../../analysis/locate/wayIndex.js"
import { kindOf, type Lines, linesOf, mapLines, stepsOf } from "../../analysis/walk/lines.js"
import type { WalkStep } from "../../analysis/walk/step.js"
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

/** The lines that an edit measures and cuts. Those of routes have their roads in them. */
export interface Path {
  readonly kind: LineKind
  readonly lines: Lines
}

export const pathOf = (gpx: Gpx, kind: LineKind = kindOf(gpx)): Path => ({
  kind,
  lines: kind === "route" ? linesOf(gpx, kind).map(withRoadElevations) : linesOf(gpx, kind)
})

/** A measure of how far a path has come at each step in turn, or `NaN` where that is not known. */
export type Measure = (step: WalkStep) => number

const byDistance: Measure = ({ along }) => along

/** The last value of a measure that is known, if any is. */
export const lengthOf = ({ kind, lines }: Path, measure: Measure = byDistance): number | undefined => {
  let length: number | undefined
  for (const step of stepsOf(lines, kind)) {
    const value = measure(step)
    if (!Number.isNaN(value)) length = value
  }
  return length
}

/** Starts a new document before each point for which `isCut` holds. */
export const cutBefore = ({ kind, lines }: Path, isCut: (step: WalkStep) => boolean): Pieces => {
  let number = 0
  return mapLines(lines, kind, (steps) => {
    const pieces: Array<Piece> = []
    for (const step of steps) {
      if (isCut(step)) number++
      if (pieces.at(-1)?.number !== number) pieces.push({ number, points: [] })
      pieces.at(-1)?.points.push(step.point)
    }
    return pieces.length === 0 ? [{ number, points: [] }] : pieces
  })
}

/** A measure that is this near a mark is on it. It keeps rounding errors from making a leg of no length. */
const NEAR = 1e-3

const endOf = ({ moment, sample: { ele, lat, lon, time } }: WalkStep): LegEnd => ({
  lat,
  lon,
  ele,
  time: Number.isNaN(time) ? moment : time
})

/** The point of a cut. Within a jump or a gap its time is unknown, and a false one could make it a stray. */
const cutPoint = (from: WalkStep, to: WalkStep, share: number, isByTime: boolean): Waypoint => {
  const point = pointBetween(endOf(from), endOf(to), share)
  return isByTime || to.sample.arrival === "usual" ? point : without(point, "time")
}

/**
 * Cuts exactly where a measure passes each mark. The pieces on both sides have the point of the cut. A point whose
 * measure is not known goes with the one before it. `markAt` gives rising marks.
 */
export const cutAt = (
  { kind, lines }: Path,
  markAt: (number: number) => number,
  measure: Measure = byDistance
): Pieces => {
  let number = 0
  return mapLines(lines, kind, (steps) => {
    let piece: Piece = { number, points: [] }
    const pieces = [piece]
    let last: WalkStep | undefined
    let from = NaN
    // Strays wait for the next point, so that they stay between believed ones and are known again.
    const strays: Array<Waypoint> = []
    for (const step of steps) {
      if (step.isStray) {
        strays.push(step.point)
        continue
      }
      const value = measure(step)
      while (value > markAt(number) + NEAR) {
        const share = last === undefined || markAt(number) - from <= NEAR ? 0 : (markAt(number) - from) / (value - from)
        const point = last && (share === 0 ? last.point : cutPoint(last, step, share, measure !== byDistance))
        if (point !== undefined && share > 0) {
          const later = strays.findIndex((it) => !((timeOf(it) ?? NaN) <= (timeOf(point) ?? NaN)))
          piece.points = piece.points.concat(strays.splice(0, later === -1 ? strays.length : later), point)
        }
        piece = { number: ++number, points: point === undefined ? piece.points.splice(0) : [withoutIdentity(point)] }
        pieces.push(piece)
      }
      for (const stray of strays.splice(0)) piece.points.push(stray)
      piece.points.push(step.point)
      if (Number.isNaN(value)) continue
      last = step
      from = value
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
