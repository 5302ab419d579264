/** The namespace URIs of GPX and of this library. */
import type { Version } from "./root.js"

export const GPX_10 = "http://www.topografix.com/GPX/1/0"
export const GPX_11 = "http://www.topografix.com/GPX/1/1"

export const namespaceOf = (version: Version): string => (version === "1.0" ? GPX_10 : GPX_11)

/** Given to extensions that have no namespace of their own, because both GPX schemas demand one. */
export const UNQUALIFIED = "urn:effect-gpx:unqualified"

/** Whether this is the namespace of either GPX version, or none. GPX allows no extension in those. */
export const isGpxOrNone = (namespace: string): boolean =>
  namespace === "" || namespace === GPX_11 || namespace === GPX_10

/** Whether an extension in this namespace is known by its bare name alone. */
export const isBare = (namespace: string): boolean => namespace === UNQUALIFIED || isGpxOrNone(namespace)
