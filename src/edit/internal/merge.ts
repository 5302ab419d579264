/** Joins documents, tracks and segments. */
import type * as Arr from "effect/Array"
import { type Extension, type Holder, replaceAll } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import { defined } from "../../model/internal/updates.js"
import type { Link } from "../../model/Link.js"
import type { TrackSegment } from "../../model/TrackSegment.js"
import { colorIn, withoutColors } from "../../vendors/colors.js"
import { mapKnown } from "../../vendors/meanings.js"
import type { Meaning } from "../../vendors/vendor.js"
import { settle, settling } from "./settle.js"
import { mapTracks } from "./traverse.js"

/** The extensions of all the parts, but only the first colour, and the first identity of each vendor. */
const joinExtensions = (parts: ReadonlyArray<Holder>): Array<Extension> => {
  const taken = new Set<Meaning>()
  let hasColor = false
  return parts.flatMap(({ extensions = [] }) => {
    const own: Array<Meaning> = []
    const kept = mapKnown(hasColor ? withoutColors(extensions) : extensions, (element, meaning) => {
      if (taken.has(meaning)) return undefined
      if (meaning.isIdentity) own.push(meaning)
      return element
    })
    for (const meaning of own) taken.add(meaning)
    hasColor ||= colorIn(kept) !== undefined
    return kept
  })
}

/** Each field of the first part that has it, with the links and extensions of all. */
const joinFields = <A extends Holder & { readonly links?: ReadonlyArray<Link> | undefined }>(
  first: A,
  all: ReadonlyArray<A>
): A => {
  const fields = all.reduce((sum, part) => ({ ...defined(part), ...sum }), defined(first))
  const links = new Map(
    all.flatMap((part) => part.links ?? []).map((it) => [JSON.stringify([it.href, it.text, it.type]), it])
  )
  return replaceAll(links.size === 0 ? fields : { ...fields, links: [...links.values()] }, joinExtensions(all))
}

/**
 * One document with the waypoints, routes, tracks and extensions of all, in order. For any other field the first
 * that has it wins. It is GPX 1.0 only if all are.
 */
export const merge = (documents: Arr.NonEmptyReadonlyArray<Gpx>): Gpx => {
  const metadata = documents.flatMap((gpx) => gpx.metadata ?? [])
  const declarations = documents.flatMap((gpx) => gpx.namespaces ?? [])
  const uris = new Map(declarations.toReversed().map(({ prefix, uri }) => [prefix, uri]))
  const namespaces = declarations.filter(({ prefix, uri }) => uris.get(prefix) === uri && uris.delete(prefix))
  return settling(documents)({
    ...joinFields(documents[0], documents),
    ...(metadata.length > 0 && { metadata: joinFields({}, metadata) }),
    ...(namespaces.length > 0 && { namespaces }),
    version: documents.every((gpx) => gpx.version === "1.0") ? "1.0" : "1.1",
    waypoints: documents.flatMap((gpx) => gpx.waypoints),
    routes: documents.flatMap((gpx) => gpx.routes),
    tracks: documents.flatMap((gpx) => gpx.tracks)
  })
}

/**
 * Makes all tracks one, with their segments, links and extensions. For the colour and for any other field, the first
 * that has one wins.
 */
export const mergeTracks = (gpx: Gpx): Gpx => {
  const [first] = gpx.tracks
  if (first === undefined) return gpx
  const segments = gpx.tracks.flatMap((track) => track.segments)
  return settle(gpx, { ...gpx, tracks: [{ ...joinFields(first, gpx.tracks), segments }] })
}

/** One segment with the points and extensions of all. */
export const joinSegments = (segments: ReadonlyArray<TrackSegment>): TrackSegment => ({
  ...joinFields<TrackSegment>({ points: [] }, segments),
  points: segments.flatMap((segment) => segment.points)
})

/** Makes the segments of each track one. The gaps between them then count as distance. */
export const mergeSegments = (gpx: Gpx): Gpx =>
  mapTracks(gpx, (track) =>
    track.segments.length < 2 ? track : { ...track, segments: [joinSegments(track.segments)] }
  )
