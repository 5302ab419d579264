/** What a user should hear of an edit, where its result may not be what was meant. Each completes a sentence. */
import * as Stats from "../../analysis/Stats.js"
import * as Gpx from "../../model/Gpx.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { turnAt } from "../../vendors/turns.js"
import { printersFor } from "../display/printers.js"

const lengthOf = ({ distance = 0, routeDistance = 0 }: Stats.Stats): number => distance + routeDistance

/** A join is worth a word if it adds more than these metres, and than this share of the distance. */
const JOIN = { metres: 100, share: 0.02 }

export const addedByJoin = (before: Gpx.Gpx, after: Gpx.Gpx): string | undefined => {
  const length = lengthOf(Stats.ofGpx(before))
  const added = lengthOf(Stats.ofGpx(after)) - length
  return added > Math.max(JOIN.metres, JOIN.share * length)
    ? `added ${printersFor().distance(added)} in straight lines between the pieces. Are they in order, and all drawn the same way?`
    : undefined
}

/** A change of climb is worth a word if it is more than these metres, and than this share. */
const CLIMB = { metres: 20, share: 0.2 }

/** `advice` has a sentence for a climb that fell, and may have one for a climb that rose. */
export const changedClimb = (
  { elevationGain: was = 0 }: Stats.Stats,
  { elevationGain: is = 0 }: Stats.Stats,
  advice: { readonly fell: string; readonly rose?: string }
): string | undefined => {
  const [{ height }, sentence] = [printersFor(), is < was ? advice.fell : advice.rose]
  return sentence !== undefined && Math.abs(was - is) > Math.max(CLIMB.metres, CLIMB.share * was)
    ? `took the climb from ${height(was)} to ${height(is)}. ${sentence}`
    : undefined
}

/** The share of the distance that cutting corners may cost without a word. */
const CORNERS = 0.1

export const changedByResampling = (source: Gpx.Gpx, result: Gpx.Gpx): string | undefined => {
  const [before, after] = [Stats.ofGpx(source), Stats.ofGpx(result)]
  const [was, is, { distance }] = [lengthOf(before), lengthOf(after), printersFor()]
  const fell = "A smaller step follows the line more closely."
  if (was - is > CORNERS * was) return `took the distance from ${distance(was)} to ${distance(is)}. ${fell}`
  return changedClimb(before, after, {
    fell,
    rose: "Between so many points, the noise in the elevations looks like real hills."
  })
}

export const unseenBreaks = (before: Gpx.Gpx): string | undefined =>
  before.tracks.some(
    ({ segments }) => segments.length > 1 && !segments.some(({ points }) => points.some(({ time }) => time))
  )
    ? "cannot find the breaks in a track with no times, so the places where its segments meet are still shown. To hide them, use --hide."
    : undefined

const tellsTurn = (point: Waypoint): boolean =>
  turnAt(point) !== undefined ||
  [point.name, point.cmt, point.desc].some((text) => /\b(left|right)\b/i.test(text ?? ""))

export const staleTurns = (before: Gpx.Gpx): string | undefined => {
  for (const point of Gpx.points(before)) {
    if (tellsTurn(point))
      return "swapped left and right in the type and sym of points, and dropped forks and roundabouts. Names and descriptions may still give the old turn."
  }
  return undefined
}
