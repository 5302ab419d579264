/** What XML 1.0 allows in names and text, and how text is escaped. */

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace"
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/"
export const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance"

/** The body of a character class for a name's first character. It ends at U+FFFD, as the tokenizer's does. */
export const NAME_START: string =
  "A-Za-z_\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD"

/** The body of a character class for a name's other characters. */
export const NAME_REST: string = `\\u0300-\\u036F${NAME_START}0-9.\\xB7\\u203F\\u2040\\-`

/** A prefix or a local name: a name with no colon. */
export const LOCAL_NAME: RegExp = new RegExp(`^[${NAME_START}][${NAME_REST}]*$`)

/** A pattern for text that means what it says: it has no `<`, `&`, `]`, carriage return or forbidden character. */
export const ORDINARY_TEXT = "[\\t\\n -%'-;=-\\\\^-\\uFFFD]*"

const FORBIDDEN = /[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF\p{Surrogate}]/gu

/** Takes out the characters that XML cannot hold, not even as references. */
export const withoutForbidden = (text: string): string => text.replace(FORBIDDEN, "")

const REFERENCES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" }
const reference = (character: string): string => REFERENCES[character] ?? `&#${character.charCodeAt(0)};`

/** Escapes element content. A raw carriage return would read back as a line feed. */
export const escapeText = (text: string): string => text.replace(/[&<>\r]/g, reference)

/** Escapes a value in double quotes. Raw tabs and line ends would read back as spaces. */
export const escapeAttribute = (text: string): string => text.replace(/[&<>"\t\n\r]/g, reference)
