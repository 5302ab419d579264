import type { Vendor } from "./vendor.js"

/** OpenTracks' own extensions. It stores a track's totals in Garmin's form. */
export const opentracks: Vendor = {
  namespaces: /opentracksapp/i,
  elements: { trackid: { isIdentity: true } }
}
