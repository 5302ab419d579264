/** Finds the header of a table, and the columns that hold the position. */
import { type Field, fieldNamed, type Key, plainName, unitOf, withoutRivals } from "../import/fields.js"

const DELIMITERS = [",", ";", "\t", "|"]

/** GPSBabel's plain `csv` has no header. It is known by its five decimals and the space after each comma. */
const HEADERLESS = /^-?\d+\.\d{5}, -?\d+\.\d{5}, /

const AXES = new Map<string, Key>([
  ["x", "lon"],
  ["y", "lat"],
  ["z", "ele"]
])

const hasPosition = (fields: ReadonlyArray<Field>): boolean =>
  fields.some(({ key }) => key === "lat") && fields.some(({ key }) => key === "lon")

/** The key of `X`, `Y` and `Z`, with or without the `POINT_` of ArcGIS. */
export const axisOf = (title: string): Key | undefined =>
  AXES.get(plainName(title).replace(/^point|coord(inate)?$/, ""))

/** The fields of a header. `X` and `Y` count only where no columns are named for latitude and longitude. */
export const fieldsOf = (titles: ReadonlyArray<string>): Array<Field> => {
  const named = titles.map((title, i) => fieldNamed(title.trim() === "" ? `column ${i + 1}` : title))
  if (hasPosition(named)) return withoutRivals(named)
  return withoutRivals(
    named.map((field) =>
      (field.key ?? axisOf(field.title)) === field.key ? field : { ...field, key: axisOf(field.title), isGuess: true }
    )
  )
}

/** How a table is laid out. Without `titles`, they are in its first row. */
export interface Layout {
  readonly delimiter: string
  readonly titles?: ReadonlyArray<string>
}

/** The layout of the table that starts with this line, if one does. */
export const layoutAt = (line: string): Layout | undefined => {
  if (HEADERLESS.test(line)) return { delimiter: ",", titles: ["lat", "lon", "name"] }
  const delimiter = DELIMITERS.find((it) => line.includes(it) && hasPosition(fieldsOf(line.split(it))))
  return delimiter === undefined ? undefined : { delimiter }
}

/** Whether a row under the header gives the units of the columns, and no position. */
export const isUnitRow = (titles: ReadonlyArray<string>, cells: ReadonlyArray<string>): boolean =>
  !cells.some((cell) => /\d/.test(cell)) &&
  fieldsOf(titles).some(({ key }, i) => key !== undefined && unitOf(key, cells[i]?.trim() ?? "") !== undefined)
