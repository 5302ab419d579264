/** The times that KML's schema allows besides those of GPX: a year, a month or a day, and years of any number. */
import { quote } from "../../text/strings.js"
import type { Entry } from "../import/builder.js"
import { type Field, fieldFor } from "../import/fields.js"
import type { ImportReport } from "../import/report.js"

const PERIOD = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?(Z|[+-]\d\d:\d\d)?$/

/** Before the year 1 or after 9999. */
const FAR = /^(-\d{4,9}|[1-9]\d{4,8})(-\d\d(-\d\d(T[\d:.]+)?)?)?(Z|[+-]\d\d:\d\d)?$/

/** A period is its first instant, and a year that GPX cannot hold is kept as an extension. */
export const asTime = (field: Field, text: string | undefined, report: ImportReport): Entry => {
  if (field.key !== "time" || text === undefined) return [field, text]
  if (FAR.test(text)) return [fieldFor(field.title), text]
  const [, year, month = "01", day, zone = ""] = PERIOD.exec(text) ?? []
  if (year === undefined) return [field, text]
  if (day === undefined)
    report.note({ code: "assumed", subject: "period", problem: `${quote(text)} has no day`, outcome: "took the first" })
  return [field, `${year}-${month}-${day ?? "01"}T00:00:00${zone}`]
}
