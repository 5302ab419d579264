/** The schemas of the unbranded values that several parts of a document use. */
import type * as DateTime from "effect/DateTime"
import * as Schema from "#runtime/Schema"
import { MAX_TIME, MIN_TIME, parseTime } from "../../text/times.js"
import { counts, decimals } from "./ranges.js"

export const Decimal: Schema.Schema<number> = Schema.numberIn(decimals)

export const Count: Schema.Schema<number> = Schema.numberIn(counts)

/** Unlike Effect's own schema of a time, this refuses 30 February and all that is not ISO 8601. */
export const Time: Schema.Schema<DateTime.Utc, string> = Schema.labelled(
  Schema.timeAs({ min: MIN_TIME, max: MAX_TIME, parse: parseTime }),
  { identifier: "GpxTime" }
)
