/** Garmin's extensions, which most other vendors write too. */
import type { Meaning, Vendor } from "./vendor.js"

const COLORS = new Map(
  Object.entries({
    Black: "000000",
    DarkRed: "8b0000",
    DarkGreen: "006400",
    DarkYellow: "8b8b00",
    DarkBlue: "00008b",
    DarkMagenta: "8b008b",
    DarkCyan: "008b8b",
    LightGray: "d3d3d3",
    DarkGray: "a9a9a9",
    Red: "ff0000",
    Green: "00ff00",
    Yellow: "ffff00",
    Blue: "0000ff",
    Magenta: "ff00ff",
    Cyan: "00ffff",
    White: "ffffff"
  })
)

const wrapper: Meaning = { isWrapper: true }
const total: Meaning = { derived: "total" }
const ofTimes: Meaning = { derived: "total", dependsOn: "times" }
const ofElevations: Meaning = { derived: "total", dependsOn: "elevations" }

export const garmin: Vendor = {
  namespaces: /garmin|(track-?point|power|track-?stats?)[-_]?ext|gpx-?exten\w*\/?v[23]/i,
  elements: {
    TrackPointExtension: wrapper,
    WaypointExtension: wrapper,
    PowerExtension: wrapper,
    TrackExtension: wrapper,
    RouteExtension: wrapper,
    CreationTimeExtension: wrapper,
    ViaPoint: wrapper,
    Extensions: wrapper,
    atemp: { reading: "airTemperature" },
    wtemp: { reading: "waterTemperature" },
    depth: { reading: "depth" },
    hr: { reading: "heartRate" },
    cad: { reading: "cadence" },
    speed: { reading: "speed" },
    course: { reading: "course" },
    power: { reading: "power" },
    Temperature: { reading: "airTemperature" },
    Depth: { reading: "depth" },
    PowerInWatts: { reading: "power" },
    DisplayColor: { color: (name) => COLORS.get(name.trim()) },
    Address: { isText: true },
    PhoneNumber: { isText: true },
    CreationTime: { isTime: true },
    DepartureTime: { isTime: true },
    ArrivalTime: { isTime: true },
    TrackStatsExtension: { ...wrapper, ...total },
    TimerTime: ofTimes,
    TotalElapsedTime: ofTimes,
    MovingTime: ofTimes,
    StoppedTime: ofTimes,
    MovingSpeed: ofTimes,
    MaxSpeed: ofTimes,
    AvgAscentRate: ofTimes,
    MaxAscentRate: ofTimes,
    AvgDescentRate: ofTimes,
    MaxDescentRate: ofTimes,
    MaxElevation: ofElevations,
    MinElevation: ofElevations,
    Ascent: ofElevations,
    Descent: ofElevations
  },
  bare: "TrackPointExtension WaypointExtension PowerExtension Extensions atemp wtemp depth hr cad speed course power".split(
    " "
  )
}

/** Whether an element is the one that holds a point's readings. Apps put it in all sorts of namespaces. */
export const isGarminWrapper = ({ name }: { readonly name: string }): boolean => name === "TrackPointExtension"
