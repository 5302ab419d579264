/** The road of a Garmin route: the `gpxx:rpt` points that each route point holds, which lead to the next one. */
import * as Option from "effect/Option"
import { roughDistance } from "../geo/internal/roughDistance.js"
import { attribute, children, type Extension, replaceAll } from "../model/Extension.js"
import { latitudes, longitudes, wrapLongitude } from "../model/internal/ranges.js"
import type { Waypoint } from "../model/Waypoint.js"
import { parseLooseNumber, toMillimetres } from "../text/numbers.js"
import { garmin } from "./garmin.js"

const isGarmin =
  (name: string) =>
  (element: Extension): boolean =>
    element.name === name && garmin.namespaces.test(element.namespace)

const isRoadWrapper: (element: Extension) => boolean = isGarmin("RoutePointExtension")
const isRoadPoint: (element: Extension) => boolean = isGarmin("rpt")

/** The position in the `lat` and `lon` attributes of an element, if it has one. */
const positionIn = (element: Extension): Waypoint | undefined => {
  const [lat = NaN, east = NaN] = ["lat", "lon"].map((name) =>
    parseLooseNumber(Option.getOrElse(attribute(element, name), () => ""))
  )
  const lon = wrapLongitude(east)
  return latitudes.has(lat) && longitudes.has(lon) ? { lat, lon } : undefined
}

const NO_ROAD: ReadonlyArray<Waypoint> = []

/** The points of the road that follows a route point. Each has its `rpt` as its only extension. */
export const roadAfter = ({ extensions }: Waypoint): ReadonlyArray<Waypoint> =>
  extensions
    ?.filter(isRoadWrapper)
    .flatMap(children)
    .flatMap((element) => {
      const position = isRoadPoint(element) ? positionIn(element) : undefined
      return position === undefined ? [] : { ...position, extensions: [element] }
    }) ?? NO_ROAD

/** The points of a route with those of its road between them. */
export const alongRoad = (points: ReadonlyArray<Waypoint>): ReadonlyArray<Waypoint> =>
  points.some((point) => roadAfter(point).length > 0) ? points.flatMap((point) => [point, ...roadAfter(point)]) : points

/** Gives the points of a road the elevations of an even slope between the route points around them. */
export const withRoadElevations = (points: ReadonlyArray<Waypoint>): ReadonlyArray<Waypoint> => {
  const sloped = [...points]
  let [start, along] = [0, [0]]
  points.forEach((point, i) => {
    if (i > 0) along.push((along.at(-1) ?? 0) + roughDistance(points[i - 1] ?? point, point))
    if (isOnRoad(point)) return
    const [from, length] = [points[start]?.ele ?? NaN, along.at(-1) ?? 0]
    points.slice(start + 1, i).forEach((onRoad, k) => {
      const ele = from + (((point.ele ?? NaN) - from) * (along[k + 1] ?? 0)) / length
      if (Number.isFinite(ele)) sloped[start + 1 + k] = { ...onRoad, ele: toMillimetres(ele) }
    })
    start = i
    along = [0]
  })
  return sloped
}

const rptOf = ({ extensions = [] }: Waypoint): Extension | undefined => extensions.find(isRoadPoint)

/** Whether a point is one that {@link alongRoad} put in. */
export const isOnRoad = (point: Waypoint): boolean => point.extensions !== undefined && rptOf(point) !== undefined

/** A point as one of a track: it neither holds a road nor is part of one. */
export const withoutRoad = (point: Waypoint): Waypoint => {
  const others = point.extensions?.filter((it) => !isRoadWrapper(it) && !isRoadPoint(it)) ?? []
  return others.length === (point.extensions?.length ?? 0) ? point : replaceAll(point, others)
}

/** A route point with this road after it, in place of its own. */
const withRoad = (point: Waypoint, road: ReadonlyArray<Extension>): Waypoint => {
  const old = roadAfter(point)
  if (old.length === road.length && old.every((it, i) => rptOf(it) === road[i])) return point
  const { extensions = [] } = point
  const index = extensions.findIndex(isRoadWrapper)
  const { namespace = "", prefix = "" } = road[0] ?? {}
  const wrapper = extensions[index] ?? { namespace, prefix, name: "RoutePointExtension", content: "" }
  // Garmin's schema has Subclass first, then the road, and then any other children.
  const others = children(wrapper).filter((it) => !isRoadPoint(it))
  const content = [...others.filter(isGarmin("Subclass")), ...road, ...others.filter((it) => !isGarmin("Subclass")(it))]
  const changed = content.length === 0 ? [] : [{ ...wrapper, content }]
  return replaceAll(point, index === -1 ? [...extensions, ...changed] : extensions.toSpliced(index, 1, ...changed))
}

/**
 * Undoes {@link alongRoad} after an edit. A route starts and ends at route points, so a road point there becomes one.
 */
export const intoRoad = (points: ReadonlyArray<Waypoint>): ReadonlyArray<Waypoint> => {
  const stops: Array<readonly [Waypoint, Array<Extension>]> = []
  for (const [i, point] of points.entries()) {
    const rpt = rptOf(point)
    if (rpt !== undefined && i > 0 && i < points.length - 1) stops.at(-1)?.[1].push(rpt)
    else stops.push([rpt === undefined ? point : withoutRoad(point), []])
  }
  return stops.map(([point, road]) => withRoad(point, road))
}
