// The viewer's page: it joins the controls to the worker, and the worker's replies to what is shown.
import { Effect } from "effect"
import { Export } from "effect-gpx"
import { download, fromBlob } from "effect-gpx/browser"
import type { Open, Reply } from "../messages.js"
import { makeChoice } from "./choice.js"
import { enable, find, isPressed, make, part, toggle } from "./dom.js"
import { makeMap } from "./map.js"
import { ask, hush, say } from "./notices.js"
import { showDisplay, showKept, showPanels } from "./panels.js"
import { onReply, send } from "./requests.js"

const valueOf = (id: string): string => find(id, HTMLSelectElement).value
const system = () => (valueOf("system") === "imperial" ? "imperial" : "metric")

let isUnsaved = false
/** Whether the next view leaves the map where it is, so that one can see what was hidden. */
let holdsMap = false

const map = makeMap(
  part("map"),
  (along) => choice.mark(along),
  (position) => {
    if (!isPressed("hide")) return
    toggle("hide", false)
    holdsMap = true
    send({ _tag: "Hide", ...position, radius: Number(valueOf("radius")) })
  }
)
const choice = makeChoice(map, (range) => send({ _tag: "Trim", ...range }))

/** The other files of a drop, which the notice names for as long as the first is being opened. */
let ignored: ReadonlyArray<File> = []

const read = (request: Open): void => {
  send(request)
  if (ignored.length > 0)
    say([`The viewer shows one file at a time. Ignored: ${ignored.map((it) => it.name).join(", ")}`])
}

const open = (file: Open["file"] | undefined, ...others: ReadonlyArray<File>): void => {
  if (file === undefined) return
  ignored = others
  const go = () => read({ _tag: "Open", file, system: system() })
  if (!isUnsaved) return go()
  ask("Your edits are neither kept nor downloaded as GPX. Open another file anyway?", [["Discard the edits", go]])
}

onReply((reply: Reply): void => {
  switch (reply._tag) {
    case "Opened":
      part("welcome").hidden = true
      part("document").hidden = false
      part("warnings").replaceChildren(...reply.warnings.map((it) => make("li", it)))
      return scrollTo(0, 0)
    case "WhichDate":
      return ask(
        `This file has the date “${reply.text}”. Which day is that?`,
        reply.dates.map(([date, dateOrder]) => [date, () => read({ ...reply.request, dateOrder })])
      )
    case "Shown":
      toggle("hide", false)
      showPanels(reply.view, choice.chooseRow)
      map.show(reply.view)
      choice.show(reply.view)
      return holdsMap ? undefined : map.zoom()
    case "Downloaded":
      return void Effect.runFork(download(fromBlob(reply.blob), reply.name))
    case "Kept":
      return showKept(reply.files, open, (_tag, name) => send({ _tag, name }))
    case "Said":
    case "Failed":
      return say(reply.lines, reply._tag === "Said" ? "status" : "error")
    case "Done":
      ;[isUnsaved, holdsMap] = [reply.isUnsaved, false]
      showDisplay(reply.display)
      return enable("undo", reply.canUndo)
  }
})

const picker = find("picker", HTMLInputElement)

const ACTIONS: Record<string, () => unknown> = {
  pick: () => picker.click(),
  sample: () =>
    fetch("ride.gpx")
      .then(async (response) => open(new File([await response.blob()], "ride.gpx")))
      .catch(() => say(["The sample could not be loaded."], "error")),
  tiles: () => map.showTiles(toggle("tiles")),
  all: choice.clear,
  hide: () => {
    hush()
    if (!toggle("hide")) return
    say(["Click the place on the map, or move it to the middle and press Enter."])
    part("map").focus({ preventScroll: true })
  },
  "hide-ends": () => send({ _tag: "HideEnds", metres: Number(valueOf("radius")) }),
  strays: () => send({ _tag: "DropStrays" }),
  reverse: () => send({ _tag: "Reverse" }),
  simplify: () => send({ _tag: "Simplify", metres: Number(valueOf("tolerance")) }),
  undo: () => send({ _tag: "Undo" }),
  keep: () => send({ _tag: "Keep" })
}
for (const [id, action] of Object.entries(ACTIONS)) part(id).onclick = action
for (const format of Export.formats) part(`save-${format}`).onclick = () => send({ _tag: "Download", format })

part("display").onchange = () => send({ _tag: "Display", system: system(), isPace: valueOf("rate") === "pace" })

picker.onchange = () => {
  open(picker.files?.[0])
  picker.value = ""
}

for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    event.preventDefault()
    document.body.classList.toggle("dragging", type === "dragover")
    const [first, ...others] = event.dataTransfer?.files ?? []
    if (type === "drop") open(first, ...others)
  })
}

addEventListener(
  "keydown",
  ({ key }) => {
    if (key !== "Escape" || find("dialog", HTMLDialogElement).open) return
    hush()
    if (isPressed("hide")) toggle("hide", false)
    else choice.clear()
  },
  { capture: true }
)

addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault())
