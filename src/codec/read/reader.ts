/** Chunks in, events out. It is plain synchronous code, made anew for each run. */
import { STOPPED } from "../../issues/policy.js"
import { isReadError } from "../../issues/thrown.js"
import type { ReadError } from "../../model/GpxError.js"
import type { GpxEvent } from "../../model/internal/events.js"
import type { Machine, Batches, Work } from "../../runtime/machine.js"
import { PIECE_LENGTH } from "../../text/bytes.js"
import type { TextProblems } from "../../text/problems.js"
import type { Input } from "./input.js"

/** Reads the text of one format into the events of an {@link Input}. */
export interface FormatReader {
  /** Takes the faults in the bytes. */
  readonly problems: TextProblems
  text(text: string): void
  /** A format that is not text has this, and gets its bytes here. */
  bytes?(bytes: Uint8Array): void
  /** Makes events of what it has been given, if that can be too much for one step. */
  read?(): Work
  /** The text is all there. It throws if that is in the middle of something. */
  endOfText(): void
  /** Emits what waited for the end, whether that is the end of the text or a break in it. */
  finish(): Work
}

/** One read of one format. */
export interface Reader {
  readonly input: Input
  readonly format: FormatReader
}

/** Hands the chunks of a source to a reader. Each method works in steps that emit a bounded number of events. */
export interface Intake<I> {
  write(chunk: I): Work
  end(): Work
}

/** The steps in which some pieces are taken. */
export function* feed<P extends Uint8Array | string>(
  { format, input }: Reader,
  pieces: Iterable<P>,
  take: (piece: P) => void
): Work {
  for (const piece of pieces) {
    input.budget.addBytes(piece.length)
    yield take(piece)
    if (format.read !== undefined) yield* format.read()
  }
}

function* piecesOf(source: string): Generator<string> {
  // Half a surrogate pair becomes another character that XML cannot hold, which the scanner then reports.
  const text = source.replace(/^\uFEFF/, "").replace(/\p{Surrogate}/gu, "\uFFFF")
  for (let i = 0; i < text.length; i += PIECE_LENGTH) yield text.slice(i, i + PIECE_LENGTH)
}

/** Takes one whole string. A bundle that needs no other intake has no decoders and no gzip. */
export const textIntake = (reader: Reader): Intake<string> => ({
  write: (text) => feed(reader, piecesOf(text), (piece) => reader.format.text(piece)),
  end: () => []
})

export class ReadMachine<I> implements Machine<I, GpxEvent, ReadError> {
  isDone = false
  private readonly intake: Intake<I>

  constructor(
    private readonly reader: Reader,
    intakeOf: (reader: Reader) => Intake<I>
  ) {
    this.intake = intakeOf(reader)
  }

  write(chunks: ReadonlyArray<I>): Batches<GpxEvent, ReadError> {
    return this.steps(this.read(chunks))
  }

  end(): Batches<GpxEvent, ReadError> {
    return this.steps(this.readToEnd())
  }

  /** Gives the events of each step of the work, and turns what it throws into the result. */
  private *steps(work: Work): Batches<GpxEvent, ReadError> {
    const { events } = this.reader.input
    try {
      try {
        for (const _ of work) yield events.take()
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

  private *read(chunks: ReadonlyArray<I>): Work {
    for (const chunk of this.isDone ? [] : chunks) yield* this.intake.write(chunk)
  }

  private *readToEnd(): Work {
    if (this.isDone) return
    yield* this.intake.end()
    this.reader.format.endOfText()
    yield* this.finish()
  }

  /** A break in what is left to read brings it here once more. */
  private *finish(): Work {
    const { format, input } = this.reader
    this.isDone = true
    yield* format.read?.() ?? []
    yield* format.finish()
    input.end()
  }
}
