/** The routes and tracks to draw, each with its colour and its name, and the legend that tells them apart. */
import type { LineKind } from "../../analysis/filter/filter.js"
import type { Columns } from "../../analysis/stats/columns.js"
import type { Gpx } from "../../model/Gpx.js"
import { colorIn } from "../../vendors/colors.js"
import { type Box, content, label, px } from "./svg.js"

export interface Drawn {
  readonly kind: LineKind
  readonly name: string
  readonly color: string
  /** The believed points of all lines of its kind. A route follows its road. */
  readonly columns: Columns
  /** The index of its first segment among those, and of the one after its last. */
  readonly segments: readonly [first: number, end: number]
}

/** These stay apart for most people with a colour blindness too. Routes take them from the second on. */
const PALETTE = ["#d1441e", "#2563a8", "#0f8a5f", "#8e44ad", "#b07d00", "#0e8fa3", "#c2417f", "#5b6570"]

/** Each colour takes a path of its own, so only so many lines get the one that their file gives them. */
const MAX_OWN_COLORS = 32

/** Cyan, yellow and white are common on a device's own map, and would hardly show here. */
const darkened = (hex: string): string => {
  const parts = [0, 2, 4].map((i) => parseInt(hex.slice(i, i + 2), 16))
  const [red = 0, green = 0, blue = 0] = parts
  const factor = Math.min(1, 130 / (0.3 * red + 0.59 * green + 0.11 * blue))
  return `#${parts
    .map((part) =>
      Math.round(part * factor)
        .toString(16)
        .padStart(2, "0")
    )
    .join("")}`
}

/** The tracks, and then the routes. */
export const drawnLines = (gpx: Gpx, columns: Readonly<Record<LineKind, Columns>>): Array<Drawn> => {
  let next = 0
  const parts = [
    ...gpx.tracks.map(
      (part, i) => ({ part, kind: "track", i, segments: [next, (next += part.segments.length)] }) as const
    ),
    ...gpx.routes.map((part, i) => ({ part, kind: "route", i, segments: [i, i + 1] }) as const)
  ]
  // OsmAnd gives all the tracks of a file one colour, in the document's own extensions. That tells none apart.
  const shared = parts.length === 1 ? colorIn(gpx.extensions) : undefined
  const start = gpx.tracks.length === 0 ? 1 : 0
  return parts.map(({ i, kind, part: { extensions, name }, segments }, index) => {
    const own = index < MAX_OWN_COLORS ? (colorIn(extensions) ?? shared) : undefined
    const color = own === undefined ? (PALETTE[(start + index) % PALETTE.length] ?? "") : darkened(own)
    return {
      kind,
      columns: columns[kind],
      segments,
      color,
      name: name?.trim() || `${kind === "track" ? "Track" : "Route"} ${i + 1}`
    }
  })
}

export const strokeOf = ({ color, kind }: Drawn): string =>
  `stroke="${color}"${kind === "route" ? ' stroke-opacity="0.85"' : ""}`

const ROW_HEIGHT = 20
const COLUMN_WIDTH = 180
const MAX_ROWS = 4

/** The legend, at the top of this box, and its height. One line needs none. */
export const legend = (all: ReadonlyArray<Drawn>, box: Box): readonly [markup: Array<string>, height: number] => {
  const drawn = all.filter(
    ({ columns: { segmentOffsets: offsets }, segments: [first, end] }) => offsets[first] !== offsets[end]
  )
  if (drawn.length < 2) return [[], 0]
  const columns = Math.max(1, Math.floor(box.width / COLUMN_WIDTH))
  const width = box.width / columns
  const listed = drawn.length > columns * MAX_ROWS ? drawn.slice(0, columns * MAX_ROWS - 1) : drawn
  const placeOf = (i: number) =>
    [px(box.x + (i % columns) * width), box.y + Math.floor(i / columns) * ROW_HEIGHT + 12] as const
  const entries = listed.map((line, i) => {
    const [x, y] = placeOf(i)
    const sample = `<path d="M${x + 2} ${y - 4}h18" ${strokeOf(line)} stroke-width="3" stroke-linecap="round"/>`
    return sample + label(x + 28, y, content(line.name, Math.floor((width - 32) / 7)))
  })
  if (listed.length < drawn.length)
    entries.push(label(...placeOf(listed.length), `and ${drawn.length - listed.length} more`))
  return [['<g class="legend">', ...entries, "</g>"], Math.ceil(entries.length / columns) * ROW_HEIGHT + 4]
}
