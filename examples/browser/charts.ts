// The profile and the other charts, on uPlot. They share one axis of distance, and one cursor.
import { Plot } from "effect-gpx"
import uPlot from "uplot"
import type { Profile, Range } from "./messages.js"

/** The index of the first point that is at least so many metres from the start. */
export const indexAt = ({ distance, length }: Profile, metres: number): number => {
  let [low, high] = [0, length - 1]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((distance[middle] ?? 0) < metres) low = middle + 1
    else high = middle
  }
  return low
}

/** A fill that has the colour of the grade, in stripes of a few pixels. */
const byGrade = (profile: Profile) => (chart: uPlot) => {
  const { left, width } = chart.bbox
  const gradient = chart.ctx.createLinearGradient(left || 0, 0, left + width || 1, 0)
  for (let x = 0; x + 3 <= width; x += 3) {
    const grade = profile.grade[indexAt(profile, 1000 * chart.posToVal(left + x + 1.5, "x", true))] || 0
    const { color = "" } = Plot.gradeBands.findLast(({ from }) => grade >= from) ?? {}
    for (const edge of [x, x + 3]) gradient.addColorStop(edge / width, color)
  }
  return gradient
}

const seriesOf = (profile: Profile) =>
  [
    { unit: "m", values: profile.ele, stroke: "#1f2933", fill: byGrade(profile), height: 170 },
    { unit: "km/h", values: profile.speed.map((it) => 3.6 * it), stroke: "#2563a8" },
    { unit: "bpm", values: profile.sensors.heartRate ?? [], stroke: "#c2417f" },
    { unit: "W", values: profile.sensors.power ?? [], stroke: "#0f8a5f" }
  ].filter(({ values }) => profile.distance.at(-1) && values.some(Number.isFinite))

export const makeCharts = (
  element: HTMLElement,
  onHover: (index: number | undefined) => void,
  onDrag: (range: Range) => void
) => {
  let charts: Array<uPlot> = []
  let series: ReturnType<typeof seriesOf> = []
  let kilometres: Float64Array = new Float64Array()
  let chosen: Range | undefined

  const choose = (range: Range | undefined): void => {
    chosen = range
    for (const chart of charts) {
      const [left = 0, right = 0] = range ? [range.from, range.to].map((it) => chart.valToPos(it / 1000, "x")) : []
      chart.setSelect({ left, width: right - left, top: 0, height: chart.over.clientHeight }, false)
    }
  }

  new ResizeObserver(() => {
    for (const chart of charts) chart.setSize({ width: element.clientWidth, height: chart.height })
    queueMicrotask(() => choose(chosen))
  }).observe(element)

  return {
    choose,
    show: (profile: Profile): void => {
      for (const chart of charts) chart.destroy()
      series = seriesOf(profile)
      kilometres = profile.distance.map((it) => it / 1000)
      charts = series.map(({ height = 70, unit, values, ...style }, i) => {
        const isLast = i === series.length - 1
        const options: uPlot.Options = {
          width: element.clientWidth,
          height: height + (isLast ? 28 : 0),
          padding: [6, 20, isLast ? 0 : 6, 0],
          legend: { show: false },
          cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 4 } },
          scales: { x: { time: false } },
          axes: [
            {
              size: isLast ? 28 : 0,
              grid: { show: false },
              ticks: { show: isLast },
              space: 70,
              values: (_, ticks) => ticks.map((it) => (isLast ? `${it} km` : ""))
            },
            { size: 52, space: 24, label: unit, labelSize: 14, labelFont: "12px system-ui" }
          ],
          series: [{}, { ...style, points: { show: false }, fillTo: (chart) => chart.scales.y?.min ?? 0 }],
          hooks: {
            setCursor: [({ cursor }) => void (cursor.event && onHover(cursor.idx ?? undefined))],
            setSelect: [
              (chart) => {
                const { left, width } = chart.select
                onDrag({ from: 1000 * chart.posToVal(left, "x"), to: 1000 * chart.posToVal(left + width, "x") })
              }
            ]
          }
        }
        return new uPlot(options, [kilometres, Array.from(values, (it) => (Number.isNaN(it) ? null : it))], element)
      })
    },
    /** Moves the cursors to a point, and gives its values in words. */
    mark: (index: number | undefined): string => {
      const along = kilometres[index ?? -1]
      // The chart under the pointer keeps its own cursor, which may be the end of a drag.
      for (const chart of charts.filter(({ over }) => !over.matches(":hover")))
        chart.setCursor({ left: along === undefined ? -10 : chart.valToPos(along, "x"), top: 0 }, false)
      const readings = series.flatMap(({ unit, values }) => {
        const value = values[index ?? -1] ?? NaN
        return Number.isNaN(value) ? [] : `${Math.round(value)} ${unit}`
      })
      return along === undefined ? "" : [`${along.toFixed(2)} km`, ...readings].join(" · ")
    }
  }
}
