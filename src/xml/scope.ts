import { detach } from "../text/strings.js"
import type { Problems } from "./read/problems.js"
import { LOCAL_NAME, XML_NAMESPACE, XMLNS_NAMESPACE } from "./syntax.js"
import { type Attribute, type Declaration, type Name, NO_ATTRIBUTES, type RawAttributes } from "./tree.js"

const MAX_KEPT_PREFIXES = 64

/** Prefix bindings that are undone when their element ends. */
class Bindings {
  private readonly uris = new Map<string, string | undefined>([["xml", XML_NAMESPACE]])
  private readonly shadowed: Array<readonly [prefix: string, uri: string | undefined]> = []

  /** A value for {@link restore}. */
  get mark(): number {
    return this.shadowed.length
  }

  get(prefix: string): string | undefined {
    return this.uris.get(prefix)
  }

  bind(prefix: string, uri: string): void {
    this.shadowed.push([prefix, this.uris.get(prefix)])
    this.uris.set(prefix, uri)
  }

  restore(mark: number): void {
    for (let last; this.shadowed.length > mark && (last = this.shadowed.pop()) !== undefined;) {
      // A prefix that every point declares keeps its entry, since deleting from a map is slow.
      if (last[1] === undefined && this.uris.size > MAX_KEPT_PREFIXES) this.uris.delete(last[0])
      else this.uris.set(last[0], last[1])
    }
  }
}

/** Whether XML lets a document bind this prefix (`""` for the default) to this URI. */
export const canDeclare = ({ prefix, uri }: Declaration): boolean =>
  uri !== XMLNS_NAMESPACE &&
  (prefix === "xml") === (uri === XML_NAMESPACE) &&
  (prefix === "" || (prefix !== "xmlns" && uri !== "" && LOCAL_NAME.test(prefix)))

/** The declaration that an attribute makes, if it makes one. */
export const declarationOf = (key: string, uri: string): Declaration | undefined =>
  key === "xmlns" || (key.startsWith("xmlns:") && key.length > 6) ? { prefix: key.slice(6), uri } : undefined

const MAX_CACHED_NAMES = 512

/** A tag that has been resolved before. */
interface Known {
  readonly tag: string
  name: Name
  /** The epoch in which `name` was right. */
  epoch: number
  /** The tag that came after this one last time. Comparing with it is quicker than hashing a new string. */
  next: Known | undefined
}

/** Resolves the names of a document that is being read. */
export class Scope {
  /** The count of changes to the bindings. */
  private epoch = 0
  private readonly bindings = new Bindings()
  /** For each open element that declares prefixes: its depth, and the bindings before it. */
  private readonly marks: Array<{ readonly depth: number; readonly mark: number }> = []
  private depth = 0
  // A document repeats a few names. One shared `Name` for each saves the splitting, and the strings in every tree.
  private readonly known = new Map<string, Known>()
  private last: Known | undefined
  private resolved: readonly [RawAttributes, ReadonlyArray<Attribute>] | undefined

  constructor(
    private readonly problems: Problems,
    /** The URI to give a prefix that is not declared. */
    private readonly guess: (prefix: string) => string
  ) {}

  /** Enters an element, and gives its name. */
  enter(tag: string, attributes: RawAttributes): Name {
    this.depth++
    if (attributes !== NO_ATTRIBUTES) {
      for (const key in attributes) if (key.length > 4) this.declare(key, attributes[key] ?? "")
    }
    const { last } = this
    let known = last?.next
    if (known === undefined || known.tag !== tag) {
      known = this.lookUp(tag)
      if (last !== undefined) last.next = known
    }
    this.last = known
    return known.epoch === this.epoch ? known.name : this.resolve(known)
  }

  /** The tag of the element just entered, as a string that keeps no input alive. */
  get tag(): string {
    return this.last?.tag ?? ""
  }

  /** Stands for the open element that last declared a prefix. While it is the same, so are all the bindings. */
  get innermostDeclaration(): unknown {
    return this.marks.at(-1)
  }

