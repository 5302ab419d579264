import type { Meaning, Vendor } from "./vendor.js"

const ofTimes: Meaning = { derived: "total", dependsOn: "times" }
const ofElevations: Meaning = { derived: "total", dependsOn: "elevations" }

const SUMMARIES = new Map<string | undefined, Meaning>([
  ["AverageSpeed", ofTimes],
  ["MaximumSpeed", ofTimes],
  ["TimerTime", ofTimes],
  ["Ascent", ofElevations],
  ["Descent", ofElevations]
])

/** Cluetrust's gpxdata, which Suunto and others write. */
export const cluetrust: Vendor = {
  namespaces: /cluetrust/i,
  elements: {
    hr: { reading: "heartRate" },
    cadence: { reading: "cadence" },
    temp: { reading: "airTemperature" },
    speed: { reading: "speed" },
    power: { reading: "power" },
    distance: { derived: "running" },
    lap: { isWrapper: true, derived: "total" },
    startTime: { isTime: true },
    elapsedTime: ofTimes,
    summary: { refine: ({ attributes }) => SUMMARIES.get(attributes?.find(({ name }) => name === "name")?.value) }
  }
}
