/** Pure edits of a document. Each keeps all that it is not about, and brings stored bounds up to date. */
export * from "./internal/convert.js"
export * from "./internal/crop.js"
export { stripExtensions } from "./internal/extensions.js"
export * from "./internal/interpolate.js"
export { merge, mergeSegments, mergeTracks } from "./internal/merge.js"
export * from "./internal/simplify.js"
export * from "./internal/split.js"
export { type Shift, shiftTimes, stripTimes } from "./internal/time.js"
export {
  dropEmpty,
  type Each,
  filterPoints,
  filterRoutes,
  filterSegments,
  filterTracks,
  filterWaypoints,
  flatMapPoints,
  flatMapRoutes,
  flatMapSegments,
  flatMapTracks,
  flatMapWaypoints,
  mapPoints,
  mapRoutes,
  mapSegments,
  mapTracks,
  mapWaypoints,
  type PointKind,
  reverse
} from "./internal/traverse.js"
