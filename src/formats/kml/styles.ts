/** The colours of the lines and pins in KML's styles. */
import { detach } from "../../text/strings.js"
import { hexColor } from "../../vendors/vendor.js"
import { childOf, type Node, textOf } from "./nodes.js"

/** More styles than this are not remembered, so that memory stays flat. */
const MAX_STYLES = 100_000

/** A style that has colours, or that points to another. */
export interface Style {
  readonly line: string | undefined
  readonly pin: string | undefined
  readonly target: string | undefined
}

const colorOf = (style: Node | undefined): string | undefined => {
  // KML's order is alpha, blue, green, red.
  const [, blue, green, red] = /^#?(?:..)?(..)(..)(..)$/.exec(textOf(style, "color") ?? "") ?? []
  return hexColor(`${red}${green}${blue}`)?.toUpperCase()
}

/** What a `Style`, a `StyleMap` or a placemark says. Of a map's pair, the highlighted style does not count. */
export const styleIn = (node: Node | undefined): Style => {
  const holder = node?.name === "StyleMap" ? node.children.find((pair) => textOf(pair, "key") === "normal") : node
  const inner = childOf(holder, "Style") ?? childOf(holder, "StyleMap")
  const own = inner === undefined ? undefined : styleIn(inner)
  const url = textOf(holder, "styleUrl")
  return {
    line: colorOf(childOf(holder, "LineStyle")) ?? own?.line,
    pin: colorOf(childOf(holder, "IconStyle")) ?? own?.pin,
    target: own?.target ?? (url && detach(url.replace(/^#/, "").slice(0, 200)))
  }
}

export class Styles {
  private readonly byId = new Map<string, Style>()

  add(node: Node): void {
    const id = node.label
    if (id !== undefined && this.byId.size < MAX_STYLES) this.byId.set(detach(id.slice(0, 200)), styleIn(node))
  }

  /** The colour that a style leads to. A style in another file is never fetched. */
  colorOf(style: Style, what: "line" | "pin", hops = 4): string | undefined {
    const next = style.target === undefined || hops === 0 ? undefined : this.byId.get(style.target)
    return style[what] ?? (next && this.colorOf(next, what, hops - 1))
  }

  /** Whether a style leads to one that has not come yet. */
  isOpen({ target }: Style, hops = 4): boolean {
    if (target === undefined || hops === 0) return false
    const next = this.byId.get(target)
    return next === undefined || this.isOpen(next, hops - 1)
  }
}
