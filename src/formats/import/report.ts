/** What an import has to say about its input. What happens many times is said once, at the end. */
import type { Input } from "../../codec/read/input.js"
import { errorFields, type Fault, issueOf, type Place } from "../../issues/fault.js"
import type { StrictError } from "../../issues/policy.js"
import { InvalidCoordinate, InvalidValue } from "../../model/GpxError.js"
import { detach, quote } from "../../text/strings.js"

const MAX_LISTED_LENGTH = 400

/** Some names in a sentence. Past a few lines, the rest are counted. */
export const listOf = (names: Iterable<string>): string => {
  const all = [...names]
  let length = 0
  const listed = all.filter((name) => (length += name.length + 2) <= MAX_LISTED_LENGTH)
  return listed.join(", ") + (listed.length === all.length ? "" : ` and ${all.length - listed.length} more`)
}

/** More names than this are not remembered, so that memory stays flat. */
const MAX_NAMES = 1000

export class ImportReport {
  private readonly kept = new Set<string>()
  private readonly lost = new Set<string>()
  private unplaced: { count: number; readonly first: Place } | undefined
  /** Makes the error for the first point that was skipped. */
  private firstSkipped: (() => Error) | undefined

  /** `locate` tells where the value that is being read stands. */
  constructor(
    private readonly input: Input,
    private readonly isUnheard: boolean,
    private readonly locate: () => Place
  ) {}

  /** A fault that only strict mode fails on. */
  fault(fault: Fault, Failure: StrictError = InvalidValue): void {
    if (this.isUnheard && (fault.code === "invalid-point" || fault.code === "invalid-value"))
      this.refuse(fault, Failure)
    this.input.faults.report(fault, Failure, this.locate)
  }

  /** Something to know, which no mode fails on. */
  note(fault: Fault): void {
    this.input.faults.note(fault, this.locate)
  }

  /** A fault that every mode fails on, because to go on would be to guess. */
  refuse(fault: Pick<Fault, "problem" | "option">, Failure: StrictError = InvalidValue): never {
    throw new Failure(errorFields(fault, this.locate()))
  }

  /** A break, before which recover mode keeps everything. */
  broken(problem: string): never {
    return this.input.faults.broken(problem, this.locate(), InvalidValue)
  }

  /** A point that is left out for a fault of its own. */
  skipPoint(problem: string, Failure: StrictError = InvalidCoordinate): void {
    if (this.firstSkipped === undefined) {
      const fields = errorFields({ problem }, this.locate())
      this.firstSkipped = () => new Failure(fields)
    }
    this.fault({ code: "invalid-point", problem, outcome: "skipped the point" }, Failure)
  }

  /** A record that a device made with no fix, which is no fault. */
  skipUnplaced(): void {
    this.unplaced ??= { count: 0, first: this.locate() }
    this.unplaced.count++
  }

  /** Values of this name are kept as extensions. */
  keep(name: string): void {
    if (this.kept.size < MAX_NAMES) this.kept.add(name)
  }

  /** Data of this kind is left out. */
  lose(kind: string): void {
    if (this.lost.size < MAX_NAMES && !this.lost.has(kind)) this.lost.add(detach(kind.slice(0, 60)))
  }

  /** It throws if the input had points and none could be read. */
  end(pointCount: number): void {
    const { kept, lost, unplaced } = this
    if (pointCount === 0 && this.firstSkipped !== undefined) throw this.firstSkipped()
    const warn = (fault: Fault, place: Place = {}, count = 1): void =>
      this.input.events.list(issueOf("warning", fault, place, count))
    if (unplaced !== undefined) {
      const problem = `No record has a position, which every point of GPX needs. It may have been recorded indoors`
      if (pointCount === 0) throw new InvalidValue(errorFields({ problem }))
      warn({ code: "invalid-point", problem: "A record has no position" }, unplaced.first, unplaced.count)
    }
    if (kept.size > 0) {
      const problem = `GPX has no field for ${listOf([...kept].map(quote))}`
      warn({ code: "kept-as-extension", problem, outcome: "kept the values as extensions" })
    }
    if (lost.size > 0)
      warn({ code: "not-representable", problem: `Left out, as GPX has no place for them: ${listOf(lost)}` })
  }
}
