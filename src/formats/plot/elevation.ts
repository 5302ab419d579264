/** The chart of elevation over distance. */
import { profileOf } from "../../analysis/stats/profile.js"
import * as Units from "../../geo/Units.js"
import type { Gpx } from "../../model/Gpx.js"
import { type Box, COLORS, figure, label, px, roundStep } from "./svg.js"

/** What the chart must span, in metres. */
export interface Span {
  readonly length: number
  readonly low: number
  readonly high: number
}

/** For each pixel across, its lowest and highest elevation in the order in which they came, so that no peak is lost. */
const samples = (gpx: Gpx, length: number, width: number): Array<readonly [distance: number, ele: number]> => {
  type Sample = readonly [number, number]
  const columns = new Map<number, { low: Sample; high: Sample }>()
  for (const { distance, elevation } of profileOf(gpx)) {
    if (elevation === undefined) continue
    const sample = [distance, elevation] as const
    const x = Math.floor((distance / length) * width)
    const column = columns.get(x)
    if (column === undefined) columns.set(x, { low: sample, high: sample })
    else if (elevation < column.low[1]) column.low = sample
    else if (elevation > column.high[1]) column.high = sample
  }
  return [...columns.values()].flatMap(({ high, low }) =>
    low === high ? [low] : low[0] < high[0] ? [low, high] : [high, low]
  )
}

const ticks = (from: number, to: number, step: number): Array<number> =>
  Array.from({ length: Math.floor((to - from) / step + 1e-9) + 1 }, (_, i) => from + i * step)

export const elevationChart = (gpx: Gpx, span: Span, outer: Box, system: Units.System): Array<string> => {
  const units = Units.systems[system]
  const box = { x: outer.x + 56, y: outer.y + 8, width: outer.width - 64, height: outer.height - 50 }
  const base = box.y + box.height
  const inHeightUnit = Units.length("m", units.height)
  const [low, high] = [inHeightUnit(span.low), inHeightUnit(span.high)]
  const step = roundStep(Math.max(high - low, 10, Math.abs(high) * 1e-6) / 2.5)
  const bottom = Math.floor(low / step) * step
  const top = Math.max(Math.ceil(high / step) * step, bottom + step)
  const unit = span.length >= Units.metres[units.distance] ? units.distance : units.height
  const length = Units.length(span.length, "m", unit)
  const xOf = (distance: number): number => px(box.x + (distance / length) * box.width)
  const yOf = (height: number): number => px(base - ((height - bottom) / (top - bottom)) * box.height)
  const line = samples(gpx, span.length, box.width).map(
    ([distance, ele]) => [xOf(Units.length(distance, "m", unit)), yOf(inHeightUnit(ele))] as const
  )
  const data = line.map(([x, y]) => `${x} ${y}`).join("L")
  const middle = 'text-anchor="middle"'
  return [
    '<g class="profile">',
    ...ticks(bottom, top, step).map(
      (height) =>
        `<path d="M${box.x} ${yOf(height)}h${box.width}" stroke="${COLORS.grid}"/>` +
        label(box.x - 6, yOf(height) + 4, figure(height), 'text-anchor="end"')
    ),
    `<path d="M${line[0]?.[0]} ${base}L${data}V${base}z" fill="${COLORS.line}" fill-opacity="0.14"/>`,
    `<path d="M${data}" fill="none" stroke="${COLORS.line}" stroke-width="1.5" stroke-linejoin="round"/>`,
    ...ticks(0, length, roundStep(length * Math.min(140 / box.width, 0.4))).map(
      (distance) =>
        `<path d="M${xOf(distance)} ${base}v4" stroke="${COLORS.muted}"/>` +
        label(xOf(distance), base + 17, figure(distance), middle)
    ),
    label(box.x + box.width / 2, base + 36, `Distance (${unit})`, middle),
    label(
      0,
      0,
      `Elevation (${units.height})`,
      `${middle} transform="translate(${outer.x + 10} ${box.y + box.height / 2}) rotate(-90)"`
    ),
    "</g>"
  ]
}
