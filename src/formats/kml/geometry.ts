/** The points of KML's geometries. */
import type { Waypoint } from "../../model/Waypoint.js"
import { parseLooseNumber, withoutNoise } from "../../text/numbers.js"
import { quote } from "../../text/strings.js"
import type { Entry } from "../import/builder.js"
import { type Field, fieldFor, fieldNamed } from "../import/fields.js"
import type { Importer } from "../import/importer.js"
import { allOf, childOf, type Node, textOf } from "./nodes.js"
import { asTime } from "./times.js"
import { tuplesIn } from "./tuples.js"

const ALTITUDE = fieldFor("altitude", "ele")
const ABOVE_GROUND = fieldFor("altitudeAboveGround")
const WHEN = fieldFor("when", "time")

const GROUPS = /^(MultiGeometry|GeometryCollection|MultiTrack|Polygon|outerBoundaryIs|innerBoundaryIs)$/
const SHAPES = /^(Point|Model|LineString|LinearRing|Track)$/

export const isGeometry = ({ name }: Node): boolean => GROUPS.test(name) || SHAPES.test(name)

/** A point or a line, what its altitudes are measured from, and what is added to them. */
export interface Shape {
  readonly node: Node
  readonly altitudeMode: string | undefined
  readonly altitudeOffset: string | undefined
}

export const isPoint = ({ node }: Shape): boolean => node.name === "Point" || node.name === "Model"

/** The points and lines in a placemark or a group. */
export function* shapesIn(parent: Node, outer?: Shape): Generator<Shape> {
  for (const node of parent.children) {
    if (!isGeometry(node)) continue
    const altitudeMode = textOf(node, "altitudeMode") ?? outer?.altitudeMode
    const shape = { node, altitudeMode, altitudeOffset: textOf(node, "altitudeOffset") ?? outer?.altitudeOffset }
    if (SHAPES.test(node.name)) yield shape
    else yield* shapesIn(node, shape)
  }
}

function* tuplesOf(node: Node): Generator<ReadonlyArray<string>> {
  const location = childOf(node, "Location")
  if (location !== undefined)
    yield ["longitude", "latitude", "altitude"].map(
      (name) => textOf(location, name) ?? (name === "altitude" ? "0" : "")
    )
  for (const coord of node.lists.coord ?? [])
    yield coord
      .trim()
      .split(/[\s,]+/, 6)
      .filter((it) => it !== "")
  yield* tuplesIn(textOf(node, "coordinates") ?? "")
}

/** The lists of a track that have a value for each point. */
const listsOf = (track: Node, { budget, report }: Importer): Array<readonly [Field, ReadonlyArray<string>]> => {
  const nodes = allOf(track, "SimpleArrayData")
  budget.checkNames(nodes.length)
  if (track.lists.angles !== undefined) report.lose("the tilt and turn of a track's icon")
  const arrays = nodes.map(
    ({ label = "value", lists }) => [{ ...fieldNamed(label), isGuess: true }, lists.value ?? []] as const
  )
  const lists = [[WHEN, track.lists.when ?? []] as const, ...arrays].filter(([, { length }]) => length > 0)
  const count = track.lists.coord?.length ?? 0
  for (const [{ title }, { length }] of lists.filter(([, { length }]) => length !== count)) {
    const problem = `A track has ${count} positions and ${length} values of ${quote(title)}`
    report.fault({ code: "assumed", subject: title, problem, outcome: "paired them from the start" })
  }
  return lists
}

/** The values that the points of a shape get from its placemark. */
export type Inherited = (isFirst: boolean, isLast: boolean) => ReadonlyArray<Entry>

/** It gives `undefined` for each step that makes no point. */
export function* pointsOf(
  { altitudeMode, altitudeOffset, node }: Shape,
  importer: Importer,
  inherited: Inherited
): Generator<Waypoint | undefined> {
  const { builder, report } = importer
  const offset = parseLooseNumber(altitudeOffset ?? "0")
  if (Number.isNaN(offset))
    report.fault({ code: "invalid-value", problem: `altitudeOffset ${quote(altitudeOffset ?? "")} is not a number` })
  // Google Earth gives all that is drawn on the ground an altitude of 0.
  let hasAltitudes = altitudeMode === "absolute" || (altitudeMode?.startsWith("relative") === true && offset !== 0)
  for (const [, , alt = "0"] of hasAltitudes ? [] : tuplesOf(node)) {
    if ((hasAltitudes = parseLooseNumber(alt) !== 0)) break
    yield undefined
  }
  const raised = (alt: string | undefined): string | number | undefined => {
    const sum = offset === 0 ? NaN : withoutNoise(parseLooseNumber(alt ?? "0") + offset)
    return Number.isNaN(sum) ? alt?.trim() : sum
  }
  const altitude = altitudeMode?.startsWith("relative") === true ? ABOVE_GROUND : ALTITUDE
  let lists = listsOf(node, importer)
  const tuples = tuplesOf(node)
  for (let index = 0, next = tuples.next(); next.done !== true; index++) {
    const tuple = next.value
    const [lon = "", lat = "", alt, fourth] = tuple
    next = tuples.next()
    if (lists.some(([, { length }]) => length <= index)) lists = lists.filter(([, { length }]) => length > index)
    const [north, east] = [parseLooseNumber(lat), parseLooseNumber(lon)]
    // Four whole numbers are two with decimal commas.
    const isGarbled = tuple.length > 4 || (tuple.length === 4 && !(lon + lat).includes("."))
    if (tuple.length === 0) report.skipUnplaced()
    else if (isGarbled || Number.isNaN(north + east)) {
      report.skipPoint(`${quote(tuple.join(","))} is not a position such as 11.4,47.3,1200`)
    } else if (builder.start(north, east)) {
      if (hasAltitudes) builder.set(altitude, raised(alt))
      if (fourth !== undefined) report.lose("a fourth coordinate")
      for (const [field, values] of lists) builder.set(...asTime(field, values[index]?.trim() || undefined, report))
      for (const [field, value] of inherited(index === 0, next.done === true)) builder.set(field, value)
      yield builder.point()
      continue
    }
    yield undefined
  }
}
