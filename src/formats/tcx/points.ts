/** Gathers the texts of TCX's points. A file has very many, so one set of frames serves them all. */
import type { Budget } from "../../codec/read/budget.js"
import type { Frame } from "../../codec/read/frame.js"
import { isBlank } from "../../text/strings.js"
import { type Field, fieldFor, type Key } from "../import/fields.js"

export type TextEntry = readonly [Field, string]

export const fieldTable = (keys: Readonly<Record<string, Key>>): ReadonlyMap<string, Field> =>
  new Map(Object.entries(keys).map(([name, key]) => [name, fieldFor(name, key)]))

/** The elements of a track point or a cue that hold a value, at any depth. */
const POINT_FIELDS = fieldTable({
  LatitudeDegrees: "lat",
  LongitudeDegrees: "lon",
  Time: "time",
  AltitudeMeters: "ele",
  HeartRateBpm: "heartRate",
  Cadence: "cadence",
  RunCadence: "cadence",
  Speed: "speed",
  Watts: "power",
  Temperature: "airTemperature",
  Name: "name",
  PointType: "type",
  Notes: "desc"
})

/** The elements that only group those of a point or a lap. */
export const WRAPPERS: RegExp = /^(Position|Extensions|TPX|ActivityTrackpointExtension|LX|ActivityLapExtension)$/

/** Gives the text of an element, or of the `Value` in it. It can be used again once that has closed. */
export const textFrame = (take: (text: string) => void): Frame => {
  let isInnermost = true
  let depth = 0
  const frame: Frame = {
    child: () => {
      depth++
      isInnermost = true
      return frame
    },
    close: (text) => {
      if (isInnermost && !isBlank(text)) take(text.trim())
      isInnermost = depth === 0
      if (depth > 0) depth--
    }
  }
  return frame
}

/** The frame of any number of points, one after another. `other` gives the frame of an element that is not read. */
export const pointFrame = (
  budget: Budget,
  take: (entries: ReadonlyArray<TextEntry>) => void,
  other: (name: string) => Frame
): Frame => {
  let entries: Array<TextEntry> = []
  let length = 0
  const frames = new Map<string, Frame>()
  for (const [name, field] of POINT_FIELDS) {
    const add = (text: string): void => {
      budget.check("extensionElements", entries.length)
      budget.checkNames(entries.push([field, text]))
      if (budget.isTight) budget.checkText((length += text.length))
    }
    frames.set(name, textFrame(add))
  }
  const wrapper: Frame = {
    child: (_, { name }) => frames.get(name) ?? (WRAPPERS.test(name) ? wrapper : other(name)),
    close: () => {}
  }
  return {
    ...wrapper,
    close: () => {
      take(entries)
      entries = []
      length = 0
    }
  }
}
