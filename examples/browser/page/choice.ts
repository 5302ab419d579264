// Keeps the map, the charts, the sliders and the lists in step: on what is chosen, and on what is pointed at.
import type { Position, Range, Row, View } from "../messages.js"
import { joined, percent } from "../print.js"
import { indexAt, unitOf } from "./axis.js"
import { makeCharts } from "./charts.js"
import { enable, find, part } from "./dom.js"
import type { RideMap } from "./map.js"

export interface Choice {
  readonly show: (view: View) => void
  readonly mark: (along: number | undefined) => void
  readonly chooseRow: (row: Row, element: HTMLElement) => void
  /** Chooses nothing, and shows everything again. */
  readonly clear: () => void
}

const ENDS = ["from", "to"] as const

export const makeChoice = (map: RideMap, onTrim: (range: Range) => void): Choice => {
  let view: View | undefined
  let all: Range = { from: 0, to: 0 }
  let chosen = all
  const within = (along: number, { from, to } = all): number => Math.max(from, Math.min(to, along))
  const clipped = ({ from, to }: Range): Range => ({ from: within(from), to: within(to) })

  const mark = (along: number | undefined): void => {
    if (view === undefined) return
    const grade = along === undefined ? undefined : view.profile.grade[indexAt(view.axis, along)]
    map.mark(along)
    part("readout").textContent = joined(unitOf(view).print(along), charts.mark(along), percent(grade))
  }

  const choose = (range: Range, position?: Position): void => {
    if (view === undefined) return
    const { print, size } = unitOf(view)
    chosen = clipped(range)
    for (const end of ENDS) {
      const slider = find(end, HTMLInputElement)
      slider.valueAsNumber = chosen[end] === all.to ? Number(slider.max) : chosen[end] / size
      part(`${end}-value`).textContent = slider.ariaValueText = print(chosen[end])
    }
    const isPart = chosen.from < chosen.to && (chosen.from > all.from || chosen.to < all.to)
    for (const id of ["zoom", "trim"]) enable(id, isPart)
    charts.choose(isPart ? chosen : undefined)
    map.choose(isPart ? chosen : position)
    document.querySelector("[aria-current]")?.removeAttribute("aria-current")
  }

  /** Shows a part with a margin. The sliders span what the charts show, so their steps get finer too. */
  const zoomCharts = ({ from, to }: Range): void => {
    if (view === undefined) return
    const shown = clipped({ from: from - (to - from) / 4, to: to + (to - from) / 4 })
    const { least, size } = unitOf(view)
    const step = Math.max(least, 10 ** Math.floor(Math.log10((shown.to - shown.from) / size / 50)))
    const [min, max] = [Math.floor(shown.from / size / step), Math.ceil(shown.to / size / step)]
    for (const end of ENDS)
      Object.assign(part(end), { step, min: (min * step).toFixed(2), max: (max * step).toFixed(2) })
    charts.zoom(shown)
    mark(undefined)
  }

  const zoomTo = (range: Range | undefined, position?: Position): void => {
    const stretch = range && within(range.from) < within(range.to) ? range : undefined
    zoomCharts(stretch ?? all)
    choose(stretch ?? all, position)
    map.zoom(stretch ?? position)
  }

  const charts = makeCharts(part("charts"), mark, choose)

  // The sliders do for a keyboard what dragging and hovering do for a pointer. Neither passes the other.
  for (const end of ENDS) {
    const slider = find(end, HTMLInputElement)
    slider.oninput = () => {
      const along = within(slider.valueAsNumber * (view ? unitOf(view).size : 1), { ...chosen, [end]: all[end] })
      choose({ ...chosen, [end]: along })
      mark(along)
    }
  }
  part("zoom").onclick = () => zoomTo(chosen)
  part("trim").onclick = () => onTrim(chosen)

  return {
    mark,
    show: (next) => {
      ;[view, all] = [next, { from: 0, to: next.axis.at(-1) ?? 0 }]
      charts.show(view)
      zoomCharts(all)
      choose(all)
    },
    chooseRow: ({ position, range }, element) => {
      zoomTo(range, position)
      element.ariaCurrent = "true"
    },
    clear: () => zoomTo(undefined)
  }
}
