/** The two ways to give a box: as GPX stores its bounds, and as the statistics give their extent. */

/** The smallest box around some points, in degrees. `west` is above `east` if it crosses the antimeridian. */
export interface Extent {
  readonly west: number
  readonly south: number
  readonly east: number
  readonly north: number
}

type Edges = Readonly<Record<"minlat" | "minlon" | "maxlat" | "maxlon", number>>

/** Bounds, or an extent. */
export type Box = Edges | Extent

export const edgesOf = (box: Box): Edges =>
  "west" in box ? { minlat: box.south, minlon: box.west, maxlat: box.north, maxlon: box.east } : box
