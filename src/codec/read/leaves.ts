import type { Extension } from "../../model/Extension.js"
import { detach } from "../../text/strings.js"
import type { Name } from "../../xml/tree.js"

const MAX_TEXT_LENGTH = 5
const MAX_NAMES = 64
const MAX_VALUES = 2048

/** Makes the elements of one name. */
class NamedLeaves {
  private readonly known = new Map<string, Extension>()

  constructor(
    private readonly name: Name,
    private shares: boolean
  ) {}

  get(text: string): Extension {
    if (!this.shares || text.length > MAX_TEXT_LENGTH) return this.make(text)
    let element = this.known.get(text)
    if (element === undefined) this.shares = this.known.set(text, (element = this.make(text))).size < MAX_VALUES
    return element
  }

  private make(text: string): Extension {
    const { name, namespace, prefix } = this.name
    return { namespace, prefix, name, content: detach(text) }
  }
}

/**
 * Makes the extension elements that hold only text, and can make equal ones one object. A recording has a few hundred
 * heart rates among all its points, and sharing them saves a third of its memory and much of the collector's time.
 */
export class Leaves {
  private readonly byName = new Map<Name, NamedLeaves>()

  constructor(private readonly shares: boolean) {}

  named(name: Name): NamedLeaves {
    let leaves = this.byName.get(name)
    if (leaves === undefined) {
      if (this.byName.size === MAX_NAMES) this.byName.clear()
      this.byName.set(name, (leaves = new NamedLeaves(name, this.shares)))
    }
    return leaves
  }
}
