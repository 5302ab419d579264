/** A small tree of one placemark or style. KML's elements are known by their local names, whatever its version. */
import type { Budget } from "../../codec/read/budget.js"
import { type Attributes, type Frame, skip } from "../../codec/read/frame.js"
import { detach } from "../../text/strings.js"

export interface Node {
  readonly name: string
  /** The `name` attribute of some data, or the `id` of anything else. */
  readonly label: string | undefined
  text: string
  readonly children: Array<Node>
  /** The texts of the children that a track has for each point, which are too many to be nodes. */
  readonly lists: Partial<Record<"when" | "coord" | "value" | "angles", Array<string>>>
}

export const childOf = (node: Node | undefined, name: string): Node | undefined =>
  node?.children.find((child) => child.name === name)

/** The text of a child, unless it is blank. */
export const textOf = (node: Node | undefined, name: string): string | undefined =>
  childOf(node, name)?.text.trim() || undefined

/** All the nodes of this name below a node. */
export const allOf = (node: Node | undefined, name: string, found: Array<Node> = []): Array<Node> => {
  for (const child of node?.children ?? []) {
    if (child.name === name) found.push(child)
    else allOf(child, name, found)
  }
  return found
}

/** A node takes several times the memory and the time of an item in a list. */
const [NODE_SIZE, NODE_WORK] = [4, 4]

/** Reads an element into a tree, and hands that over when it ends or the input breaks off in it. */
export const treeFrame = (name: string, attributes: Attributes, budget: Budget, take: (node: Node) => void): Frame => {
  const held = budget.holding()
  const counted = (text: string): string => {
    held.add(0, text.length)
    return detach(text)
  }
  const newNode = (name: string, attributes: Attributes): Node => {
    const label = name.endsWith("Data") ? attributes.name : (attributes.id ?? attributes["kml:id"])
    return { name, label: label && counted(label), text: "", children: [], lists: {} }
  }
  const frameOf = (node: Node): Frame => ({
    child: (text, element, attributes) => {
      const { name } = element
      const isItem = name === "when" || name === "coord" || name === "value" || name === "angles"
      held.add(isItem ? 1 : NODE_SIZE)
      if (isItem) return { ...skip, close: (text) => (node.lists[name] ??= []).push(counted(text)) }
      held.weigh(NODE_WORK)
      if (HAS_MARKUP.test(node.name)) return markupFrame(node).child(text, element, attributes)
      const child = newNode(name, attributes)
      node.children.push(child)
      return frameOf(child)
    },
    close: (text) => {
      if (node.children.length === 0) node.text += counted(text)
    }
  })
  /** HTML that is not escaped, as descriptions often have it, gives its text. */
  const markupFrame = (node: Node): Frame => {
    const add = (text: string): void => {
      node.text += counted(text)
    }
    const frame: Frame = {
      child: (text, { name }) => {
        add(/^(br|p|div|li|tr|td)$/i.test(name) ? `${text}\n` : text)
        return frame
      },
      close: add
    }
    return frame
  }
  const root = newNode(name, attributes)
  const inner = frameOf(root)
  return {
    ...inner,
    close: (text) => {
      inner.close(text)
      take(root)
    },
    abandon: () => take(root)
  }
}

const HAS_MARKUP = /^(name|description|[sS]nippet)$/
