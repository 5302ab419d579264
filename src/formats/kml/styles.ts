/** The colours of the lines in KML's styles. */
import { detach } from "../../text/strings.js"
import { hexColor } from "../../vendors/vendor.js"
import { childOf, type Node, textOf } from "./nodes.js"

/** More styles than this are not remembered, so that memory stays flat. */
const MAX_STYLES = 100_000

/** A style that is a colour, or that points to another. */
interface Style {
  readonly color: string | undefined
  readonly target: string | undefined
}

/** What a `Style`, a `StyleMap` or a placemark says. Of a map's pair, the highlighted style does not count. */
export const styleIn = (node: Node | undefined): Style => {
  const holder = node?.name === "StyleMap" ? node.children.find((pair) => textOf(pair, "key") === "normal") : node
  const inner = childOf(holder, "Style") ?? childOf(holder, "StyleMap")
  const own = inner === undefined ? undefined : styleIn(inner)
  // KML's order is alpha, blue, green, red.
  const [, blue, green, red] = /^#?(?:..)?(..)(..)(..)$/.exec(textOf(childOf(holder, "LineStyle"), "color") ?? "") ?? []
  const color = hexColor(`${red}${green}${blue}`)?.toUpperCase()
  const url = textOf(holder, "styleUrl")
  return {
    color: color ?? own?.color,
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
  colorOf({ color, target }: Style, hops = 4): string | undefined {
    const next = target === undefined || hops === 0 ? undefined : this.byId.get(target)
    return color ?? (next && this.colorOf(next, hops - 1))
  }
}
