/** Finds the extensions that hold a running distance, whatever they are called, by how they grow along the lines. */
import { linesOf, stepsOf } from "../../analysis/walk/lines.js"
import { metres } from "../../geo/Units.js"
import type { Extension } from "../../model/Extension.js"
import type { Gpx } from "../../model/Gpx.js"
import { parseLooseNumber } from "../../text/numbers.js"
import { meaningOf } from "../../vendors/meanings.js"

/** The metres in each unit that a distance may be in, and the factor by which it may differ from ours. */
const UNITS = [metres.m, metres.km, metres.mi, metres.ft, metres.m / 100]
const TOLERANCE = 1.3

/** The fewest changes that show a growth, and the share of all changes that must go one way. */
const FEWEST = 2
const ONE_WAY = 0.9

/** What tells an element from its siblings. A value that an import kept has its name in an attribute. */
const keyOf = ({ attributes, name, namespace }: Extension): string =>
  `${namespace} ${name} ${attributes?.find((it) => it.name === "name")?.value ?? ""}`

/** How one value changes along the lines. It may count up from the start, or down to the end. */
class Growth {
  private last = { value: NaN, along: 0, segment: -1 }
  private metres = 0
  private readonly up = { count: 0, sum: 0 }
  private readonly down = { count: 0, sum: 0 }

  get isDistance(): boolean {
    const { count, sum } = this.up.count >= this.down.count ? this.up : this.down
    const isInUnit = (unit: number): boolean => Math.abs(Math.log((sum * unit) / this.metres)) <= Math.log(TOLERANCE)
    return count >= FEWEST && count >= ONE_WAY * (this.up.count + this.down.count) && UNITS.some(isInUnit)
  }

  add(value: number, along: number, segment: number): void {
    const { last } = this
    this.last = { value, along, segment }
    if (last.segment !== segment) return
    this.metres += along - last.along
    if (value === last.value) return
    const side = value > last.value ? this.up : this.down
    side.count++
    side.sum += Math.abs(value - last.value)
  }
}

/** Tells for an element of a line's point whether it is a running distance. */
export const odometersIn = (gpx: Gpx): ((element: Extension) => boolean) => {
  const keys = new Set<string>()
  for (const kind of ["track", "route"] as const) {
    const lines = linesOf(gpx, kind).filter((points) => points.some(({ extensions }) => extensions !== undefined))
    const growths = new Map<string, Growth>()
    for (const { along, isStray, point, segment } of stepsOf(lines, kind)) {
      const visit = (element: Extension | string): void => {
        if (typeof element === "string" || meaningOf(element)?.reading !== undefined) return
        if (typeof element.content !== "string") return element.content.forEach(visit)
        // The number may be a string of JSON, and may have its unit after it.
        const value = parseLooseNumber(element.content.replace(/^"|\s?[a-z]{0,5}"?$/gi, ""))
        if (Number.isNaN(value)) return
        const key = keyOf(element)
        if (!growths.has(key)) growths.set(key, new Growth())
        growths.get(key)?.add(value, along, segment)
      }
      if (!isStray) point.extensions?.forEach(visit)
    }
    for (const [key, { isDistance }] of growths) if (isDistance) keys.add(key)
  }
  return (element) => keys.size > 0 && keys.has(keyOf(element))
}
