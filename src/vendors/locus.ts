import { hexColor, type Vendor } from "./vendor.js"

/** Locus Map, whose line colour has an opacity first. */
export const locus: Vendor = {
  namespaces: /locusmap/i,
  elements: { lsColorBase: { color: (text) => hexColor(text.trim().slice(-6)) } }
}
