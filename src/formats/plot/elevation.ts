/** The chart of elevation over distance. */
import type { FilterOptions } from "../../analysis/filter/filter.js"
import { linesOf, stepsAlong } from "../../analysis/stats/walk.js"
import * as Units from "../../geo/Units.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Drawn } from "./lines.js"
import { type Box, COLORS, figure, label, px, roundStep } from "./svg.js"

/** What the chart must span, in metres. */
export interface Span {
  readonly length: number
  readonly low: number
  readonly high: number
}

interface Height {
  readonly distance: number
  readonly ele: number
  readonly color: string
}

/** For each pixel across, its lowest and highest elevation in the order in which they came, so that no peak is lost. */
const heightsOf = (
  gpx: Gpx,
  drawn: ReadonlyArray<Drawn>,
  metresPerPixel: number,
  options: FilterOptions
): Array<Height> => {
  const [kind] = linesOf(gpx)
  const colors = drawn.flatMap((it) => (it.kind === kind ? it.lines.map(() => it.color) : []))
  const columns = new Map<number, { low: Height; high: Height }>()
  for (const { along: distance, sample } of stepsAlong(gpx, options).flat()) {
    const { height: ele, isStray, line } = sample
    if (isStray || Number.isNaN(ele)) continue
    const height = { distance, ele, color: colors[line] ?? "" }
    const x = Math.floor(distance / metresPerPixel)
    const column = columns.get(x)
    if (column === undefined) columns.set(x, { low: height, high: height })
    else if (ele < column.low.ele) column.low = height
    else if (ele > column.high.ele) column.high = height
  }
  return [...columns.values()].flatMap(({ high, low }) =>
    low === high ? [low] : low.distance < high.distance ? [low, high] : [high, low]
  )
}

/** The heights in runs of one colour. */
const runsOf = (heights: ReadonlyArray<Height>): Array<Array<Height>> => {
  const runs: Array<Array<Height>> = []
  for (const height of heights) {
    const run = runs.at(-1)
    if (run?.[0]?.color === height.color) run.push(height)
    // A run starts where the one before it ended, although its own first point may have shared that pixel.
    else runs.push([{ ...height, distance: run?.at(-1)?.distance ?? height.distance }, height])
  }
  return runs
}

const ticks = (from: number, to: number, step: number): Array<number> =>
  Array.from({ length: Math.floor((to - from) / step + 1e-9) + 1 }, (_, i) => from + i * step)

export const elevationChart = (
  gpx: Gpx,
  drawn: ReadonlyArray<Drawn>,
  span: Span,
  outer: Box,
  options: FilterOptions & { readonly units: Units.System }
): Array<string> => {
  const units = Units.systems[options.units]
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
  const area = (run: ReadonlyArray<Height>): string => {
    const corners = run.map(({ distance, ele }) => [xOf(Units.length(distance, "m", unit)), yOf(inHeightUnit(ele))])
    const [data, color] = [corners.map((corner) => corner.join(" ")).join("L"), run[0]?.color]
    return (
      `<path d="M${corners[0]?.[0]} ${base}L${data}V${base}z" fill="${color}" fill-opacity="0.14"/>` +
      `<path d="M${data}" fill="none" stroke="${color}" stroke-width="1.5" stroke-linejoin="round"/>`
    )
  }
  const middle = 'text-anchor="middle"'
  return [
    '<g class="profile">',
    ...ticks(bottom, top, step).map(
      (height) =>
        `<path d="M${box.x} ${yOf(height)}h${box.width}" stroke="${COLORS.grid}"/>` +
        label(box.x - 6, yOf(height) + 4, figure(height), 'text-anchor="end"')
    ),
    ...runsOf(heightsOf(gpx, drawn, span.length / box.width, options)).map(area),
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
