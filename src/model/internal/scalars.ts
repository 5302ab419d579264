/** The schemas of the unbranded values that several parts of a document use. */
import * as DateTime from "effect/DateTime"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { rangeSchema } from "./checks.js"
import { counts, decimals } from "./ranges.js"
import { isWritableTime, MAX_TIME, MIN_TIME, parseTime } from "../../text/times.js"
import { utc } from "../utc.js"

export const Decimal: Schema.Schema<number> = rangeSchema(decimals)

export const Count: Schema.Schema<number> = rangeSchema(counts)

const Instant = Schema.DateTimeUtcFromSelf.pipe(
  Schema.filter((time) => isWritableTime(time.epochMillis), {
    message: () => ({ message: "must be a DateTime.Utc in the years 1 to 9999", override: true }),
    arbitrary: () => (fc) => fc.integer({ min: MIN_TIME, max: MAX_TIME }).map((millis) => DateTime.unsafeMake(millis))
  })
)

/** Unlike `Schema.DateTimeUtc`, this refuses 30 February and all that is not ISO 8601. */
export const Time: Schema.Schema<DateTime.Utc, string> = Schema.transformOrFail(
  Schema.String.annotations({ description: "An ISO 8601 time, such as 2024-06-01T06:00:00.000Z" }),
  Instant,
  {
    decode: (text, _, ast) => {
      const millis = parseTime(text)
      return Number.isNaN(millis)
        ? ParseResult.fail(new ParseResult.Type(ast, text, `must be an ISO 8601 time, not ${JSON.stringify(text)}`))
        : ParseResult.succeed(utc(millis))
    },
    encode: (time) => ParseResult.succeed(DateTime.formatIso(time))
  }
).annotations({ identifier: "GpxTime" })

/** An optional field with a description. */
export const optional = <A, I>(
  schema: Schema.Schema<A, I>,
  description: string
): Schema.optional<Schema.Schema<A, I>> => Schema.optional(schema).annotations({ description })
