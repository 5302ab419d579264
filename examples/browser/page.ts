// The viewer's page: it joins the map, the charts and the buttons to the worker.
import { Effect } from "effect"
import { Plot } from "effect-gpx"
import { download, fromBlob } from "effect-gpx/browser"
import { indexAt, makeCharts } from "./charts.js"
import { button, find, make, part } from "./dom.js"
import { makeMap } from "./map.js"
import type { Profile, Range, Reply, Request, View } from "./messages.js"

const [picker, from, to] = [
  find("picker", HTMLInputElement),
  find("from", HTMLInputElement),
  find("to", HTMLInputElement)
]
const bar = find("progress", HTMLProgressElement)
const metresIn = (id: string): number => Number(find(id, HTMLSelectElement).value)

const worker = new Worker("worker.js", { type: "module" })
const queue: Array<Request> = []
let isBusy = false

const next = (): void => {
  const request = queue.shift()
  document.body.ariaBusy = String((isBusy = request !== undefined))
  bar.hidden = !isBusy
  bar.removeAttribute("value")
  if (request !== undefined) worker.postMessage(request)
}

const send = (request: Request): void => {
  queue.push(request)
  part("status").textContent = part("error").textContent = ""
  if (!isBusy) next()
}

let profile: Profile | undefined
let chosen: Range | undefined
let isNew = false

const mark = (index: number | undefined): void => {
  const grade = profile?.grade[index ?? -1] ?? NaN
  map.mark(index)
  part("readout").textContent = charts.mark(index) + (Number.isNaN(grade) ? "" : ` · ${(100 * grade).toFixed(1)}%`)
}

const choose = (range: Range | undefined, zooms = false): void => {
  chosen = range && range.from < range.to ? range : undefined
  for (const [slider, metres] of [
    [from, range?.from ?? 0],
    [to, range?.to ?? Number(to.max)]
  ] as const) {
    slider.valueAsNumber = metres
    slider.ariaValueText = `${(metres / 1000).toFixed(2)} km`
  }
  find("trim", HTMLButtonElement).disabled = chosen === undefined
  charts.choose(chosen)
  map.choose(profile && chosen && [Math.max(0, indexAt(profile, chosen.from) - 1), indexAt(profile, chosen.to)], zooms)
  if (zooms) part("map").scrollIntoView({ block: "nearest" })
}

/** Turns a button that stays pressed on or off, and says which. */
const toggle = (id: string, isOn = part(id).ariaPressed !== "true"): boolean => {
  part(id).ariaPressed = String(isOn)
  return isOn
}

const charts = makeCharts(part("charts"), mark, choose)
const map = makeMap(part("map"), mark, (place) => {
  if (part("hide").ariaPressed !== "true") return
  toggle("hide", false)
  send({ _tag: "Hide", ...place, radius: metresIn("radius") })
})

const showView = (view: View): void => {
  profile = view.profile
  part("title").textContent = view.title
  part("about").textContent = view.about
  part("figures").replaceChildren(
    ...view.figures.map(([label, value, device]) =>
      make("div", make("dt", label), make("dd", value), make("dd", device === undefined ? "" : `device: ${device}`))
    )
  )
  part("lists").replaceChildren(
    ...view.lists.map(([title, stretches]) => {
      const items = stretches.map((it) =>
        make(
          "li",
          button(() => choose(it, true), make("b", it.name), it.detail)
        )
      )
      return make("section", make("h3", title), make("ul", ...items))
    })
  )
  from.max = to.max = String(Math.ceil(profile.distance.at(-1) ?? 0))
  part("profile").hidden = to.max === "0"
  part("grades").hidden = !profile.ele.some(Number.isFinite)
  map.show(view, isNew)
  charts.show(profile)
  isNew = false
  choose(undefined)
  mark(undefined)
}

const show = (reply: Reply): void => {
  switch (reply._tag) {
    case "Progress":
      bar.value = reply.share
      return
    case "Opened":
      isNew = part("welcome").hidden = true
      part("document").hidden = false
      return part("warnings").replaceChildren(...reply.warnings.map((it) => make("li", it)))
    case "Shown":
      find("undo", HTMLButtonElement).disabled = !reply.canUndo
      return showView(reply.view)
    case "Downloaded":
      return void Effect.runFork(download(fromBlob(reply.blob), reply.name))
    case "Kept":
      part("storage").hidden = reply.names.length === 0
      return part("kept").replaceChildren(
        ...reply.names.map((name) => {
          const remove = Object.assign(
            button(() => send({ _tag: "Forget", name }), "Remove"),
            { ariaLabel: `Remove ${name}` }
          )
          return make(
            "li",
            button(() => send({ _tag: "OpenKept", name }), name),
            remove
          )
        })
      )
    case "Said":
    case "Failed":
      part(reply._tag === "Said" ? "status" : "error").textContent = reply.message
      return
    case "Done":
      return next()
  }
}

worker.onmessage = ({ data }: MessageEvent<Reply>) => show(data)
worker.onerror = () => show({ _tag: "Failed", message: "The viewer has stopped. Please reload the page." })

const open = (file: File | undefined): void => file && send({ _tag: "Open", file })

const ACTIONS: Record<string, () => unknown> = {
  pick: () => picker.click(),
  sample: () =>
    fetch("ride.gpx")
      .then(async (response) => open(new File([await response.blob()], "ride.gpx")))
      .catch(() => show({ _tag: "Failed", message: "The sample could not be loaded." })),
  tiles: () => map.showTiles(toggle("tiles")),
  trim: () => chosen && send({ _tag: "Trim", from: chosen.from, to: chosen.to }),
  hide: () => {
    if (!toggle("hide")) return
    show({ _tag: "Said", message: "Click the place on the map, or move it to the middle and press Enter." })
    part("map").focus()
  },
  "hide-ends": () => send({ _tag: "HideEnds", metres: metresIn("radius") }),
  strays: () => send({ _tag: "DropStrays" }),
  reverse: () => send({ _tag: "Reverse" }),
  simplify: () => send({ _tag: "Simplify", metres: metresIn("tolerance") }),
  undo: () => send({ _tag: "Undo" }),
  keep: () => send({ _tag: "Keep" })
}
for (const [id, action] of Object.entries(ACTIONS)) part(id).onclick = action
for (const format of ["gpx", "fit", "kml", "geojson", "csv"] as const) {
  part(`save-${format}`).onclick = () => send({ _tag: "Download", format })
}

// The sliders do for a keyboard or a finger what dragging and hovering do for a mouse.
for (const slider of [from, to]) {
  slider.oninput = () => {
    choose({ from: from.valueAsNumber, to: to.valueAsNumber })
    mark(profile && indexAt(profile, slider.valueAsNumber))
  }
}

picker.onchange = () => {
  open(picker.files?.[0])
  picker.value = ""
}

for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    event.preventDefault()
    document.body.classList.toggle("dragging", type === "dragover")
    if (type === "drop") open(event.dataTransfer?.files[0])
  })
}

for (const { color, label } of Plot.gradeBands) part("grades").appendChild(make("li", label)).style.borderColor = color
send({ _tag: "List" })
