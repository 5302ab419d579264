// The geometry of a line on the map: its parts, and the place on it that is nearest to the pointer.
import type { Columns } from "effect-gpx"
import * as L from "leaflet"
import type { Range } from "../messages.js"
import { valueAt } from "./axis.js"

export interface Line {
  readonly at: (along: number) => L.LatLngTuple
  /** Its segments, or what they have between two distances. */
  readonly parts: (range?: Range) => Array<Array<L.LatLngTuple>>
  /** The metres from the start to the nearest place, which may be between two points. */
  readonly nearest: (position: L.LatLng) => number | undefined
}

/** A longitude as it is drawn. Near the antimeridian it goes on past 180°, and not round the world. */
export const unwrapped = (lon: number, origin: number): number => lon + 360 * Math.round((origin - lon) / 360)

export const lineOf = ({ distance, lat, lon, segmentOffsets }: Columns.Profile, origin: number): Line => {
  const east = lon.map((it) => unwrapped(it, origin))
  const pointAt = (i: number): L.LatLngTuple => [lat[i] ?? 0, east[i] ?? 0]
  const at = (along: number): L.LatLngTuple => [valueAt(distance, lat, along), valueAt(distance, east, along)]
  const segments = Array.from(segmentOffsets.slice(1), (end, i) => [segmentOffsets[i] ?? 0, end] as const)
  return {
    at,
    parts: ({ from, to } = { from: -Infinity, to: Infinity }) =>
      segments.flatMap(([first, end]) => {
        const [start = 0, finish = 0] = [distance[first], distance[end - 1]]
        if (first === end || finish <= from || start >= to) return []
        const points = start < from ? [at(from)] : []
        distance.subarray(first, end).forEach((it, i) => it >= from && it <= to && points.push(pointAt(first + i)))
        return [finish > to ? [...points, at(to)] : points]
      }),
    nearest: (position) => {
      const stretch = Math.cos((position.lat * Math.PI) / 180)
      const flat = (i: number) => L.point(stretch * ((east[i] ?? 0) - position.lng), (lat[i] ?? 0) - position.lat)
      const here = L.point(0, 0)
      let [least, along]: [number, number | undefined] = [Infinity, undefined]
      for (const [first, end] of segments) {
        for (let i = first + 1; i < end; i++) {
          const [a, b] = [flat(i - 1), flat(i)]
          const closest = L.LineUtil.closestPointOnSegment(here, a, b)
          if (closest.distanceTo(here) >= least) continue
          const [start = 0, finish = 0] = [distance[i - 1], distance[i]]
          least = closest.distanceTo(here)
          along = start + (finish - start) * (a.distanceTo(closest) / a.distanceTo(b) || 0)
        }
      }
      return along
    }
  }
}
