/** `JSON.parse`, which can neither pause nor take limits, behind a pass over the text that does both. */
import type { Budget } from "../../codec/read/budget.js"
import { errorFields } from "../../issues/fault.js"
import { InvalidValue } from "../../model/GpxError.js"
import { PIECE_LENGTH } from "../../text/bytes.js"
import { linesIn } from "../../xml/read/cursor.js"
import { MAX_DEPTH } from "../../xml/tree.js"

const [QUOTE, BACKSLASH, COMMA, COLON, MINUS, ZERO, NINE] = [0x22, 0x5c, 0x2c, 0x3a, 0x2d, 0x30, 0x39]
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d]

const NUMBER_SIGNS: ReadonlySet<number> = new Set(Array.from(".eE+-", (it) => it.charCodeAt(0)))

/** A sequence of keys, and those that go on from it. The engine makes a hidden class for each. */
interface Shape extends Map<string, Shape> {}

/** What the parts of JSON cost, in elements. */
const [VALUE_SIZE, CONTAINER_SIZE, SHAPE_SIZE] = [0.5, 1, 20]

/** No limit allows more, even if each level of GeoJSON is both an object and an array. */
const MAX_NESTING = 3 * MAX_DEPTH

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE

/** Whether a number would not be the same once parsed, as an id of 64 bits is not. */
const isTooLarge = (text: string): boolean =>
  /^-?\d+$/.test(text) ? !Number.isSafeInteger(Number(text)) : Math.abs(Number(text)) === Infinity

/** Charges the budget for what parsing will make, and gives the text with quotes around numbers that are too large. */
function* checked(text: string, budget: Budget): Generator<void, string> {
  const values = budget.holding()
  const parts: Array<string> = []
  const empty: Shape = new Map()
  const outer: Array<Shape> = []
  let shape = empty
  let [copied, pause, keyStart, keyEnd] = [0, 0, 0, 0]
  for (let i = 0; i < text.length; i++) {
    if (i >= pause) yield void (pause = i + PIECE_LENGTH)
    let code = text.charCodeAt(i)
    if (code === QUOTE) {
      for (keyStart = i; ++i < text.length && (code = text.charCodeAt(i)) !== QUOTE;) {
        if (code === BACKSLASH) i++
        if (i >= pause) yield void (pause = i + PIECE_LENGTH)
      }
      keyEnd = i
    } else if (code === COLON && budget.isTight) {
      const key = text.slice(keyStart, keyEnd)
      let next = shape.get(key)
      if (next === undefined) {
        values.weigh(SHAPE_SIZE)
        shape.set(key, (next = new Map()))
      }
      shape = next
      keyStart = keyEnd
    } else if (code === COMMA) values.weigh(VALUE_SIZE)
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      values.add(CONTAINER_SIZE)
      if (outer.push(shape) > MAX_NESTING) budget.exceeded("depth")
      shape = empty
    } else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) shape = outer.pop() ?? empty
    else if (code === MINUS || isDigit(code)) {
      const start = i
      let [isWhole, hasExponent] = [true, false]
      for (; isDigit((code = text.charCodeAt(i + 1))) || NUMBER_SIGNS.has(code); i++) {
        isWhole &&= isDigit(code)
        hasExponent ||= (code | 0x20) === 0x65
        if (i >= pause) yield void (pause = i + PIECE_LENGTH)
      }
      budget.checkText(i - start)
      // More digits than a double holds are slow to parse.
      if (i - start >= 15) values.weigh(VALUE_SIZE)
      if ((hasExponent || (isWhole && i - start >= 15)) && isTooLarge(text.slice(start, i + 1))) {
        values.weigh(2)
        parts.push(text.slice(copied, start), text.slice(start, (copied = i + 1)))
      }
    }
  }
  return parts.length === 0 ? text : [...parts, text.slice(copied)].join('"')
}

/** The value of the JSON that these pieces make. It empties the list, so that they can be freed. */
export function* parseJson(pieces: Array<string>, budget: Budget): Generator<void, unknown> {
  const text = yield* checked(pieces.splice(0).join(""), budget)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error)
    const index = Number(/at position (\d+)/.exec(reason)?.[1] ?? (reason.includes("end of") ? text.length : NaN))
    const line = Number.isNaN(index) ? undefined : linesIn(text.slice(0, index)) + 1
    const problem = `This is not JSON: ${reason.replace(/ in JSON at.*| at position.*/, "")}`
    throw new InvalidValue(errorFields({ problem }, { line }))
  }
  yield
  return value
}
