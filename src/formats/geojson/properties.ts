/** What the properties of a feature say about the whole of it, and about each of its positions. */
import { isRecord } from "../../model/internal/updates.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { type Field, fieldFor } from "../import/fields.js"
import type { Property, PropertyNames } from "../import/names.js"
import type { ImportReport } from "../import/report.js"

export type Json = Readonly<Record<string, unknown>>

export const isList = (value: unknown): value is ReadonlyArray<unknown> => Array.isArray(value)

/** Some programs put their coordinates in quotes. */
export const numberOf = (value: unknown): number =>
  typeof value === "number" ? value : typeof value === "string" ? parseLooseNumber(value) : NaN

/** The field of a list of values, whose name may be a plural. */
const seriesField = (name: string, names: PropertyNames): Field => {
  const [own, single] = [names.field(name), names.field(name.replace(/s$/i, ""))]
  const field = own.key !== undefined || single.key === undefined ? own : { ...single, ...fieldFor(name, single.key) }
  return { ...field, isOptional: field.isDate }
}

/** The name of a place that has none of its own, where Google's saved places or OpenStreetMap's tags have it. */
export const withNestedName = (properties: ReadonlyArray<Property>, names: PropertyNames): ReadonlyArray<Property> => {
  const holder = properties.find(([name, value]) => isRecord(value) && /^(location|tags)$/i.test(name))?.[1]
  const name = isRecord(holder) ? (holder.name ?? holder["Business Name"]) : undefined
  if (typeof name !== "string" || properties.some(([it]) => names.field(it).key === "name")) return properties
  return [["name", name], ...properties]
}

/** A value for each position of a geometry, with its lines in a row. */
export type Series = readonly [Field, ReadonlyArray<unknown>]

/** The values of a list that has one for each position, either in a row or nested like the lines. */
const aligned = (list: unknown, lengths: ReadonlyArray<number>, total: number): ReadonlyArray<unknown> | undefined => {
  if (!isList(list) || total === 0) return undefined
  const fits = (line: unknown, i: number): boolean =>
    line === null || (isList(line) && [0, lengths[i]].includes(line.length))
  const isNested =
    list.length === lengths.length && list.some((line) => isList(line) && line.length > 0) && list.every(fits)
  if (!isNested) return list.length === total ? list : undefined
  const values: Array<unknown> = []
  let start = 0
  list.forEach((line, i) => {
    if (isList(line)) line.forEach((value, j) => (values[start + j] = value))
    start += lengths[i] ?? 0
  })
  return values
}

/**
 * Takes the series out of a feature's properties. Among the properties themselves, a list of the right length is a
 * series only if its name is known, or if `takesAny`.
 */
export const splitSeries = (
  { coordinateProperties, ...properties }: Json,
  lengths: ReadonlyArray<number>,
  takesAny: boolean,
  names: PropertyNames,
  report: ImportReport
): { readonly series: ReadonlyArray<Series>; readonly rest: Array<Property> } => {
  const total = lengths.reduce((sum, length) => sum + length, 0)
  const series: Array<Series> = []
  const isLeft =
    (isDeclared: boolean) =>
    ([name, list]: Property): boolean => {
      if (!isList(list)) return true
      const field = seriesField(name, names)
      const isKnown = field.key !== undefined && field.key !== "links"
      const values =
        isDeclared || isKnown || (takesAny && field.key === undefined) ? aligned(list, lengths, total) : undefined
      const isSure = isDeclared || name === "coordTimes"
      if (values !== undefined) series.push([isSure ? field : { ...field, isGuess: true }, values])
      if (values !== undefined || (isKnown && list.length === 0)) return false
      if (isKnown && isSure) {
        const problem = `expected one value of ${name} for each of ${total} positions`
        report.fault({ code: "invalid-value", problem, outcome: "kept the list as an extension" })
      }
      return true
    }
  const declared = isRecord(coordinateProperties)
    ? Object.entries(coordinateProperties).filter(isLeft(true))
    : undefined
  const rest = Object.entries(properties).filter(isLeft(false))
  if (declared?.length !== 0)
    rest.push(["coordinateProperties", declared ? Object.fromEntries(declared) : coordinateProperties])
  return { series, rest }
}
