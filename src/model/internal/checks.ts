/** What the schemas and checked constructors share. */
import * as Either from "effect/Either"
import { identity } from "effect/Function"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { InvalidCoordinate, InvalidValue } from "../GpxError.js"
import type { Range } from "./ranges.js"

/** The schema of a range, with bounds that Arbitrary and JSON Schema can read. */
export const rangeSchema = (range: Range): Schema.Schema<number> => {
  const { expected, has, isInteger, isOpen, max, min } = range
  return Schema.Number.pipe(
    Schema.filter(has, {
      description: expected,
      message: ({ actual }) => ({ message: `must be ${expected}, not ${String(actual)}`, override: true }),
      jsonSchema: {
        type: isInteger ? "integer" : "number",
        ...(max === Number.MAX_VALUE ? {} : { minimum: min, [isOpen ? "exclusiveMaximum" : "maximum"]: max })
      },
      arbitrary: () => (fc) =>
        (isInteger ? fc.integer({ min, max }) : fc.double({ min, max, maxExcluded: isOpen, noNaN: true })).map(
          (value) => value + 0
        )
    })
  )
}

/** Each fault that a schema found, as its field and what is wrong with it. */
export const faultsOf = (
  issue: ParseResult.ParseIssue
): Array<{ readonly field: string; readonly isMissing: boolean; readonly message: string }> => {
  const byField = new Map<string, ParseResult.ArrayFormatterIssue>()
  // An optional field is a union, whose second complaint is only that the value is not `undefined` either.
  for (const fault of ParseResult.ArrayFormatter.formatIssueSync(issue)) {
    const field = fault.path.map(String).join(".")
    if (!byField.has(field) && !fault.message.startsWith("Expected undefined")) byField.set(field, fault)
  }
  return Array.from(byField, ([field, { _tag, message: found }]) => {
    const isMissing = _tag === "Missing" || /(actual|not) undefined$/.test(found)
    const message = isMissing ? "is missing" : found
    return {
      field,
      isMissing,
      message: `${field}${/^(must|is) /.test(message) ? "" : ":"} ${message}`.replace(/^:? /, "")
    }
  })
}

/** The first fault that a schema found, as an error. */
export const invalidValue = (issue: ParseResult.ParseIssue): InvalidValue =>
  new InvalidValue({ message: faultsOf(issue)[0]?.message ?? "The value is invalid" })

/** Checks a number against the range of a coordinate. */
export const coordinate = <A extends number>(range: Range<A>, value: number): Either.Either<A, InvalidCoordinate> =>
  range.has(value)
    ? Either.right(value)
    : Either.left(new InvalidCoordinate({ message: `Expected ${range.expected}, not ${value}` }))

/** The value of a checked constructor. Its error is thrown as it is. */
export const orThrow = <A, E>(either: Either.Either<A, E>): A => Either.getOrThrowWith(either, identity)
