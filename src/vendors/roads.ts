/** The road of a Garmin route: the `gpxx:rpt` points that each route point holds, which lead to the next one. */
import * as Option from "effect/Option"
import { attribute, children, type Extension } from "../model/Extension.js"
import { latitudes, longitudes, wrapLongitude } from "../model/internal/ranges.js"
import type { Waypoint } from "../model/Waypoint.js"
import { parseLooseNumber } from "../text/numbers.js"
import { garmin } from "./garmin.js"

const isGarmin =
  (name: string) =>
  (element: Extension): boolean =>
    element.name === name && garmin.namespaces.test(element.namespace)

export const isRoadWrapper: (element: Extension) => boolean = isGarmin("RoutePointExtension")
export const isRoadPoint: (element: Extension) => boolean = isGarmin("rpt")

/** The position in the `lat` and `lon` attributes of an element, if it has one. */
export const positionIn = (element: Extension): Waypoint | undefined => {
  const [lat = NaN, east = NaN] = ["lat", "lon"].map((name) =>
    parseLooseNumber(Option.getOrElse(attribute(element, name), () => ""))
  )
  const lon = wrapLongitude(east)
  return latitudes.has(lat) && longitudes.has(lon) ? { lat, lon } : undefined
}

const NO_ROAD: ReadonlyArray<Waypoint> = []

/** The points of the road that follows a route point. */
export const roadAfter = ({ extensions }: Waypoint): ReadonlyArray<Waypoint> =>
  extensions
    ?.filter(isRoadWrapper)
    .flatMap(children)
    .flatMap((element) => (isRoadPoint(element) && positionIn(element)) || []) ?? NO_ROAD

/** The points of a route with those of its road between them. */
export const alongRoad = (points: ReadonlyArray<Waypoint>): ReadonlyArray<Waypoint> =>
  points.flatMap((point) => [point, ...roadAfter(point)])
