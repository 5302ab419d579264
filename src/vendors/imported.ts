/**
 * Our own `imported:property`, which holds as JSON a value that another format had under some name. Any name can occur,
 * so what it means is told from the name and the value, and in doubt it is private.
 */
import * as Option from "effect/Option"
import { attribute, type Extension, textContent } from "../model/Extension.js"
import { parseLooseTime, TimePrinter } from "../text/times.js"
import type { Meaning, Vendor } from "./vendor.js"

const NAMES = {
  time: /time|date|epoch|utc|zeit|created|modified|updated|(^|[\W_])(begin|start|end|when|at|day|year|ts|tst)$/i,
  personal: /phone|tel|mobil|fax|zip|post|house|street|addr|serial|imei|id$/i,
  distance: /dist|odo/i
}

const MEASURE = /^"?(true|false|null|[+-]?\d{1,6}([.,]\d+)?(e[+-]?\d+)?|)"?$/i
const DATE_OR_CLOCK = /\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?\/\d\d?\/\d\d|\d:\d\d/

/** A time that can be read only one way: ISO 8601, or the seconds or milliseconds since 1970 in this century. */
const ISO_TIME = /\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?/g
const EPOCH = /(?<![\d.])[1-4]\d{9}(\d{3})?(?!\d)/g

const shifted = (text: string, move: (millis: number) => number, hasEpochs: boolean): string => {
  const moved = text.replace(
    ISO_TIME,
    (whole, clock?: string, _seconds?: string, _fraction?: string, zone?: string) => {
      const time = parseLooseTime(whole)
      if (Number.isNaN(time)) return whole
      const printed = new TimePrinter().print(move(time))
      return clock === undefined ? printed.slice(0, 10) : zone === undefined ? printed.slice(0, -1) : printed
    }
  )
  if (!hasEpochs) return moved
  return moved.replace(EPOCH, (digits, millis?: string) =>
    String(millis === undefined ? Math.round(move(1000 * Number(digits)) / 1000) : move(Number(digits)))
  )
}

const meaningOfProperty = (element: Extension): Meaning => {
  const [name, text] = [Option.getOrElse(attribute(element, "name"), () => ""), textContent(element)]
  // A nested value has names of its own.
  const isNamedTime = [name, ...(text.match(/[^"]{1,99}(?=":)/g) ?? [])].some((it) => NAMES.time.test(it))
  const isMeasure = MEASURE.test(text)
  return {
    holdsNumbers: true,
    ...((!isMeasure || NAMES.personal.test(name)) && { isText: true }),
    ...(isMeasure && NAMES.distance.test(name) && { derived: "running" }),
    ...(((isNamedTime && /\d/.test(text)) || DATE_OR_CLOCK.test(text)) && {
      isTime: true,
      shift: (move) => shifted(text, move, isNamedTime)
    })
  }
}

export const imported: Vendor = {
  namespaces: /^urn:effect-gpx:properties$/,
  elements: { property: { refine: meaningOfProperty } }
}
