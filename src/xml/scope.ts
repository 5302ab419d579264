import type { Problems } from "./problems.js"
import { detach, LOCAL_NAME, XML_NAMESPACE, XMLNS_NAMESPACE } from "./syntax.js"
import type { Attribute, Declaration, Name } from "./tree.js"

/** Prefix bindings that are undone when their element ends. */
export class Bindings {
  private readonly uris = new Map<string, string>([["xml", XML_NAMESPACE]])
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
    if (mark === this.shadowed.length) return
    for (const [prefix, uri] of this.shadowed.splice(mark).reverse()) {
      if (uri === undefined) this.uris.delete(prefix)
      else this.uris.set(prefix, uri)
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

/** Resolves the names of a document that is being read. */
export class Scope {
  private readonly bindings = new Bindings()
  private readonly marks: Array<number> = []
  // A document repeats a few names. One shared `Name` for each saves the splitting, and the strings in every tree.
  private readonly names = new Map<string, Name>()
  private readonly current = new Map<string, Name>()

  constructor(
    private readonly problems: Problems,
    /** The URI to give a prefix that is not declared. */
    private readonly guess: (prefix: string) => string
  ) {}

  /** Enters an element, and gives its name. */
  enter(tag: string, attributes: Readonly<Record<string, string>>): Name {
    this.marks.push(this.bindings.mark)
    for (const key in attributes) if (key.charCodeAt(0) === 0x78) this.declare(key, attributes[key] ?? "")
    return this.current.get(tag) ?? this.resolve(tag)
  }

  leave(): void {
    const mark = this.marks.pop() ?? 0
    if (mark === this.bindings.mark) return
    this.bindings.restore(mark)
    this.current.clear()
  }

  /** The attributes of the element just entered. Declarations are among them as in the DOM, but for the default. */
  attributes(attributes: Readonly<Record<string, string>>): Array<Attribute> {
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
      else this.problems.repaired("duplicate-attribute", `Duplicate attribute: ${key}; kept the first`)
    }
    return [...found.values()]
  }

  private attributeName(key: string): Name {
    const name = this.current.get(key) ?? this.resolve(key)
    return name.prefix === "" ? { ...name, namespace: "" } : name
  }

  private declare(key: string, uri: string): void {
    const declaration = declarationOf(key, detach(uri))
    if (declaration === undefined) return
    if (!canDeclare(declaration)) return this.problems.repaired("invalid-name", `Ignored the forbidden ${key}`)
    this.bindings.bind(declaration.prefix, declaration.uri)
    this.current.clear()
  }

  private resolve(tag: string): Name {
    const known = this.names.get(tag)
    const { name, prefix } = known ?? split(detach(tag))
    if (known === undefined && !(LOCAL_NAME.test(name) && (prefix !== "" || name === tag))) {
      const repaired = `_${tag.replaceAll(":", "_")}`
      this.problems.repaired("invalid-name", `"${tag}" is not a valid name; read as "${repaired}"`)
      return { namespace: this.bindings.get("") ?? "", prefix: "", name: repaired }
    }
    const namespace = this.bindings.get(prefix) ?? (prefix === "" ? "" : undefined)
    if (namespace === undefined) {
      const guess = this.guess(prefix)
      this.problems.repaired("undeclared-prefix", `The prefix "${prefix}" is not declared; read as ${guess}`)
      return { namespace: guess, prefix, name }
    }
    if (this.names.size === MAX_CACHED_NAMES) {
      this.names.clear()
      this.current.clear()
    }
    const resolved = known?.namespace === namespace ? known : { namespace, prefix, name }
    const key = detach(tag)
    this.names.set(key, resolved)
    this.current.set(key, resolved)
    return resolved
  }
}

const split = (tag: string): Omit<Name, "namespace"> => {
  const colon = tag.indexOf(":")
  return { prefix: tag.slice(0, Math.max(colon, 0)), name: tag.slice(colon + 1) }
}
