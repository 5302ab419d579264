/** The colour of a route, a track or a waypoint, in any vendor's form. */
import { children, type Extension, is, namespace, textContent } from "../model/Extension.js"
import { mapKnown, meaningOf, VENDORS } from "./meanings.js"
import { GPX_STYLE } from "./others.js"

const allIn = (extensions: ReadonlyArray<Extension>): Array<Extension> =>
  extensions.flatMap((element) => (meaningOf(element)?.isWrapper === true ? allIn(children(element)) : element))

/** Elements with no namespace come last. */
const rankOf = ({ namespace }: Extension): number => {
  const rank = VENDORS.findIndex(({ namespaces }) => namespaces.test(namespace))
  return rank === -1 ? VENDORS.length : rank
}

/** The six hexadecimal digits of the colour among these extensions, if there is one. */
export const colorIn = (extensions: ReadonlyArray<Extension> = []): string | undefined =>
  allIn(extensions)
    .filter((element) => meaningOf(element)?.color !== undefined)
    .sort((a, b) => rankOf(a) - rankOf(b))
    .flatMap((element) => meaningOf(element)?.color?.(textContent(element)) ?? [])[0]

export const withoutColors = (extensions: ReadonlyArray<Extension>): ReadonlyArray<Extension> =>
  mapKnown(extensions, (element, { color }) => (color === undefined ? element : undefined))

const style = namespace(GPX_STYLE, "gpx_style")

/** The extensions with this as their only colour, in the form of gpx_style. */
export const withColor = (extensions: ReadonlyArray<Extension>, hex: string): ReadonlyArray<Extension> => {
  const index = extensions.findIndex(is(style("line")))
  const line = extensions[index] ?? { ...style("line"), content: "" }
  const color = { ...style("color"), prefix: line.prefix, content: hex }
  const painted = { ...line, content: [color, ...withoutColors(children(line))] }
  const [before, after] = index === -1 ? [extensions, []] : [extensions.slice(0, index), extensions.slice(index + 1)]
  return [...withoutColors(before), painted, ...withoutColors(after)]
}

/** The extensions of a line that has this colour, or none. */
export const colored = (digits: string | undefined): ReadonlyArray<Extension> =>
  digits === undefined ? [] : withColor([], digits)

/** The colour of a waypoint, in OsmAnd's form, since gpx_style has one only for lines. */
export const pinColor = (digits: string): Extension => ({
  namespace: "https://osmand.net",
  prefix: "osmand",
  name: "color",
  content: `#${digits.toLowerCase()}`
})
