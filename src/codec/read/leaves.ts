import type { Extension } from "../../model/Extension.js"
import type { Name } from "../../xml/tree.js"

const MAX_TEXT_LENGTH = 5
const MAX_NAMES = 64
const MAX_VALUES = 2048

/**
 * The small extension elements of a document, so that equal ones are one object. A recording has a few hundred heart
 * rates among all its points, and sharing them saves a third of its memory and much of the collector's time.
 */
export class Leaves {
  private readonly byName = new Map<Name, Map<string, Extension>>()

  /** The elements of this name by their text, unless such a text is not worth sharing. */
  of(name: Name, text: string): Map<string, Extension> | undefined {
    if (text.length > MAX_TEXT_LENGTH) return undefined
    let known = this.byName.get(name)
    if (known === undefined || known.size === MAX_VALUES) {
      if (this.byName.size === MAX_NAMES) this.byName.clear()
      this.byName.set(name, (known = new Map<string, Extension>()))
    }
    return known
  }
}
