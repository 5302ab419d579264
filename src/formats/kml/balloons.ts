/** A viewer shows a name or a description as HTML in its balloon, so plain text needs a second escaping. */
import { ENTITIES } from "sax"

const ESCAPES = new Map([
  ["&", "&amp;"],
  ["<", "&lt;"],
  [">", "&gt;"]
])
const CHARACTERS = new Map(Array.from(ESCAPES, ([character, escape]) => [escape, character]))

/** HTML reads the references of Latin-1 even with no semicolon, as in `&copy=1`. */
const OLD_NAMES = Object.keys(ENTITIES).filter((name) => String(ENTITIES[name]) <= "\xFF")

const MARKUP = new RegExp(`<[a-z/!?]|&(#x?[\\da-f]|\\w{1,32};|${OLD_NAMES.join("|")})`, "i")

/** Text as HTML that shows just that. Text such as `Rose B&B` already does, and also labels the map as it is. */
export const toBalloon = (text: string): string =>
  MARKUP.test(text) ? text.replace(/[&<>]/g, (it) => ESCAPES.get(it) ?? it) : text

/** The text that some HTML shows, if it is no more than escaped text. Other HTML stays as it is. */
export const fromBalloon = (html: string): string =>
  /<|&(?!(amp|lt|gt);)/.test(html) ? html : html.replace(/&\w+;/g, (it) => CHARACTERS.get(it) ?? it)
