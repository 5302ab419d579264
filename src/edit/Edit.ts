/** Pure edits of a document. Each keeps all that it is not about, and brings stored bounds up to date. */
export * from "./convert.js"
export * from "./crop.js"
export { stripExtensions } from "./extensions.js"
export * from "./interpolate.js"
export { merge, mergeSegments, mergeTracks } from "./merge.js"
export * from "./simplify.js"
export * from "./split.js"
export { type Shift, shiftTimes, stripTimes } from "./time.js"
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
} from "./traverse.js"
