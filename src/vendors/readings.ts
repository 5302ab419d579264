/** The ways in which devices and apps spell sensor readings in extensions. */
import { children, type Extension } from "../model/Extension.js"
import { CLUETRUST, GARMIN_V3, isBare, POWER, TRACK_POINT_V1, TRACK_POINT_V2 } from "../model/internal/namespaces.js"
import { parseLooseNumber, printDecimal } from "../text/numbers.js"

/** The kinds of reading. */
export type Sensor =
  "heartRate" | "cadence" | "power" | "airTemperature" | "waterTemperature" | "depth" | "speed" | "course"

/** The children of Garmin's TrackPointExtension, in the order of its schema. */
const TRACK_POINT_TAGS: Readonly<Record<Exclude<Sensor, "power">, string>> = {
  airTemperature: "atemp",
  waterTemperature: "wtemp",
  depth: "depth",
  heartRate: "hr",
  cadence: "cad",
  speed: "speed",
  course: "course"
}

const TRACK_POINT_ORDER = [...Object.values(TRACK_POINT_TAGS), "bearing", "Extensions"]

type Dialect = ReadonlyMap<string, Sensor>

const trackPoint: Dialect = new Map<string, Sensor>([
  ["atemp", "airTemperature"],
  ["wtemp", "waterTemperature"],
  ["depth", "depth"],
  ["hr", "heartRate"],
  ["cad", "cadence"],
  ["speed", "speed"],
  ["course", "course"],
  ["power", "power"]
])

const bare: Dialect = new Map(trackPoint).set("heartrate", "heartRate").set("cadence", "cadence")

const DIALECTS = new Map<string, Dialect>([
  [TRACK_POINT_V1, trackPoint],
  [TRACK_POINT_V2, trackPoint],
  [
    GARMIN_V3,
    new Map<string, Sensor>([
      ["Temperature", "airTemperature"],
      ["Depth", "depth"]
    ])
  ],
  [POWER, new Map<string, Sensor>([["PowerInWatts", "power"]])],
  [
    CLUETRUST,
    new Map<string, Sensor>([
      ["hr", "heartRate"],
      ["cadence", "cadence"],
      ["temp", "airTemperature"],
      ["speed", "speed"],
      ["power", "power"]
    ])
  ]
])

/** The sensor whose reading this element holds, if any. */
export const sensorOf = ({ name, namespace }: Extension): Sensor | undefined =>
  (DIALECTS.get(namespace) ?? (isBare(namespace) ? bare : undefined))?.get(name)

const GARMIN = [TRACK_POINT_V1, TRACK_POINT_V2, GARMIN_V3, POWER]
const WRAPPERS = ["TrackPointExtension", "WaypointExtension", "PowerExtension", "Extensions"]

/** Whether this is one of Garmin's elements that only group readings. */
export const isWrapper = ({ name, namespace }: Extension): boolean =>
  WRAPPERS.includes(name) && (GARMIN.includes(namespace) || isBare(namespace))

/** The finite number that an element holds, if it holds one. */
export const numberIn = ({ content }: Extension): number | undefined => {
  const value = typeof content === "string" ? parseLooseNumber(content) : NaN
  return Number.isFinite(value) ? value : undefined
}

/** Replaces each element that may be a reading by what `change` gives. A wrapper that loses its last child goes too. */
export const mapReadings = (
  extensions: ReadonlyArray<Extension>,
  change: (element: Extension) => Extension | undefined
): Array<Extension> =>
  extensions.flatMap((element) => {
    if (!isWrapper(element)) return change(element) ?? []
    const before = children(element)
    const after = mapReadings(before, change)
    if (after.length === before.length && after.every((child, i) => child === before[i])) return element
    return after.length === 0 && element.attributes === undefined ? [] : { ...element, content: after }
  })

/** Adds a reading in Garmin's own form, joining a TrackPointExtension that can hold it if there is one. */
export const addReading = (extensions: ReadonlyArray<Extension>, sensor: Sensor, value: number): Array<Extension> => {
  const content = printDecimal(value)
  if (sensor === "power") return [...extensions, { namespace: POWER, prefix: "gpxpx", name: "PowerInWatts", content }]
  const name = TRACK_POINT_TAGS[sensor]
  const fitsV1 = sensor !== "speed" && sensor !== "course"
  const index = extensions.findIndex(
    (it) =>
      it.name === "TrackPointExtension" &&
      (it.namespace === TRACK_POINT_V2 || (fitsV1 && it.namespace === TRACK_POINT_V1))
  )
  const wrapper = extensions[index] ?? {
    namespace: TRACK_POINT_V2,
    prefix: "gpxtpx",
    name: "TrackPointExtension",
    content: []
  }
  const nodes = typeof wrapper.content === "string" ? [wrapper.content] : wrapper.content
  const rank = TRACK_POINT_ORDER.indexOf(name)
  const next = nodes.findIndex((node) => typeof node !== "string" && TRACK_POINT_ORDER.indexOf(node.name) > rank)
  const reading = { namespace: wrapper.namespace, prefix: wrapper.prefix, name, content }
  const joined = { ...wrapper, content: nodes.toSpliced(next === -1 ? nodes.length : next, 0, reading) }
  return index === -1 ? [...extensions, joined] : extensions.with(index, joined)
}
