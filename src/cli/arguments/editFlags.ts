/** The flags of `edit` whose values have several parts. Their help is in the table of steps. */
import * as Either from "effect/Either"
import type * as Edit from "../../edit/Edit.js"
import * as Bounds from "../../model/Bounds.js"
import { parseDecimal } from "../../text/numbers.js"
import { parseLooseTime } from "../../text/times.js"
import type { Flag } from "./command.js"
import * as Flags from "./flags.js"

export const box: Flag<Bounds.Bounds> = {
  name: "box",
  value: "W,S,E,N",
  help: "",
  expected: "west, south, east and north edges, such as 11.2,47.1,11.6,47.4",
  read: (text) => {
    const [minlon = NaN, minlat = NaN, maxlon = NaN, maxlat = NaN, ...rest] = text.split(",").map(parseDecimal)
    return rest.length > 0 || minlat > maxlat
      ? undefined
      : Either.getOrUndefined(Bounds.make({ minlat, minlon, maxlat, maxlon }))
  }
}

export const circle: Flag<Edit.Circle> = {
  name: "hide",
  value: "LAT,LON,RADIUS",
  help: "",
  expected: "a latitude, a longitude and a radius, such as 47.27,11.39,500m",
  repeats: true,
  read: (text) => {
    const [north = "", east = "", length = "", ...rest] = text.split(",")
    const [lat, lon, radius] = [parseDecimal(north), parseDecimal(east), Flags.aboveZero(Flags.readLength(length))]
    return rest.length === 0 && Math.abs(lat) <= 90 && Math.abs(lon) <= 180 && radius !== undefined
      ? { lat, lon, radius }
      : undefined
  }
}

const ends = (name: string, example: string, read: (text: string) => number | undefined): Flag<Edit.Trim> => ({
  name,
  value: "START,END",
  help: "",
  expected: `what to cut off the start and the end, such as ${example}`,
  read: (text) => {
    const [start = -1, end = -1, ...rest] = text.split(",").map((part) => read(part.trim()) ?? -1)
    return start >= 0 && end >= 0 && rest.length === 0 ? { start, end } : undefined
  }
})

export const trimLength: Flag<Edit.Trim> = ends("trim", "500m,1km", Flags.readLength)
export const trimDuration: Flag<Edit.Trim> = ends("trim-time", "0,10m", Flags.readDuration)

export const slice: Flag<Edit.Slice> = {
  name: "slice",
  value: "FROM,TO",
  help: "",
  expected: "two rising distances from the start, such as 2km,5km",
  read: (text) => {
    const { end: to = 0, start: from = 0 } = trimLength.read(text) ?? {}
    return from < to ? { from, to } : undefined
  }
}

export const isDate = (text: string): boolean => /^\d{4}-\d\d-\d\d$/.test(text)

export const day: Flag<string> = {
  name: "on",
  value: "DATE",
  help: "",
  expected: "a date such as 2024-06-01",
  read: (text) => (isDate(text) && !Number.isNaN(parseLooseTime(text)) ? text : undefined)
}
