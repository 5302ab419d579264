/** `map`, `filter` and `flatMap` at each level of a document. */
import { dual } from "effect/Function"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import type { PointEvent } from "../../model/internal/events.js"
import type { Update } from "../../model/internal/updates.js"
import type { Route } from "../../model/Route.js"
import type { Track } from "../../model/Track.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"

/** Where a point stands. */
export type PointKind = PointEvent["_tag"]

/** An edit that calls a function on each `A`, with its index in its list or its kind as `Place`. */
export type Each<A, Result, Place = number> = Update<Gpx, (value: A, place: Place) => Result>

/** Applies a change to every list of `A` in a document. `placeOf` gives a function's second argument. */
type Level<A, Place> = (
  gpx: Gpx,
  change: (list: ReadonlyArray<A>, placeOf: (index: number) => Place) => ReadonlyArray<A>
) => Gpx

const index = (i: number): number => i

const waypoints: Level<Waypoint, number> = (gpx, change) => ({ ...gpx, waypoints: change(gpx.waypoints, index) })
const routes: Level<Route, number> = (gpx, change) => ({ ...gpx, routes: change(gpx.routes, index) })
const tracks: Level<Track, number> = (gpx, change) => ({ ...gpx, tracks: change(gpx.tracks, index) })

const segments: Level<TrackSegment, number> = (gpx, change) => ({
  ...gpx,
  tracks: gpx.tracks.map((track) => ({ ...track, segments: change(track.segments, index) }))
})

const points: Level<Waypoint, PointKind> = (gpx, change) =>
  segments(
    {
      ...gpx,
      waypoints: change(gpx.waypoints, () => "Waypoint"),
      routes: gpx.routes.map((route) => ({ ...route, points: change(route.points, () => "RoutePoint") }))
    },
    (list) => list.map((segment) => ({ ...segment, points: change(segment.points, () => "TrackPoint") }))
  )

const map = <A, Place>(level: Level<A, Place>): Each<A, A, Place> =>
  dual(2, (gpx: Gpx, f: (value: A, place: Place) => A) =>
    refreshBounds(level(gpx, (list, placeOf) => list.map((value, i) => f(value, placeOf(i)))))
  )

const filter = <A, Place>(level: Level<A, Place>): Each<A, boolean, Place> =>
  dual(2, (gpx: Gpx, f: (value: A, place: Place) => boolean) =>
    refreshBounds(level(gpx, (list, placeOf) => list.filter((value, i) => f(value, placeOf(i)))))
  )

const flatMap = <A, Place>(level: Level<A, Place>): Each<A, ReadonlyArray<A>, Place> =>
  dual(2, (gpx: Gpx, f: (value: A, place: Place) => ReadonlyArray<A>) =>
    refreshBounds(level(gpx, (list, placeOf) => list.flatMap((value, i) => f(value, placeOf(i)))))
  )

/** Changes each of the document's own waypoints. */
export const mapWaypoints: Each<Waypoint, Waypoint> = map(waypoints)

/** Keeps the waypoints that pass. */
export const filterWaypoints: Each<Waypoint, boolean> = filter(waypoints)

/** Replaces each waypoint by any number. */
export const flatMapWaypoints: Each<Waypoint, ReadonlyArray<Waypoint>> = flatMap(waypoints)

/** Changes each route. */
export const mapRoutes: Each<Route, Route> = map(routes)

/** Keeps the routes that pass. */
export const filterRoutes: Each<Route, boolean> = filter(routes)

/** Replaces each route by any number. */
export const flatMapRoutes: Each<Route, ReadonlyArray<Route>> = flatMap(routes)

/** Changes each track. */
export const mapTracks: Each<Track, Track> = map(tracks)

/** Keeps the tracks that pass. */
export const filterTracks: Each<Track, boolean> = filter(tracks)

/** Replaces each track by any number. */
export const flatMapTracks: Each<Track, ReadonlyArray<Track>> = flatMap(tracks)

/** Changes each segment. The index is within its track. */
export const mapSegments: Each<TrackSegment, TrackSegment> = map(segments)

/** Keeps the segments that pass. A track that loses all of them stays, empty. */
export const filterSegments: Each<TrackSegment, boolean> = filter(segments)

/** Replaces each segment by any number. */
export const flatMapSegments: Each<TrackSegment, ReadonlyArray<TrackSegment>> = flatMap(segments)

/** Changes every point: waypoints, route points and track points. */
export const mapPoints: Each<Waypoint, Waypoint, PointKind> = map(points)

/** Keeps the points, of every kind, that pass. A part that loses all of them stays, empty. */
export const filterPoints: Each<Waypoint, boolean, PointKind> = filter(points)

/** Replaces every point, of every kind, by any number. */
export const flatMapPoints: Each<Waypoint, ReadonlyArray<Waypoint>, PointKind> = flatMap(points)

/** Changes the points of each route and each segment. */
export const mapLines = (gpx: Gpx, f: (points: ReadonlyArray<Waypoint>) => ReadonlyArray<Waypoint>): Gpx =>
  refreshBounds(points(gpx, (list, kind) => (kind(0) === "Waypoint" ? list : f(list))))

/** Drops the segments, tracks and routes that have no points. */
export const dropEmpty = (gpx: Gpx): Gpx => {
  const hasPoints = ({ points }: TrackSegment): boolean => points.length > 0
  const kept = segments({ ...gpx, routes: gpx.routes.filter(hasPoints) }, (list) => list.filter(hasPoints))
  return filterTracks(kept, (track) => track.segments.length > 0)
}

/** Turns the routes and tracks round. Each point keeps its time, so times then run backwards. */
export const reverse = (gpx: Gpx): Gpx =>
  mapLines(
    segments({ ...gpx, tracks: gpx.tracks.toReversed() }, (list) => list.toReversed()),
    (list) => list.toReversed()
  )
