import { detach } from "../xml/syntax.js"
import type { Code, Issue } from "../model/Issue.js"

/** How many findings of one kind are listed when no option says otherwise. */
const DEFAULT_MAX_REPEATS = 5

/** Past this many kinds, the subject no longer tells kinds apart, so that their number stays bounded. */
const MAX_KINDS = 100

/** A name in the input can be megabytes long, and an issue must keep neither that nor its chunk alive. */
const shortened = (text: string): string => detach(text.length > 500 ? `${text.slice(0, 500)}…` : text)

/** Lists the first findings of each kind and counts the rest. */
export class Tally {
  private readonly kinds = new Map<string, { count: number; firstUnlisted?: Issue }>()

  constructor(
    private readonly list: (issue: Issue) => void,
    private readonly maxRepeats: number = DEFAULT_MAX_REPEATS
  ) {}

  /** Adds a finding. A code and a subject make a kind, and `describe` is called only for an issue that is kept. */
  add(code: Code, subject: string, describe: () => Omit<Issue, "code">): void {
    let key = `${code} ${subject.slice(0, 100)}`
    if (this.kinds.size >= MAX_KINDS && !this.kinds.has(key)) key = code
    const kind = this.kinds.get(key) ?? { count: 0 }
    if (kind.count++ === 0) this.kinds.set(detach(key), kind)
    if (kind.firstUnlisted !== undefined) return
    const { level, location, message, ...place } = describe()
    const issue = { level, code, message: shortened(message), location: shortened(location), ...place }
    if (kind.count > this.maxRepeats) kind.firstUnlisted = issue
    else this.list(issue)
  }

  /** Lists one closing issue for each kind that was counted. */
  end(): void {
    for (const { count: total, firstUnlisted: issue } of this.kinds.values()) {
      if (issue === undefined) continue
      const count = total - this.maxRepeats
      this.list(count === 1 ? issue : { ...issue, message: `${issue.message} (and ${count - 1} more like it)`, count })
    }
    this.kinds.clear()
  }
}
