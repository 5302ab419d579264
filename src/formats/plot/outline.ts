/** The map: tracks, routes and waypoints in Web Mercator, with a scale bar. */
import type { Columns } from "../../analysis/stats/columns.js"
import { toWebMercator, WEB_MERCATOR_LIMIT, type Xy } from "../../geo/Projection.js"
import * as Units from "../../geo/Units.js"
import type { LatLon } from "../../model/Coordinate.js"
import type { Gpx } from "../../model/Gpx.js"
import type { Extent } from "../../model/internal/box.js"
import { type Drawn, strokeOf } from "./lines.js"
import { type Box, COLORS, content, figure, label, px, roundStep } from "./svg.js"

const MAX_STROKES = 6000
const MAX_MARKERS = 400
const MAX_NAMES = 12
const PADDING = 34

type Place = (point: LatLon) => Xy

/** Fits the extent into the box, and gives the metres in a pixel at its middle. */
const fit = ({ east, north, south, west }: Extent, box: Box): readonly [Place, number] => {
  const project: Place = ({ lat, lon }) => toWebMercator({ lat, lon: lon < west ? lon + 360 : lon })
  const [low, high] = [project({ lat: south, lon: west }), project({ lat: north, lon: east })]
  const scale = Math.max(
    (high.x - low.x) / (box.width - 2 * PADDING),
    (high.y - low.y) / (box.height - 2 * PADDING),
    0.05
  )
  const place: Place = (point) => {
    const { x, y } = project(point)
    return {
      x: box.x + box.width / 2 + (x - (low.x + high.x) / 2) / scale,
      y: box.y + box.height / 2 - (y - (low.y + high.y) / 2) / scale
    }
  }
  const middle = Math.min(Math.abs(south + north) / 2, WEB_MERCATOR_LIMIT)
  return [place, scale * Math.cos((middle * Math.PI) / 180)]
}

const cellOf = ({ x, y }: Xy, size: number): number => Math.round(x / size) * 8192 + Math.round(y / size)

const positionAt = ({ lat, lon }: Columns, index: number): LatLon => ({
  lat: lat[index] ?? NaN,
  lon: lon[index] ?? NaN
})

/** Path data for each style, with no stroke shorter than `size` or drawn twice. It gives up past the budget. */
const thin = (lines: ReadonlyArray<Drawn>, place: Place, size: number): Map<string, string> | undefined => {
  const paths = new Map<string, string>()
  const drawn = new Set<number>()
  for (const line of lines) {
    const { columns, segments } = line
    let data = paths.get(strokeOf(line)) ?? ""
    for (let segment = segments[0]; segment < segments[1]; segment++) {
      const [start = 0, end = 0] = columns.segmentOffsets.subarray(segment, segment + 2)
      if (start === end) continue
      let from = place(positionAt(columns, start))
      let isJoined = false
      for (let i = start; i < end; i++) {
        const to = place(positionAt(columns, i))
        if (i < end - 1 && Math.abs(to.x - from.x) + Math.abs(to.y - from.y) < size) continue
        const stroke = cellOf(from, size / 2) * 2 ** 26 + cellOf(to, size / 2)
        const isNew = !drawn.has(stroke)
        if (drawn.add(stroke).size > MAX_STROKES) return undefined
        if (isNew) data += `${isJoined ? "" : `M${px(from.x)} ${px(from.y)}`}L${px(to.x)} ${px(to.y)}`
        isJoined = isNew
        from = to
      }
    }
    if (data !== "") paths.set(strokeOf(line), data)
  }
  return paths
}

const paths = (drawn: ReadonlyArray<Drawn>, place: Place): Array<string> => {
  // Routes go first, so that a recording lies on top of its plan.
  const lines = (["route", "track"] as const).flatMap((kind) => drawn.filter((it) => it.kind === kind))
  let thinned: Map<string, string> | undefined
  for (let size = 1.5; thinned === undefined; size *= 1.5) thinned = thin(lines, place, size)
  return Array.from(thinned, ([style, data]) => `<path ${style} d="${data}"/>`)
}

const dot = ({ x, y }: Xy, radius: number, fill: string): string =>
  `<circle cx="${px(x)}" cy="${px(y)}" r="${radius}" fill="${fill}" stroke="#fff" stroke-width="${px(radius / 3)}"/>`

const markers = ({ waypoints }: Gpx, place: Place, box: Box): Array<string> => {
  let shown = waypoints
  for (let size = 4; shown.length > MAX_MARKERS; size *= 1.5) {
    shown = [...new Map(shown.map((point) => [cellOf(place(point), size), point])).values()]
  }
  return shown.map((point) => {
    const at = place(point)
    if (waypoints.length > MAX_NAMES) return dot(at, 3, COLORS.muted)
    if (point.name === undefined) return dot(at, 4, COLORS.muted)
    const side = at.x > box.x + box.width / 2 ? -1 : 1
    const look = `text-anchor="${side < 0 ? "end" : "start"}" fill="${COLORS.ink}" stroke="#f6f7f5" stroke-width="3" paint-order="stroke"`
    return dot(at, 4, COLORS.muted) + label(at.x + 8 * side, at.y - 6, content(point.name, 24), look)
  })
}

const ends = (drawn: ReadonlyArray<Drawn>, place: Place): Array<string> => {
  const track = drawn.find(({ kind }) => kind === "track")?.columns
  if (track === undefined || track.length === 0) return []
  return [
    dot(place(positionAt(track, track.length - 1)), 6, COLORS.ink),
    dot(place(positionAt(track, 0)), 5, "#1a8a4a")
  ]
}

const scaleBar = (box: Box, metresPerPixel: number, system: Units.System): string => {
  const most = (metresPerPixel * box.width) / 5
  const { distance, height } = Units.systems[system]
  const unit = most >= Units.metres[distance] ? distance : height
  const length = roundStep(Units.length(most, "m", unit))
  const [x, y] = [box.x + 12, box.y + box.height - 10]
  const width = px(Units.length(length, unit, "m") / metresPerPixel)
  const bar = `<path d="M${x} ${y - 5}v5h${width}v-5" fill="none" stroke="${COLORS.ink}"/>`
  return `<g class="scale">${bar}${label(x + width + 6, y, `${figure(length)} ${unit}`)}</g>`
}

export const outline = (
  gpx: Gpx,
  drawn: ReadonlyArray<Drawn>,
  extent: Extent | undefined,
  box: Box,
  system: Units.System
): Array<string> => {
  const ground = `<rect x="${box.x}" y="${box.y}" width="${box.width}" height="${box.height}" rx="6" fill="#f6f7f5"/>`
  if (extent === undefined) {
    return [ground, label(box.x + box.width / 2, box.y + box.height / 2, "No points", 'text-anchor="middle"')]
  }
  const [place, metresPerPixel] = fit(extent, box)
  // Many waypoints would cover the line that they lie along, so they go beneath it.
  const [beneath, above] =
    gpx.waypoints.length > MAX_NAMES ? [markers(gpx, place, box), []] : [[], markers(gpx, place, box)]
  return [
    ground,
    ...beneath,
    '<g class="outline" fill="none" stroke-width="2.5" stroke-linecap="round" stroke-linejoin="round">',
    ...paths(drawn, place),
    "</g>",
    ...ends(drawn, place),
    ...above,
    scaleBar(box, metresPerPixel, system)
  ]
}
