import type { Vendor } from "./vendor.js"

/** The chart plotter OpenCPN, which takes two routes or tracks with one `guid` for the same. */
export const opencpn: Vendor = {
  namespaces: /opencpn/i,
  elements: { guid: { isIdentity: true }, planned_departure: { isTime: true } }
}
