/** The points of KML's geometries. */
import type { Waypoint } from "../../model/Waypoint.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { quote } from "../../text/strings.js"
import type { Entry } from "../import/builder.js"
import { type Field, fieldFor, fieldNamed } from "../import/fields.js"
import type { Importer } from "../import/importer.js"
import { allOf, type Node, textOf } from "./nodes.js"

const ALTITUDE = fieldFor("altitude", "ele")
const ABOVE_GROUND = fieldFor("altitudeAboveGround")
const WHEN = fieldFor("when", "time")

const GROUPS = /^(MultiGeometry|GeometryCollection|MultiTrack|Polygon|outerBoundaryIs|innerBoundaryIs)$/
const SHAPES = /^(Point|LineString|LinearRing|Track)$/

export const isGeometry = ({ name }: Node): boolean => GROUPS.test(name) || SHAPES.test(name)

/** A point or a line, and what its altitudes are measured from. */
export interface Shape {
  readonly node: Node
  readonly altitudeMode: string | undefined
}

/** The points and lines in a placemark or a group. */
export const shapesIn = (parent: Node, outerMode?: string): Array<Shape> =>
  parent.children.filter(isGeometry).flatMap((node) => {
    const altitudeMode = textOf(node, "altitudeMode") ?? outerMode
    return SHAPES.test(node.name) ? { node, altitudeMode } : shapesIn(node, altitudeMode)
  })

/** The tuples in `coordinates`. Spaces part them, but many programs also put spaces beside the commas inside one. */
const TUPLE = /[^\s,]+(?:\s*,\s*[^\s,]+){0,8}/g

function* tuplesOf(node: Node): Generator<ReadonlyArray<string>> {
  for (const coord of node.lists.coord ?? []) yield coord.match(/[^\s,]+/g) ?? []
  for (const [tuple] of (textOf(node, "coordinates") ?? "").matchAll(TUPLE)) yield tuple.split(",")
}

const isSome = <A>(values: Iterable<A>, test: (value: A) => boolean): boolean => {
  for (const value of values) if (test(value)) return true
  return false
}

/** The lists of a track that have a value for each point. */
const listsOf = (track: Node, { report }: Importer): Array<readonly [Field, ReadonlyArray<string>]> => {
  const arrays = allOf(track, "SimpleArrayData").map(
    ({ attributes, lists }) =>
      [{ ...fieldNamed(attributes.name ?? "value"), isGuess: true }, lists.value ?? []] as const
  )
  const lists = [[WHEN, track.lists.when ?? []] as const, ...arrays].filter(([, { length }]) => length > 0)
  const count = track.lists.coord?.length ?? 0
  for (const [{ title }, { length }] of lists.filter(([, { length }]) => length !== count)) {
    const problem = `A track has ${count} positions and ${length} values of ${quote(title)}`
    report.fault({ code: "assumed", subject: title, problem, outcome: "paired them from the start" })
  }
  return lists
}

/** It gives `undefined` for each point that is skipped. `shared` gives the values that come from the placemark. */
export function* pointsOf(
  { altitudeMode, node }: Shape,
  importer: Importer,
  shared?: () => ReadonlyArray<Entry>
): Generator<Waypoint | undefined> {
  const { builder, report } = importer
  // Google Earth gives all that is drawn on the ground an altitude of 0.
  const hasAltitudes =
    altitudeMode === "absolute" || isSome(tuplesOf(node), ([, , alt = "0"]) => parseLooseNumber(alt) !== 0)
  const altitude = altitudeMode?.startsWith("relative") === true ? ABOVE_GROUND : ALTITUDE
  let lists = listsOf(node, importer)
  let index = -1
  for (const tuple of tuplesOf(node)) {
    const [lon = "", lat = "", alt, fourth] = tuple
    index++
    if (lists.some(([, { length }]) => length <= index)) lists = lists.filter(([, { length }]) => length > index)
    const [north, east] = [parseLooseNumber(lat), parseLooseNumber(lon)]
    // Four whole numbers are two with decimal commas.
    const isGarbled = tuple.length > 4 || (tuple.length === 4 && !(lon + lat).includes("."))
    if (tuple.length === 0) report.skipUnplaced()
    else if (isGarbled || Number.isNaN(north + east)) {
      report.skipPoint(`${quote(tuple.join(","))} is not a position such as 11.4,47.3,1200`)
    } else if (builder.start(north, east)) {
      if (hasAltitudes) builder.set(altitude, alt?.trim())
      if (fourth !== undefined) report.lose("a fourth coordinate")
      for (const [field, values] of lists) builder.set(field, values[index]?.trim() || undefined)
      for (const [field, value] of shared?.() ?? []) builder.set(field, value)
      yield builder.point()
      continue
    }
    yield undefined
  }
}
