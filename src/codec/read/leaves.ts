import type { Extension } from "../../model/Extension.js"
import { detach } from "../../text/strings.js"
import type { Name } from "../../xml/tree.js"

const MAX_TEXT_LENGTH = 5
const MAX_NAMES = 64
const MAX_VALUES = 2048

const leaf = ({ name, namespace, prefix }: Name, text: string): Extension => ({
  namespace,
  prefix,
  name,
  content: detach(text)
})

/**
 * Makes the extension elements that hold only text, and can make equal ones one object. A recording has a few hundred
 * heart rates among all its points, and sharing them saves a third of its memory and much of the collector's time.
 */
export class Leaves {
  private readonly byName = new Map<Name, Map<string, Extension>>()

  constructor(private readonly shares: boolean) {}

  get(name: Name, text: string): Extension {
    if (!this.shares || text.length > MAX_TEXT_LENGTH) return leaf(name, text)
    let known = this.byName.get(name)
    if (known === undefined || known.size === MAX_VALUES) {
      if (this.byName.size === MAX_NAMES) this.byName.clear()
      this.byName.set(name, (known = new Map<string, Extension>()))
    }
    let element = known.get(text)
    if (element === undefined) known.set(text, (element = leaf(name, text)))
    return element
  }
}
