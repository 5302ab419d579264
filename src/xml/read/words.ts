/** Tells words in angle brackets, as in `<name>Cafe <closed></name>`, from elements. Only the end tag can show which. */
import { NAME_REST, NAME_START } from "../syntax.js"

/** How far the end tag is looked for. */
const WINDOW = 16 * 1024

const NAME = `[${NAME_START}:][${NAME_REST}:]*`

/** The start of a section, or a tag if it is well formed, or else what only starts like one. */
const TOKEN = new RegExp(
  `<(?:(!\\[CDATA\\[|!--|\\?)|/(${NAME})\\s*>|(${NAME})(?:\\s+${NAME}\\s*=\\s*(?:"[^"<]*"|'[^'<]*'))*\\s*(/?)>|/?[${NAME_START}:])`,
  "g"
)

const SECTION_ENDS: Readonly<Record<string, string>> = { "![CDATA[": "]]>", "!--": "-->", "?": "?>" }

/**
 * The length of the content of an element that starts at `from`, if it cannot be markup. It is 0 if it can, or if the
 * element is not seen to end, and `undefined` if more text may tell.
 */
export const wordsLength = (text: string, from: number, tag: string): number | undefined => {
  const content = text.slice(from, from + WINDOW)
  const open: Array<string> = []
  let isMarkup = true
  TOKEN.lastIndex = 0
  for (let token = TOKEN.exec(content); token !== null; token = TOKEN.exec(content)) {
    const [, section, closed, opened, slash] = token
    if (closed === tag) return isMarkup && open.length === 0 ? 0 : token.index
    // Its own end tag may be missing, and the one that follows another element's.
    if (opened === tag) return 0
    if (section !== undefined) {
      const end = content.indexOf(SECTION_ENDS[section] ?? "", TOKEN.lastIndex)
      if (end === -1) break
      TOKEN.lastIndex = end
    } else if (opened === undefined) isMarkup &&= closed !== undefined && closed === open.pop()
    else if (slash === "") open.push(opened)
  }
  return content.length === WINDOW ? 0 : undefined
}
