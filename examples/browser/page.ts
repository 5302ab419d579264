// The viewer's page. Text from a file is only ever set as `textContent`, and the plot is shown as an image.
import { Effect } from "effect"
import { download, fromBlob } from "effect-gpx/browser"
import { count, figuresOf } from "./figures.js"
import type { Reply, Request } from "./messages.js"

/** The metres of each step of the slider. */
const TOLERANCES = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500]

const find = <E extends HTMLElement>(id: string, kind: new () => E): E => {
  const element = document.getElementById(id)
  if (element instanceof kind) return element
  throw new Error(`The page has no #${id}`)
}

const part = (id: string): HTMLElement => find(id, HTMLElement)
const picker = find("picker", HTMLInputElement)
const slider = find("tolerance", HTMLInputElement)
const plot = find("plot", HTMLImageElement)
const bar = find("progress", HTMLProgressElement)

const make = (tag: string, ...children: ReadonlyArray<Node | string>): HTMLElement => {
  const element = document.createElement(tag)
  element.append(...children)
  return element
}

const button = (text: string, label: string, request: Request): HTMLElement =>
  Object.assign(make("button", text), { ariaLabel: label, onclick: () => send(request) })

const worker = new Worker("worker.js", { type: "module" })
const queue: Array<Request> = []
let active: Request | undefined

const next = (): void => {
  active = queue.shift()
  document.body.ariaBusy = String(active !== undefined)
  bar.hidden = active === undefined
  bar.removeAttribute("value")
  if (active !== undefined) worker.postMessage(active)
}

/** Of a run of drawings only the last is made, so that dragging the slider over a large file does not pile up work. */
const send = (request: Request): void => {
  if (request._tag === "Draw" && queue.at(-1)?._tag === "Draw") queue.pop()
  queue.push(request)
  if (request._tag !== "Draw") part("status").textContent = part("error").textContent = ""
  if (active === undefined) next()
}

let drawnWidth = 0

const draw = (): void => {
  const tolerance = TOLERANCES[slider.valueAsNumber] ?? 0
  part("metres").textContent = slider.ariaValueText = tolerance === 0 ? "off" : `${tolerance} m`
  drawnWidth = part("picture").clientWidth
  send({ _tag: "Draw", tolerance, width: drawnWidth })
}

const show = (reply: Reply): void => {
  switch (reply._tag) {
    case "Progress":
      bar.value = reply.share
      return
    case "Opened":
      part("title").textContent = reply.title
      part("about").textContent = reply.about
      part("warning-list").replaceChildren(...reply.warnings.map((warning) => make("li", warning)))
      part("losses").replaceChildren(...[...reply.summary.losses, ...reply.summary.notes].map((it) => make("li", it)))
      part("harmless").textContent = reply.summary.harmless ?? "Every warning"
      part("warnings").hidden = reply.warnings.length === 0
      part("document").hidden = false
      part("welcome").hidden = true
      slider.value = "0"
      return draw()
    case "Drawn":
      URL.revokeObjectURL(plot.src)
      plot.src = URL.createObjectURL(new Blob([reply.svg], { type: "image/svg+xml" }))
      part("figures").replaceChildren(
        ...figuresOf(reply.stats).map(([label, value]) => make("div", make("dt", label), make("dd", value)))
      )
      part("kept-points").textContent = `${count(reply.shown)} of ${count(reply.all)} points`
      return
    case "Exported":
      return void Effect.runFork(download(fromBlob(reply.blob), reply.name))
    case "Kept":
      part("status").textContent = reply.message
      part("storage").hidden = reply.names.length === 0
      return part("kept").replaceChildren(
        ...reply.names.map((name) =>
          make(
            "li",
            button(name, `Open ${name}`, { _tag: "OpenKept", name }),
            button("Remove", `Remove ${name}`, { _tag: "Forget", name })
          )
        )
      )
    case "Failed":
      part("error").textContent = reply.message
      return
    case "Done":
      return next()
  }
}

const open = (file: File | undefined): void => file && send({ _tag: "Open", file })

worker.onmessage = ({ data }: MessageEvent<Reply>) => show(data)
worker.onerror = () => show({ _tag: "Failed", message: "The viewer has stopped. Please reload the page." })
slider.max = String(TOLERANCES.length - 1)
slider.oninput = draw
part("pick").onclick = () => picker.click()
picker.onchange = () => {
  open(picker.files?.[0])
  picker.value = ""
}
part("sample").onclick = () =>
  fetch("ride.gpx")
    .then(async (response) => open(new File([await response.blob()], "ride.gpx")))
    .catch(() => show({ _tag: "Failed", message: "The sample could not be loaded." }))
part("save-gpx").onclick = () => send({ _tag: "Export", format: "gpx" })
part("save-geojson").onclick = () => send({ _tag: "Export", format: "geojson" })
part("keep").onclick = () => send({ _tag: "Keep" })

for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    event.preventDefault()
    document.body.classList.toggle("dragging", type === "dragover")
    if (type === "drop") open(event.dataTransfer?.files[0])
  })
}

new ResizeObserver(() => Math.abs(part("picture").clientWidth - drawnWidth) > 24 && draw()).observe(part("picture"))
send({ _tag: "List" })
