/** The chart of elevation over distance. */
import { runsOf as neighboursAlike } from "../../analysis/filter/sample.js"
import type { Climb } from "../../analysis/stats/climbs.js"
import type { Profile } from "../../analysis/stats/columns.js"
import { Levels } from "../../analysis/stats/grades.js"
import * as Units from "../../geo/Units.js"
import type { Drawn } from "./lines.js"
import { type Box, COLORS, figure, label, px, roundStep } from "./svg.js"

/** What the chart must span, in metres. */
export interface Scale {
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
const heightsOf = (profile: Profile, drawn: ReadonlyArray<Drawn>, metresPerPixel: number): Array<Height> => {
  const columns = new Map<number, { low: Height; high: Height }>()
  for (const { color, segments } of drawn.filter((it) => it.columns === profile)) {
    const [start = 0, end = 0] = segments.map((segment) => profile.segmentOffsets[segment])
    for (let i = start; i < end; i++) {
      const height = { distance: profile.distance[i] ?? 0, ele: profile.ele[i] ?? NaN, color }
      if (Number.isNaN(height.ele)) continue
      const x = Math.floor(height.distance / metresPerPixel)
      const column = columns.get(x)
      if (column === undefined) columns.set(x, { low: height, high: height })
      else if (height.ele < column.low.ele) column.low = height
      else if (height.ele > column.high.ele) column.high = height
    }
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

/** A range of grades and its colour. */
export interface GradeBand {
  /** The least grade in it, as rise over run. */
  readonly from: number
  readonly color: string
  readonly label: string
}

/** The colours of a profile, gentlest first. Each is darker than the last, so they keep their order for any eyes. */
export const gradeBands: ReadonlyArray<GradeBand> = [
  { from: -Infinity, color: "#e4e9ed", label: "under 3%" },
  { from: 0.03, color: "#fdd26a", label: "3–6%" },
  { from: 0.06, color: "#f78c3c", label: "6–9%" },
  { from: 0.09, color: "#d1301f", label: "9–12%" },
  { from: 0.12, color: "#6b0a22", label: "12% up" }
]

/** The pixels across that share one grade. */
const STRIPE = 4

/** The path data of the stripes of each band. They are as high as the chart, and the profile clips them. */
const stripesOf = ({ distance, ele }: Profile, metres: number, box: Box): Array<string> => {
  const levels = new Levels()
  distance.forEach((along, i) => levels.add(along, ele[i]))
  const gradeOf = levels.grades()
  const [first = 0, last = 0] = [levels.along.view()[0], levels.along.view().at(-1)]
  const alongAt = (x: number): number => Math.max(first, Math.min(last, (x / box.width) * metres))
  const stripes = ticks(0, box.width, STRIPE).map((x) => {
    const grade = gradeOf(alongAt(x), alongAt(x + STRIPE))
    return { x, band: gradeBands.findLast(({ from }) => grade >= from) }
  })
  const runs = neighboursAlike(stripes, (a, b) => a.band === b.band)
  return gradeBands.map((band) =>
    runs
      .filter(([stripe]) => stripe.band === band)
      .map((run) => `M${box.x + run[0].x} ${box.y}h${run.length * STRIPE}v${box.height}h-${run.length * STRIPE}z`)
      .join("")
  )
}

const gradeLegend = ({ height, width, x, y }: Box): Array<string> => {
  const each = Math.min(84, width / gradeBands.length)
  return gradeBands.map(({ color, label: text }, i) => {
    const left = x + (width - each * gradeBands.length) / 2 + i * each
    const swatch = `<path d="M${px(left)} ${y + height - 24}h${px(each - 2)}v7h-${px(each - 2)}z" fill="${color}"/>`
    return swatch + label(left + each / 2, y + height - 4, text, 'text-anchor="middle" font-size="11"')
  })
}

/** A bracket over a climb, with as much of its category and grade as fits. */
const markOf = ({ category, grade }: Climb, left: number, right: number, y: number): string => {
  const percent = `${(100 * grade).toFixed(1)}%`
  const name = category === "HC" ? category : `Cat ${category}`
  const texts = category === undefined ? [percent] : [`${name}, ${percent}`, name, category]
  const text = texts.find(({ length }) => 6.5 * length <= right - left + 6)
  return (
    `<path d="M${left} ${y}v-4H${right}v4" fill="none" stroke="${COLORS.ink}"/>` +
    (text === undefined
      ? ""
      : label((left + right) / 2, y - 8, text, `text-anchor="middle" font-size="11" fill="${COLORS.ink}"`))
  )
}

/** A name that differs for each shape, so that several pictures can stand in one page. */
const idOf = (data: string): string =>
  `ground-${Array.from(data)
    .reduce((hash, it) => (Math.imul(hash, 31) + it.charCodeAt(0)) >>> 0, 0)
    .toString(36)}`

const ticks = (from: number, to: number, step: number): Array<number> =>
  Array.from({ length: Math.floor((to - from) / step + 1e-9) + 1 }, (_, i) => from + i * step)

export const elevationChart = (
  { climbs, profile }: { readonly climbs: ReadonlyArray<Climb>; readonly profile: Profile },
  drawn: ReadonlyArray<Drawn>,
  scale: Scale,
  outer: Box,
  system: Units.System
): Array<string> => {
  const units = Units.systems[system]
  const box = { x: outer.x + 56, y: outer.y + 24, width: outer.width - 64, height: outer.height - 98 }
  const base = box.y + box.height
  const inHeightUnit = Units.length("m", units.height)
  const [low, high] = [inHeightUnit(scale.low), inHeightUnit(scale.high)]
  const step = roundStep(Math.max(high - low, 10, Math.abs(high) * 1e-6) / 2.5)
  const bottom = Math.floor(low / step) * step
  const top = Math.max(Math.ceil(high / step) * step, bottom + step)
  const unit = scale.length >= Units.metres[units.distance] ? units.distance : units.height
  const length = Units.length(scale.length, "m", unit)
  const xOf = (distance: number): number => px(box.x + (distance / length) * box.width)
  const yOf = (height: number): number => px(base - ((height - bottom) / (top - bottom)) * box.height)
  const heights = heightsOf(profile, drawn, scale.length / box.width)
  const xAlong = (metres: number): number => xOf(Units.length(metres, "m", unit))
  const dataOf = (run: ReadonlyArray<Height>): string =>
    run.map(({ distance, ele }) => `${xAlong(distance)} ${yOf(inHeightUnit(ele))}`).join("L")
  const ground = `M${xAlong(heights[0]?.distance ?? 0)} ${base}L${dataOf(heights)}V${base}z`
  const marked = climbs.filter(({ distance }) => distance * box.width >= 2 * scale.length)
  const middle = 'text-anchor="middle"'
  return [
    '<g class="profile">',
    ...ticks(bottom, top, step).map(
      (height) =>
        `<path d="M${box.x} ${yOf(height)}h${box.width}" stroke="${COLORS.grid}"/>` +
        label(box.x - 6, yOf(height) + 4, figure(height), 'text-anchor="end"')
    ),
    ...(heights.length === 0 ? [] : [`<clipPath id="${idOf(ground)}"><path d="${ground}"/></clipPath>`]),
    ...stripesOf(profile, scale.length, box).flatMap((data, i) =>
      data === "" ? [] : `<path d="${data}" fill="${gradeBands[i]?.color}" clip-path="url(#${idOf(ground)})"/>`
    ),
    ...runsOf(heights).map(
      (run) =>
        `<path d="M${dataOf(run)}" fill="none" stroke="${drawn.length > 1 ? run[0]?.color : COLORS.ink}" stroke-width="1.2" stroke-linejoin="round"/>`
    ),
    ...marked.map((it) => markOf(it, xAlong(it.along), xAlong(it.along + it.distance), box.y - 2)),
    ...gradeLegend(outer),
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
