/** Knows again what export did to make a line valid GeoJSON: it cut it at the antimeridian, or doubled a lone point. */
import { isList, numberOf } from "./properties.js"

type Positions = ReadonlyArray<unknown>

const numbersOf = (position: unknown): ReadonlyArray<number> =>
  isList(position) ? position.slice(0, 4).map(numberOf) : []

/** Whether one line ends on the antimeridian where the next starts, and the two run straight through that place. */
export const isCut = (before: Positions | undefined, after: Positions | undefined): boolean => {
  const [fromLon = NaN, fromLat = NaN] = numbersOf(before?.at(-2))
  const [edge = NaN, lat = NaN, , time] = numbersOf(before?.at(-1))
  const [otherEdge, otherLat] = numbersOf(after?.[0])
  const [toLon = NaN, toLat = NaN] = numbersOf(after?.[1])
  if (Math.abs(edge) !== 180 || otherEdge !== -edge || otherLat !== lat || time !== undefined) return false
  const span = toLon + 2 * edge - fromLon
  return Math.abs(span) < 180 && Math.abs(fromLat + ((toLat - fromLat) * (edge - fromLon)) / span - lat) < 1e-6
}

/** Whether a line is one position twice. */
export const isDoubled = ([first, second, third]: Positions): boolean =>
  third === undefined &&
  isList(first) &&
  isList(second) &&
  first.length === second.length &&
  first.every((it, i) => it === second[i])
