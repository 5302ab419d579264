/** What a fault in the input leads to in each mode. */
import * as Errors from "../model/GpxError.js"
import type { Issue } from "../model/Issue.js"
import { type ErrorFields, errorFields, type Fault, type Place } from "./fault.js"
import type { Counter, Tally } from "./tally.js"

/**
 * How to take input that breaks the rules. `strict` fails at the first fault. `lenient` repairs or skips with a
 * warning, and fails on broken structure. `recover` also keeps what came before such a break.
 */
export type Mode = "strict" | "lenient" | "recover"

/** The class of error that a fault is in strict mode. */
export type StrictError = new (fields: ErrorFields) => Errors.ReadError

/** Thrown in recover mode to stop at a break, once its warning is out. */
export const STOPPED: Error = new Error("Stopped at a break")

export class FaultPolicy {
  constructor(
    private readonly mode: Mode | undefined,
    private readonly level: Issue["level"],
    private readonly tally: Tally
  ) {}

  /** A fault that can be read past. It throws in strict mode. */
  report(fault: Fault, Strict: StrictError, locate: () => Place): void {
    if (this.mode === "strict") throw new Strict(errorFields(fault, locate()))
    this.tally.add(this.level, fault, locate)
  }

  /** The counters of these faults, if all that is left to do about them is to count. */
  countersOf(faults: ReadonlyArray<Fault>): Array<Counter> | undefined {
    const counters = faults.flatMap((fault) => this.tally.counterOf(fault) ?? [])
    return counters.length === faults.length ? counters : undefined
  }

  /** Something that the caller should know, and that is no fault of the input. No mode fails on it. */
  note(fault: Fault, locate: () => Place): void {
    this.tally.add("warning", fault, locate)
  }

  /** A break in the structure, after which nothing can be trusted. */
  broken(problem: string, place: Place, Broken: StrictError = Errors.InvalidXml): never {
    if (this.mode !== "recover") throw new Broken(errorFields({ problem, option: "mode" }, place))
    this.report({ code: "broken-structure", problem, outcome: "kept what came before" }, Broken, () => place)
    throw STOPPED
  }

  /** Lists the faults that were only counted. */
  end(): void {
    this.tally.end()
  }
}
