/** Turns the text of a location pattern into its parts. */
import * as Either from "#runtime/Either"

export type Axis = "lat" | "lon" | "ele"

/** A number to print. `unit` is 0 for degrees or metres, 1 for minutes and 2 for seconds. */
export interface Field {
  readonly kind: "field"
  readonly axis: Axis
  readonly unit: number
  readonly width: number
  readonly decimals: number
  readonly alwaysSigned: boolean
}

export type Part =
  | Field
  | { readonly kind: "hemisphere"; readonly axis: "lat" | "lon" }
  | { readonly kind: "literal"; readonly text: string }

/** Parts that are printed together or, if optional, not at all. */
export interface Section {
  readonly isOptional: boolean
  readonly parts: ReadonlyArray<Part>
}

const LETTERS = new Map<string, readonly [Axis, number]>([
  ["D", ["lat", 0]],
  ["L", ["lat", 0]],
  ["M", ["lat", 1]],
  ["S", ["lat", 2]],
  ["d", ["lon", 0]],
  ["l", ["lon", 0]],
  ["m", ["lon", 1]],
  ["s", ["lon", 2]],
  ["E", ["ele", 0]],
  ["H", ["ele", 0]]
])

const TOKEN = /(\+?)(([DLMSdlmsEH])\3*)(?:\.(\3+))?|''|'((?:[^']|'')+)'|[^]/gu

const MAX_DECIMALS = 20

const partOf = ([token, plus, run = "", letter = "", decimals = "", quoted]: RegExpExecArray): Part => {
  const [axis, unit = 0] = LETTERS.get(letter) ?? []
  if (axis !== undefined) {
    return { kind: "field", axis, unit, width: run.length, decimals: decimals.length, alwaysSigned: plus === "+" }
  }
  if (token === "X" || token === "x") return { kind: "hemisphere", axis: token === "X" ? "lat" : "lon" }
  return { kind: "literal", text: (quoted ?? token).replaceAll("''", "'") }
}

/** The fields of one axis, largest unit first. */
export const fieldsOf = (sections: ReadonlyArray<Section>, axis: Axis): Array<Field> =>
  sections
    .flatMap(({ parts }) => parts)
    .filter((part) => part.kind === "field")
    .filter((field) => field.axis === axis)
    .sort((a, b) => a.unit - b.unit)

/** How many hemisphere letters an axis has. */
export const hemispheresOf = (sections: ReadonlyArray<Section>, axis: Axis): number =>
  sections.flatMap(({ parts }) => parts).filter((part) => part.kind === "hemisphere" && part.axis === axis).length

const faultOf = (sections: ReadonlyArray<Section>, axis: Axis): string | undefined => {
  const fields = fieldsOf(sections, axis)
  const hemispheres = hemispheresOf(sections, axis)
  if (hemispheres > 1 || new Set(fields.map(({ unit }) => unit)).size < fields.length) return "it has a field twice"
  if (fields.some(({ unit }, i) => unit !== i)) return "minutes need degrees, and seconds need minutes"
  if (hemispheres > 0 && fields[0]?.alwaysSigned === true) return "it has both a sign and a hemisphere"
  if (fields.slice(0, -1).some(({ decimals }) => decimals > 0)) return "only the smallest unit may have decimals"
  return fields.some(({ decimals }) => decimals > MAX_DECIMALS) ? `it has over ${MAX_DECIMALS} decimals` : undefined
}

/** The sections of a pattern, or why it is refused. */
export const compile = (pattern: string): Either.Either<ReadonlyArray<Section>, string> => {
  let current = { isOptional: false, parts: new Array<Part>() }
  const sections = [current]
  for (const match of pattern.matchAll(TOKEN)) {
    const [token] = match
    if (token === "'") return Either.left("a quote is not closed")
    if (token !== "[" && token !== "]") current.parts.push(partOf(match))
    else if (current.isOptional === (token === "[")) return Either.left("its brackets are nested or unbalanced")
    else sections.push((current = { isOptional: token === "[", parts: [] }))
  }
  if (current.isOptional) return Either.left("its brackets are nested or unbalanced")
  const fault = faultOf(sections, "lat") ?? faultOf(sections, "lon") ?? faultOf(sections, "ele")
  return fault === undefined ? Either.right(sections) : Either.left(fault)
}
