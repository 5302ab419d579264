// The axis that the charts, the sliders and the map share: distance, or time for a workout that gets nowhere.
import { Units } from "effect-gpx"
import type { View } from "../messages.js"
import { clock, type Print, printersFor } from "../print.js"

/** The index of the first point that is at least so far along. */
export const indexAt = (axis: Float64Array, along: number): number => {
  let [low, high] = [0, axis.length - 1]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((axis[middle] ?? 0) < along) low = middle + 1
    else high = middle
  }
  return low
}

/** The value of a column so far along, also between two points. */
export const valueAt = (axis: Float64Array, values: Float64Array, along: number): number => {
  const i = indexAt(axis, along)
  const [start = NaN, end = NaN, before = NaN, after = NaN] = [axis[i - 1], axis[i], values[i - 1], values[i]]
  return along < end && i > 0 ? before + ((after - before) * (along - start)) / (end - start) : after
}

/** The unit in which an axis is shown. Its `size` is in metres or seconds, and its `least` step is in itself. */
export const unitOf = ({ display, isOverTime }: View): { size: number; least: number; print: Print } =>
  isOverTime
    ? { size: 1, least: 1, print: clock }
    : { size: Units.metres[Units.systems[display.system].distance], least: 0.01, print: printersFor(display).distance }
