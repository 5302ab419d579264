/** What the checked constructors share. */
import * as DateTime from "effect/DateTime"
import { identity } from "effect/Function"
import * as Either from "#runtime/Either"
import { type SchemaFault, shown, WRITABLE_TIME } from "../../runtime/schemaTypes.js"
import { InvalidCoordinate, InvalidValue } from "../GpxError.js"
import { A_DATE_TIME } from "./arguments.js"
import type { Range } from "./ranges.js"

/** A fault that a schema found, in words such as `ele must be a finite number, not NaN`. */
export const describeFault = (fault: SchemaFault): string => {
  const field = fault.path.map(String).join(".")
  const isTextTime =
    fault.path.at(-1) === "time" &&
    fault.kind === "unmet" &&
    fault.expected === WRITABLE_TIME &&
    !DateTime.isDateTime(fault.actual)
  if (isTextTime) return `${field} must be ${A_DATE_TIME}, not ${shown(fault.actual)}`
  if (fault.kind === "other") return field === "" ? fault.message : `${field}: ${fault.message}`
  const problem = fault.kind === "missing" ? "is missing" : `must be ${fault.expected}, not ${shown(fault.actual)}`
  return field === "" ? problem : `${field} ${problem}`
}

/** The first fault that a schema found, as an error. */
export const invalidValue = ([first]: ReadonlyArray<SchemaFault>): InvalidValue =>
  new InvalidValue({ message: first === undefined ? "The value is invalid" : describeFault(first) })

/** Checks a number against the range of a coordinate. */
export const coordinate = <A extends number>(range: Range<A>, value: number): Either.Either<A, InvalidCoordinate> =>
  range.has(value)
    ? Either.right(value)
    : Either.left(new InvalidCoordinate({ message: `Expected ${range.expected}, not ${value}` }))

/** The value of a checked constructor. Its error is thrown as it is. */
export const orThrow = <A, E>(either: Either.Either<A, E>): A => Either.getOrThrowWith(either, identity)
