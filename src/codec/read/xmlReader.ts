/** Reads any format that is XML: it turns bytes into elements, and hands each to the frame of its parent. */
import type { Work } from "../../runtime/machine.js"
import type { Content } from "../../xml/read/inside.js"
import { Scanner, type Shortcut } from "../../xml/read/scanner.js"
import { Stack } from "../../xml/read/stack.js"
import type * as Tokenizer from "../../xml/Tokenizer.js"
import type { Name } from "../../xml/tree.js"
import type { Attributes, Frame } from "./frame.js"
import type { XmlInput } from "./input.js"
import type { FormatReader } from "./reader.js"

/** What sets one XML format apart from another. */
export interface XmlFormat {
  /** Is shown the text before it is read, and may throw for text that is plainly something else. */
  see?(text: string): void
  /** Whether an element of this name, outside any other, starts a document. */
  isRoot(tag: string): boolean
  /** The tags of the elements that hold people's words. */
  readonly texts: ReadonlyArray<string>
  /** The frame of a root element. */
  open(name: Name, attributes: Attributes): Frame
  /** Emits what waited for the end of the input, and throws if there was no document. */
  end(): Work
  readonly shortcut?: Shortcut | undefined
}

/** Hands each token to the frame of the element that it is in. */
class FrameStack implements Content {
  private readonly frames = new Stack<Frame>()
  /** The text since the last tag. */
  private pending = ""

  constructor(
    private readonly input: XmlInput,
    private readonly format: XmlFormat
  ) {}

  open(tag: string, attributes: Attributes): void {
    const { frames, input, pending } = this
    this.pending = ""
    const name = input.scope.enter(tag, attributes)
    input.path.push(input.scope.tag)
    input.budget.addElements(1)
    const parent = frames.top
    if (parent === undefined) input.roots++
    frames.push(parent === undefined ? this.format.open(name, attributes) : parent.child(pending, name, attributes))
  }

  close(): void {
    const { frames, input, pending } = this
    const frame = frames.top
    this.pending = ""
    frames.length--
    frame?.close(pending)
    input.scope.leave()
    input.path.length--
  }

  text(text: string): void {
    this.pending = this.pending === "" ? text : this.pending + text
    this.input.budget.checkText(this.pending.length)
  }

  /** Emits what the open elements still hold after a break. */
  abandon(): void {
    for (const frame of this.frames.from(0).reverse()) frame.abandon?.()
  }
}

export const xmlReader = (input: XmlInput, format: XmlFormat, tokenizer: Tokenizer.Service): FormatReader => {
  const content = new FrameStack(input, format)
  const scanner = new Scanner({
    content,
    problems: input,
    cursor: input.cursor,
    limits: input.budget.limits,
    tokenizer,
    texts: format.texts,
    shortcut: format.shortcut,
    isRoot: (tag) => format.isRoot(tag)
  })
  return {
    problems: {
      repaired: (repair) => scanner.repaired(repair),
      unreadable: (problem) => input.unreadable(problem),
      broken: (problem) => input.broken(problem)
    },
    text: (text) => {
      format.see?.(text)
      scanner.write(text)
    },
    endOfText: () => scanner.end(),
    finish: () => {
      content.abandon()
      return format.end()
    }
  }
}
