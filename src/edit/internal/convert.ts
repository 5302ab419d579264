/** Turns one kind of part into another. */
import * as Either from "#runtime/Either"
import { replaceAll } from "../../model/Extension.js"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import { MissingElement } from "../../model/GpxError.js"
import { checkChoice, timeOf } from "../../model/internal/arguments.js"
import { defined } from "../../model/internal/updates.js"
import type { Route } from "../../model/Route.js"
import type { Track } from "../../model/Track.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { DOCUMENT, type WithOptions, withOptions } from "../../model/internal/dual.js"
import { alongRoad, withoutRoad } from "../../vendors/roads.js"
import { joinSegments } from "./merge.js"
import { settle } from "./settle.js"
import { sortedBy } from "./time.js"

/** How to make a track of waypoints. */
export interface ToTrackOptions {
  readonly name?: string | undefined
  readonly desc?: string | undefined
  /** By default the order stays. A sort is stable, puts points with no key last, and puts WP2 before WP10. */
  readonly sort?: "time" | "name" | undefined
  /** Whether the waypoints stay as well. */
  readonly preserve?: boolean | undefined
}

const inOrder = (points: ReadonlyArray<Waypoint>, sort: ToTrackOptions["sort"]): ReadonlyArray<Waypoint> => {
  if (checkChoice("sort", sort, ["time", "name"]) === undefined) return points
  if (sort === "time") return sortedBy(points, timeOf, (a, b) => a - b)
  // The locale is fixed, so that the machine's own changes nothing.
  const collator = new Intl.Collator("en", { numeric: true })
  return sortedBy(
    points,
    ({ name }) => (name === "" ? undefined : name),
    (a, b) => collator.compare(a, b)
  )
}

/** Appends a track through the waypoints. It fails if there are none. */
export const waypointsToTrack: WithOptions<Gpx, ToTrackOptions, Either.Either<Gpx, MissingElement>> = withOptions(
  DOCUMENT,
  { name: true, desc: true, sort: true, preserve: true },
  (gpx: Gpx, { desc, name, preserve, sort }: ToTrackOptions = {}): Either.Either<Gpx, MissingElement> => {
    if (gpx.waypoints.length === 0) return Either.left(new MissingElement({ message: "The document has no waypoints" }))
    const track = defined({ name, desc, segments: [{ points: inOrder(gpx.waypoints, sort) }] })
    return Either.right(
      refreshBounds({ ...gpx, waypoints: preserve === true ? gpx.waypoints : [], tracks: [...gpx.tracks, track] })
    )
  },
  Either.left
)

/** A track of one segment, with the route's fields. The road of a Garmin route becomes track points. */
export const routeToTrack = ({ points, ...header }: Route): Track => ({
  ...header,
  segments: [{ points: alongRoad(points).map(withoutRoad) }]
})

/** A route through all the track's points. The extensions of its segments join its own. */
export const trackToRoute = ({ segments, ...header }: Track): Route => {
  const { extensions = [], points } = joinSegments(segments)
  return replaceAll({ ...header, points }, [...(header.extensions ?? []), ...extensions])
}

/** Makes every route a track, after the tracks that there are. */
export const routesToTracks = (gpx: Gpx): Gpx =>
  settle(gpx, { ...gpx, routes: [], tracks: [...gpx.tracks, ...gpx.routes.map(routeToTrack)] })

/** Makes every track a route, after the routes that there are. */
export const tracksToRoutes = (gpx: Gpx): Gpx =>
  settle(gpx, { ...gpx, routes: [...gpx.routes, ...gpx.tracks.map(trackToRoute)], tracks: [] })
