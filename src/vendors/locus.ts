import { hexColor, type Vendor } from "./vendor.js"

/** Locus Map, whose line colour has an opacity first. */
export const locus: Vendor = {
  namespaces: /locusmap/i,
  prefixes: { locus: "http://www.locusmap.eu" },
  elements: { lsColorBase: { color: (text) => hexColor(text.trim().slice(-6)) } }
}
