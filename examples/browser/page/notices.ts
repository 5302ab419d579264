// Messages and questions. They float over the page, so they are always in view and push nothing aside.
import { button, find, make, part } from "./dom.js"

/** Adds to the notice, which stays until it is closed or the next request is sent. */
export const say = (lines: ReadonlyArray<string>, kind: "status" | "error" = "status"): void =>
  part(kind).append(...lines.map((it) => make("p", it)))

export const hush = (): void => ["status", "error"].forEach((id) => part(id).replaceChildren())

/** Asks a question. Cancel and Escape give none of the answers. */
export const ask = (question: string, answers: ReadonlyArray<readonly [label: string, act: () => void]>): void => {
  const dialog = find("dialog", HTMLDialogElement)
  const answer = (label: string, act?: () => void) => button(() => (dialog.close(), act?.()), label)
  part("question").textContent = question
  part("answers").replaceChildren(answer("Cancel"), ...answers.map((it) => answer(...it)))
  dialog.showModal()
}

part("hush").onclick = hush
