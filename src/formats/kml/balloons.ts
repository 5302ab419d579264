/** A viewer shows a name or a description as HTML in its balloon, so plain text needs a second escaping. */

const ESCAPES = new Map([
  ["&", "&amp;"],
  ["<", "&lt;"],
  [">", "&gt;"]
])
const CHARACTERS = new Map(Array.from(ESCAPES, ([character, escape]) => [escape, character]))

/** Text as HTML that shows just that. Text such as `Fish & Chips` already does, and also labels the map as it is. */
export const toBalloon = (text: string): string =>
  /<|&[#\w]/.test(text) ? text.replace(/[&<>]/g, (it) => ESCAPES.get(it) ?? it) : text

/** The text that some HTML shows, if it is no more than escaped text. Other HTML stays as it is. */
export const fromBalloon = (html: string): string =>
  /<|&(?!(amp|lt|gt);)/.test(html) ? html : html.replace(/&\w+;/g, (it) => CHARACTERS.get(it) ?? it)
