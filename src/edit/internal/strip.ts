/** Edits of the fields and extensions at every level of a document. */
import { dual } from "effect/Function"
import { type Holder, replaceAll } from "../../model/Extension.js"
import { type Gpx, refreshBounds, withName } from "../../model/Gpx.js"
import { type Update, withoutFields } from "../../model/internal/updates.js"
import { mapKnownIn } from "../../vendors/meanings.js"
import { mapPoints, type PointKind } from "./traverse.js"

/** What a part of a document belongs to. */
export type Owner = PointKind | "Metadata" | "Document"

/** Changes every part of a document: its root, its metadata, and each route, track, segment and point. */
export const mapParts = (gpx: Gpx, f: <A extends Holder>(part: A, owner: Owner) => A): Gpx => {
  // Changing the points first lets their totals be settled against the extensions as they were.
  const { metadata, routes, tracks, ...root } = mapPoints(gpx, f)
  return {
    ...f(root, "Document"),
    ...(metadata && { metadata: f(metadata, "Metadata") }),
    routes: routes.map((route) => f(route, "RoutePoint")),
    tracks: tracks.map((track) => ({
      ...f(track, "TrackPoint"),
      segments: track.segments.map((it) => f(it, "TrackPoint"))
    }))
  }
}

/** Takes away every extension, at every level. */
export const stripExtensions = (gpx: Gpx): Gpx => mapParts(gpx, (part) => replaceAll(part, []))

const TEXT_FIELDS = ["name", "desc", "cmt", "src", "links", "keywords", "author", "copyright"]

/** Takes away every name, description, comment, source and link, and the keywords, the author and the copyright. */
export const stripText = (gpx: Gpx): Gpx =>
  mapParts(gpx, (part) =>
    mapKnownIn(withoutFields(part, TEXT_FIELDS), (element, { isText }) => (isText ? undefined : element))
  )

/**
 * Names the document. Devices show the name of a track or route, so it also names one that is the only one of its kind.
 */
export const rename: Update<Gpx, string> = dual(2, (gpx: Gpx, name: string) => {
  const named = <A>(parts: ReadonlyArray<A>): ReadonlyArray<A> =>
    parts.length === 1 ? parts.map((it) => ({ ...it, name })) : parts
  return refreshBounds({ ...withName(gpx, name), routes: named(gpx.routes), tracks: named(gpx.tracks) })
})