  leave(): void {
    const { marks } = this
    if (marks.length > 0 && marks[marks.length - 1]?.depth === this.depth) {
      this.bindings.restore(marks.pop()?.mark ?? 0)
      this.epoch++
    }
    this.depth--
  }

  /** The attributes of the element just entered. Declarations are among them as in the DOM, but for the default. */
  attributes(attributes: RawAttributes): ReadonlyArray<Attribute> {
    // Asking twice must not report a fault twice.
    if (this.resolved?.[0] !== attributes) this.resolved = [attributes, this.resolveAll(attributes)]
    return this.resolved[1]
  }

  private resolveAll(attributes: RawAttributes): Array<Attribute> {
    const found = new Map<string, Attribute>()
    for (const [key, text] of Object.entries(attributes)) {
      const value = detach(text)
      const declaration = declarationOf(key, value)
      if (declaration !== undefined && (declaration.prefix === "" || !canDeclare(declaration))) continue
      const name =
        declaration === undefined
          ? this.attributeName(key)
          : { namespace: XMLNS_NAMESPACE, prefix: "xmlns", name: declaration.prefix }
      const identity = `${name.name} ${name.namespace}`
      if (!found.has(identity)) found.set(identity, { ...name, value })
      else
        this.problems.repaired({
          code: "duplicate-attribute",
          problem: `Duplicate attribute: ${key}`,
          outcome: "kept the first"
        })
    }
    return [...found.values()]
  }

  private attributeName(key: string): Name {
    const name = this.resolve(this.lookUp(key))
    return name.prefix === "" ? { ...name, namespace: "" } : name
  }

  private declare(key: string, uri: string): void {
    const declaration = declarationOf(key, uri)
    if (declaration === undefined) return
    if (!canDeclare(declaration))
      return this.problems.repaired({ code: "invalid-name", problem: `Ignored the forbidden ${key}` })
    if (this.marks.at(-1)?.depth !== this.depth) this.marks.push({ depth: this.depth, mark: this.bindings.mark })
    this.bindings.bind(declaration.prefix, intern(uri))
    this.epoch++
  }

  private lookUp(source: string): Known {
    const found = this.known.get(source)
    if (found !== undefined) return found
    if (this.known.size === MAX_CACHED_NAMES) {
      // Names that are not shared take more memory than their elements.
      this.problems.charge(2 * MAX_CACHED_NAMES)
      this.known.clear()
    }
    const tag = intern(source)
    const colon = tag.indexOf(":")
    const [prefix, name] = [intern(tag.slice(0, Math.max(colon, 0))), intern(tag.slice(colon + 1))]
    const isValid = colon !== 0 && LOCAL_NAME.test(name)
    const unresolved = isValid
      ? { namespace: "", prefix, name }
      : { namespace: "", prefix: "", name: `_${tag.replaceAll(":", "_")}` }
    const known = { tag, name: unresolved, epoch: -1, next: undefined }
    this.known.set(tag, known)
    return known
  }

  /** A name with a fault is resolved anew each time, so that each time is reported. */
  private resolve(known: Known): Name {
    const { name, prefix } = known.name
    let namespace = this.bindings.get(prefix) ?? (prefix === "" ? "" : undefined)
    if (namespace === undefined) {
      namespace = this.guess(prefix)
      this.problems.repaired({
        code: "undeclared-prefix",
        problem: `The prefix "${prefix}" is not declared`,
        outcome: `read as ${namespace}`
      })
    } else if (prefix === "" && name !== known.tag) {
      this.problems.repaired({
        code: "invalid-name",
        problem: `"${known.tag}" is not a valid name`,
        outcome: `read as "${name}"`
      })
    } else known.epoch = this.epoch
    if (namespace !== known.name.namespace) known.name = { namespace, prefix, name }
    return known.name
  }
}

/** The engine's one copy of a string that is used as a key. Two of those compare at once, without reading either. */
const intern = (text: string): string => Object.keys({ [text]: 0 })[0] ?? text
