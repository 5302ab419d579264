// Sends requests to the worker, one at a time, and keeps a slip of the hand from sending one more.
import type { Reply, Request } from "../messages.js"
import { find } from "./dom.js"
import { hush, say } from "./notices.js"

const bar = find("progress", HTMLProgressElement)
const worker = new Worker("worker.js", { type: "module" })
let isBusy = false

const setBusy = (is: boolean): void => {
  document.body.ariaBusy = String((isBusy = is))
  bar.hidden = !is
  bar.removeAttribute("value")
}

export const send = (request: Request): void => {
  if (isBusy) return say(["The viewer is still working. Try that again when it is done."])
  setBusy(true)
  hush()
  worker.postMessage(request)
}

export const onReply = (handle: (reply: Reply) => void): void =>
  worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
    if (data._tag === "Progress") bar.value = data.share
    if (data._tag === "Done") setBusy(false)
    handle(data)
  })

worker.onerror = () => say(["The viewer has stopped. Please reload the page."], "error")

// No button answers while work is under way. Nor does one answer the second click of a double click, which may come
// when the work is done, and land on whatever is there by then.
addEventListener(
  "click",
  (event) => {
    const isButton = event.target instanceof Element && event.target.closest("button") !== null
    if (isButton && (isBusy || event.detail > 1)) event.stopPropagation()
  },
  { capture: true }
)
