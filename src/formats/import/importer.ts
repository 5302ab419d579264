/** What every importer works with, and how one is made a reader. */
import type { Purpose } from "../../codec/internal/options.js"
import type { Budget } from "../../codec/read/budget.js"
import { byteIntake } from "../../codec/read/byteIntake.js"
import type { Frame } from "../../codec/read/frame.js"
import { Input, XmlInput } from "../../codec/read/input.js"
import type { FormatReader, Reader } from "../../codec/read/reader.js"
import { xmlReader } from "../../codec/read/xmlReader.js"
import type { Place } from "../../issues/fault.js"
import { STOPPED } from "../../issues/policy.js"
import { InvalidValue } from "../../model/GpxError.js"
import type { Work } from "../../runtime/machine.js"
import type { Service } from "../../xml/Tokenizer.js"
import { PartBuilder } from "./builder.js"
import type { ImporterOptions } from "./options.js"
import { ImportOutput } from "./output.js"
import { ImportReport } from "./report.js"

/** A batch ends after so many steps, or so many milliseconds. */
const [BATCH_STEPS, BATCH_MILLIS] = [512, 5]

export class Importer {
  readonly budget: Budget
  readonly report: ImportReport
  readonly builder: PartBuilder
  readonly output: ImportOutput
  /** Tells where the value that is being read stands. */
  locate: () => Place = () => ({})

  constructor(
    readonly input: Input,
    readonly options: ImporterOptions
  ) {
    this.budget = input.budget
    this.report = new ImportReport(input, options, () => this.locate())
    this.builder = new PartBuilder(input, options, this.report)
    this.output = new ImportOutput(input, options.as)
  }

  /** An importer pauses after each point, and the runtime is entered once for a batch of them. */
  *batched(work: Work = []): Work {
    let [steps, start] = [0, performance.now()]
    for (const _ of work) {
      if (++steps < BATCH_STEPS && performance.now() - start < BATCH_MILLIS) continue
      yield
      steps = 0
      start = performance.now()
    }
  }

  /** Does the last of a format's work, and emits what waited for the end. */
  *finish(last: Work): Work {
    const { options, output, report } = this
    yield* this.batched(last)
    const { as = "waypoint" } = options
    if (as !== "waypoint" && output.pointCount > 0 && !output.hasLines) {
      const problem = `The file has no line to make a ${as} of`
      report.note({ code: "assumed", problem, outcome: "its points stay waypoints, which convert can join" })
    }
    report.end(output.pointCount)
    yield* this.batched(output.end())
  }
}

/** Reads one format that is not XML. Its work may pause as often as it likes. */
export type PlainFormat = Pick<FormatReader, "bytes" | "read" | "finish"> &
  Partial<Pick<FormatReader, "text" | "endOfText">>

export const plainReader = (
  options: ImporterOptions,
  purpose: Purpose,
  make: (importer: Importer) => PlainFormat
): Reader => {
  const importer: Importer = new Importer(new Input(options, purpose, () => importer.locate()), options)
  const format = make(importer)
  const { input, report } = importer
  const whole: FormatReader = {
    problems: {
      // The text is decoded ahead of the work on it, so the line that is being read would mislead.
      repaired: (repair) => input.faults.report(repair, InvalidValue, () => ({})),
      broken: (problem) => report.broken(problem),
      unreadable: (problem) => report.refuse({ problem })
    },
    text: (text) => format.text?.(text),
    ...(format.bytes && { bytes: format.bytes.bind(format) }),
    read: () => importer.batched(format.read?.()),
    endOfText: () => format.endOfText?.(),
    finish: () => importer.finish(format.finish())
  }
  return { input, format: whole }
}

/** Reads one format that is XML. */
export interface MarkupFormat {
  /** Matches the names of its root element. */
  readonly roots: RegExp
  /** The tags of the elements that hold people's words. */
  readonly texts: ReadonlyArray<string>
  /** The frame of a root element. */
  open(name: string): Frame
  /** Makes points of what the frames have gathered. */
  read(): Work
  /** `include` reads another file of this format into the same document. */
  finish(include: (chunks: Iterable<Uint8Array>) => Work): Work
}

export const markupReader = (
  options: ImporterOptions,
  purpose: Purpose,
  tokenizer: Service,
  make: (importer: Importer, input: XmlInput) => MarkupFormat
): Reader => {
  const input = new XmlInput(options, purpose)
  const importer = new Importer(input, options)
  importer.locate = () => input.placeOf(input.cursor.tagPosition)
  const format = make(importer, input)
  const isRoot = (tag: string): boolean => format.roots.test(tag.slice(tag.indexOf(":") + 1))

  const fileReader = (end: () => Work): Reader => {
    const before = input.roots
    const reader = xmlReader(
      input,
      {
        isRoot,
        texts: format.texts,
        open: ({ name }) => format.open(name),
        *end() {
          if (input.roots === before) input.unreadable("The file has no root element of this format")
          yield* importer.batched(format.read())
          yield* end()
        }
      },
      tokenizer
    )
    return { input, format: { ...reader, read: () => importer.batched(format.read()) } }
  }

  function* include(chunks: Iterable<Uint8Array>): Work {
    input.restart()
    const reader = fileReader(() => [])
    const intake = byteIntake(reader)
    try {
      for (const chunk of chunks) yield* intake.write(chunk)
      yield* intake.end()
      reader.format.endOfText()
    } catch (error) {
      if (error !== STOPPED) throw error
    }
    yield* reader.format.finish()
  }

  return fileReader(() => importer.finish(format.finish(include)))
}
