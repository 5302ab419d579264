/** Where a course passes the waypoints and the named route points of its document. */
import { labelledIn } from "../../edit/internal/simplify.js"
import { Leg, packXyz } from "../../geo/internal/legs.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Waypoint } from "../../model/Waypoint.js"

/** The metres from the line within which a point is on it. */
export const REACH = 35

/** The line passes a point anew once it has gone on for so many metres. */
const PASS = 150

/** A route with more points than this may have been numbered by its program, and numbers are no cues. */
const FEW = 20

/** A point of the course, and the metres from its start. */
export interface Station {
  readonly point: Waypoint
  readonly along: number
}

/** A point to be told of, at a share of the leg that ends at `stations[index]`. */
export interface Cue {
  readonly point: Waypoint
  readonly index: number
  readonly share: number
  readonly along: number
}

const namedIn = (points: ReadonlyArray<Waypoint>): Array<Waypoint> => {
  const labelled = points.length > FEW ? labelledIn(points, ["name"]) : undefined
  return points.filter(({ name }, i) => name?.trim() && labelled?.has(i) !== false)
}

/** The cues in the order in which they are met, and the points that are too far off to be any. */
export const cuesOf = (
  { routes, waypoints }: Gpx,
  stations: ReadonlyArray<Station>,
  /** The index of the station that each of the line's own points is, or lies on. */
  indexes: ReadonlyMap<Waypoint, number>
): { readonly cues: Array<Cue>; readonly far: Array<Waypoint> } => {
  const xyz = packXyz(stations.map(({ point }) => point))
  const legs = stations.map((_, i) => new Leg(xyz, Math.max(0, i - 1), i))
  const cueAt = (point: Waypoint, index: number, share: number): Cue => {
    const [from, to] = [stations[index - 1]?.along ?? 0, stations[index]?.along ?? 0]
    return { point, index, share, along: from + share * (to - from) }
  }
  const passesOf = (point: Waypoint): Array<Cue> => {
    // A route's own point tells of one turn, which is not the same on the way back.
    const own = indexes.get(point)
    if (own !== undefined) return [cueAt(point, own, 1)]
    const target = packXyz([point])
    const passes: Array<{ cue: Cue; squared: number; until: number }> = []
    legs.forEach((leg, index) => {
      const squared = leg.squaredGap(target, 0)
      if (squared > REACH ** 2) return
      const [cue, last] = [cueAt(point, index, leg.shareOf(target, 0)), passes.at(-1)]
      if (last === undefined || cue.along - last.until > PASS) passes.push({ cue, squared, until: cue.along })
      else Object.assign(last, { until: cue.along }, squared < last.squared && { cue, squared })
    })
    return passes.map(({ cue }) => cue)
  }
  const points = [...routes.flatMap((route) => namedIn(route.points)), ...waypoints]
  const passes = points.map(passesOf)
  return {
    cues: passes.flat().sort((a, b) => a.along - b.along),
    far: points.filter((_, i) => passes[i]?.length === 0)
  }
}
