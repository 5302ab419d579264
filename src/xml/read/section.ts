import { withoutForbidden } from "../syntax.js"
import type { Problems } from "./problems.js"

/** Markup in which `<` and `&` mean nothing, collected up to its end. */
export interface Section {
  /** What it is, for a message. */
  readonly label: string
  readonly body: string
  readonly done: boolean
  /** Takes what it can, and gives the index of the first character that it left. */
  read(text: string, from: number): number
  /** Acts on the whole body. */
  readonly finish: (body: string) => void
}

/** A section that a fixed string ends. */
export class Delimited implements Section {
  body = ""
  done = false

  constructor(
    readonly label: string,
    private readonly terminator: string,
    readonly finish: (body: string) => void
  ) {}

  read(text: string, from: number): number {
    const found = text.indexOf(this.terminator, from)
    this.done = found !== -1
    const end = this.done ? found : Math.max(from, text.length - this.terminator.length + 1)
    this.body += text.slice(from, end)
    return this.done ? end + this.terminator.length : end
  }
}

/** A `<!…` declaration. It ends at a `>` or `[` outside quotes, which is the last character of its body. */
export class MarkupDeclaration implements Section {
  readonly label = "a DOCTYPE declaration"
  body = ""
  done = false
  private quote = ""

  constructor(readonly finish: (body: string) => void) {}

  read(text: string, from: number): number {
    let end = from
    while (end < text.length && !this.done) {
      const character = text.charAt(end++)
      if (this.quote !== "") this.quote = character === this.quote ? "" : this.quote
      else if (character === '"' || character === "'") this.quote = character
      else this.done = character === ">" || character === "["
    }
    this.body += text.slice(from, end)
    return end
  }
}

/** The section that follows `<!--`. */
export const comment = (problems: Problems): Section =>
  new Delimited("a comment", "-->", (body) => {
    problems.comment(body)
    if (/--|-$/.test(body) || withoutForbidden(body) !== body) {
      problems.repaired({ code: "malformed-markup", problem: 'A comment holds "--" or a control character' })
    }
  })

const DECLARATION =
  /^xml\s+version\s*=\s*(["'])1\.\d+\1(\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\3)?(\s+standalone\s*=\s*(["'])(yes|no)\5)?\s*$/

/** The section that follows `<?`. Only the one at the very start of the input may be the XML declaration. */
export const instruction = (problems: Problems, isFirst: boolean): Section =>
  new Delimited("a processing instruction", "?>", (body) => {
    if (!/^xml(\s|$)/i.test(body)) {
      problems.dropped("processing instruction")
      if (/^\S/.test(body) && withoutForbidden(body) === body) return
      problems.repaired({ code: "malformed-markup", problem: "A processing instruction is malformed" })
    } else if (!isFirst)
      problems.repaired({ code: "malformed-markup", problem: "The XML declaration is not at the start of the input" })
    else if (!DECLARATION.test(body))
      problems.repaired({ code: "malformed-markup", problem: "The XML declaration is malformed" })
  })
