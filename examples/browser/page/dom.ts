// Text from a file only ever enters the page through these, as text nodes.

export const find = <E extends HTMLElement>(id: string, kind: new () => E): E => {
  const element = document.getElementById(id)
  if (element instanceof kind) return element
  throw new Error(`The page has no #${id}`)
}

export const part = (id: string): HTMLElement => find(id, HTMLElement)

export const make = (tag: string, ...children: ReadonlyArray<Node | string>): HTMLElement => {
  const element = document.createElement(tag)
  element.append(...children)
  return element
}

export const button = (onclick: () => void, ...children: ReadonlyArray<Node | string>): HTMLElement =>
  Object.assign(make("button", ...children), { onclick })

export const enable = (id: string, isOn: boolean): void => void part(id).toggleAttribute("disabled", !isOn)

export const isPressed = (id: string): boolean => part(id).ariaPressed === "true"

/** Turns a button that stays pressed on or off, and says which. */
export const toggle = (id: string, isOn = !isPressed(id)): boolean => {
  part(id).ariaPressed = String(isOn)
  return isOn
}
