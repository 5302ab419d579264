// The library's errors and warnings, in words for someone who has a file and no program.
import { DateTime, Effect, Stream } from "effect"
import { Gpx, GpxError, Import, Issue } from "effect-gpx"
import type { DateChoice } from "../messages.js"

const SEEMS: Partial<Record<string, string>> = {
  empty: "It is empty.",
  "plain text": "It has no positions. A table needs a first line that names the columns lat and lon."
}

/** An error's `message` ends with advice for a programmer. Its `problem` does not. */
export const explained = (error: unknown): string => {
  if (error instanceof GpxError.NotGpx)
    return SEEMS[error.seems] ?? `It seems to be ${error.seems}. The viewer reads GPX, FIT, TCX, KML, GeoJSON and CSV.`
  if (GpxError.isGpxError(error) && "problem" in error && error.problem !== undefined)
    return `${error.problem}${error.line === undefined ? "" : ` (line ${error.line})`}.`
  return error instanceof Error ? error.message : String(error)
}

const ELEMENTS: Partial<Record<string, string>> = {
  "<TrackStatsExtension>": "the device's totals",
  "<lap>": "laps"
}

/** What was lost or assumed. Faults that were mended with no loss are not worth a word. */
export const warningsOf = (issues: ReadonlyArray<Issue.Issue>): Array<string> => {
  const { losses, notes } = Issue.summarize(issues.map((it) => ({ ...it, message: it.problem ?? it.message })))
  return [...losses, ...notes].map((line) => line.replace(/<\w+>/g, (it) => ELEMENTS[it] ?? it))
}

/** The date that an error or a warning could not read for want of the order of day and month. */
export const unclearDateIn = (faults: ReadonlyArray<Issue.Issue | Error>): string | undefined => {
  const fault = faults.find((it) => "option" in it && it.option === "dateOrder")
  return fault?.message.match(/"([^"]+)"/)?.[1]
}

/** What such a date may mean. The library reads it in each order, as the only row of a table. */
export const datesOf = (text: string): Effect.Effect<Array<DateChoice>> => {
  const table = Stream.encodeText(Stream.make(`lat,lon,time\n1,1,"${text}"`))
  const read = (dateOrder: Import.DateOrder) =>
    Import.parse(table, { dateOrder }).pipe(
      Effect.flatMap((gpx) => Effect.fromNullable([...Gpx.points(gpx)][0]?.time)),
      Effect.map((time): DateChoice => [DateTime.formatUtc(time, { locale: "en-GB", dateStyle: "long" }), dateOrder])
    )
  return Effect.allSuccesses([read("dmy"), read("mdy"), read("ymd")])
}
