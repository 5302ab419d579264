/** The tuples in KML's `coordinates`. Spaces should part them, but programs also put commas there, and spaces inside. */
import { parseLooseNumber } from "../../text/numbers.js"

/** Some numbers with commas between them. */
const RUN = /[^\s,]+(?:\s*,\s*[^\s,]+){0,8}/g

const gapAfter = (parts: ReadonlyArray<string>, index: number): number => {
  const gap = `${/\s*$/.exec(parts[index] ?? "")?.[0]}${/^\s*/.exec(parts[index + 1] ?? "")?.[0]}`
  return gap.includes("\n") ? 2 : gap === "" ? 0 : 1
}

/** How many numbers of a long run are its first position: those before a wider gap, or before a position near it. */
const sizeOf = (parts: ReadonlyArray<string>): number | undefined => {
  const numbers = parts.map(parseLooseNumber)
  const isNear = (a: number, b: number): boolean => Math.abs((numbers[a] ?? NaN) - (numbers[b] ?? NaN)) < 1
  const sizes = [2, 3].filter((size) => parts.length >= size + 2)
  // Whole numbers are more likely the halves of numbers with decimal commas.
  if (!`${parts[0]}${parts[1]}`.includes(".")) return undefined
  return (
    sizes.find((size) => gapAfter(parts, size - 1) > gapAfter(parts, 0)) ??
    sizes.find((size) => isNear(size, 0) && isNear(size + 1, 1))
  )
}

const MAX_RUN_LENGTH = 1000

/** A run that cannot be cut into positions is given as it is, and so is the rest of it. */
export function* tuplesIn(text: string): Generator<ReadonlyArray<string>> {
  const pattern = new RegExp(RUN)
  let [end, isGarbled] = [0, false]
  let size: number | undefined
  for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
    const parts = match[0].split(",")
    const goesOn = (isGarbled || size !== undefined) && text.slice(end, match.index).includes(",")
    if (goesOn && isGarbled) yield ["…", ...parts]
    else {
      const isLong = parts.length > 3 && match[0].length < MAX_RUN_LENGTH
      size = isLong ? (sizeOf(parts) ?? (goesOn ? size : undefined)) : undefined
      const tuple = size === undefined ? parts : parts.slice(0, size)
      if (size !== undefined) pattern.lastIndex = match.index + tuple.join(",").length
      isGarbled = tuple.length > 4
      yield tuple
    }
    end = pattern.lastIndex
  }
}
