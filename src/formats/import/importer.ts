/** What every importer works with, and how one is made a reader. */
import type { Purpose } from "../../codec/internal/options.js"
import type { Budget } from "../../codec/read/budget.js"
import type { Frame } from "../../codec/read/frame.js"
import { Input, XmlInput } from "../../codec/read/input.js"
import type { FormatReader, Reader } from "../../codec/read/reader.js"
import { xmlReader } from "../../codec/read/xmlReader.js"
import type { Place } from "../../issues/fault.js"
import { InvalidValue } from "../../model/GpxError.js"
import type { Service } from "../../xml/Tokenizer.js"
import { PartBuilder } from "./builder.js"
import type { ImporterOptions } from "./options.js"
import { ImportOutput } from "./output.js"
import { ImportReport } from "./report.js"

/** How many points are made between two turns of the Effect runtime. */
const STEP = 1024

export class Importer {
  readonly budget: Budget
  readonly report: ImportReport
  readonly builder: PartBuilder
  readonly output: ImportOutput
  /** Tells where the value that is being read stands. */
  locate: () => Place = () => ({})
  private readonly jobs: Array<Iterator<void>> = []

  constructor(
    readonly input: Input,
    readonly options: ImporterOptions
  ) {
    this.budget = input.budget
    this.report = new ImportReport(input, options.isUnheard === true, () => this.locate())
    this.builder = new PartBuilder(input, options, this.report)
    this.output = new ImportOutput(input, options.as)
  }

  /** Puts off work that can make any number of points. It yields after each, and jobs run in order. */
  later(job: Iterator<void>): void {
    this.jobs.push(job)
  }

  *backlog(): Generator<void> {
    let count = 0
    for (let job = this.jobs[0]; job !== undefined; this.jobs.shift(), job = this.jobs[0]) {
      while (job.next().done !== true) if (++count % STEP === 0) yield
    }
  }

  /** Emits what waited for the end, after the work that was put off. */
  finish(): void {
    this.later({
      next: () => {
        const { as = "waypoint" } = this.options
        if (as !== "waypoint" && this.output.pointCount > 0 && !this.output.hasLines) {
          const problem = `The file has no line to make a ${as} of`
          this.report.note({ code: "assumed", problem, outcome: "its points stay waypoints, which convert can join" })
        }
        this.report.end(this.output.pointCount)
        this.output.end()
        return { done: true, value: undefined }
      }
    })
  }
}

/** Reads one format that is not XML. */
export type PlainFormat = Pick<FormatReader, "bytes"> & Partial<Pick<FormatReader, "text" | "endOfText" | "finish">>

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
    endOfText: () => format.endOfText?.(),
    finish: () => {
      format.finish?.()
      importer.finish()
    },
    backlog: () => importer.backlog()
  }
  return { input, format: whole }
}

/** Reads one format that is XML. */
export interface MarkupFormat {
  /** Matches the names of its root element. */
  readonly roots: RegExp
  /** The frame of a root element. */
  open(name: string): Frame
  finish(): void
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
  const reader = xmlReader(
    input,
    {
      isRoot: (tag) => format.roots.test(tag.slice(tag.indexOf(":") + 1)),
      open: ({ name }) => format.open(name),
      end: () => {
        if (input.budget.elements === 0) input.unreadable("The file has no root element of this format")
        format.finish()
        importer.finish()
      }
    },
    tokenizer
  )
  return { input, format: { ...reader, backlog: () => importer.backlog() } }
}
