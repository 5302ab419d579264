/** The kinds of sensor reading, and the one form in which this library makes them, which is Garmin's. */
import { parseLooseNumber, printDecimal } from "../../text/numbers.js"
import { isBlank } from "../../text/strings.js"
import type { Declaration } from "../../xml/tree.js"
import type { Extension } from "../Extension.js"
import { UNQUALIFIED } from "./namespaces.js"
import { angles, decimals, type Range, range } from "./ranges.js"

/** The kinds of reading. */
export type Sensor =
  "heartRate" | "cadence" | "power" | "airTemperature" | "waterTemperature" | "depth" | "speed" | "course"

/** The readings of one point. */
export interface Readings {
  /** Beats a minute. */
  readonly heartRate?: number
  /** Revolutions a minute. */
  readonly cadence?: number
  /** Watts. */
  readonly power?: number
  /** Degrees Celsius. */
  readonly airTemperature?: number
  /** Degrees Celsius. */
  readonly waterTemperature?: number
  /** Metres. */
  readonly depth?: number
  /** Metres a second. */
  readonly speed?: number
  /** Degrees from north. */
  readonly course?: number
}

export const SENSORS: ReadonlyArray<Sensor> = [
  "heartRate",
  "cadence",
  "power",
  "airTemperature",
  "waterTemperature",
  "depth",
  "speed",
  "course"
]

export const GARMIN_SCHEMAS = "http://www.garmin.com/xmlschemas"

export const TRACK_POINT_V2: string = `${GARMIN_SCHEMAS}/TrackPointExtension/v2`
export const POWER: string = `${GARMIN_SCHEMAS}/PowerExtension/v1`

/** The children of a TrackPointExtension, in the order of its schema. Only version 2 has speed and course. */
export const TRACK_POINT_TAGS: Readonly<Record<Exclude<Sensor, "power">, string>> = {
  airTemperature: "atemp",
  waterTemperature: "wtemp",
  depth: "depth",
  heartRate: "hr",
  cadence: "cad",
  speed: "speed",
  course: "course"
}

/** The ranges of Garmin's schemas. */
const RANGES: Partial<Record<Sensor, Range>> = {
  heartRate: range("a whole number from 1 to 255", 1, 255, "integer"),
  cadence: range("a whole number from 0 to 254", 0, 254, "integer"),
  power: range("a whole number from 0 to 65535", 0, 65535, "integer"),
  speed: range("a finite number, 0 or more", 0, Number.MAX_VALUE, "closed"),
  course: angles
}

/** The values that a new reading may have. */
export const rangeOf = (sensor: Sensor): Range => RANGES[sensor] ?? decimals

/** Whether a number is a reading. Devices write a heart rate of 0, or a speed of -1, when they have none. */
export const isReading = (sensor: Sensor, value: number): boolean =>
  Number.isFinite(value) &&
  (sensor === "heartRate" ? value > 0 : value >= rangeOf(sensor).min) &&
  !(sensor === "course" && value > 360)

/** The reading that an element holds, if it holds one. */
export const readingIn = ({ content }: Extension, sensor: Sensor): number | undefined => {
  const value = typeof content === "string" ? parseLooseNumber(content) : NaN
  return isReading(sensor, value) ? value : undefined
}

const TRACK_POINT_ORDER = [...Object.values(TRACK_POINT_TAGS), "bearing", "Extensions"]

/** Whether this is Garmin's TrackPointExtension. Its GpxExtensions have an element of that name with other children. */
const isTrackPointWrapper = ({ name, namespace }: Extension): boolean =>
  name === "TrackPointExtension" && (namespace === TRACK_POINT_V2 || /track-?point/i.test(namespace))

/** A wrapper as version 2, which has all that version 1 has. */
const asVersion2 = (wrapper: Extension): Extension => {
  const moved = (element: Extension): Extension => {
    if (element.namespace !== wrapper.namespace) return element
    const { content } = element
    const inner = typeof content === "string" ? content : content.map((it) => (typeof it === "string" ? it : moved(it)))
    return { ...element, namespace: TRACK_POINT_V2, content: inner }
  }
  return wrapper.namespace === TRACK_POINT_V2 ? wrapper : moved(wrapper)
}

/** An element of TrackPointExtension v2. */
export const trackPointElement = <N extends string, C extends Extension["content"]>(
  name: N,
  content: C
): Extension & { readonly name: N; readonly content: C } => ({
  namespace: TRACK_POINT_V2,
  prefix: "gpxtpx",
  name,
  content
})

export const powerElement = (content: string): Extension => ({
  namespace: POWER,
  prefix: "gpxpx",
  name: "PowerInWatts",
  content
})

const withContent = ({ attributes, name, namespace, prefix }: Extension, content: Extension["content"]): Extension =>
  attributes === undefined ? { namespace, prefix, name, content } : { namespace, prefix, name, attributes, content }

/** The namespaces of the readings that {@link addReading} makes. */
export const SENSOR_NAMESPACES: ReadonlyArray<Declaration> = [
  { prefix: "gpxtpx", uri: TRACK_POINT_V2 },
  { prefix: "gpxpx", uri: POWER }
]

/** The extensions with Garmin's power as a bare `<power>`, which is the only form that Strava reads. */
export const withBarePower = (extensions: ReadonlyArray<Extension>): ReadonlyArray<Extension> => {
  const index = extensions.findIndex(({ name, namespace }) => name === "PowerInWatts" && namespace === POWER)
  const power = extensions[index]
  if (power === undefined || extensions.some(({ name }) => name === "power")) return extensions
  return extensions.with(index, { ...power, namespace: UNQUALIFIED, prefix: "", name: "power" })
}

/** Adds a reading in Garmin's own form. A point gets only one wrapper, because other programs look in only one. */
export const addReading = (
  extensions: ReadonlyArray<Extension>,
  sensor: Sensor,
  value: number | string
): Array<Extension> => {
  const content = typeof value === "string" ? value : printDecimal(value)
  if (sensor === "power") return [...extensions, powerElement(content)]
  const name = TRACK_POINT_TAGS[sensor]
  const index = extensions.findIndex(isTrackPointWrapper)
  const found: Extension = extensions[index] ?? trackPointElement("TrackPointExtension", "")
  const wrapper = sensor === "speed" || sensor === "course" ? asVersion2(found) : found
  const nodes =
    typeof wrapper.content !== "string" ? wrapper.content : isBlank(wrapper.content) ? [] : [wrapper.content]
  const rank = TRACK_POINT_ORDER.indexOf(name)
  const next = nodes.findIndex((node) => typeof node !== "string" && TRACK_POINT_ORDER.indexOf(node.name) > rank)
  const reading = { namespace: wrapper.namespace, prefix: wrapper.prefix, name, content }
  const joined = withContent(wrapper, nodes.toSpliced(next === -1 ? nodes.length : next, 0, reading))
  return extensions.toSpliced(index === -1 ? extensions.length : index, 1, joined)
}
