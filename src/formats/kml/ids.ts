/** KML has no routes or segments, so the id of a placemark, which no viewer shows, tells what it was made of. */
import type { LineKind } from "../../analysis/filter/filter.js"

export const idOf = (kind: LineKind, index: number): string => `gpx-${kind}-${index + 1}`

export const kindWithId = (id = ""): LineKind | undefined =>
  (["route", "track"] as const).find((kind) => id.startsWith(`gpx-${kind}-`))
