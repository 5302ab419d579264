/** What an import has to say about its input. What happens many times is said once, at the end. */
import type { Input } from "../../codec/read/input.js"
import { errorFields, type Fault, issueOf, type Place } from "../../issues/fault.js"
import type { StrictError } from "../../issues/policy.js"
import { InvalidCoordinate, InvalidValue } from "../../model/GpxError.js"
import { detach, quote } from "../../text/strings.js"
import type { ImporterOptions } from "./options.js"

const MAX_LISTED_LENGTH = 400

/** Some names in a sentence. Past a few lines, the rest are counted. */
export const listOf = (names: Iterable<string>, maxLength: number = MAX_LISTED_LENGTH): string => {
  const all = [...names]
  let length = 0
  const listed = all.filter((name) => (length += name.length + 2) <= maxLength)
  return listed.join(", ") + (listed.length === all.length ? "" : ` and ${all.length - listed.length} more`)
}

/** More names than this are not remembered, so that memory stays flat. */
const MAX_NAMES = 1000

export const remember = (kinds: Set<string>, kind: string): void => {
  if (kinds.size < MAX_NAMES && !kinds.has(kind)) kinds.add(detach(kind.slice(0, 80)))
}

export const NO_POINTS = "The file has no point with a position"

export class ImportReport {
  /** Set if the input is a device's record of an activity, which need not have had positions. */
  isWorkout = false
  private readonly kept = new Set<string>()
  private readonly lost = new Set<string>()
  private readonly skipped = new Set<string>()
  private unplaced: { count: number; readonly first: Place } | undefined
  /** Makes the error for the first point that was skipped. */
  private firstSkipped: (() => Error) | undefined

  /** `locate` tells where the value that is being read stands. */
  constructor(
    private readonly input: Input,
    private readonly options: ImporterOptions,
    private readonly locate: () => Place
  ) {}

  /** A fault that only strict mode fails on. */
  fault(fault: Fault, Failure: StrictError = InvalidValue): void {
    if (this.options.isUnheard === true && (fault.code === "invalid-point" || fault.code === "invalid-value"))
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

  /** Records that a device made with no fix, which is no fault. */
  skipUnplaced(count = 1, locate: () => Place = this.locate): void {
    this.unplaced ??= { count: 0, first: locate() }
    this.unplaced.count += count
  }

  /** Values of this name are kept as extensions. */
  keep(name: string): void {
    if (this.kept.size < MAX_NAMES) this.kept.add(name)
  }

  /** GPX has no place for data of this kind. */
  lose(kind: string): void {
    remember(this.lost, kind)
  }

  /** Data of this kind is left out although GPX has a place for it, so that figures may lack it too. */
  skip(kind: string): void {
    remember(this.skipped, kind)
  }

  /** It throws if no point was found. */
  end(pointCount: number): void {
    const { kept, lost, skipped, unplaced } = this
    const warn = (fault: Fault, place: Place = {}, count = 1): void =>
      this.input.events.list(issueOf("warning", fault, place, count))
    if (pointCount === 0) this.checkEmpty()
    else if (unplaced !== undefined)
      warn({ code: "invalid-point", problem: "A record has no position" }, unplaced.first, unplaced.count)
    if (skipped.size > 0) {
      const problem = listOf(skipped).replace(/^./, (it) => it.toUpperCase())
      const isKeepable = pointCount === 0 && this.options.allowIndoor === true
      warn({ code: "skipped-content", problem, outcome: isKeepable ? 'allowIndoor: "samples" keeps them' : undefined })
    }
    if (kept.size > 0) {
      const problem = `GPX has no field for ${listOf([...kept].map(quote))}`
      warn({ code: "kept-as-extension", problem, outcome: "kept the values as extensions" })
    }
    if (lost.size > 0)
      warn({ code: "not-representable", problem: `Left out, as GPX has no place for them: ${listOf(lost)}` })
  }

  private checkEmpty(): void {
    const { firstSkipped, isWorkout, lost, options, skipped } = this
    if (firstSkipped !== undefined) throw firstSkipped()
    if (isWorkout ? options.allowIndoor : options.allowEmpty) return
    const others = [...skipped, ...lost]
    const problem = isWorkout
      ? "No record has a position, which every point of GPX needs. It may have been recorded indoors"
      : `${NO_POINTS}${others.length === 0 ? "" : `, only ${listOf(others)}`}`
    throw new InvalidValue(errorFields({ problem }))
  }
}
