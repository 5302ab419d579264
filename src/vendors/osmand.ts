import { hexColor, type Vendor } from "./vendor.js"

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
    route: { derived: "total" },
    types: { derived: "total" }
  },
  bare: ["color", "trkpt_idx", "route", "types"]
}
