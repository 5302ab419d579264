import type { Vendor } from "./vendor.js"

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
    elapsedTime: { derived: "total", dependsOn: "times" }
  }
}
