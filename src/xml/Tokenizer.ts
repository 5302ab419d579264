/** The XML tokenizer as a service, so that another can stand in for sax. */
import * as Layer from "effect/Layer"
import { SAXParser } from "sax"
import { type Reference, reference, type ReferenceLayer } from "#runtime/renamed"

/** Receives tokens. Any method may throw to stop the run, and the tokenizer must let that through. */
export interface Handler {
  /** A start tag, with prefixes unresolved and `xmlns` among the attributes. */
  open(name: string, attributes: Readonly<Record<string, string>>): void
  /** An end tag, or the end of an empty-element tag. */
  close(): void
  /** Text or CDATA with references decoded, in any number of pieces. */
  text(text: string): void
  /** A fault that the tokenizer reads past: what is wrong, and what was done about it, such as `kept the first`. */
  repaired(problem: "duplicate-attribute" | "malformed-markup", message: string, outcome?: string): void
  /** A fault that ends the run. */
  broken(message: string): never
  /** A token grew past one of the limits before it ended. */
  exceeded(limit: keyof Limits): never
}

/** What a tokenizer should hold unfinished tokens to. Finished ones are checked for it. */
export interface Limits {
  readonly attributes: number
  readonly textLength: number
}

/** The tokenizing of one root element. It gets no prolog, no carriage returns and only XML's own references. */
export interface Run {
  write(text: string): void
  /** The count of code units read. */
  offset(): number
  /** The count of line feeds read. */
  line(): number
  /** The count of code units read since the last line feed. */
  column(): number
  /** The offset of the last tag's `<`. */
  tagOffset(): number
  /** Whether the text so far ends among the attributes of a start tag. */
  inTag(): boolean
}

/** Starts a run. */
export type Service = (handler: Handler, limits: Limits) => Run

const describe = (message: string, closeTag?: string, openTag?: string): string =>
  closeTag === undefined || openTag === undefined
    ? message.replace(/\.$/, "")
    : `Found </${closeTag}> where <${openTag}> is still open`

/** The default tokenizer, on sax 2. */
export const sax: Service = (handler, limits) => {
  const parser = new SAXParser(true, { strictEntities: true, maxBufferLength: limits.textLength })
  const inTag = (): boolean => parser.tag !== null && parser.tag !== parser.tags.at(-1)
  parser.onopentag = (tag) => handler.open(tag.name, tag.attributes)
  parser.onclosetag = () => handler.close()
  parser.ontext = parser.oncdata = (text) => handler.text(text)
  parser.onerror = ({ cause, message: full }) => {
    const message = full.slice(0, full.indexOf("\n"))
    if (message.startsWith("Max buffer")) handler.exceeded("textLength")
    else if (message.startsWith("Duplicate")) handler.repaired("duplicate-attribute", message, "kept the first")
    else if (/^(Unquoted attribute|No whitespace between)/.test(message)) handler.repaired("malformed-markup", message)
    else handler.broken(describe(message, cause?.closeTag, cause?.openTag))
    parser.resume()
  }
  return {
    write: (text) => {
      parser.write(text)
      if (inTag() && Object.keys(parser.tag?.attributes ?? {}).length > limits.attributes) {
        handler.exceeded("attributes")
      }
    },
    offset: () => parser.position,
    line: () => parser.line,
    column: () => parser.column,
    tagOffset: () => parser.startTagPosition - 1,
    inTag
  }
}

/** Identifies the service in a context. */
export interface Tokenizer {
  readonly _: unique symbol
}

/** The service. It has a default, so programs need not provide it. */
export const Tokenizer: Reference<Tokenizer, Service> = reference("effect-gpx/Tokenizer", () => sax)

/**
 * Makes every read in its scope use another tokenizer. It gets every tag, where sax is spared the points that repeat.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Parser, Tokenizer } from "effect-gpx"
 *
 * const watching = Tokenizer.layer((handler, limits) => {
 *   console.log("A document starts") // => A document starts
 *   return Tokenizer.sax(handler, limits)
 * })
 * Effect.runSync(Effect.provide(Parser.parseString("<gpx/>", { onWarning: () => {} }), watching))
 * ```
 */
export const layer = (service: Service): ReferenceLayer<Tokenizer> => Layer.succeed(Tokenizer, service)
