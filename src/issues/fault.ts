/** A fault as fields, and the joining of those into a message, which is done last. */
import { defined } from "../model/internal/updates.js"
import type { Code, Issue } from "../model/Issue.js"
import type { Repair } from "../text/problems.js"
import { detach } from "../text/strings.js"

/** Something wrong with the input or the output. */
export interface Fault extends Repair<Code> {
  /** Tells it from other faults of its code when repeats are counted, such as the name of the element. */
  readonly subject?: string | undefined
}

/** Where a fault is. `path` is like `gpx/trk/name` in XML, and like `track 1, point 4` in a document. */
export interface Place {
  readonly line?: number | undefined
  readonly column?: number | undefined
  readonly path?: string | undefined
}

/** Puts an option in a sentence that says what to do. The command line has its own, which names flags. */
export type Adviser = (option: string) => string

const ADVICE: Readonly<Partial<Record<string, string>>> = {
  mode: "Recover mode keeps the points before the break.",
  resample: "The function is Edit.resample."
}

const adviseCaller: Adviser = (option) => ADVICE[option] ?? `The option is ${option}.`

type Described = Pick<Fault, "problem" | "option">

/** What is wrong, and then what to do if there is something. */
export const withAdvice = ({ option, problem }: Described, advise: Adviser = adviseCaller): string =>
  option === undefined ? problem : `${problem}. ${advise(option)}`

/** An error's message, such as `Over 64 levels of nesting (line 3, column 9, in gpx/wpt). The option is …`. */
export const errorMessage = ({ column, line, option, path, problem }: Described & Place, advise?: Adviser): string => {
  const place = [line && `line ${line}`, column && `column ${column}`, path && `in ${path}`].filter(Boolean)
  const located = place.length === 0 ? problem : `${problem} (${place.join(", ")})`
  return option === undefined ? `${located}.` : withAdvice({ problem: located, option }, advise)
}

/** The fields of an error. */
export interface ErrorFields extends Place, Described {
  readonly message: string
}

export const errorFields = ({ option, problem }: Described, place: Place = {}): ErrorFields => {
  const fields = defined({ problem, option, ...place })
  return { message: errorMessage(fields), ...fields }
}

/** A name in the input can be megabytes long, and an issue must keep neither that nor its chunk alive. */
const shortened = (text: string): string => detach(text.length > 500 ? `${text.slice(0, 500)}…` : text)

/** A fault as an issue. `count` is the number of faults that it stands for. */
export const issueOf = (level: Issue["level"], fault: Fault, { path = "", ...at }: Place, count = 1): Issue => {
  const { code, option, outcome } = fault
  const repeats = count === 1 ? "" : ` (and ${count - 1} more like it)`
  const problem = shortened(outcome === undefined ? fault.problem : `${fault.problem}; ${outcome}`) + repeats
  return {
    level,
    code,
    message: withAdvice({ problem, option }),
    location: shortened(path),
    ...defined(at),
    ...(count > 1 && { count }),
    ...(option !== undefined && { problem, option })
  }
}
