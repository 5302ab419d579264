import type { Repair, SourcePosition } from "../../text/problems.js"
import { NAME_REST, NAME_START } from "../syntax.js"
import type { Cursor } from "./cursor.js"
import type { Entities } from "./entities.js"
import type { Problems, XmlCode } from "./problems.js"
import { comment, instruction, MarkupDeclaration, type Section } from "./section.js"

const SPACE = /[ \t\n]+/y
const OPENER = new RegExp(`<(?:!--|\\?|!(?=[A-Za-z])|([${NAME_START}][${NAME_REST}:]{0,127})(?=[ \\t\\n/>]))`, "y")
const UNFINISHED = new RegExp(`<(?:!-?|[${NAME_REST}:]{0,128})$`, "y")

/** What the owner of an {@link Outside} does with what it finds. */
export interface OutsideHost {
  /** Whether an element of this name starts a document. It may throw for one that rules a document out. */
  isRoot(name: string): boolean
  startRoot(): void
  startSection(section: Section): void
}

/** Reads what lies before, between and after root elements: prolog, DOCTYPE and junk. */
export class Outside {
  private isFirst = true
  private inSubset = false
  private inJunk = false
  private sawRoot = false
  // Faults before the first root wait for it, because in input of another kind they are beside the point.
  private readonly early = new Map<XmlCode, readonly [Repair<XmlCode>, SourcePosition]>()
  readonly problems: Problems

  constructor(
    private readonly host: OutsideHost,
    private readonly cursor: Cursor,
    private readonly entities: Entities,
    problems: Problems
  ) {
    this.problems = {
      broken: (problem) => problems.broken(problem),
      unreadable: (problem) => problems.unreadable(problem),
      comment: (text) => problems.comment(text),
      dropped: (what) => problems.dropped(what),
      exceeded: (limit) => problems.exceeded(limit),
      charge: (elements) => problems.charge(elements),
      repaired: (repair, at = cursor.position) => {
        if (this.sawRoot) problems.repaired(repair, at)
        else if (!this.early.has(repair.code)) this.early.set(repair.code, [repair, at])
      }
    }
  }

  /** Takes one step, and gives the index that it reached, or -1 to wait for more text. */
  read(text: string, from: number, isLast: boolean): number {
    const end = this.step(text, from, isLast)
    if (end > from) {
      this.cursor.skip(text.slice(from, end))
      this.isFirst = false
    }
    return end
  }

  /** Reports the junk at this place, once for each stretch between roots. */
  junk(): void {
    if (this.inJunk) return
    this.inJunk = true
    this.problems.repaired({
      code: "outside-root",
      problem: `Skipped content ${this.sawRoot ? "after" : "before"} the root element`
    })
  }

  private step(text: string, from: number, isLast: boolean): number {
    SPACE.lastIndex = OPENER.lastIndex = UNFINISHED.lastIndex = from
    if (SPACE.test(text)) return SPACE.lastIndex
    const [opener, name] = OPENER.exec(text) ?? []
    if (opener !== undefined && name === undefined) {
      this.host.startSection(this.section(opener))
      return from + opener.length
    }
    if (name !== undefined && this.host.isRoot(name)) {
      this.enterRoot()
      return from
    }
    if (!isLast && UNFINISHED.test(text)) return -1
    if (this.inSubset) {
      this.inSubset = text.charAt(from) !== ">"
      return from + 1
    }
    this.junk()
    const next = text.indexOf("<", from + 1)
    return next === -1 ? text.length : next
  }

  private section(opener: string): Section {
    if (opener === "<!--") return comment(this.problems)
    if (opener === "<?") return instruction(this.problems, this.isFirst)
    return new MarkupDeclaration((body) => {
      if (this.inSubset) this.entities.declare(body)
      else if (this.sawRoot || !body.startsWith("DOCTYPE")) this.junk()
      this.problems.dropped("DOCTYPE")
      this.inSubset ||= body.endsWith("[")
    })
  }

  private enterRoot(): void {
    this.sawRoot = true
    this.isFirst = this.inJunk = this.inSubset = false
    for (const [repair, at] of this.early.values()) this.problems.repaired(repair, at)
    this.early.clear()
    this.host.startRoot()
  }
}
