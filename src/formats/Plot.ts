/** A picture of a document. */
import * as Analysis from "../analysis/Analysis.js"
import type { FilterOptions } from "../analysis/filter/filter.js"
import type * as Stats from "../analysis/Stats.js"
import * as Units from "../geo/Units.js"
import type { Gpx } from "../model/Gpx.js"
import { checkChoice, checkOptional, zeroOrMore } from "../model/internal/arguments.js"
import { DOCUMENT, type WithOptions, withOptions } from "../model/internal/dual.js"
import { elevationChart, type Scale } from "./plot/elevation.js"
import { drawnLines, legend } from "./plot/lines.js"
import { outline } from "./plot/outline.js"
import { COLORS, content, label } from "./plot/svg.js"

export { type GradeBand, gradeBands } from "./plot/elevation.js"

/** How to draw. */
export interface Options extends FilterOptions {
  /** In pixels, from 280 to 2000. The default is 800. */
  readonly width?: number | undefined
  /** The default is `"metric"`. */
  readonly units?: Units.System | undefined
  /** By default, the name of the document or of its first track or route. With `""` there is no heading. */
  readonly title?: string | undefined
}

const MARGIN = 16
const CHART_HEIGHT = 240

const PICTURED = Analysis.all({ stats: Analysis.summary, climbs: Analysis.climbs, profile: Analysis.columns() })

const captionOf = (stats: Stats.Stats, system: Units.System): string => {
  const { distance, height } = Units.systems[system]
  const length = stats.distance ?? stats.routeDistance
  const climb = (metres: number | undefined, word: string): Array<string> =>
    metres === undefined ? [] : [`${Math.round(Units.length(metres, "m", height))} ${height} ${word}`]
  return [
    ...(length === undefined ? [] : [`${Units.length(length, "m", distance).toFixed(2)} ${distance}`]),
    ...climb(stats.elevationGain, "up"),
    ...climb(stats.elevationLoss, "down")
  ].join(" · ")
}

const scaleOf = (stats: Stats.Stats): Scale | undefined => {
  const { maxElevation: high = NaN, minElevation: low = NaN } = stats
  const length = stats.distance ?? stats.routeDistance ?? 0
  return length > 0.001 && Math.abs(low) + Math.abs(high) < 1e15 ? { length, low, high } : undefined
}

/**
 * One SVG that needs no other file: the outline with a scale bar and a legend, and the elevation profile, coloured
 * by grade and with its climbs marked. Its size is bounded, however many points there are.
 *
 * @example
 * ```ts
 * import { Plot } from "effect-gpx"
 * import { readFile } from "effect-gpx/node"
 *
 * const picture = Plot.svg(await readFile("ride.gpx"), { width: 600, title: "Saturday" })
 * console.log(picture.includes("Saturday")) // => true
 * ```
 */
export const svg: WithOptions<Gpx, Options, string> = withOptions(
  DOCUMENT,
  { raw: true, width: true, units: true, title: true },
  (gpx: Gpx, options: Options = {}) => {
    const { title = gpx.metadata?.name ?? gpx.tracks[0]?.name ?? gpx.routes[0]?.name, units = "metric" } = options
    checkChoice("units", units, ["metric", "imperial", "nautical"])
    checkOptional("width", options.width, zeroOrMore)
    const width = Math.round(Math.min(2000, Math.max(280, options.width || 800)))
    const { raw } = options
    const found = Analysis.run(gpx, PICTURED, { raw })
    const { profile, stats } = found
    // The lines that the figures are not about are drawn too.
    const others = Analysis.run({ ...gpx, [stats.trackPoints > 0 ? "tracks" : "routes"]: [] }, Analysis.columns(), {
      raw
    })
    const drawn = drawnLines(
      gpx,
      stats.trackPoints > 0 ? { track: profile, route: others } : { track: others, route: profile }
    )
    const scale = scaleOf(stats)
    const hasHeading = title !== ""
    const map = {
      x: MARGIN,
      y: hasHeading ? 62 : MARGIN,
      width: width - 2 * MARGIN,
      height: Math.max(260, Math.round(width / 2))
    }
    const [key, keyHeight] = legend(drawn, { ...map, y: map.y + map.height + 8 })
    const chart = { ...map, y: map.y + map.height + 12 + keyHeight, height: scale === undefined ? 0 : CHART_HEIGHT }
    const height = chart.y + chart.height + 4
    const heading = content(title ?? "Untitled", Math.floor(width / 11))
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="${COLORS.muted}">`,
      `<title>${hasHeading ? heading : "Outline and elevation profile"}</title>`,
      `<rect width="${width}" height="${height}" fill="#fff"/>`,
      ...(hasHeading
        ? [
            label(MARGIN, 30, heading, `font-size="18" font-weight="600" fill="${COLORS.ink}"`),
            label(MARGIN, 49, captionOf(stats, units))
          ]
        : []),
      ...outline(gpx, drawn, stats.extent, map, units),
      ...key,
      ...(scale === undefined ? [] : elevationChart(found, drawn, scale, chart, units)),
      "</svg>\n"
    ].join("\n")
  }
)
