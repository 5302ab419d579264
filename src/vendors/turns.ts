/** What planners call the turns of a route, and where they put them. */
import * as Option from "effect/Option"
import { attribute, children, type Extension, textContent } from "../model/Extension.js"
import { without } from "../model/internal/updates.js"
import type { TrackSegment } from "../model/TrackSegment.js"
import type { Waypoint } from "../model/Waypoint.js"
import { mapKnownIn, meaningOf } from "./meanings.js"

export interface Turn {
  /** Its name among FIT's course points. */
  readonly type: string
  /** The degrees by which it usually bends to the right, or to the left if negative. A roundabout has none. */
  readonly angle: number
  /** Whether the way back has no such turn. A fork is then a merge, and a roundabout has another exit. */
  readonly isOneWay: boolean
}

/**
 * The turns to the left. Each has FIT's name first, then the codes of BRouter and OsmAnd, Locus's words, and other words
 * in use. The numbers are Locus's actions. Those to the right are their mirror images.
 */
const LEFT: ReadonlyArray<readonly [names: string, angle: number, locus: string, isOneWay?: true | undefined]> = [
  ["left TL turn_left left_turn", -90, "4"],
  ["slight_left TSLL left_slight bear_left turn_slight_left", -35, "3"],
  ["sharp_left TSHL left_sharp turn_sharp_left", -135, "5"],
  ["left_fork KL stay_left keep_left fork_left exit_left ramp_left merge_left", -15, "9 15 17 20", true],
  ["u_turn TLU u_turn_left", 180, "13"]
]

/** The codes that do not spell their side out, each with its mirror image. */
const MIRRORED_CODES = new Map(
  "tl:tr tsll:tslr tshl:tshr kl:kr tlu:tru 3:6 4:7 5:8 9:10 13:14 15:16 17:18 20:21"
    .split(" ")
    .map((pair) => pair.split(":"))
    .flatMap(([left = "", right = ""]) => [[left, right] as const, [right, left] as const])
)

/** A code or some words for the other side, in the same letter case. */
const mirrored = (text: string): string => {
  const cased = (word: string, like: string): string =>
    like === like.toUpperCase()
      ? word.toUpperCase()
      : /^[A-Z]/.test(like)
        ? word.replace(/^./, (it) => it.toUpperCase())
        : word
  return text.replace(/left|right|^\s*\w{1,4}\s*$/gi, (found) => {
    const word = found.trim().toLowerCase()
    return cased(word === "left" ? "right" : word === "right" ? "left" : (MIRRORED_CODES.get(word) ?? found), found)
  })
}

const mirroredAll = (list: string): string => list.split(" ").map(mirrored).join(" ")

const ROWS: typeof LEFT = [
  ...LEFT,
  ...LEFT.map(([names, angle, locus, isOneWay]): (typeof LEFT)[number] => [
    mirroredAll(names),
    -angle,
    mirroredAll(locus),
    isOneWay
  ]),
  ["u_turn TU", 180, "12"],
  ["straight C continue continue_straight", 0, "1"],
  ["middle_fork stay_straight ramp_straight", 0, "11 19", true],
  ["generic RNDB RNLB roundabout roundabout_e", NaN, "27 28 29 30 31 32 33 34", true]
]

/** Only the letters count, and not the number of a roundabout's exit. */
const keyOf = (text: string): string =>
  text
    .slice(0, 40)
    .toLowerCase()
    .replace(/[\s_-]/g, "")
    .replace(/(?<=^r[no]\D+)\d+$/, "")

const [BY_NAME, BY_ACTION] = [new Map<string, Turn>(), new Map<string, Turn>()]
for (const [names, angle, actions, isOneWay = false] of ROWS) {
  const turn = { type: names.replace(/ .*/, ""), angle, isOneWay }
  for (const name of names.split(" ")) if (name !== "generic") BY_NAME.set(keyOf(name), turn)
  for (const action of actions.split(" ")) BY_ACTION.set(action, turn)
}

/** The turn that some text is a name or a code of. */
export const turnNamed = (text: string | undefined): Turn | undefined => (text ? BY_NAME.get(keyOf(text)) : undefined)

/** The turn that a name starts with, as in `Turn left at the mill` or `Left onto Main Street`. */
export const turnSpeltIn = (name = ""): Turn | undefined =>
  // A short name such as "C" or "TR" is more often a label than a code, and "Right to Roam" is no turn.
  name.length > 3
    ? turnNamed(
        name
          .slice(0, 60)
          .replace(/^make an? | onto .*|(?<=[ -](left|right|turn)) (on|at|in|into|to|towards?) .*/gis, "")
      )
    : undefined

const turnIn = (element: Extension): Turn | undefined => {
  const { turn } = meaningOf(element) ?? {}
  if (turn === undefined) return undefined
  return turn === "action"
    ? BY_ACTION.get(textContent(element).trim())
    : turn === "code"
      ? turnNamed(textContent(element))
      : undefined
}

/** The turn at a point, by its extensions, its type or its symbol. */
export const turnAt = ({ extensions, sym, type }: Waypoint): Turn | undefined =>
  extensions?.reduce<Turn | undefined>((found, it) => found ?? turnIn(it), undefined) ??
  turnNamed(type) ??
  turnNamed(sym)

/** A point as it is on the way back: its turn is to the other side, or is gone. */
export const withTurnReversed = (point: Waypoint): Waypoint => {
  let reversed = mapKnownIn(point, (element, { turn }) => {
    if (turn === undefined) return element
    const isKept = turn !== "detail" && turnIn(element)?.isOneWay !== true
    return isKept ? { ...element, content: mirrored(textContent(element)) } : undefined
  })
  for (const field of ["type", "sym"] as const) {
    const turn = turnNamed(point[field])
    if (turn !== undefined)
      reversed = turn.isOneWay ? without(reversed, field) : { ...reversed, [field]: mirrored(point[field] ?? "") }
  }
  return reversed
}

/** The turns of a route that OsmAnd has worked out, which it lists with the segment by the indexes of its points. */
export const turnsListedIn = ({ extensions = [], points }: TrackSegment): Array<Waypoint> =>
  extensions
    .filter((element) => element.name === "route" && meaningOf(element) !== undefined)
    .flatMap(children)
    .flatMap((element) => {
      const [index, type] = ["startTrkptIdx", "turnType"].map((name) => Option.getOrUndefined(attribute(element, name)))
      const point = Number(index) > 0 ? points[Number(index)] : undefined
      return point === undefined || turnNamed(type) === undefined ? [] : { lat: point.lat, lon: point.lon, type }
    })
