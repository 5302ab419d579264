/** `map`, `filter` and `flatMap` at each level of a document. */
import { dual } from "effect/Function"
import * as Either from "#runtime/Either"
import type { LineKind } from "../../analysis/filter/filter.js"
import { type Lines, linesOf, mapLines } from "../../analysis/walk/lines.js"
import { type Gpx, pointCount } from "../../model/Gpx.js"
import { DOCUMENT, checkingArguments } from "../../model/internal/dual.js"
import type { PointEvent } from "../../model/internal/events.js"
import { type Update, without } from "../../model/internal/updates.js"
import type { Route } from "../../model/Route.js"
import type { Track } from "../../model/Track.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { intoRoad } from "../../vendors/roads.js"
import { withTurnReversed } from "../../vendors/turns.js"
import { settle } from "./settle.js"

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
    settle(
      gpx,
      level(gpx, (list, placeOf) => list.map((value, i) => f(value, placeOf(i))))
    )
  )

const filter = <A, Place>(level: Level<A, Place>): Each<A, boolean, Place> =>
  dual(2, (gpx: Gpx, f: (value: A, place: Place) => boolean) =>
    settle(
      gpx,
      level(gpx, (list, placeOf) => list.filter((value, i) => f(value, placeOf(i))))
    )
  )

const flatMap = <A, Place>(level: Level<A, Place>): Each<A, ReadonlyArray<A>, Place> =>
  dual(2, (gpx: Gpx, f: (value: A, place: Place) => ReadonlyArray<A>) =>
    settle(
      gpx,
      level(gpx, (list, placeOf) => list.flatMap((value, i) => f(value, placeOf(i))))
    )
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

/**
 * Like {@link mapPoints}, for a function that needs each point's index or can fail. The index is that in `Gpx.points`.
 * The result is the first failure, if there is one.
 *
 * @example
 * ```ts
 * import { Either } from "effect"
 * import { Edit, Gpx, Waypoint } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const ride = await readFile("ride.gpx")
 * const heights = Array.from(Gpx.points(ride), () => 600)
 * const result = Edit.tryMapPoints(ride, (point, index) => {
 *   const ele = heights[index]
 *   return ele === undefined ? Either.left(`No height for point ${index}`) : Either.right(Waypoint.withElevation(point, ele))
 * })
 * console.log(Either.isRight(result)) // => true
 * ```
 */
export const tryMapPoints: {
  <E>(f: TryOnPoint<E>): (gpx: Gpx) => Either.Either<Gpx, E>
  <E>(gpx: Gpx, f: TryOnPoint<E>): Either.Either<Gpx, E>
} = dual(
  2,
  checkingArguments([DOCUMENT], Either.left, <E>(gpx: Gpx, f: TryOnPoint<E>) => {
    let index = 0
    let failure: Either.Either<never, E> | undefined
    const mapped = mapPoints(gpx, (point, kind) => {
      if (failure !== undefined) return point
      return Either.getOrElse(f(point, index++, kind), (error) => {
        failure = Either.left(error)
        return point
      })
    })
    return failure ?? Either.right(mapped)
  })
)

/** A function of a point that can fail. */
export type TryOnPoint<E> = (point: Waypoint, index: number, kind: PointKind) => Either.Either<Waypoint, E>

/** Changes the points of all routes together, roads included, and those of all segments together. */
export const mapAllLines = (gpx: Gpx, f: (lines: Lines, kind: LineKind) => Lines): Gpx => {
  const roads = linesOf(gpx, "route")
  const [newRoutes, newSegments] = [f(roads, "route"), f(linesOf(gpx, "track"), "track")]
  let next = 0
  const withRoutes = {
    ...gpx,
    routes: gpx.routes.map((route, i) =>
      newRoutes[i] === roads[i] ? route : { ...route, points: intoRoad(newRoutes[i] ?? []) }
    )
  }
  return segments(withRoutes, (list) => list.map((segment) => ({ ...segment, points: newSegments[next++] ?? [] })))
}

/** Drops the segments, tracks and routes that have no points. */
export const dropEmpty = (gpx: Gpx): Gpx => {
  const hasPoints = ({ points }: TrackSegment): boolean => points.length > 0
  const kept = segments({ ...gpx, routes: gpx.routes.filter(hasPoints) }, (list) => list.filter(hasPoints))
  return filterTracks(kept, (track) => track.segments.length > 0)
}

/**
 * Turns the routes and tracks round. Each point keeps its time, so times run backwards until `mirrorTimes`. A left turn
 * in a point's type, symbol or extensions becomes a right turn, and a fork or a roundabout is dropped. Text stays.
 */
export const reverse = (gpx: Gpx): Gpx => {
  const turned = segments({ ...gpx, tracks: gpx.tracks.toReversed() }, (list) => list.toReversed())
  const reversed = mapAllLines(turned, (lines) => lines.map((line) => line.toReversed()))
  const hasLines = pointCount(gpx) > gpx.waypoints.length
  return settle(gpx, hasLines ? points(reversed, (list) => list.map(withTurnReversed)) : reversed)
}

/** Takes out the points that the statistics pass over as strays, and the elevations that they do. */
export const dropStrays = (gpx: Gpx): Gpx =>
  settle(
    gpx,
    mapAllLines(gpx, (lines, kind) =>
      mapLines(lines, kind, (steps) =>
        Array.from(steps, ({ sample: { hasStrayElevation, isStray, point } }) =>
          isStray ? undefined : hasStrayElevation ? without(point, "ele") : point
        ).filter((point) => point !== undefined)
      )
    )
  )
