/** Edits that cut points out by time or place. */
import type * as DateTime from "effect/DateTime"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import { millisOf } from "#runtime/renamed"
import { distance } from "../../geo/Geodesy.js"
import * as Bounds from "../../model/Bounds.js"
import type { LatLon } from "../../model/Coordinate.js"
import { attribute, type Extension } from "../../model/Extension.js"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import type { Update } from "../../model/internal/updates.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { mapExtensions } from "./extensions.js"

type Test = (point: Waypoint) => boolean

/** The unbroken runs of kept points, so that no line is drawn, and no distance counted, across what was cut. */
const runs = (segment: TrackSegment, keep: Test): Array<TrackSegment> => {
  if (segment.points.length === 0) return [segment]
  const found: Array<Array<Waypoint>> = []
  let run: Array<Waypoint> | undefined
  for (const point of segment.points) {
    if (!keep(point)) run = undefined
    else if (run === undefined) found.push((run = [point]))
    else run.push(point)
  }
  return found.map((points, i) => (i === 0 ? { ...segment, points } : { points }))
}

/** Keeps the points that pass, and drops the parts that this empties. */
const cut = (gpx: Gpx, keep: Test, testFor: (segment: TrackSegment) => Test = () => keep): Gpx =>
  refreshBounds({
    ...gpx,
    waypoints: gpx.waypoints.filter(keep),
    routes: gpx.routes.flatMap((route) => {
      const points = route.points.filter(keep)
      return points.length === 0 && route.points.length > 0 ? [] : { ...route, points }
    }),
    tracks: gpx.tracks.flatMap((track) => {
      const segments = track.segments.flatMap((segment) => runs(segment, testFor(segment)))
      return segments.length === 0 && track.segments.length > 0 ? [] : { ...track, segments }
    })
  })

/** A span of time with both ends in it. Either may be left open. */
export interface TimeSpan {
  readonly from?: DateTime.DateTime | undefined
  readonly to?: DateTime.DateTime | undefined
}

/**
 * Keeps the points within a span. A track point with no time goes with the nearest timed one before it, or else
 * after it. Other points with no time stay.
 */
export const cropByTime: Update<Gpx, TimeSpan> = dual(2, (gpx: Gpx, { from, to }: TimeSpan) => {
  const isWithin = (time: DateTime.Utc | undefined): boolean =>
    time === undefined ||
    (millisOf(time) >= (millisOf(from) ?? -Infinity) && millisOf(time) <= (millisOf(to) ?? Infinity))
  return cut(
    gpx,
    (point) => isWithin(point.time),
    ({ points }) => {
      let time = points.find((point) => point.time !== undefined)?.time
      return (point) => isWithin((time = point.time ?? time))
    }
  )
})

/** Keeps the points in a box. A track that leaves it and comes back gets a new segment. */
export const cropByBox: Update<Gpx, Bounds.Encoded> = dual(2, (gpx: Gpx, box: Bounds.Encoded) =>
  cut(gpx, (point) => Bounds.contains(box, point))
)

/** A place, and the metres around it. */
export interface Circle extends LatLon {
  readonly radius: number
}

/** No degree of latitude has fewer metres. */
const SHORTEST_DEGREE = 110_574

const numberAt = (element: Extension, name: string): number =>
  parseLooseNumber(Option.getOrElse(attribute(element, name), () => ""))

/**
 * Takes out every point within a radius, and starts a new segment where a track comes out again. Stored bounds are
 * worked out afresh. Extensions with `lat` and `lon` attributes in the circle go too (Garmin's route shapes, lap
 * ends), and so do those that hold bounds.
 */
export const hide: Update<Gpx, Circle> = dual(2, (gpx: Gpx, circle: Circle) => {
  // Most points are so far north or south that the slow geodesic is not needed.
  const isHidden = (point: LatLon): boolean =>
    Math.abs(point.lat - circle.lat) * SHORTEST_DEGREE <= circle.radius && distance(circle, point) <= circle.radius
  const isTrace = (it: Extension): boolean =>
    it.attributes !== undefined &&
    (Option.isSome(attribute(it, "minlat")) || isHidden({ lat: numberAt(it, "lat"), lon: numberAt(it, "lon") }))
  const scrub = (element: Extension): Array<Extension> => {
    if (isTrace(element)) return []
    if (typeof element.content === "string") return [element]
    const content = element.content.flatMap<Extension | string>((node) =>
      typeof node === "string" ? node : scrub(node)
    )
    return [{ ...element, content: content.length === 0 ? "" : content }]
  }
  return mapExtensions(
    cut(gpx, (point) => !isHidden(point)),
    (extensions) => extensions.flatMap(scrub)
  )
})
