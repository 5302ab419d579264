import { SaxesParser } from "saxes"

/** saxes as the tokenizer service. */
export const saxes = (handler) => {
  const parser = new SaxesParser()
  const source = { text: "", lines: 0, lineStart: 0, counted: 0 }
  let inTag = false
  let writing = false
  const offset = () => (writing ? parser.position : source.text.length)
  const count = () => {
    for (; source.counted < offset(); source.counted++) {
      if (source.text[source.counted] === "\n")
        [source.lines, source.lineStart] = [source.lines + 1, source.counted + 1]
    }
    return source
  }
  parser.on("opentagstart", () => (inTag = true))
  parser.on("opentag", ({ attributes, name }) => ((inTag = false), handler.open(name, attributes)))
  parser.on("closetag", () => handler.close())
  parser.on("text", (text) => handler.text(text))
  parser.on("cdata", (text) => handler.text(text))
  parser.on("error", (error) => handler.broken(error.message))
  return {
    write: (text) => {
      source.text += text
      writing = true
      parser.write(text)
      writing = false
    },
    offset,
    line: () => count().lines,
    column: () => offset() - count().lineStart,
    tagOffset: () => source.text.lastIndexOf("<", offset() - 1),
    inTag: () => inTag
  }
}

/** Throws unless an independent parser finds the text well-formed, namespaces included. */
export const checkWellFormed = (xml) => new SaxesParser({ xmlns: true }).write(xml).close()
