/** Small pieces of SVG. */
import { escapeText, withoutForbidden } from "../../xml/syntax.js"

/** A rectangle, in pixels. */
export interface Box {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

export const COLORS = { ink: "#1f2933", muted: "#5f6b76", grid: "#e1e5e8" } as const

/** A coordinate, to a tenth of a pixel. */
export const px = (value: number): number => Math.round(value * 10) / 10

/** Text as element content, on one line and cut to a length. */
export const content = (text: string, most = 200): string => {
  const characters = Array.from(withoutForbidden(text.slice(0, 1000)).replace(/[\s\p{Cc}]+/gu, " "))
  return escapeText(characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : characters.join(""))
}

/** A label. `markup` must have been through {@link content} if it is a user's. */
export const label = (x: number, y: number, markup: string, attributes = ""): string =>
  `<text x="${px(x)}" y="${px(y)}"${attributes === "" ? "" : ` ${attributes}`}>${markup}</text>`

/** The largest of 1, 2 and 5 times a power of ten that is at most `most`. */
export const roundStep = (most: number): number => {
  const power = 10 ** Math.floor(Math.log10(most))
  return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1)
}

/** A number with no rounding noise. */
export const figure = (value: number): string => String(Number(value.toPrecision(10)))
