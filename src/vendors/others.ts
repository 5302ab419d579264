/** The vendors of which little is known beyond a colour, an identity or a few readings. */
import { hexColor, type Vendor } from "./vendor.js"

export const GPX_STYLE = "http://www.topografix.com/GPX/gpx_style/0/2"

/** TopoGrafix, who made GPX. */
export const topografix: Vendor = {
  namespaces: /gpx_style|Private\/TopoGrafix/i,
  elements: { line: { isWrapper: true }, color: { color: hexColor } }
}

/** OsmAnd's extensions. It has had two namespaces, and before those it wrote the same elements with none. */
export const osmand: Vendor = {
  namespaces: /osmand\.net/i,
  elements: {
    hr: { reading: "heartRate" },
    cad: { reading: "cadence" },
    power: { reading: "power" },
    atemp: { reading: "airTemperature" },
    wtemp: { reading: "waterTemperature" },
    speed: { reading: "speed" },
    heading: { reading: "course" },
    bearing: { reading: "course" },
    // It is #RRGGBB, or #AARRGGBB with an opacity first.
    color: { color: (text) => hexColor(text.trim().replace(/^#[\da-f]{2}(?=.{6}$)/i, "")) },
    name: { isText: true },
    desc: { isText: true },
    address: { isText: true },
    trkpt_idx: { derived: "index" },
    turn: { turn: "code" },
    "turn-angle": { turn: "detail" },
    route: { derived: "total", turn: "detail" },
    types: { derived: "total" }
  },
  bare: ["color", "trkpt_idx", "turn", "turn-angle", "route", "types"]
}

/** Locus Map, whose line colour has an opacity first. */
export const locus: Vendor = {
  namespaces: /locusmap/i,
  elements: { lsColorBase: { color: (text) => hexColor(text.trim().slice(-6)) }, rtePointAction: { turn: "action" } }
}

/** OpenTracks' own extensions. It stores a track's totals in Garmin's form. */
export const opentracks: Vendor = {
  namespaces: /opentracksapp/i,
  elements: { trackid: { isIdentity: true } }
}

/** The chart plotter OpenCPN, which takes two routes or tracks with one `guid` for the same. */
export const opencpn: Vendor = {
  namespaces: /opencpn/i,
  elements: { guid: { isIdentity: true }, planned_departure: { isTime: true } }
}
