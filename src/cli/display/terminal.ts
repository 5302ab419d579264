/** Standard output and standard error. Nothing from a file reaches a terminal as a control character. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { createWriteStream, fstatSync } from "node:fs"
import { isatty } from "node:tty"
import { inspect } from "node:util"
import { Failure, PipeClosed } from "../arguments/command.js"

type Color = "red" | "yellow" | "green" | "bold"

const CONTROLS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`

/** Text on one line, with its control characters spelled as JSON spells them. */
export const safe = (text: string): string => text.replace(CONTROLS, escaped)

/** Colours text, if the stream is a terminal and `NO_COLOR` is not set. */
export const paint = (stream: NodeJS.WriteStream, color: Color, text: string): string => {
  const codes = inspect.colors[color]
  const isWanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb"
  return isWanted && codes !== undefined ? `\x1B[${codes[0]}m${text}\x1B[${codes[1]}m` : text
}

const PROGRESS_DELAY = 400
const PROGRESS_PERIOD = 100
let progressShownAt: number | undefined

/** Shows a status line on a terminal, once the work has gone on long enough to wonder about. */
export const progress = (status: () => string): void => {
  const now = performance.now()
  if (!process.stderr.isTTY || now < Math.max(PROGRESS_DELAY, (progressShownAt ?? 0) + PROGRESS_PERIOD)) return
  progressShownAt = now
  const line = safe(status()).slice(0, (process.stderr.columns || 80) - 1)
  process.stderr.write(`\r${line}\x1B[K`)
}

export const clearProgress = (): void => {
  if (progressShownAt !== undefined) process.stderr.write("\r\x1B[K")
  progressShownAt = undefined
}

const streams = new Map<number, NodeJS.WritableStream>()
const failures = new Map<number, PipeClosed | Failure>()

/** Node's own standard output takes a short write to a file for a whole one, so a file gets a stream of its own. */
const streamTo = (descriptor: number): NodeJS.WritableStream => {
  const own = [process.stdout, process.stderr].find(({ fd }) => fd === descriptor && !fstatSync(fd).isFile())
  const stream =
    own ?? streams.get(descriptor) ?? createWriteStream("", { fd: descriptor, autoClose: false }).on("error", () => {})
  streams.set(descriptor, stream)
  return stream
}

const write = (data: string | Uint8Array, descriptor: number): Effect.Effect<void, PipeClosed | Failure> =>
  Effect.async((resume) => {
    if (process.stdout.isTTY) clearProgress()
    // A stream that has failed once takes nothing more, so the first error stands for the later ones.
    const known = failures.get(descriptor)
    if (known !== undefined) return resume(known)
    streamTo(descriptor).write(data, (error: NodeJS.ErrnoException | null | undefined) => {
      if (!error) return resume(Effect.void)
      const message = `Cannot write ${descriptor === 1 ? "standard output" : "the output"}: ${error.message}`
      const failure = error.code === "EPIPE" ? new PipeClosed() : new Failure({ message })
      failures.set(descriptor, failure)
      resume(failure)
    })
  })

/**
 * Prints lines of a report. Text from a file must have been through {@link safe}. If no one reads on, the work still
 * goes on, so that the exit code is that of all of it.
 */
export const print = (lines: ReadonlyArray<string>): Effect.Effect<void, Failure> =>
  Effect.catchTag(write(lines.map((line) => `${line}\n`).join(""), 1), "PipeClosed", () => Effect.void)

export const printJson = (value: unknown): Effect.Effect<void, Failure> => print([safe(JSON.stringify(value))])

/** Copies a file's contents to an open descriptor: exactly to a pipe or a file, and made safe to a terminal. */
export const writeToDescriptor = <E, R>(
  descriptor: number,
  bytes: Stream.Stream<Uint8Array, E, R>
): Effect.Effect<void, E | PipeClosed | Failure, R> =>
  Effect.suspend(() => {
    if (!isatty(descriptor)) return Stream.runForEach(bytes, (chunk) => write(chunk, descriptor))
    const decoder = new TextDecoder()
    return Stream.runForEach(bytes, (chunk) =>
      write(decoder.decode(chunk, { stream: true }).replace(/[^\n\t]+/g, safe), descriptor)
    )
  })

/** Prints a line that is not a result, on standard error. */
export const note = (text: string, color?: Color): Effect.Effect<void> =>
  Effect.sync(() => {
    clearProgress()
    process.stderr.write(`${color === undefined ? safe(text) : paint(process.stderr, color, safe(text))}\n`)
  })

export const warn = (text: string): Effect.Effect<void> => note(`effect-gpx: warning: ${text}`, "yellow")

/** Rows of cells as lines, with the columns aligned. */
export const table = (rows: ReadonlyArray<ReadonlyArray<string>>, indent = "  "): Array<string> => {
  const widths: Array<number> = []
  for (const row of rows) row.slice(0, -1).forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)))
  return rows.map((row) => `${indent}${row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join("  ")}`.trimEnd())
}
