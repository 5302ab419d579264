// What each chart shows, and how it looks.
import { Plot, Units } from "effect-gpx"
import type uPlot from "uplot"
import type { View } from "../messages.js"
import { clock, type Print, whole } from "../print.js"
import { indexAt, unitOf } from "./axis.js"

export interface Series {
  readonly unit: string
  readonly values: Float64Array
  readonly print: Print
  readonly height: number
  readonly style: uPlot.Series
  readonly scale?: uPlot.Scale
  readonly ticks?: uPlot.Axis
}

export const CLOCK_TICKS: uPlot.Axis = {
  incrs: [1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 864_000],
  values: (_, ticks) => ticks.map(clock)
}

/** A fill that has the colour of the grade, in stripes of a few pixels. */
const byGrade = (view: View) => (chart: uPlot) => {
  const [{ left, width }, { size }] = [chart.bbox, unitOf(view)]
  const gradient = chart.ctx.createLinearGradient(left || 0, 0, left + width || 1, 0)
  for (let x = 0; x + 3 <= width; x += 3) {
    const grade = view.profile.grade[indexAt(view.axis, size * chart.posToVal(left + x + 1.5, "x", true))] || 0
    const { color = "" } = Plot.gradeBands.findLast(({ from }) => grade >= from) ?? {}
    for (const edge of [x, x + 3]) gradient.addColorStop(edge / width, color)
  }
  return gradient
}

/** A pace has no limit as one comes to a stop, so the scale ends at twice the usual pace. Faster is up. */
const paceScale = (paces: Float64Array): uPlot.Scale => {
  const sorted = paces.filter(Number.isFinite).sort()
  const slowest = 2 * (sorted[sorted.length >> 1] ?? 0)
  return { dir: -1, range: (_, min, max) => [min - 20, Math.max(min, Math.min(max, slowest)) + 20] }
}

export const seriesOf = (view: View): Array<Series> => {
  const { display, isOverTime, profile } = view
  const { cadence, heartRate, power, speed: ofSensor } = profile.sensors
  const units = Units.systems[display.system]
  const line = (unit: string, stroke: string, values: Float64Array = new Float64Array()): Series => ({
    unit,
    values,
    print: whole,
    height: isOverTime ? 120 : 70,
    style: { stroke }
  })
  const speeds = (isOverTime ? ofSensor : profile.speed) ?? new Float64Array()
  const paces = speeds.map((it) => (display.isPace && it > 0.1 ? Units.metres[units.distance] / it : NaN))
  const all: Array<Series> = [
    {
      ...line(
        units.height,
        "",
        profile.ele.map((it) => it / Units.metres[units.height])
      ),
      height: 140,
      style: { stroke: "#1f2933", fill: byGrade(view), fillTo: (chart) => chart.scales.y?.min ?? 0 }
    },
    display.isPace
      ? {
          ...line(`/${units.distance}`, "#2563a8", paces),
          print: clock,
          scale: paceScale(paces),
          ticks: CLOCK_TICKS,
          height: 90
        }
      : line(
          units.speed,
          "#2563a8",
          speeds.map((it) => it / Units.metresPerSecond[units.speed])
        ),
    line("bpm", "#c2417f", heartRate),
    line("W", "#0f8a5f", power),
    line("rpm", "#a16207", isOverTime ? cadence : undefined)
  ]
  return all.filter(({ values }) => view.axis.at(-1) && values.some(Number.isFinite))
}
