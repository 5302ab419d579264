/** Reads the points that are spelled like one that the frames have just read without a fault. */
import type { Extension } from "../../model/Extension.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { ORDINARY_TEXT } from "../../xml/syntax.js"
import { type Name, qualified } from "../../xml/tree.js"
import { point } from "../internal/fields.js"
import { put, type Reading, type TextField } from "../internal/shape.js"
import type { Value } from "../internal/values.js"
import type { Context } from "./context.js"
import { isGpx } from "./trees.js"

/** An element by name alone. It has no attributes, and no two of its children have one name. */
export interface Outline {
  readonly name: Name
  readonly children: Array<Outline>
}

/** How a point was spelled. */
export interface PointOutline extends Pick<Outline, "children"> {
  readonly tag: string
  readonly isLatFirst: boolean
}

/** An extension element, and its group in the pattern. */
interface Slot {
  readonly name: Name
  readonly group: number
  readonly children: ReadonlyArray<Slot>
}

const SPACE = "[ \\t\\n]*"
/** Within an extension, white space with no line break is content, and so is left to the frames. */
const LAYOUT = "(?:\\n[ \\t\\n]*)?"
const COORDINATE = '="([-.\\d]+)"'
const TEXT = `(${ORDINARY_TEXT})`
/** The groups before it are the white space in front of the point, and its two coordinates. */
const FIRST_CHILD = 4

const literal = (tag: string): string => tag.replaceAll(".", "\\.")

/** The count of elements in a match. */
export const sizeOf = (match: RegExpExecArray): number => {
  let size = 1
  for (let group = FIRST_CHILD; group < match.length; group++) if (match[group] !== undefined) size++
  return size
}

/**
 * One pattern for a whole point, in which each element of the sample may be left out. Whatever matches is
 * well-formed, and has its names, order and depth in common with the sample. That leaves only the values to check.
 */
export class Template implements Reading {
  /** Each element in the point has a group: its text, or nothing if it holds elements. */
  readonly pattern: RegExp
  private nextGroup = FIRST_CHILD
  private readonly fields: Array<{ readonly field: TextField<Waypoint>; readonly group: number }> = []
  private readonly trees: Array<Slot> = []
  private isExact = true

  constructor(
    private readonly context: Context,
    private readonly sample: PointOutline
  ) {
    const tag = literal(sample.tag)
    const attributes = (sample.isLatFirst ? [" lat", " lon", ">"] : [" lon", " lat", ">"]).join(COORDINATE)
    const children = this.optional(sample.children, SPACE, (child, group) => this.child(child, group))
    this.pattern = new RegExp(`(${SPACE})<${tag}${attributes}${children}</${tag}>`, "y")
  }

  /** The point that matched, unless one of its values needs a repair or a warning. */
  read(match: RegExpExecArray): Waypoint | undefined {
    const first = match[2] ?? ""
    const second = match[3] ?? ""
    const draft = point.make(this.sample.isLatFirst ? { lat: first, lon: second } : { lat: second, lon: first }, this)
    if (draft === undefined) return undefined
    for (const { field, group } of this.fields) {
      const text = match[group]
      if (text !== undefined) field.read(draft, text, this)
    }
    const extensions = this.context.keepsExtensions ? this.elements(this.trees, match) : undefined
    if (extensions !== undefined) put(draft, "extensions", extensions)
    return this.isExact ? draft : undefined
  }

  value<A>(type: Value<A>, text: string): A | undefined {
    const value = type.parse(text, this.context.values)
    this.isExact &&= value !== undefined
    return value
  }

  attribute<A>(type: Value<A>, text = ""): A | undefined {
    return this.value(type, text)
  }

  /** The elements that matched, if any did, in an array of exactly that length, since every point keeps it. */
  private elements(slots: ReadonlyArray<Slot>, match: RegExpExecArray): Array<Extension> | undefined {
    let found: Array<Extension> | undefined
    let count = 0
    for (const { children, group, name } of slots) {
      const text = match[group]
      if (text === undefined) continue
      const content = this.elements(children, match)
      found ??= new Array<Extension>(slots.length)
      found[count++] =
        content === undefined
          ? this.context.leaves.get(name, text)
          : { namespace: name.namespace, prefix: name.prefix, name: name.name, content }
    }
    return count === slots.length ? found : found?.slice(0, count)
  }

  private child(outline: Outline, group: number): string {
    if (!isGpx(this.context, outline.name)) return this.tree(outline, group, this.trees)
    const field = point.fields.find(({ tag }) => tag === outline.name.name)
    if (field?.kind !== "text") return this.branch(outline, SPACE, this.trees)
    this.fields.push({ field, group })
    return TEXT
  }

  private tree(outline: Outline, group: number, into: Array<Slot>): string {
    const children: Array<Slot> = []
    into.push({ name: outline.name, group, children })
    return outline.children.length === 0 ? TEXT : this.branch(outline, LAYOUT, children)
  }

  /** The content of an element that holds at least one extension element. Those with no namespace are left out. */
  private branch({ children }: Outline, gap: string, into: Array<Slot>): string {
    const foreign = children.filter(({ name }) => !isGpx(this.context, name))
    return `()(?!${gap}</)${this.optional(foreign, gap, (child, group) => this.tree(child, group, into))}`
  }

  /** Each of these elements or nothing, in order. */
  private optional(all: ReadonlyArray<Outline>, gap: string, content: (it: Outline, group: number) => string): string {
    let pattern = gap
    for (const outline of all) {
      const tag = literal(qualified(outline.name))
      pattern += `(?:<${tag}>${content(outline, this.nextGroup++)}</${tag}>${gap})?`
    }
    return pattern
  }
}
