/** What a user should hear of an edit, where its result may not be what was meant. Each completes a sentence. */
import * as Stats from "../../analysis/Stats.js"
import * as Gpx from "../../model/Gpx.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { turnAt } from "../../vendors/turns.js"
import { printersFor } from "../display/printers.js"

const lengthOf = (gpx: Gpx.Gpx): number => {
  const { distance = 0, routeDistance = 0 } = Stats.ofGpx(gpx)
  return distance + routeDistance
}

/** A join is worth a word if it adds more than these metres, and than this share of the distance. */
const JOIN = { metres: 100, share: 0.02 }

export const addedByJoin = (before: Gpx.Gpx, after: Gpx.Gpx): string | undefined => {
  const length = lengthOf(before)
  const added = lengthOf(after) - length
  return added > Math.max(JOIN.metres, JOIN.share * length)
    ? `added ${printersFor().distance(added)} in straight lines between the pieces. Are they in order, and all drawn the same way?`
    : undefined
}

/** A loss of climb is worth a word if it is more than these metres, and than this share. */
const CLIMB = { metres: 20, share: 0.2 }

export const lostClimb = (before: Gpx.Gpx, after: Gpx.Gpx): string | undefined => {
  const [was = 0, is = 0] = [before, after].map((gpx) => Stats.ofGpx(gpx).elevationGain)
  const { height } = printersFor()
  return was - is > Math.max(CLIMB.metres, CLIMB.share * was)
    ? `took the climb from ${height(was)} to ${height(is)}. To keep the hills, add --simplify-elevation.`
    : undefined
}

const tellsTurn = (point: Waypoint): boolean =>
  turnAt(point) !== undefined ||
  [point.name, point.cmt, point.desc].some((text) => /\b(left|right)\b/i.test(text ?? ""))

export const staleTurns = (before: Gpx.Gpx): string | undefined => {
  for (const point of Gpx.points(before)) {
    if (tellsTurn(point))
      return "swapped left and right in the types of turns, and dropped forks and roundabouts. Names and descriptions may still tell the old turn."
  }
  return undefined
}
