// The charts, on uPlot. The cursor and the chosen part are drawn by the style sheet, across all of them.
import { Units } from "effect-gpx"
import uPlot from "uplot"
import type { Range, View } from "../messages.js"
import { joined } from "../print.js"
import { unitOf, valueAt } from "./axis.js"
import { CLOCK_TICKS, type Series, seriesOf } from "./series.js"

export interface Charts {
  readonly show: (view: View) => void
  /** Shows only this much of the axis. */
  readonly zoom: (range: Range) => void
  readonly choose: (range: Range | undefined) => void
  /** Moves the cursor, and gives the values under it in words. */
  readonly mark: (along: number | undefined) => string
}

/** The pixels that a pointer moves before a press is a drag. */
const SLOP = 6

export const makeCharts = (
  element: HTMLElement,
  onHover: (along: number | undefined) => void,
  onDrag: (range: Range) => void
): Charts => {
  let charts: Array<uPlot> = []
  let series: Array<Series> = []
  let axis: Float64Array = new Float64Array()
  let size = 1
  let shown: Range = { from: 0, to: 1 }

  const place = (name: string, along = -Infinity): void => {
    const share = (along - shown.from) / (shown.to - shown.from)
    element.style.setProperty(name, `${100 * Math.max(-1, Math.min(2, share))}%`)
  }

  // uPlot's own dragging knows only the mouse. Pointer events also come from a finger or a pen.
  const follow = (over: HTMLElement): void => {
    let pressed: PointerEvent | undefined
    const alongAt = ({ clientX }: PointerEvent): number => {
      const { left, width } = over.getBoundingClientRect()
      return shown.from + (shown.to - shown.from) * Math.max(0, Math.min(1, (clientX - left) / width))
    }
    over.onpointerdown = (event) => {
      if (event.button === 0) over.setPointerCapture((pressed = event).pointerId)
      onHover(alongAt(event))
    }
    over.onpointermove = (event) => {
      onHover(alongAt(event))
      if (pressed === undefined || Math.abs(event.clientX - pressed.clientX) < SLOP) return
      const ends = [alongAt(pressed), alongAt(event)]
      onDrag({ from: Math.min(...ends), to: Math.max(...ends) })
    }
    over.onpointerup = over.onpointercancel = () => (pressed = undefined)
    over.onpointerleave = ({ pointerType }) => pointerType === "mouse" && onHover(undefined)
  }

  new ResizeObserver(() => {
    for (const chart of charts) chart.setSize({ width: element.clientWidth, height: chart.height })
  }).observe(element)

  return {
    show: (view) => {
      for (const chart of charts) chart.destroy()
      ;[series, axis, size] = [seriesOf(view), view.axis, unitOf(view).size]
      const xs = axis.map((it) => it / size)
      const { distance } = Units.systems[view.display.system]
      const labels: uPlot.Axis = view.isOverTime
        ? CLOCK_TICKS
        : { values: (_, at) => at.map((it) => `${it} ${distance}`) }
      charts = series.map(({ height, scale = {}, style, ticks, unit, values }, i) => {
        const isLast = i === series.length - 1
        const options: uPlot.Options = {
          width: element.clientWidth,
          height: height + (isLast ? 28 : 0),
          padding: [6, 24, isLast ? 0 : 6, 0],
          legend: { show: false },
          cursor: { show: false },
          scales: { x: { time: false }, y: scale },
          axes: [
            { show: isLast, size: 28, grid: { show: false }, space: 70, ...labels },
            { size: 56, space: 20, label: unit, labelSize: 14, labelFont: "12px system-ui", ...ticks }
          ],
          series: [{}, { ...style, points: { show: false } }]
        }
        const chart = new uPlot(options, [xs, Array.from(values, (it) => (Number.isNaN(it) ? null : it))], element)
        follow(chart.over)
        return chart
      })
    },
    zoom: (range) => {
      shown = range
      for (const chart of charts) chart.setScale("x", { min: range.from / size, max: range.to / size })
    },
    choose: (range) => {
      place("--from", range?.from)
      place("--to", range?.to)
    },
    mark: (along) => {
      place("--at", along)
      if (along === undefined) return ""
      const readings = series.map(({ print, unit, values }) => {
        const text = print(valueAt(axis, values, along))
        return text && `${text} ${unit}`
      })
      return joined(...readings)
    }
  }
}
