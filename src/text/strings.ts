/** Small helpers for strings that come from a file. */

/** Whether the text is empty or only white space of ASCII. */
export const isBlank = (text: string): boolean => {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 0x20) return false
  return true
}

/**
 * A copy that shares no memory with the input. V8 makes a substring of 13 or more characters a view on its parent,
 * so one kept name would keep its whole chunk alive.
 */
export const detach = (text: string): string => (text.length < 13 ? text : ` ${text}`.slice(1))

/** A value for a message: quoted, and cut if it is long. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text)

/** The text without the white space of XML around it. Unlike `trim`, it leaves a no-break space. */
export const trimXml = (text: string): string => {
  const trimmed = text.trim()
  if (trimmed.length === text.length) return text
  const start = text.indexOf(trimmed)
  return isBlank(text.slice(0, start)) && isBlank(text.slice(start + trimmed.length)) ? trimmed : text
}
