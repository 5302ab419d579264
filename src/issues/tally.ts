import { checkNumber, zeroOrMore } from "../model/internal/arguments.js"
import type { Issue } from "../model/Issue.js"
import { detach } from "../text/strings.js"
import { type Fault, issueOf, type Place } from "./fault.js"

/** How many findings of one kind are listed when no option says otherwise. */
const DEFAULT_MAX_REPEATS = 5

/** Past this many kinds, the subject no longer tells kinds apart, so that their number stays bounded. */
const MAX_KINDS = 100

/** How many findings of one kind there were. */
export interface Counter {
  count: number
}

interface Kind extends Counter {
  /** Makes the closing issue, from the first fault that was counted and not listed. */
  closing?: (count: number) => Issue
}

/** Lists the first findings of each kind and counts the rest. A code and a subject make a kind. */
export class Tally {
  private readonly kinds = new Map<string, Kind>()

  constructor(
    private readonly list: (issue: Issue) => void,
    private readonly maxRepeats: number = DEFAULT_MAX_REPEATS
  ) {
    checkNumber("maxRepeats", maxRepeats, zeroOrMore)
  }

  /** Adds a finding. Places are slow to find, so `locate` is called only for one that is kept. */
  add(level: Issue["level"], fault: Fault, locate: () => Place): void {
    const kind = this.kindOf(fault)
    if (++kind.count <= this.maxRepeats) return this.list(issueOf(level, fault, locate()))
    if (kind.closing !== undefined) return
    const place = locate()
    kind.closing = (count) => issueOf(level, fault, place, count)
  }

  /** The counter of a fault's kind, once no more of that kind are listed. */
  counterOf(fault: Fault): Counter | undefined {
    const kind = this.kinds.get(this.keyOf(fault))
    return kind?.closing && kind
  }

  /** Lists one closing issue for each kind that was counted. */
  end(): void {
    for (const { closing, count } of this.kinds.values()) if (closing) this.list(closing(count - this.maxRepeats))
    this.kinds.clear()
  }

  private keyOf({ code, subject = "" }: Fault): string {
    const key = `${code} ${subject.slice(0, 100)}`
    return this.kinds.size >= MAX_KINDS && !this.kinds.has(key) ? code : key
  }

  private kindOf(fault: Fault): Kind {
    const key = this.keyOf(fault)
    let kind = this.kinds.get(key)
    if (kind === undefined) this.kinds.set(detach(key), (kind = { count: 0 }))
    return kind
  }
}
