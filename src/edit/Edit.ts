/**
 * Pure edits of a document. Each keeps all that it is not about. It brings stored bounds up to date, and drops the
 * known extensions that it has made false, such as a track's stored totals.
 */
export type { DurationInput, Seconds, TimeInput, ZoneInput } from "../model/internal/arguments.js"
export * from "./internal/convert.js"
export { cropByBox, cropByTime, type TimeSpan } from "./internal/crop.js"
export * from "./internal/hide.js"
export { fillElevations, fillTimes, smoothElevation, type SmoothOptions } from "./internal/interpolate.js"
export { merge, mergeSegments, mergeTracks } from "./internal/merge.js"
export * from "./internal/readings.js"
export { resample, resampleTime } from "./internal/resample.js"
export { simplify, type SimplifyOptions } from "./internal/simplify.js"
export * from "./internal/split.js"
export { rename, stripExtensions, stripText } from "./internal/strip.js"
export {
  type LegSpeed,
  mirrorTimes,
  type Schedule,
  setTimes,
  type Shift,
  shiftTimes,
  sortByTime,
  stripTimes
} from "./internal/time.js"
export {
  dropEmpty,
  dropStrays,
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
  reverse,
  tryMapPoints,
  type TryOnPoint
} from "./internal/traverse.js"
export * from "./internal/trim.js"
