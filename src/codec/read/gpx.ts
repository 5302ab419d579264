/** Puts the reader of GPX together. */
import { PIECE_LENGTH } from "../../text/bytes.js"
import * as Tokenizer from "../../xml/Tokenizer.js"
import type { Purpose, ReadOptions } from "../internal/options.js"
import { Context } from "./context.js"
import { GpxGuard } from "./sniff.js"
import type { Reader } from "./reader.js"
import { Repeats } from "./repeats.js"
import { RootFrame } from "./root.js"
import { type XmlFormat, xmlReader } from "./xmlReader.js"

export const gpxReader = (options: ReadOptions, purpose: Purpose, tokenizer: Tokenizer.Service): Reader => {
  const context = new Context(options, purpose)
  const guard = new GpxGuard(Math.max(context.budget.limits.textLength, PIECE_LENGTH))
  const root = new RootFrame(context)
  const format: XmlFormat = {
    see: (text) => guard.see(text),
    isRoot: (tag) => guard.isRoot(tag),
    texts: ["name", "cmt", "desc", "src", "sym", "type", "text", "keywords", "urlname"],
    open: (name, attributes) => root.open(name, attributes),
    end: () => {
      guard.end()
      root.end()
      return []
    },
    // A tokenizer that the caller chose gets every tag.
    shortcut: tokenizer === Tokenizer.sax ? new Repeats(context) : undefined
  }
  return { input: context, format: xmlReader(context, format, tokenizer) }
}
