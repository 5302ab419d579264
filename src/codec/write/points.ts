/** Position, elevation and time are most of a recording, so they are printed directly and not by the field tables. */
import type { Waypoint } from "../../model/Waypoint.js"
import { Snippet } from "../../xml/write/output.js"
import { point } from "../internal/fields.js"
import { decimal, latitude, longitude, time } from "../internal/values.js"
import type { ElementPrinter } from "./elements.js"

const LAT = new Snippet(' lat="')
const LON = new Snippet('" lon="')
const END_OF_TAG = new Snippet('">')

/** Prints a point with these extensions in place of its own. */
export type PointPrinter = (value: Waypoint, extensions: Waypoint["extensions"]) => void

const isDirect = (key: string): boolean =>
  key === "lat" || key === "lon" || key === "ele" || key === "time" || key === "extensions"

/** The printer of the points with this tag, which are all at this depth. */
export const pointPrinter = (elements: ElementPrinter, tag: string, depth: number): PointPrinter => {
  const { out } = elements
  const own = elements.tags(tag, depth)
  const [height, clock] = [elements.tags("ele", depth + 1), elements.tags("time", depth + 1)]
  return (value, extensions) => {
    const { ele, lat, lon, time: instant } = value
    out.copy(own.start)
    out.copy(LAT)
    if (!latitude.write(lat, elements)) out.write(elements.print(latitude, lat, "lat"))
    out.copy(LON)
    if (!longitude.write(lon, elements)) out.write(elements.print(longitude, lon, "lon"))
    out.copy(END_OF_TAG)
    const start = out.length
    if (ele !== undefined && ele !== null) {
      out.copy(height.open)
      if (!decimal.write(ele, elements)) out.write(elements.print(decimal, ele, "ele"))
      out.copy(height.end)
    }
    if (instant !== undefined && instant !== null) {
      out.copy(clock.open)
      if (!time.write(instant, elements)) out.write(elements.print(time, instant, "time"))
      out.copy(clock.end)
    }
    let others = 0
    for (const key in value) if (!isDirect(key)) others |= point.index.byKey.get(key) ?? 0
    elements.depth++
    if (others !== 0) elements.fields(point, value, others)
    elements.extensions(extensions)
    elements.depth--
    out.endElement(start, own.close)
  }
}
