/** Bytes or text in, events out. It is plain synchronous code, made anew for each run. */
import { STOPPED } from "../../issues/policy.js"
import { isReadError } from "../../issues/thrown.js"
import type { ReadError } from "../../model/GpxError.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Machine, Steps } from "../../runtime/machine.js"
import { NO_BYTES, PIECE_LENGTH } from "../../text/bytes.js"
import type { Codec } from "../../text/codePages.js"
import { decoder } from "../../text/decoder.js"
import { Gunzip } from "../../text/gunzip.js"
import type { TextProblems } from "../../text/problems.js"
import type { Input } from "./input.js"

/** Reads the text of one format into the events of an {@link Input}. */
export interface FormatReader {
  /** Takes the faults in the bytes. */
  readonly problems: TextProblems
  text(text: string): void
  /** A format that is not text has this, and gets its bytes here. */
  bytes?(bytes: Uint8Array): void
  /** Does the work that the other methods have put off, in steps that each emit a bounded number of events. */
  backlog?(): Iterable<void>
  /** The text is all there. It throws if that is in the middle of something. */
  endOfText(): void
  /** Emits what waited for the end, whether that is the end of the text or a break in it. */
  finish(): void
}

/** Takes bytes in any encoding, gzipped or not, or else one whole string. */
export class Reader implements Machine<Uint8Array | string, GpxEvent, ReadError> {
  isDone = false
  private readonly gunzip: Gunzip
  private readonly decode: Codec

  constructor(
    private readonly input: Input,
    private readonly format: FormatReader
  ) {
    const { problems } = format
    this.decode =
      format.bytes?.bind(format) ??
      decoder({ ...problems, text: (text) => format.text(text) }, () => input.options.encoding)
    this.gunzip = new Gunzip({
      ...problems,
      broken: (problem) => {
        // What the decoder holds back came before the break.
        this.decode(NO_BYTES, true)
        return problems.broken(problem)
      }
    })
  }

  write(chunks: ReadonlyArray<Uint8Array | string>): Steps<GpxEvent, ReadError> {
    return this.steps(this.read(chunks))
  }

  end(): Steps<GpxEvent, ReadError> {
    return this.steps(this.readToEnd())
  }

  /** Gives the events of each step of the work, and turns what it throws into the result. */
  private *steps(work: Iterator<void>): Steps<GpxEvent, ReadError> {
    const { events } = this.input
    try {
      try {
        while (work.next().done !== true) yield events.take()
      } catch (error) {
        if (error !== STOPPED) throw error
        return yield* this.steps(this.finish())
      }
      yield events.take()
      return undefined
    } catch (error) {
      if (!isReadError(error)) throw error
      yield events.take()
      return error
    }
  }

  private *read(chunks: ReadonlyArray<Uint8Array | string>): Generator<void> {
    for (const chunk of this.isDone ? [] : chunks)
      yield* this.take(typeof chunk === "string" ? piecesOf(chunk) : this.gunzip.write(chunk))
  }

  private *take(pieces: Iterable<Uint8Array | string>): Generator<void, void> {
    for (const piece of pieces) {
      this.input.budget.addBytes(piece.length)
      yield typeof piece === "string" ? this.format.text(piece) : this.decode(piece, false)
      if (this.format.backlog !== undefined) yield* this.format.backlog()
    }
  }

  private *readToEnd(): Generator<void> {
    if (this.isDone) return
    yield* this.take(this.gunzip.end())
    this.decode(NO_BYTES, true)
    this.format.endOfText()
    yield* this.finish()
  }

  /** A break that is found in the backlog brings it here once more. */
  private *finish(): Generator<void> {
    if (!this.isDone) {
      this.isDone = true
      this.format.finish()
    }
    yield* this.format.backlog?.() ?? []
    this.input.end()
  }
}

function* piecesOf(source: string): Generator<string> {
  // Half a surrogate pair becomes another character that XML cannot hold, which the scanner then reports.
  const text = source.replace(/^\uFEFF/, "").replace(/\p{Surrogate}/gu, "\uFFFF")
  for (let i = 0; i < text.length; i += PIECE_LENGTH) yield text.slice(i, i + PIECE_LENGTH)
}
