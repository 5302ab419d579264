/** A whole position in one cell: a pair such as `47.1, 11.2`, or a geometry as well-known text (WKT). */
import { parseLooseNumber } from "../../text/numbers.js"
import { parseCoordinate } from "../import/numbers.js"

/** A position. Its coordinates are `NaN` if its text is none. */
export interface CellPosition {
  readonly lat: number
  readonly lon: number
  readonly ele?: string | undefined
  /** Set if nothing in the text says which of the two is the latitude. */
  readonly isUnlabelled?: boolean
}

const NOWHERE: CellPosition = { lat: NaN, lon: NaN }

const WKT = /^(?:SRID=\d+;)?(?:MULTI)?(POINT|LINESTRING|POLYGON) ?(ZM|Z|M)? ?(?=\()/i

export const isWkt = (text: string): boolean => WKT.test(text)

const vertexIn = (text: string, hasMeasure: boolean): CellPosition => {
  const [lon = "", lat = "", third] = text.trim().split(/\s+/, 3)
  return { lat: parseLooseNumber(lat), lon: parseLooseNumber(lon), ele: hasMeasure ? undefined : third }
}

function* verticesIn(text: string, hasMeasure: boolean): Generator<CellPosition | "end"> {
  for (const [, vertex = "", end] of text.matchAll(/([^(),\s][^(),]*)(\))?/g)) {
    yield vertexIn(vertex, hasMeasure)
    if (end !== undefined) yield "end"
  }
}

/** The vertices of the lines or rings in a cell, with the end of each, or `undefined` if it holds none. */
export const linesIn = (text: string): Iterable<CellPosition | "end"> | undefined => {
  const [start, kind = "", dimensions] = WKT.exec(text) ?? []
  if (start === undefined || kind.toUpperCase() === "POINT") return undefined
  return verticesIn(text.slice(start.length), dimensions?.toUpperCase() === "M")
}

/** What may part the two, with the surest first. A comma may also be a decimal sign, and a space part of an angle. */
const SEPARATORS = [
  /\s*[;/|]\s*/,
  /,\s+/,
  /(?<=\d[^,]*[NSEW]),?\s*(?=\d)|(?<=[\d'"′″°]),?\s*(?=[NSEW] ?\d)/i,
  /\s+/,
  /,/
]

const MAX_LENGTH = 200

/** The position in a cell. Unless its text says otherwise, the latitude comes first, or last if `isLonFirst`. */
export const positionIn = (text: string, isLonFirst: boolean): CellPosition => {
  if (text.length > MAX_LENGTH) return NOWHERE
  const [start, , dimensions] = WKT.exec(text) ?? []
  if (start !== undefined) {
    const inner = /^\(+([^(),]*)\)+$/.exec(text.slice(start.length))?.[1] ?? ""
    return vertexIn(inner, dimensions?.toUpperCase() === "M")
  }
  const json = /^\{.*"coordinates": ?\[([^[\]]*)\].*\}$/.exec(text)?.[1]
  if (json !== undefined) return vertexIn(json.replaceAll(",", " "), false)
  const pair = text.replace(/^geo:|^[([]\s*|\s*[)\]]$/gi, "")
  for (const separator of SEPARATORS) {
    const [first = "", second = "", ele, fourth] = pair.split(separator)
    const isUnlabelled = !/[NSEW]/i.test(first + second) && !/^geo:/i.test(text)
    const isSwapped = isUnlabelled ? isLonFirst : /[EW]/i.test(first.replace(/deg/i, ""))
    const [lat, lon] = [
      parseCoordinate(isSwapped ? second : first, "lat"),
      parseCoordinate(isSwapped ? first : second, "lon")
    ]
    if (!Number.isNaN(lat + lon) && fourth === undefined) return { lat, lon, ele, isUnlabelled }
  }
  return NOWHERE
}

/** Whether a cell can only be a position. `12,5` may be one number. */
export const isSurelyPosition = (text: string): boolean =>
  isWkt(text) || (/\d[.,°º'].*\d[.,°º']|^\{/.test(text) && !Number.isNaN(positionIn(text, false).lat))
