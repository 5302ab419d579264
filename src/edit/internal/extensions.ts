/** Edits of the extensions at every level. */
import { type Extension, type Holder, replaceAll } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import { mapPoints } from "./traverse.js"

/** Changes each list of extensions in a document. */
export const mapExtensions = (gpx: Gpx, f: (extensions: ReadonlyArray<Extension>) => ReadonlyArray<Extension>): Gpx => {
  const change = <A extends Holder>(holder: A): A =>
    holder.extensions === undefined ? holder : replaceAll(holder, f(holder.extensions))
  return mapPoints(
    {
      ...change(gpx),
      ...(gpx.metadata && { metadata: change(gpx.metadata) }),
      routes: gpx.routes.map(change),
      tracks: gpx.tracks.map((track) => ({ ...change(track), segments: track.segments.map(change) }))
    },
    change
  )
}

/** Takes away every extension, at every level. */
export const stripExtensions = (gpx: Gpx): Gpx => mapExtensions(gpx, () => [])
