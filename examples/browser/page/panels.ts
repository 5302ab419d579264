// Fills in the parts of the page that are text: the heading, the figures, the lists and the kept files.
import { Plot } from "effect-gpx"
import type { KeptFile, List, Row, View } from "../messages.js"
import { type Display, printersFor, whole } from "../print.js"
import { button, enable, find, make, part } from "./dom.js"

/** A list with more rows than this starts closed, unless it is the first. */
const LONG = 15

/** The most rows of one list. A file of many thousands of waypoints would make the page slow. */
const MOST = 2000

const listOf = ([title, rows]: List, isFirst: boolean, onRow: (row: Row, element: HTMLElement) => void) => {
  const items = rows.slice(0, MOST).map((row) => {
    const cells = [make("b", row.name), make("span", row.detail)]
    const element = (row.range ?? row.position) ? button(() => onRow(row, element), ...cells) : make("div", ...cells)
    return make("li", element)
  })
  const count = rows.length > MOST ? `the first ${whole(MOST)} of ${whole(rows.length)}` : whole(rows.length)
  const list = make("details", make("summary", `${title} `, make("small", count)), make("ul", ...items))
  return Object.assign(list, { open: isFirst || rows.length <= LONG })
}

export const showPanels = (view: View, onRow: (row: Row, element: HTMLElement) => void): void => {
  const { axis, hasPositions, profile } = view
  part("title").textContent = part("title").title = view.title
  part("about").textContent = view.about
  part("figures").replaceChildren(
    ...view.figures.map(([label, value, device = ""]) =>
      make("div", make("dt", label), make("dd", value), make("dd", device))
    )
  )
  part("lists").replaceChildren(...view.lists.map((list, i) => listOf(list, i === 0, onRow)))

  part("map-card").hidden = !hasPositions
  part("no-map").hidden = hasPositions
  part("profile").hidden = !hasPositions && !axis.at(-1)
  part("sliders").hidden = !axis.at(-1)
  part("grades").hidden = !profile.grade.some(Number.isFinite)
  for (const { id } of document.querySelectorAll(".needs-positions")) enable(id, hasPositions)
}

export const showDisplay = (display: Display): void => {
  find("system", HTMLSelectElement).value = display.system
  find("rate", HTMLSelectElement).value = display.isPace ? "pace" : "speed"
  for (const id of ["radius", "tolerance"])
    for (const option of find(id, HTMLSelectElement).options)
      option.text = printersFor(display).length(Number(option.value))
}

/** A removed file keeps its row, so that no other file moves under the pointer. */
export const showKept = (
  files: ReadonlyArray<KeptFile>,
  onOpen: (name: string) => void,
  onChange: (verb: "Remove" | "Restore", name: string) => void
): void => {
  const buttons = () => [...part("kept").querySelectorAll("button")]
  const focused = buttons().findIndex((it) => it === document.activeElement)
  part("storage").hidden = files.length === 0
  part("kept").replaceChildren(
    ...files.map(({ isRemoved, name }) => {
      const verb = isRemoved ? "Restore" : "Remove"
      const [open, change] = [button(() => onOpen(name), name), button(() => onChange(verb, name), verb)]
      return make(
        "li",
        Object.assign(open, { disabled: isRemoved }),
        Object.assign(change, { ariaLabel: `${verb} ${name}` })
      )
    })
  )
  buttons()[focused]?.focus()
}

for (const { color, label } of Plot.gradeBands) part("grades").appendChild(make("li", label)).style.borderColor = color
