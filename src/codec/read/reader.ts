/** The one reader: bytes or text in, events out. It is plain synchronous code, made anew for each run. */
import type { GpxEvent } from "../../model/internal/events.js"
import { isGpxError, type ReadError } from "../../model/GpxError.js"
import type { Machine, Steps } from "../../runtime/machine.js"
import { NO_BYTES, PIECE_LENGTH } from "../../text/bytes.js"
import { decoder } from "../../text/decoder.js"
import { Gunzip } from "../../text/gunzip.js"
import type { Content } from "../../xml/read/inside.js"
import type { Problems } from "../../xml/read/problems.js"
import { Scanner } from "../../xml/read/scanner.js"
import * as Tokenizer from "../../xml/Tokenizer.js"
import type { ReadOptions } from "../internal/options.js"
import { Context, type Purpose, STOPPED } from "./context.js"
import type { Attributes, Frame } from "./frame.js"
import { Identifier } from "./identify.js"
import { Root } from "./root.js"
import { Stack } from "../../xml/read/stack.js"

/** Hands each token to the frame of the element that it is in. */
class Elements implements Content {
  private readonly frames = new Stack<Frame>()
  private pending = ""
  readonly root: Root

  constructor(private readonly context: Context) {
    this.root = new Root(context)
  }

  open(tag: string, attributes: Attributes): void {
    const { context, frames, pending } = this
    this.pending = ""
    const name = context.scope.enter(tag, attributes)
    context.path.push(context.scope.tag)
    context.count(1)
    const parent = frames.top
    frames.push(parent === undefined ? this.root.open(name, attributes) : parent.child(pending, name, attributes))
  }

  close(): void {
    const { context, frames, pending } = this
    const frame = frames.top
    this.pending = ""
    frames.length--
    frame?.close(pending)
    context.scope.leave()
    context.path.length--
  }

  text(text: string): void {
    this.pending = this.pending === "" ? text : this.pending + text
    if (this.pending.length > this.context.limits.textLength) this.context.exceeded("textLength")
  }

  /** Emits what the open parts still hold, and what waited for the end. */
  end(): void {
    for (const frame of this.frames.from(0).reverse()) frame.abandon?.()
    this.root.end()
    this.context.end()
  }
}

const isReadError = (error: unknown): error is ReadError => isGpxError(error)

/** Takes bytes in any encoding, gzipped or not, or else one whole string. */
export class Reader implements Machine<Uint8Array | string, GpxEvent, ReadError> {
  isDone = false
  private readonly context: Context
  private readonly elements: Elements
  private readonly identifier: Identifier
  private readonly scanner: Scanner
  private readonly gunzip: Gunzip
  private readonly decode: (bytes: Uint8Array, isLast: boolean) => void
  private size = 0

  constructor(options: ReadOptions, purpose: Purpose, tokenizer: Tokenizer.Service) {
    const context = (this.context = new Context(options, purpose))
    const { cursor, limits } = context
    const content = (this.elements = new Elements(context))
    const identifier = (this.identifier = new Identifier(Math.max(limits.textLength, PIECE_LENGTH)))
    const isRoot = (tag: string): boolean => identifier.isRoot(tag)
    // A tokenizer that the caller chose gets every tag.
    const shortcut = tokenizer === Tokenizer.sax ? context.repeats : undefined
    const scanner = new Scanner({ content, problems: context, cursor, limits, tokenizer, shortcut, isRoot })
    this.scanner = scanner
    const problems: Pick<Problems, "repaired" | "unreadable" | "broken"> = {
      repaired: (problem, message) => scanner.repaired(problem, message),
      unreadable: (message) => context.unreadable(message),
      broken: (message) => {
        // What the decoder holds back came before the break.
        this.decode(NO_BYTES, true)
        return context.broken(message)
      }
    }
    this.gunzip = new Gunzip(problems)
    this.decode = decoder({ ...problems, text: (text) => this.scan(text) })
  }

  write(input: ReadonlyArray<Uint8Array | string>): Steps<GpxEvent, ReadError> {
    return this.guarded(this.read(input))
  }

  end(): Steps<GpxEvent, ReadError> {
    return this.guarded(this.finish())
  }

  /** Gives the events of each step of the work, and turns what it throws into the result. */
  private *guarded(work: Iterator<void>): Steps<GpxEvent, ReadError> {
    try {
      try {
        while (!this.isDone && work.next().done !== true) yield this.context.take()
      } catch (error) {
        if (error !== STOPPED) throw error
        this.isDone = true
        this.elements.end()
      }
      yield this.context.take()
      return undefined
    } catch (error) {
      if (!isReadError(error)) throw error
      yield this.context.take()
      return error
    }
  }

  private *read(input: ReadonlyArray<Uint8Array | string>): Generator<void> {
    for (const chunk of input) yield* this.take(typeof chunk === "string" ? piecesOf(chunk) : this.gunzip.write(chunk))
  }

  private *take(pieces: Iterable<Uint8Array | string>): Generator<void, void> {
    for (const piece of pieces) {
      this.size += piece.length
      if (this.size > this.context.limits.documentBytes) this.context.exceeded("documentBytes")
      yield typeof piece === "string" ? this.scan(piece) : this.decode(piece, false)
    }
  }

  private *finish(): Generator<void> {
    yield* this.take(this.gunzip.end())
    this.decode(NO_BYTES, true)
    this.scanner.end()
    this.identifier.end()
    yield this.elements.end()
  }

  private scan(text: string): void {
    this.identifier.see(text)
    this.scanner.write(text)
  }
}

function* piecesOf(source: string): Generator<string> {
  // Half a surrogate pair becomes another character that XML cannot hold, which the scanner then reports.
  const text = source.replace(/^\uFEFF/, "").replace(/\p{Surrogate}/gu, "\uFFFF")
  for (let i = 0; i < text.length; i += PIECE_LENGTH) yield text.slice(i, i + PIECE_LENGTH)
}
