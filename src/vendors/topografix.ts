/** The extensions of TopoGrafix, who made GPX. */
import { hexColor, type Vendor } from "./vendor.js"

export const GPX_STYLE = "http://www.topografix.com/GPX/gpx_style/0/2"

export const topografix: Vendor = {
  namespaces: /gpx_style|Private\/TopoGrafix/i,
  elements: { line: { isWrapper: true }, color: { color: hexColor } }
}
